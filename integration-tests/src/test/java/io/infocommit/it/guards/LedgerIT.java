package io.infocommit.it.guards;

import static io.infocommit.it.guards.RawRequests.EVALUATE;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.v1.EvaluateResponse;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the prover counts against a verifier, and whom it lets ask what. */
class LedgerIT {
    private static final AtomicInteger NAMES = new AtomicInteger();
    private static Site site;
    private static ProverState state;
    private static RawConnection prover;

    private final String name = "f" + NAMES.incrementAndGet();

    @BeforeAll
    static void serve(@TempDir Path folder) {
        site = new Site(folder);
        var servers = new InProcessServers(site);
        state = servers.prover();
        servers.initializer();
        prover = RawConnection.open(site, site.proverAddress(), "verifier");
        site.issue(Role.VERIFIER, "bob");
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    @Test
    void atExactAKeyIsFreeAndEachNewPointCostsOneAcrossRenewals() {
        site.add(name, Known.MODEL, "--max-leak", 3);
        commit("--queries", 2);
        assertThat(learned()).isZero();

        Result asked = site.run("verifier", "query", name, 3, 4, 3, 5, 6);

        assertThat(asked.endsWithError(
                                4,
                                "point 6",
                                "leak cap of 3",
                                "`infocommit prover limit " + name + " 4 --verifier verifier`")
                        .out())
                .isEqualTo("3\t102\n4\t659\n3\t102\n5\t2378\n");
        assertThat(site.run("verifier", "query", name, 5).values()).containsExactly("2378");
        assertThat(learned()).isEqualTo(3);
        site.run("prover", "limit", name, 4).ok();
        assertThat(site.run("verifier", "query", name, 6).values()).containsExactly("6447");
    }

    @Test
    void atPaperTheCapIsHalfOfDUnlessSet() {
        site.add(name, Known.random(19, 1).text(), "--privacy", "paper");
        ask(commit("--r", 10, "--c", 3), 1).refused(Reason.LEAK_CAP_REACHED, "leak cap of 9");
    }

    @Test
    void aCommitmentThatFailsIsNotRefunded() {
        site.add(name, Known.MODEL, "--privacy", "paper", "--max-leak", 100);
        site.run("initializer", "pin", name, site.write("other.txt", "1, 2, 3, 4, 5, 6\n"))
                .ok();
        site.run("verifier", "commit", name, "--r", 10, "--c", 3).fails(3, "other coefficients");
        site.run("prover", "revoke", "--verifier", "verifier").ok();
        assertThat(learned()).isEqualTo(9);
    }

    @Test
    void aVerifierWithListedPointsGetsThoseAloneAndAllowReplacesThem() {
        site.add(name, Known.MODEL, "--allow", "verifier=3,4", "--allow", "bob=5");
        StoredKey key = commit();

        assertThat(RawRequests.answers(ask(key, 4, 3, 0, 3).endsIn(Reason.POINT_NOT_ALLOWED), key))
                .isEqualTo(2);
        ask(key, 5).refused(Reason.POINT_NOT_ALLOWED);
        site.run("verifier", "audit", name).fails(4, "listed points");

        site.run("prover", "allow", name, "verifier=4,6").ok();
        ask(key, 3).refused(Reason.POINT_NOT_ALLOWED);
        ask(key, 4, 6).ok();
    }

    @Test
    void pointsCannotBeListedWhereAnAnswerRevealsMoreThanItsValue() {
        site.add(name, Known.MODEL, "--privacy", "paper");
        site.run("prover", "allow", name, "verifier=3").fails(2, "--privacy exact");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "none"})
    void aBanHoldsAtOnceEvenForRecordedPoints(String level) {
        site.add(name, Known.MODEL, "--privacy", level, "--max-leak", "unlimited", "--allow-any");
        StoredKey key = commit();
        ask(key, 3).ok();
        site.run("prover", "deny", name, "verifier").ok();

        ask(key, 3).refused(Reason.NOT_PERMITTED);
        RawConnection.open(site, site.initializerAddress(), "verifier")
                .call(RawRequests.COMMIT, RawRequests.commit(name, key.terms()))
                .refused(Reason.NOT_PERMITTED);
        assertThat(site.run("verifier", "list").ok().out()).doesNotContainPattern(name + "\\b");
        asBob("commit", name).ok();
    }

    private StoredKey commit(Object... flags) {
        site.run(Stream.concat(Stream.of("verifier", "commit", name), Arrays.stream(flags))
                        .toArray())
                .ok();
        return RawRequests.key(site, name);
    }

    private static Result asBob(Object... words) {
        return site.run(Stream.of(new Object[] {"verifier"}, words, new Object[] {
                    "--tls", site.tls("bob"), "--data", site.data("bob")
                })
                .flatMap(Arrays::stream)
                .toArray());
    }

    private RawConnection.Outcome<EvaluateResponse> ask(StoredKey key, Number... xs) {
        return prover.call(EVALUATE, RawRequests.evaluate(name, key, List.of(xs)));
    }

    private long learned() {
        return state.ledger().totals(name).getOrDefault("verifier", 0L);
    }
}
