package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.checkPrinted;
import static io.infocommit.it.faults.Fixtures.filesIn;
import static io.infocommit.it.faults.Fixtures.inBackground;
import static io.infocommit.it.faults.Fixtures.pause;
import static io.infocommit.it.faults.Fixtures.points;
import static io.infocommit.it.faults.Fixtures.pointsFile;
import static io.infocommit.it.faults.Fixtures.select;
import static io.infocommit.it.faults.Fixtures.startBriefly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.it.storage.Trees;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import io.infocommit.verifier.CommitOptions;
import io.infocommit.verifier.InfoCommitException;
import io.infocommit.verifier.UnreachableException;
import io.infocommit.verifier.Verifier;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** kill -9 of each party in the middle of its work. Only the victim is a real process, to keep each kill cheap. */
class KillIT {
    private static final Known F = Known.random(400, 1);
    private static final int KILLED = 128 + 9;
    private static final CommitOptions SMALL_BUDGET = CommitOptions.defaults().queries(2);

    /** What a kill interrupts. Queries are at {@code paper}, which never renews, and renewals at {@code exact}. */
    private enum Work {
        RENEWAL,
        QUERY,
        COMMIT,
        REFRESH;

        static Work of(int kill) {
            return values()[kill % values().length];
        }

        String polynomial() {
            return this == QUERY ? "paper" : "exact";
        }
    }

    private final Random random = new Random(9);
    private Site site;
    private Verifier verifier;
    private long nextPoint = 1;

    @BeforeEach
    void add(@TempDir Path folder) {
        site = new Site(folder);
        site.add("exact", F.text());
        site.add("paper", F.text(), "--privacy", "paper", "--max-leak", "unlimited");
        verifier = site.own(site.verifier("verifier").build());
    }

    @AfterEach
    void stop() {
        site.close();
    }

    @Test
    void aKilledProverHasRecordedEveryPointThatItAnswered() {
        RestartableServer.initializer(site);
        Running prover = startBriefly(site, "prover", "serve").listening();
        commitBoth();
        int kills = Checkout.effort(1, 80);
        long values = 0;
        for (int kill = 0; kill < kills; kill++) {
            Work work = Work.of(kill);
            long before = learned();
            var answered = new CopyOnWriteArrayList<BigDecimal>();

            killDuring(prover, _ -> {
                if (work == Work.COMMIT) {
                    verifier.commit("exact", SMALL_BUDGET);
                } else if (work == Work.REFRESH) {
                    verifier.renew("exact", 7);
                } else {
                    ask(work.polynomial(), work == Work.QUERY ? 8 : 1, answered);
                }
            });

            if (kill + 1 < kills) {
                prover = startBriefly(site, "prover", "serve").listening();
            } else {
                RestartableServer.prover(site);
            }
            checkRecorded(work, answered, before);
            checkNextCommandsWork();
            values += answered.size();
        }
        System.out.printf("Killed the prover %d times; all %d values were right and recorded%n", kills, values);
    }

    @Test
    @Slow
    void aKilledInitializerHasKeptThePinOfEveryKeyThatItSent() {
        RestartableServer.prover(site);
        Running initializer = startBriefly(site, "initializer", "serve").listening();
        commitBoth();
        var pins = new ConcurrentHashMap<String, String>();
        int kills = Checkout.effort(1, 100);
        for (int kill = 0; kill < kills; kill++) {
            String prefix = "new-" + kill + "-";
            boolean firstUse = kill % 2 == 0;
            var interrupted = new AtomicReference<>("exact");
            if (firstUse) {
                IntStream.range(0, 4).forEach(i -> site.add(prefix + i, F.text()));
            }

            killDuring(initializer, step -> {
                if (firstUse) {
                    String name = prefix + step % 4;
                    interrupted.set(name);
                    pins.put(name, verifier.commit(name).pin().orElseThrow());
                } else {
                    ask("exact", 1, new ArrayList<>());
                    verifier.renew("exact", 1 + step % 7);
                }
            });

            if (kill + 1 < kills) {
                initializer = startBriefly(site, "initializer", "serve").listening();
            } else {
                RestartableServer.initializer(site);
            }
            assertThat(site.run("initializer", "list").ok().out()).contains(pins.values());
            verifier.commit(interrupted.get(), SMALL_BUDGET);
            ask(interrupted.get(), 1, new ArrayList<>());
            checkNextCommandsWork();
        }
        System.out.printf("Killed the initializer %d times; all %d pins were kept%n", kills, pins.size());
    }

