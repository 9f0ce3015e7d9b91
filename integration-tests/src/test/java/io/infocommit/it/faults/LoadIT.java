package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.filesIn;
import static io.infocommit.it.faults.Fixtures.inBackground;
import static io.infocommit.it.faults.Fixtures.pause;
import static io.infocommit.it.faults.Fixtures.race;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.party.Role;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import io.infocommit.verifier.Verifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** 64 verifiers at once, against real processes with 256 MiB of heap: 48 are brisk, 8 are slow, and 8 walk away. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "It reads /proc")
class LoadIT {
    private static final int VERIFIERS = 64;
    private static final int KEPT = 2;
    private static final Known F = Known.random(1 << 12, 7);
    private static final List<BigInteger> VALUES =
            LongStream.range(0, 256).mapToObj(F::at).toList();

    private final AtomicLong values = new AtomicLong();
    private final AtomicLong abandoned = new AtomicLong();
    private Site site;
    private List<Verifier> verifiers;
    private volatile long end;

    @Test
    @Slow
    void sixtyFourVerifiersGetRightValuesWhileTheServersStayLevel(@TempDir Path folder) {
        try (var opened = new Site(folder)) {
            site = opened;
            site.add("f", F.text(), "--allow-any");
            List<Running> servers = List.of(
                    site.start("prover", "serve", "--max-commitments", KEPT), site.start("initializer", "serve"));
            verifiers = IntStream.range(0, VERIFIERS)
                    .mapToObj(i -> {
                        site.issue(Role.VERIFIER, "v" + i);
                        return site.own(site.verifier("v" + i).build());
                    })
                    .toList();
            servers.forEach(Running::listening);
            verifiers.getFirst().commit("f");
            race(VERIFIERS, i -> verifiers.get(i).commit("f"));
            // Each client comes to hold a refresh ahead, sooner or later as the machine allows.
            long sparesKib = filesIn(site.data("prover").resolve("masks")).stream()
                            .mapToLong(file -> file.toFile().length())
                            .sum()
                    / 1024;
            Duration length = Duration.ofSeconds(Checkout.effort(3, 120));

            load(length.dividedBy(6));
            List<Vitals> warm =
                    servers.stream().map(server -> Vitals.of(site, server)).toList();
            long warmDisk = diskKib();
            values.set(0);
            abandoned.set(0);
            load(length);
            List<Vitals> after =
                    servers.stream().map(server -> Vitals.of(site, server)).toList();

            long commitments = servers.getFirst()
                    .err()
                    .lines()
                    .filter(line -> line.contains("Committed"))
                    .count();
            System.out.printf(
                    "In %d s: %d values, %d calls abandoned; %d commitments in all%nprover %s -> %s%n"
                            + "initializer %s -> %s%ndisk %d -> %d KiB%n",
                    length.toSeconds(),
                    values.get(),
                    abandoned.get(),
                    commitments,
                    warm.get(0),
                    after.get(0),
                    warm.get(1),
                    after.get(1),
                    warmDisk,
                    diskKib());
            for (int i = 0; i < servers.size(); i++) {
                checkLevel(warm.get(i), after.get(i));
                assertThat(servers.get(i).err().replace("WARN This initializer's state is new", ""))
                        .doesNotContain("ERROR", "WARN ");
            }
            Wait.until(
                    "no call is left",
                    () -> !Vitals.jcmd(site, servers.getFirst(), "Thread.print").contains("ProverService.lambda"));
            Path masks = site.data("prover").resolve("masks");
            assertThat(filesIn(masks).size()).isLessThanOrEqualTo(KEPT * VERIFIERS);
            assertThat(diskKib()).isLessThan(warmDisk + sparesKib + 4096);

            // An open client holds a refresh ahead. Closing releases it, so only those who walked away leave a spare.
            verifiers.forEach(Verifier::close);
            assertThat(filesIn(masks).size()).isLessThanOrEqualTo(VERIFIERS + VERIFIERS / 8 * (KEPT - 1));
        }
    }

    /** A thread serves one call, and lingers for the next. An abandoned call may overlap its verifier's next ones. */
    private static void checkLevel(Vitals warm, Vitals after) {
        assertThat(after.heapKib()).isLessThan(warm.heapKib() + 6144);
        assertThat(after.threads()).isLessThan(warm.threads() + VERIFIERS);
        assertThat(after.openFiles()).isLessThan(warm.openFiles() + 16);
        assertThat(after.mappedMasks()).isLessThanOrEqualTo(KEPT * VERIFIERS);
    }

    private void load(Duration length) {
        end = System.nanoTime() + length.toNanos();
        race(VERIFIERS, i -> {
            do {
                switch (i % 8) {
                    case 0 -> readSlowly(verifiers.get(i));
                    case 1 -> walkAway(verifiers.get(i), "v" + i);
                    default -> ask(verifiers.get(i), 1 + random(8), VALUES.size(), () -> {});
                }
            } while (!isOver());
            return i;
        });
    }

    /** The answers are more than the connection's window, so the prover has to wait. */
    private void readSlowly(Verifier verifier) {
        ask(verifier, 4096, 16, () -> pause(Duration.ofMillis(isOver() ? 0 : 2)));
    }

    /** Cancels a query after its first value, and then drops its connections in the middle of a commitment. */
    private void walkAway(Verifier verifier, String name) {
        assertThatThrownBy(() -> ask(verifier, 4096, 16, () -> {
                    throw new CancellationException();
                }))
                .isInstanceOf(CancellationException.class);
        abandoned.incrementAndGet();

        Verifier leaving = site.verifier(name).build();
        leaving.list();
        var commit = inBackground(() -> leaving.commit("f"));
        pause(Duration.ofMillis(random(200)));
        leaving.close();
        abandoned.addAndGet(
                commit.handle((_, failure) -> failure == null ? 0 : 1).join());
    }

    private void ask(Verifier verifier, int count, int below, Runnable afterEach) {
        List<BigDecimal> asked = Stream.generate(() -> BigDecimal.valueOf(random(below)))
                .limit(count)
                .toList();
        Iterator<BigDecimal> xs = asked.iterator();
        verifier.queryDecimals("f", asked, value -> {
            assertThat(value.toBigInteger()).isEqualTo(VALUES.get(xs.next().intValue()));
            values.incrementAndGet();
            afterEach.run();
        });
        assertThat(xs).isExhausted();
    }

    private boolean isOver() {
        return System.nanoTime() - end > 0;
    }

    private static int random(int below) {
        return ThreadLocalRandom.current().nextInt(below);
    }

    private long diskKib() {
        return Stream.of(site.data("prover"), site.data("prover").resolve("masks"), site.data("initializer"))
                        .flatMap(folder -> filesIn(folder).stream())
                        .mapToLong(file -> file.toFile().length())
                        .sum()
                / 1024;
    }
}
