package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.initializer.Initializer;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Role;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who may use a polynomial, and which polynomial a name stands for. */
class AccessAndTrustIT {
    private Site site;
    private InProcessServers servers;

    @BeforeEach
    void serve(@TempDir Path folder) {
        site = new Site(folder);
        site.issue(Role.VERIFIER, "alice");
        servers = new InProcessServers(site);
        servers.prover();
    }

    @AfterEach
    void stop() {
        site.close();
    }

    private Result alice(Object... args) {
        return site.run(Stream.of(
                        Stream.of("verifier"),
                        Arrays.stream(args),
                        Stream.of("--tls", site.tls("alice"), "--data", site.data("alice")))
                .<Object>flatMap(words -> words)
                .toArray());
    }

    @Test
    void theFirstAllowRestrictsAPolynomialAndNothingReopensIt() {
        servers.initializer();
        site.add("model", Known.MODEL);
        site.run("verifier", "commit", "model").ok();
        site.run("verifier", "query", "model", 3).ok();

        site.run("prover", "allow", "model", "alice=3,-1").ok();
        site.run("verifier", "query", "model", 3).fails(4, "prover allow model verifier");
        assertThat(site.run("verifier", "list").ok().out()).isEmpty();
        assertThat(alice("list").ok().out()).startsWith("model\t6 coefficients");
        alice("commit", "model").ok();
        assertThat(alice("query", "model", 3, -1, 4)
                        .endsWithError(4, "point 4", "listed")
                        .out())
                .isEqualTo("3\t102\n-1\t14\n");

        site.run("prover", "allow", "model", "alice=4").ok();
        alice("query", "model", 3).fails(4, "listed");
        assertThat(alice("query", "model", 4).values()).containsExactly("659");

        site.run("prover", "deny", "model", "alice").ok();
        site.add("model", Known.MODEL);
        alice("query", "model", 4).fails(4, "not allowed");
        site.run("verifier", "query", "model", 3).fails(4, "not allowed");
    }

    @Test
    void denyBansOneVerifierAndLeavesAnOpenPolynomialOpen() {
        site.add("model", Known.MODEL);
        site.run("prover", "deny", "model", "alice").ok();

        assertThat(alice("list").ok().out()).isEmpty();
        assertThat(site.run("verifier", "list").ok().out()).startsWith("model");
    }

    @Test
    void aSlipInAFlagIsRefusedAndGrantsNothing() {
        site.add("model", Known.MODEL);
        site.add("public", Known.MODEL, "--privacy", "none");

        site.run("prover", "allow", "model", "alice=").fails(2, "alice=");
        site.run("prover", "allow", "model", "alice=1,000").fails(2, "'000'", "larger number");
        site.run("prover", "list", "--data", "").fails(2, "--data is empty");
        site.run("prover", "list", "--data", site.folder().resolve("model.txt")).fails(2, "not a folder");
        site.run("verifier", "list", "--prover", "7702").fails(2, "--prover: '7702' is not an address");
        site.run("prover", "allow", "public", "alice=1").fails(2, "--privacy exact");
        site.run("prover", "limit", "public", 5).fails(2, "no leak cap");

        assertThat(site.run("prover", "list").out()).doesNotContain("alice");
    }

    @Test
    void revokeEndsCommitmentsButNotAccess() {
        servers.initializer();
        site.add("model", Known.MODEL, "--allow-any");
        site.run("verifier", "commit", "model").ok();
        alice("commit", "model").ok();

        assertThat(site.run("prover", "revoke", "--verifier", "alice").ok().err())
                .contains("1 commitment.", "Access remains");
        alice("query", "model", 3, "--no-renew").fails(4, "has ended");
        site.run("verifier", "query", "model", 3, "--no-renew").ok();

        site.run("prover", "revoke").fails(2, "--all");
        site.run("prover", "revoke", "--all").ok();
        assertThat(site.data("prover").resolve("masks")).isEmptyDirectory();
        assertThat(alice("query", "model", 3).values()).containsExactly("102");
    }

    @Test
    void addingANameAgainIsFineOnlyIfAllIsTheSame() {
        site.add("model", Known.MODEL, "--allow", "alice=1", "--max-leak", 5);
        String same = site.write("same.txt", "3 0 5 -7 0 0x1");

        assertThat(site.run("prover", "add", "model", same, "--allow", "alice=1", "--max-leak", 5)
                        .ok()
                        .err())
                .contains("already there");
        site.run("prover", "add", "model", site.write("other.txt", "3 0 5 -7 0 2"))
                .fails(4, "other coefficients", "prover remove model");
        site.run("prover", "add", "model", same, "--privacy", "none").fails(4, "at exact");
        site.run("prover", "add", "model", same, "--field", "bn254").fails(4, "goldilocks");
        site.run("prover", "add", "model", same, "--max-leak", 6).fails(4, "prover limit");
        site.run("prover", "add", "model", same, "--allow", "alice=any").fails(4, "prover allow");
        site.run("prover", "add", "model", same, "--allow-any").fails(4, "prover allow");
        site.run("prover", "add", "../model", same).fails(2, "not a valid polynomial name");
    }