    @Test
    @Slow
    void aKilledVerifierPrintedNoWrongValueAndLeftAKeyThatWorks() {
        RestartableServer.prover(site);
        RestartableServer.initializer(site);
        commitBoth();
        Path masks = site.data("prover").resolve("masks");
        var window = new Window();
        int kills = Checkout.effort(1, 100);
        long values = 0;
        for (int kill = 0; kill < kills; ) {
            Work work = Work.of(kill);
            verifier.commit(work.polynomial());
            long before = learned();
            List<Path> oldMasks = filesIn(masks);
            List<BigDecimal> asked = take(30_000);
            boolean prints = work == Work.QUERY || work == Work.RENEWAL;
            Running victim = !prints
                    ? startBriefly(
                            site, "verifier", work == Work.COMMIT ? "commit" : "renew", "exact", "--queries", 600)
                    : startBriefly(site, "verifier", "query", work.polynomial(), "--points", pointsFile(site, asked));
            Wait.until(
                    "it has begun",
                    () -> !victim.process().isAlive()
                            || (work == Work.QUERY ? !victim.out().isEmpty() : !oldMasks.containsAll(filesIn(masks))));

            kill += window.kill(victim) ? 1 : 0;

            int printed = prints ? checkPrinted(victim.out(), F, asked) : 0;
            checkRecorded(work, asked.subList(0, printed), before);
            checkNextCommandsWork();
            values += printed;
        }
        System.out.printf("Killed the verifier %d times; all %d values were right and recorded%n", kills, values);
    }

    @Test
    @Slow
    void aKilledAddLeavesAllOfThePolynomialOrNoneOfIt() {
        RestartableServer.prover(site);
        RestartableServer.initializer(site);
        Known large = Known.random(1 << 15, 2);
        String file = site.write("large.txt", large.text());
        Path polynomials = site.data("prover").resolve("polynomials");
        var window = new Window();
        int kills = Checkout.effort(1, 20);
        int whole = 0;
        for (int kill = 0, attempt = 0; kill < kills; attempt++) {
            String name = "large-" + attempt;
            List<Path> old = filesIn(polynomials);
            Running victim = startBriefly(site, "prover", "add", name, file, "--allow", "verifier");
            Wait.until("it writes", () -> !victim.process().isAlive() || !old.containsAll(filesIn(polynomials)));

            boolean landed = window.kill(victim);

            Result again =
                    site.run("prover", "add", name, file, "--allow", "verifier").ok();
            verifier.commit(name, SMALL_BUDGET);
            assertThat(verifier.query(name, BigInteger.TEN)).isEqualTo(large.at(10));
            kill += landed ? 1 : 0;
            whole += landed && again.err().contains("already there") ? 1 : 0;
        }
        // A kill can fall between the making of a working file and its unlinking, but nothing has been written by then.
        assertThat(filesIn(site.data("prover")))
                .as("no spooled input is left")
                .filteredOn(path -> path.toFile().length() > 0)
                .allMatch(path ->
                        path.getFileName().toString().matches("polynomials|masks|generation-\\d+|prover\\.db.*"));
        System.out.printf("Killed add %d times; %d left all of it, and the others none%n", kills, whole);
    }

    @ParameterizedTest
    @ValueSource(strings = {"prover", "verifier"})
    @Slow
    void aKillDuringAPutLosesNothingAndThePutWorksAgain(String party) throws IOException {
        site.run("prover", "quota", "verifier", "1GiB").ok();
        Path tree = Files.createDirectory(site.folder().resolve("tree"));
        Path polynomials = site.data("prover").resolve("polynomials");
        Files.writeString(tree.resolve("first"), "first");
        Map<String, String> first = Trees.describe(tree);
        RestartableServer<?> prover = RestartableServer.prover(site);
        site.run("verifier", "put", "t", tree).ok();
        byte[] content = new byte[8 << 20];
        int puts = 1;
        for (int kill = 0; kill < Checkout.effort(1, 40); puts++) {
            random.nextBytes(content);
            Files.write(tree.resolve("large"), content);
            List<Path> old = filesIn(polynomials);
            Running victim;
            if (party.equals("prover")) {
                prover.close();
                victim = startBriefly(site, "prover", "serve").listening();
                var put = inBackground(() -> site.run("verifier", "put", "t", tree));
                Wait.until("it writes", () -> put.isDone() || !old.containsAll(filesIn(polynomials)));
                pause(Duration.ofMillis(random.nextInt(1 + 25 * kill)));
                victim.close();
                assertThat(put.join().exitCode()).as(put.join().err()).isIn(0, 5);
                kill += put.join().exitCode() == 0 ? 0 : 1;
                prover = RestartableServer.prover(site);
            } else {
                victim = startBriefly(site, "verifier", "put", "t", tree);
                Wait.until("it writes", () -> !victim.process().isAlive() || !old.containsAll(filesIn(polynomials)));
                pause(Duration.ofMillis(random.nextInt(1 + 25 * kill)));
                victim.close();
                assertThat(victim.process().exitValue()).as(victim.err()).isIn(0, KILLED);
                kill += victim.process().exitValue() == 0 ? 0 : 1;
            }
            assertThat(fetchFolder(1)).isEqualTo(first);
            site.run("verifier", "put", "t", tree).ok();
            assertThat(fetchFolder(puts + 1)).isEqualTo(Trees.describe(tree));
            assertThat(filesIn(polynomials))
                    .as("two polynomials, and a segment for each put")
                    .hasSize(3 + puts);
            assertThat(filesIn(site.data("verifier")))
                    .allMatch(file -> file.getFileName().toString().matches("t\\.(key|lock|cache)"));
        }
    }

