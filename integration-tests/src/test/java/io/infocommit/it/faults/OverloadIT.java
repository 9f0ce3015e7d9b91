package io.infocommit.it.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.grpc.GrpcServers;
import io.infocommit.internal.verifier.keys.FileKeyStorage;
import io.infocommit.internal.verifier.session.CommitParameters;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Unchecked;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Far more verifiers than a prover with a heap of 256 MiB and syncs of 50 ms can serve, with no retries. Its times and
 * its rate mean nothing beside another test, so only a run with -Dinfocommit.idle holds it to them.
 */
@EnabledOnOs(value = OS.LINUX, disabledReason = "It reads /proc, and preloads a library")
class OverloadIT {
    private static final boolean FULL = Checkout.effort(0, 1) == 1;
    /** At most eight calls share a commit of 200 ms, so more than 200 cannot all be served within their five seconds. */
    private static final int VERIFIERS = FULL ? 1000 : 280;

    private static final Known F = Known.random(1 << 16, 5);
    private static final List<BigInteger> VALUES =
            LongStream.range(0, 64).mapToObj(F::at).toList();

    private record Tally(LongAdder values, LongAdder busy, LongAccumulator slowestCall, LongAccumulator slowestProbe) {
        Tally() {
            this(
                    new LongAdder(),
                    new LongAdder(),
                    new LongAccumulator(Math::max, 0),
                    new LongAccumulator(Math::max, 0));
        }
    }

    @Test
    @Slow
    void eachCallGetsARightValueOrBusyAndTheProverStaysLevel(@TempDir Path folder) throws IOException {
        try (var site = new Site(folder)) {
            site.add("f", F.text(), "--allow-any");
            Path slow = folder.resolve("slow");
            Running prover = startOnSlowDisk(site, slow);
            RestartableServer.initializer(site);
            List<Client> clients = Fixtures.race(
                            4,
                            part -> IntStream.range(0, VERIFIERS / 4)
                                    .mapToObj(i -> committed(site, "v" + part + "-" + i))
                                    .toList())
                    .stream()
                    .flatMap(List::stream)
                    .toList();
            Files.createFile(slow);
            Duration length = Duration.ofSeconds(FULL ? 300 : 8);

            Tally few = load(prover, clients.subList(0, 16), length.dividedBy(5));
            int threadsForFew = Vitals.of(site, prover).threads();
            load(prover, clients, length.dividedBy(10));
            Vitals before = Vitals.of(site, prover);
            long diskBefore = diskBytes(site);
            Tally many = load(prover, clients, length);
            Vitals after = Vitals.of(site, prover);

            double rate = many.values().sum() / (5.0 * few.values().sum());
            System.out.printf(
                    "%d verifiers for %d s: %s values, at %.2f times the rate of 16, and %s BUSY. Slowest call %d ms, slowest probe %d ms%n%s -> %s; disk %d -> %d%n",
                    VERIFIERS,
                    length.toSeconds(),
                    many.values(),
                    rate,
                    many.busy(),
                    many.slowestCall().get(),
                    many.slowestProbe().get(),
                    before,
                    after,
                    diskBefore,
                    diskBytes(site));
            assertThat(many.values().sum()).isPositive();
            assertThat(many.busy().sum()).isPositive();
            assertThat(prover.err()).doesNotContain("ERROR", "WARN ");
            assertThat(after.heapKib()).isLessThan(before.heapKib() + 8192);
            // A call has a thread, which lingers for the next. A short warm-up need not have had all calls at once.
            assertThat(after.threads()).isLessThan(threadsForFew + VERIFIERS + VERIFIERS / 4);
            assertThat(after.openFiles()).isLessThan(before.openFiles() + 16);
            assertThat(diskBytes(site)).isLessThan(diskBefore + (2 << 20));
            if (Boolean.getBoolean("infocommit.idle")) {
                assertThat(rate).isFinite().isGreaterThanOrEqualTo(0.8);
                assertThat(many.slowestCall().get()).isLessThan(10_000);
                assertThat(many.slowestProbe().get()).isLessThan(1000);
            }
        }
    }

