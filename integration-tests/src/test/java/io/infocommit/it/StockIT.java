package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.prover.ProverLimits;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.it.faults.Fixtures;
import io.infocommit.it.faults.RestartableServer;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import io.infocommit.verifier.UnreachableException;
import io.infocommit.verifier.Verifier;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keys with a stock of pads, and an initializer that is mostly off. */
class StockIT {
    private static final Known F = Known.random(100, 3);

    private Site site;

    @BeforeEach
    void add(@TempDir Path folder) {
        site = new Site(folder);
        site.add("f", F.text());
    }

    @AfterEach
    void stop() {
        site.close();
    }

    private Result ask(String name, long first, int count, Object... flags) {
        return site.run(Stream.concat(
                        Stream.of(
                                "verifier",
                                "query",
                                name,
                                "--points",
                                Fixtures.pointsFile(site, Fixtures.points(first, count))),
                        Stream.of(flags))
                .toArray());
    }

    private void getsAll(long first, int count) {
        assertThat(Fixtures.checkPrinted(ask("f", first, count).ok().out(), F, Fixtures.points(first, count)))
                .isEqualTo(count);
    }

    private List<Path> masks() {
        return Fixtures.filesIn(site.data("prover").resolve("masks"));
    }

    @Test
    @Slow
    void aKeyGivesExactlyItsStockWithNoInitializerAndIsRenewedWhileThatIsOn() {
        Running prover = site.start("prover", "serve").listening();
        var initializer = RestartableServer.initializer(site);
        assertThat(site.run("verifier", "commit", "f", "--queries", 5000).ok().err())
                .contains("5,000 distinct points with no initializer");
        initializer.close();
        assertThat(prover.terminate().ok().err()).containsOnlyOnce("Committed");
        prover = site.start("prover", "serve", "--idle-days", 400).listening();

        getsAll(0, 5000);
        ask("f", 5000, 1)
                .fails(
                        5,
                        "stock of 5000 is spent",
                        "Cannot reach the initializer",
                        "infocommit verifier renew f --queries N");
        getsAll(4000, 3);
        LocalDate before = LocalDate.now(ZoneOffset.UTC).minusDays(1);
        String status = site.run("verifier", "status", "f", "--json").ok().out();
        assertThat(status).contains("\"budget\":5000", "\"points_left\":0", "\"pads\":313");
        assertThat(LocalDate.parse(status.replaceAll("(?s).*\"ends\":\"([-\\d]+)\".*", "$1")))
                .isBetween(before.plusDays(400), before.plusDays(401));

        initializer = RestartableServer.initializer(site);
        site.run("verifier", "renew", "f").ok();
        assertThat(site.run("verifier", "status", "f").ok().out()).contains("5000 of 5000", "in 313 pads");
        site.run("verifier", "renew", "f", "--queries", 300).ok();
        initializer.close();
        getsAll(5000, 300);
        assertThat(masks()).hasSize(1);
        assertThat(prover.terminate().ok().err()).contains("Refreshed").doesNotContain("Committed");
    }

    @Test
    void aStreamAndAJavaClientRefreshBeforeTheirStockIsSpent() throws IOException {
        RestartableServer.prover(site);
        var initializer = RestartableServer.initializer(site);
        site.run("verifier", "commit", "f", "--queries", 4).ok();
        Running stream = Fixtures.startBriefly(site, "verifier", "query", "f", "--points", "-");
        stream.process().outputWriter(StandardCharsets.UTF_8).append("1\n2\n").flush();
        Wait.until("the next commitment is there", () -> masks().size() == 2);
        assertThat(stream.finish().values()).hasSize(2);

        try (Verifier verifier = site.verifier("verifier").build()) {
            assertThat(verifier.renew("f", 6).budget()).hasValue(6);
            int live = masks().size();
            LongStream.range(0, 3)
                    .forEach(x -> assertThat(verifier.query("f", BigInteger.valueOf(x)))
                            .isEqualTo(F.at(x)));
            Wait.until("the next commitment is being made", () -> masks().size() > live);
            // It lets the refresh under way finish.
            initializer.close();
            LongStream.range(3, 12)
                    .forEach(x -> assertThat(verifier.query("f", BigInteger.valueOf(x)))
                            .isEqualTo(F.at(x)));
            assertThat(verifier.status("f").endsAt()).isPresent();
            assertThatThrownBy(() -> verifier.query("f", BigInteger.valueOf(12)))
                    .isInstanceOf(UnreachableException.class)
                    .hasMessageContaining("Verifier.renew(name, queries)")
                    .hasMessageNotContaining("--");
        }
    }

    @Test
    void aLargeStockMustFitTheMasksLimitAndTheRefusalNamesOneThatDoes() {
        new InProcessServers(site)
                .limits(new ProverLimits(16, 25_000_000, Stock.MAX_POINTS, 0, Duration.ofDays(1)))
                .prover();
        RestartableServer.initializer(site);

        String refusal = site.run("verifier", "commit", "f", "--queries", 50_000)
                .fails(4, "limit is 25000000")
                .err();
        int fits = Integer.parseInt(refusal.replaceAll("(?s).*Use --queries (\\d+).*", "$1"));
        assertThat(fits).isGreaterThan(4096);
        assertThat(masks()).isEmpty();
        site.run("verifier", "commit", "f", "--queries", fits).ok();
        site.run("verifier", "renew", "f").ok();
        site.run("verifier", "renew", "f", "--queries", 50_000).fails(4, "limit is 25000000");
    }

    @Test
    void theOperatorsLimitOnQueriesRefusesALargerKeyAndShrinksARenewal() {
        var unlimited = RestartableServer.prover(site);
        RestartableServer.initializer(site);
        site.run("verifier", "commit", "f", "--queries", 20).ok();
        unlimited.close();
        Fixtures.startBriefly(site, "prover", "serve", "--max-queries", 8).listening();

        site.run("verifier", "commit", "f", "--queries", 4096).fails(4, "limit for one key is 8", "Use --queries 8.");
        getsAll(0, 24);
        assertThat(site.run("verifier", "status", "f").ok().out()).contains("4 of 8");
        site.run("prover", "serve", "--idle-days", 0).fails(2, "--idle-days must be from 1");
    }

    @Test
    void underACapARowIsPaidForOnceAcrossRenewalsAndBackups() {
        site.add("capped", F.text(), "--max-leak", 5);
        var prover = RestartableServer.prover(site);
        RestartableServer.initializer(site);
        site.run("verifier", "commit", "capped", "--queries", 1).ok();
        assertThat(site.run("verifier", "query", "capped", 0, 1, 2, 0, 3).values())
                .hasSize(5);
        Path backup = site.folder().resolve("backup");
        site.run("prover", "backup", backup).ok();
        prover.close();
        RestartableServer.prover(site, backup, new Sqlite(backup, Role.PROVER), site.proverAddress());

        assertThat(ask("capped", 0, 6)
                        .endsWithError(4, "At the point 5", "leak cap of 5")
                        .out()
                        .lines())
                .hasSize(5);
    }

    @Test
    void damageInThePadThatARefreshStartsFromLeadsToAFullCommitment() throws IOException {
        RestartableServer.prover(site);
        RestartableServer.initializer(site);
        site.run("verifier", "commit", "f", "--queries", 1).ok();
        getsAll(0, 1);
        try (var file = FileChannel.open(masks().getFirst(), StandardOpenOption.WRITE)) {
            file.write(ByteBuffer.allocate(8), 64);
        }

        site.run("verifier", "renew", "f").ok();
        getsAll(0, 2);
    }
}
