package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.cli.certs.Party;
import io.infocommit.internal.cli.certs.Validity;
import io.infocommit.internal.initializer.Initializer;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Role;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Wait;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who may ask, as an operator and its customers see it. */
class ClosedAccessIT {
    private Site site;

    @BeforeEach
    void open(@TempDir Path folder) {
        site = new Site(folder);
        site.issue(Role.VERIFIER, "amy");
    }

    @AfterEach
    void close() {
        site.close();
    }

    /** A verifier's command, with the certificate in this folder and keys of its own. */
    private Result as(String folder, Object... words) {
        return site.run(Stream.of(
                        Stream.of("verifier"),
                        Stream.of(words),
                        Stream.of("--tls", site.tls(folder), "--data", site.data(folder)))
                .flatMap(some -> some)
                .toArray());
    }

    /** Runs the first command that a refusal advises, with its placeholder filled in. */
    private void follow(Result refusal, String placeholder, String value) {
        Matcher advice = Pattern.compile("`infocommit ([^`]+)`").matcher(refusal.err());
        assertThat(advice.find()).as(refusal.err()).isTrue();
        site.run((Object[]) advice.group(1).replace(placeholder, value).split(" ", -1))
                .ok();
    }

    private String id(String folder) {
        return site.run("certs", "id", site.tls(folder)).ok().out().strip();
    }

    /** A second certificate for a name, with a private key of its own. */
    private void issueAgain(Role role, String name, String folder) throws IOException {
        site.authority().issue(new Party(role, name), site.tls(folder), Validity.days(365));
    }

    @Test
    void aNewCustomerGetsOnlyWhatTheOperatorGivesAndThatOutlivesARepair() {
        InProcessServers.serve(site);
        assertThat(site.add("f", Known.MODEL, "--max-leak", 1).err()).contains("only the verifier named 'verifier'");
        as("verifier", "commit", "f").ok();
        assertThat(as("amy", "list").ok().out()).isEmpty();

        follow(as("amy", "commit", "f").fails(4, "not allowed"), "X,X", "3,4");
        as("amy", "commit", "f").ok();
        as("amy", "query", "f", 0).fails(4, "only listed points");
        assertThat(as("amy", "status", "f").ok().out()).contains("leak cap     1 field element to go");
        assertThat(as("verifier", "query", "f", 2).values()).containsExactly("18446744069414584320");
        site.run("prover", "allow", "f", "bob").fails(2, "bob=X,X", "bob=any");

        site.run("prover", "deny", "f", "amy").ok();
        follow(as("amy", "query", "f", 3).fails(4, "not allowed"), "X,X", "0");
        site.run("prover", "remove", "f").ok();
        site.run("prover", "add", "f", site.write("f.txt", Known.MODEL), "--privacy", "none")
                .fails(2, "remove f --forget");
        assertThat(site.add("f", Known.MODEL).err()).contains("'amy' at 2 listed points", "inherited", "leak cap, 1");
        as("amy", "query", "f", 0).fails(4, "only listed points");
        assertThat(as("amy", "query", "f", 3).values()).containsExactly("102");
        assertThat(as("amy", "status", "f", "--json").ok().out()).contains("\"cap_left\":0");

        follow(as("amy", "query", "f", 4).fails(4, "leak cap"), "N", "N");
        assertThat(as("amy", "query", "f", 4).values()).containsExactly("659");
        as("verifier", "query", "f", 4).fails(4, "leak cap");

        assertThat(site.run("prover", "list").ok().err()).doesNotContain("open");
        site.run("prover", "allow", "f", "--any").ok();
        assertThat(site.run("prover", "list").ok().err()).contains("'f' is open to every verifier");
        site.run("prover", "remove", "g").fails(4, "`infocommit prover list`");
    }

    @Test
    void anArchiveNeedsALevelAndTakesNoListedPoints() {
        String file = site.write("a", "bytes");
        site.run("prover", "add", "a", file, "--format", "bytes").fails(2, "needs --privacy", "none", "exact", "paper");
        site.run("prover", "add", "a", file, "--format", "bytes", "--privacy", "exact", "--allow", "amy=1")
                .fails(2, "cannot be listed");
        site.run("prover", "add", "a", file, "--format", "bytes", "--privacy", "exact", "--allow-any")
                .ok();
        site.run("prover", "allow", "a", "amy=1").fails(2, "cannot be listed");
    }