    private Map<String, String> fetchFolder(int put) throws IOException {
        Path out = site.folder().resolve("out-" + UUID.randomUUID());
        site.run("verifier", "fetch", "t", "--at", put, "--out", out).ok();
        return Trees.describe(out);
    }

    /** Repeats {@code step}, and kills the server at a random moment after the first has ended. */
    private void killDuring(Running server, IntConsumer step) {
        var steps = new AtomicInteger();
        var ending = inBackground(() -> catchThrowableOfType(InfoCommitException.class, () -> {
            while (true) {
                step.accept(steps.get());
                steps.incrementAndGet();
            }
        }));
        Wait.until("the work has begun", () -> steps.get() > 0 || ending.isDone());
        pause(Duration.ofNanos(random.nextLong(150_000_000)));
        assertThat(ending).as("the work, before the kill").isNotDone();
        server.close();
        assertThat(ending.join()).isInstanceOf(UnreachableException.class);
    }

    /** The time in which a command is killed. It shrinks whenever the command ends first, which does not count. */
    private final class Window {
        private long nanos = 300_000_000;

        boolean kill(Running victim) {
            pause(Duration.ofNanos(random.nextLong(nanos)));
            victim.close();
            int exitCode = victim.process().exitValue();
            assertThat(exitCode).as(victim.err()).isIn(0, KILLED);
            nanos = exitCode == KILLED ? nanos + nanos / 50 : nanos / 2;
            return exitCode == KILLED;
        }
    }

    private void commitBoth() {
        verifier.commit("exact", SMALL_BUDGET);
        verifier.commit("paper");
    }

    private List<BigDecimal> take(int count) {
        nextPoint += count;
        return points(nextPoint - count, count);
    }

    private void ask(String name, int count, List<BigDecimal> answered) {
        List<BigDecimal> asked = take(count);
        Iterator<BigDecimal> xs = asked.iterator();
        verifier.queryDecimals(name, asked, value -> {
            BigDecimal x = xs.next();
            assertThat(value.toBigInteger()).isEqualTo(F.at(x.toBigInteger()));
            answered.add(x);
        });
    }

    /** A renewal deletes the old commitment's points, so there the total must have grown by one for each. */
    private void checkRecorded(Work work, List<BigDecimal> answered, long learnedBefore) {
        if (work == Work.QUERY) {
            Set<String> recorded = Set.copyOf(select(
                    site,
                    "SELECT x FROM positions JOIN commitments ON commitments.id = commitment_id"
                            + " JOIN polynomials ON polynomials.id = polynomial_id WHERE name = 'paper'"));
            assertThat(answered).isNotEmpty().allMatch(x -> recorded.contains(x.toString()));
        } else {
            assertThat(learned() - learnedBefore).isGreaterThanOrEqualTo(answered.size());
        }
    }

    private long learned() {
        return Long.parseLong(select(site, "SELECT learned FROM accounts WHERE polynomial = 'exact'")
                .getFirst());
    }

    private void checkNextCommandsWork() {
        for (String name : List.of("exact", "paper")) {
            assertThat(site.run("verifier", "query", name, 0).values())
                    .containsExactly(F.at(0).toString());
        }
        verifier.commit("exact", SMALL_BUDGET);
    }
}
