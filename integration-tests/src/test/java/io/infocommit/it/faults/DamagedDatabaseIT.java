package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.filesIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.files.GenerationFile;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A flipped bit and a truncation in each server's SQLite files: it refuses to serve, or has lost nothing. */
@Slow
class DamagedDatabaseIT {
    private static final int PLACES = Checkout.effort(5, 200);

    private Site site;
    private RestartableServer<ProverState> prover;
    private RestartableServer<Pins> initializer;
    private String pin;

    @BeforeEach
    void serve(@TempDir Path folder) {
        site = new Site(folder);
        site.add("model", Known.MODEL, "--max-leak", 7, "--allow", "verifier=3,4,5");
        site.run("prover", "deny", "model", "outcast").ok();
        prover = RestartableServer.prover(site);
        initializer = RestartableServer.initializer(site);
        site.run("verifier", "commit", "model", "--queries", 2).ok();
        site.run("verifier", "query", "model", 3, 4).ok();
        pin = initializer.state().list().getFirst().pin().id();
    }

    @AfterEach
    void stop() {
        site.close();
    }

    @ParameterizedTest
    @EnumSource
    void theProverRefusesItsDatabaseOrRemembersAll(Corruption corruption) throws IOException {
        String listed = site.run("prover", "list", "--json").ok().out();
        prover.close();
        harmInManyPlaces(corruption, site.data("prover").resolve("prover.db"), () -> {
            try (var _ = RestartableServer.prover(site)) {
                checkProverRemembers(listed);
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    void theInitializerRefusesItsDatabaseOrRemembersAll(Corruption corruption) throws IOException {
        initializer.close();
        harmInManyPlaces(corruption, site.data("initializer").resolve("initializer.db"), () -> {
            try (var _ = RestartableServer.initializer(site)) {
                Result committed = site.run("verifier", "commit", "model", "--pin", pin);
                if (committed.exitCode() != 0) {
                    committed.fails(1, "is damaged", "operator can mend");
                }
            }
        });
    }

    /** SQLite takes a damaged write-ahead log for the end of a crash, and silently drops the rest of it. */
    @Test
    void aDamagedLogAfterACrashTakesNothingFromTheLedger() throws IOException {
        String listed = site.run("prover", "list", "--json").ok().out();
        site.run("verifier", "query", "model", 4).ok();
        Path database = site.data("prover").resolve("prover.db");
        Path log = database.resolveSibling("prover.db-wal");
        assertThat(log).isEmptyFile();
        long generation = generation();
        byte[] asACrashLeavesIt = Files.readAllBytes(database);
        prover.close();

        Files.write(database, asACrashLeavesIt);
        turnBackTo(generation);
        Files.writeString(log, "rubbish".repeat(1000));

        try (var _ = RestartableServer.prover(site)) {
            checkProverRemembers(listed);
        }
    }

    private long generation() {
        return GenerationFile.in(site.data("prover")).generation();
    }

    /** As a disk's snapshot would. Otherwise the prover sees that its database has been put back. */
    private void turnBackTo(long generation) throws IOException {
        Path data = site.data("prover");
        Files.move(data.resolve("generation-" + generation()), data.resolve("generation-" + generation));
    }

    private void checkProverRemembers(String listed) {
        assertThat(site.run("prover", "list", "--json").ok().out()).isEqualTo(listed);
        try (var verifier = site.verifier("verifier").renew(false).build()) {
            assertThat(verifier.query("model", BigInteger.valueOf(4))).isEqualTo(659);
            assertThatThrownBy(() -> verifier.query("model", BigInteger.valueOf(5)))
                    .hasMessageContaining("budget of 2 points is spent");
            assertThatThrownBy(() -> verifier.query("model", BigInteger.valueOf(6)))
                    .hasMessageContaining("only listed points");
        }
    }

    /** Most of so small a database is empty space, so the places are drawn from the bytes that are not zero. */
    private void harmInManyPlaces(Corruption corruption, Path database, Runnable serveAndCheck) throws IOException {
        byte[] whole = Files.readAllBytes(database);
        var others = new HashMap<Path, byte[]>();
        for (Path file : filesIn(database.resolveSibling("masks"))) {
            others.put(file, Files.readAllBytes(file));
        }
        List<Path> polynomials = filesIn(site.data("prover").resolve("polynomials"));
        int[] places = IntStream.concat(
                        IntStream.of(0),
                        new Random(5)
                                .ints(0, whole.length)
                                .filter(i -> whole[i] != 0)
                                .limit(corruption == Corruption.TRUNCATION ? 1 + PLACES / 10 : PLACES))
                .toArray();
        long generation = generation();
        int refused = 0;
        for (int place : places) {
            corruption.at(database, place);
            try {
                serveAndCheck.run();
            } catch (Failure refusal) {
                assertThat(refusal.getMessage()).as("byte %d", place).contains(database.toString());
                assertThat(refusal.exitCode()).as(refusal.getMessage()).isEqualTo(2);
                refused++;
            } catch (AssertionError e) {
                throw new AssertionError("After " + corruption + " at byte " + place + ": " + e.getMessage(), e);
            }
            assertThat(polynomials).allMatch(Files::exists);
            Files.deleteIfExists(Path.of(database + "-wal"));
            Files.write(database, whole);
            if (database.startsWith(site.data("prover"))) {
                turnBackTo(generation);
            }
            for (var file : others.entrySet()) {
                Files.write(file.getKey(), file.getValue());
            }
        }
        assertThat(refused).isGreaterThan(1);
        serveAndCheck.run();
        System.out.printf(
                "%s in %s: %d of %d refused at start%n", corruption, database.getFileName(), refused, places.length);
    }
}