    @Test
    void aStolenCertificateIsShutOutOfEverythingAndItsOwnerComesBackWithANewKey() throws IOException {
        Running prover = site.start("prover", "serve");
        new InProcessServers(site).initializer();
        site.add("f", Known.MODEL, "--allow", "amy");
        site.run("prover", "quota", "amy", "1MB").ok();
        prover.listening();
        as("amy", "commit", "f").ok();
        as("amy", "put", "notes", site.write("notes", "text")).ok();

        assertThat(site.run("prover", "ban", "aym").ok().err()).contains("check its spelling");
        assertThat(site.run("prover", "ban", "amy").ok().err()).doesNotContain("check its spelling");
        Runnable shutOut = () -> {
            for (String command : List.of(
                    "list",
                    "commit f",
                    "query f 3",
                    "audit notes",
                    "remove notes --yes",
                    "put more " + site.write("more", "text"))) {
                as("amy", (Object[]) command.split(" ", -1)).endsWithError(4, "banned");
            }
        };
        shutOut.run();

        issueAgain(Role.VERIFIER, "amy", "amy-new");
        follow(as("amy-new", "list").fails(4, "banned"), "amy@KEY", id("amy-new"));
        shutOut.run();
        as("amy-new", "commit", "f").ok();
        assertThat(as("amy-new", "query", "f", 3).values()).containsExactly("102");
        as("amy-new", "remove", "notes", "--lost-key", "--yes").ok();

        String user = "User '" + System.getProperty("user.name") + "'";
        Wait.until("the server logs the change", () -> prover.err().contains("is admitted with"));
        assertThat(prover.err())
                .contains("Kept a put of 'notes' for verifier 'amy'", "Removed the upload 'notes' for verifier 'amy'");
        assertThat(prover.err().lines().filter(line -> line.contains(user)))
                .satisfiesExactly(
                        line -> assertThat(line).contains("Added 'f'", "'amy' at any point"),
                        line -> assertThat(line).contains("may upload"),
                        line -> assertThat(line).contains("'aym' is banned"),
                        line -> assertThat(line).contains("'amy' is banned"),
                        line -> assertThat(line).contains(id("amy-new").substring("amy@".length())));
    }

    @Test
    void aKeyRemembersTheServersKeysAndEachServerInsistsOnThoseThatItIsGiven() throws IOException {
        issueAgain(Role.PROVER, "prover", "other-prover");
        issueAgain(Role.INITIALIZER, "initializer", "other-initializer");
        issueAgain(Role.VERIFIER, "amy", "other-amy");
        site.add("f", Known.MODEL, "--allow", id("amy"));
        var servers = new InProcessServers(site).trusting(id("initializer"));
        servers.prover();
        servers.initializer(new Initializer(
                List.of(Endpoint.parse(id("prover") + "=" + site.proverAddress(), Role.PROVER)), false));

        as("other-amy", "commit", "f").fails(4, "with this key");
        as("amy", "commit", "f", "--initializer", id("other-initializer") + "=" + site.initializerAddress())
                .fails(4, "another key");
        as("amy", "commit", "f", "--prover", id("prover") + "=" + site.proverAddress())
                .ok();
        assertThat(as("amy", "query", "f", 3).values()).containsExactly("102");

        String impostor = "127.0.0.1:" + Site.freePort();
        new InProcessServers(site).presenting("other-prover").listenOn(impostor).prover();
        as("amy", "query", "f", 3, "--prover", "prover=" + impostor).fails(4, "another key than " + id("prover"));
        assertThat(as("amy", "query", "f", 3, "--prover", id("other-prover") + "=" + impostor)
                        .values())
                .containsExactly("102");

        // The key has taken that KEY over, so it refuses the first prover. A KEY that does not answer changes nothing.
        as("amy", "query", "f", 3).fails(4, "another key than " + id("other-prover"));
        as("amy", "query", "f", 3, "--prover", id("prover") + "=" + impostor)
                .fails(4, "another key than " + id("prover"));
        as("amy", "query", "f", 3).fails(4, "another key than " + id("other-prover"));
        as(
                        "amy",
                        "renew",
                        "f",
                        "--prover",
                        id("prover") + "=" + site.proverAddress(),
                        "--initializer",
                        id("initializer") + "=" + site.initializerAddress())
                .ok();

        String rogue = "127.0.0.1:" + Site.freePort();
        new InProcessServers(site)
                .presenting("other-initializer")
                .listenOn(rogue)
                .initializer();
        as("amy", "renew", "f", "--initializer", rogue).fails(4, "another key than " + id("initializer"));
        as("amy", "commit", "f", "--initializer", id("other-initializer") + "=" + rogue)
                .fails(4, "only with another key");
    }
}