    private static Running startOnSlowDisk(Site site, Path whileExists) {
        assumeTrue(site.start(site.shell("command -v cc")).finish().exitCode() == 0, "Install a C compiler");
        Path library = site.folder().resolve("slow-sync.so");
        site.start(site.program(
                        "cc",
                        "-shared",
                        "-fPIC",
                        "-o",
                        library,
                        Checkout.ROOT.resolve("integration-tests/src/test/resources/slow-sync.c")))
                .finish()
                .ok();
        ProcessBuilder command = site.command("prover", "serve", "--metrics", "127.0.0.1:0");
        command.environment()
                .putAll(Map.of("LD_PRELOAD", library.toString(), "SLOW_SYNC_WHILE", whileExists.toString()));
        return site.start(command).listening();
    }

    private static Client committed(Site site, String name) {
        Credentials credentials = Credentials.load(site.issue(Role.VERIFIER, name), Role.VERIFIER);
        var client = site.own(new Client(
                new GrpcServers(() -> credentials, WireLimits.STALL),
                new FileKeyStorage(site.data(name)),
                new Settings(
                        Optional.of(site.proverAddress()),
                        Optional.of(site.initializerAddress()),
                        Settings.Renewals.NEVER,
                        Duration.ZERO)));
        var terms = new TermsRequest(
                OptionalInt.of(VALUES.size()),
                OptionalInt.empty(),
                Optional.empty(),
                OptionalInt.empty(),
                Optional.empty());
        client.committer()
                .commit("f", new CommitParameters(terms, Optional.empty(), false, false), ProgressListener.SILENT);
        return client;
    }

    /** Each client asks one point after another, and one more thread probes. Values that come after the end do not count. */
    private static Tally load(Running prover, List<Client> clients, Duration length) {
        var tally = new Tally();
        String monitoring = "http://" + prover.metricsAddress();
        long end = System.nanoTime() + length.toNanos();
        try (var http =
                HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build()) {
            Fixtures.race(clients.size() + 1, i -> {
                for (long start; (start = System.nanoTime()) - end < 0; ) {
                    if (i < clients.size()) {
                        ask(clients.get(i), tally, end);
                        tally.slowestCall().accumulate((System.nanoTime() - start) / 1_000_000);
                    } else {
                        var request = HttpRequest.newBuilder(
                                        URI.create(monitoring + (start / 1000 % 2 == 0 ? "/readyz" : "/metrics")))
                                .build();
                        assertThat(Unchecked.get(() -> http.send(request, HttpResponse.BodyHandlers.discarding()))
                                        .statusCode())
                                .isEqualTo(200);
                        tally.slowestProbe().accumulate((System.nanoTime() - start) / 1_000_000);
                        Fixtures.pause(Duration.ofMillis(250));
                    }
                }
                return i;
            });
        }
        return tally;
    }

    private static void ask(Client client, Tally tally, long end) {
        int x = ThreadLocalRandom.current().nextInt(VALUES.size());
        try {
            client.session("f", ProgressListener.SILENT)
                    .query(_ -> List.of(Question.of(Field.GOLDILOCKS.element(x))), value -> {
                        assertThat(value.toBigInteger()).isEqualTo(VALUES.get(x));
                        tally.values().add(System.nanoTime() - end < 0 ? 1 : 0);
                    });
        } catch (Failure e) {
            assertThat(e.reason()).as(e.getMessage()).isEqualTo(Reason.BUSY);
            tally.busy().increment();
        }
    }

    private static long diskBytes(Site site) {
        return Stream.of(site.data("prover"), site.data("prover").resolve("masks"))
                .flatMap(folder -> Fixtures.filesIn(folder).stream())
                .mapToLong(file -> file.toFile().length())
                .sum();
    }
}