    @Test
    void thePaperLevelWarnsOfACapThatAdmitsNoQueryAndItsRefusalNamesTheCommand() {
        servers.initializer();
        assertThat(site.add("model", Known.MODEL, "--privacy", "paper").err())
                .contains("leak cap is 3", "admits no query");

        site.run("verifier", "commit", "model").fails(4, "infocommit prover limit model 9");
        site.run("prover", "limit", "model", 10).ok();
        site.run("verifier", "commit", "model").ok();

        assertThat(site.run("verifier", "query", "model", 3, 4)
                        .endsWithError(4, "limit model 13")
                        .out())
                .isEqualTo("3\t102\n");
    }

    @Test
    void aPinnedOnlyInitializerServesWhatItsAuthorVouchedFor() {
        servers.initializer(new Initializer(List.of(Endpoint.parse(site.proverAddress(), Role.PROVER)), true));
        site.add("model", Known.MODEL);
        site.run("verifier", "commit", "model").fails(4, "initializer pin model");

        String file = site.write("authors.txt", "x^5 - 7*x^3 + 5*x^2 + 3");
        String pin = site.run("initializer", "pin", "model", file).ok().out().strip();

        site.run("verifier", "commit", "model", "--pin", "0".repeat(32)).fails(3, "does not have the pin");
        assertThat(site.run("verifier", "commit", "model", "--pin", pin).ok().err())
                .contains(pin + ", vouched for");
        assertThat(site.run("initializer", "pin", "model", file).ok().out().strip())
                .isEqualTo(pin);
        site.run("initializer", "pin", "model", site.write("other.txt", "3 0 5 -7 0 2"))
                .fails(4, "unpin model");
    }

    @Test
    void aNewPolynomialUnderAnOldNameNeedsTheConsentOfTheInitializerAndTheVerifier() {
        servers.initializer();
        site.add("model", Known.MODEL);
        site.run("verifier", "commit", "model").ok();
        site.run("prover", "remove", "model").ok();
        site.run("verifier", "query", "model", 3).fails(3, "no longer has");
        site.add("model", "4, 0, 5, -7, 0, 1");

        site.run("verifier", "query", "model", 3).fails(3, "other coefficients", "unpin model");
        site.run("initializer", "unpin", "model").ok();
        site.run("verifier", "query", "model", 3).fails(3, "--accept-change");
        site.run("verifier", "commit", "model").fails(3, "--accept-change");

        site.run("verifier", "commit", "model", "--accept-change").ok();
        assertThat(site.run("verifier", "query", "model", 3).values()).containsExactly("103");
    }

    @Test
    @Slow
    void oneInitializerServesSeveralProversAndAKeyRemembersItsOwn() {
        site.issue(Role.PROVER, "second");
        String address = "127.0.0.1:" + Site.freePort();
        site.start("prover", "serve", "--tls", site.tls("second"), "--data", site.data("second"), "--listen", address)
                .listening();
        site.start("initializer", "serve", "--prover", site.proverAddress(), "--prover", "second=" + address)
                .listening();
        site.add("model", Known.MODEL);
        site.add("model", "1, 1", "--data", site.data("second"), "--allow", "alice");

        site.run("verifier", "commit", "model").ok();
        alice("commit", "model", "--prover", address).fails(4, "prover 'second'", "--prover second=" + address);
        alice("commit", "model", "--prover", "second=" + address).ok();

        assertThat(site.run("verifier", "query", "model", 3).values()).containsExactly("102");
        assertThat(site.run("initializer", "list").out()).contains("model\tprover\t", "model\tsecond\t");
        assertThat(site.start(site.program(
                                Checkout.LAUNCHER,
                                "verifier",
                                "query",
                                "model",
                                3,
                                "--tls",
                                "certs/alice",
                                "--data",
                                "data/alice"))
                        .finish()
                        .values())
                .containsExactly("4");
        alice("query", "model", 3, "--prover", site.proverAddress()).fails(4, "not prover 'second'");
        alice("query", "model", 3, "--prover", "prover=" + site.proverAddress()).fails(4, "made with prover 'second'");
    }
}
