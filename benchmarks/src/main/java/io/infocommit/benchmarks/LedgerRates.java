package io.infocommit.benchmarks;

import io.infocommit.internal.party.Ids;
import java.math.BigInteger;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/**
 * New points recorded and answered in a second, end to end. The polynomials have 16 coefficients, so that the time is
 * the call's and the ledger's. They are at {@code paper}, which records each point and has no budget to renew.
 */
final class LedgerRates {
    private static final Series F = Series.goldilocks(4);
    private static final int CALLERS = 8;
    private static final int BATCH = 256;
    private static final double SECONDS = 2;

    private LedgerRates() {}

    static void sqlite(Bench bench) throws Exception {
        measure(bench, bench.warmSite(), "SQLite");
        try (Site slow = bench.newSite(
                Site.HOME, Map.of("LD_PRELOAD", bench.peers().slowSync().toString()))) {
            measure(bench, slow, "SQLite with 5 ms syncs");
        }
    }

    /** Works in a database of its own, which it drops. */
    static void postgres(Bench bench) throws Exception {
        String url = System.getenv("INFOCOMMIT_TEST_POSTGRES");
        if (url == null) {
            throw new Peers.MissingException("There is no PostgreSQL. Run this under .ci/with-postgres.");
        }
        String database = "benchmark_" + Ids.draw();
        try (var connection = DriverManager.getConnection(url);
                var statement = connection.createStatement()) {
            statement.execute("CREATE DATABASE " + database);
            try (Site site = bench.newSite(
                    Site.HOME, Map.of("INFOCOMMIT_DATABASE", url.replaceFirst("(//[^/]*/)[^?]*", "$1" + database)))) {
                site.warmUp();
                measure(bench, site, "PostgreSQL " + connection.getMetaData().getDatabaseMajorVersion());
            } finally {
                statement.execute("DROP DATABASE " + database + " WITH (FORCE)");
            }
        }
    }

    private static void measure(Bench bench, Site site, String database) throws Exception {
        Path file = F.writeText(site.file("ledger.txt"));
        for (int caller = 0; caller < CALLERS; caller++) {
            site.run("prover", "add", "ledger-" + caller, file, "--privacy", "paper", "--max-leak", "unlimited");
            site.verifier().commit("ledger-" + caller);
        }
        for (int round = 0; round < 3; round++) {
            rate(site, CALLERS, 1);
        }
        rate(site, 1, BATCH);
        bench.note(
                "Points a second on %s: %,.0f from one caller, %,.0f from %d callers, %,.0f in batches of %d.",
                database, rate(site, 1, 1), rate(site, CALLERS, 1), CALLERS, rate(site, 1, BATCH), BATCH);
    }

    /** Each caller has a polynomial of its own, and so its own lock. */
    private static double rate(Site site, int callers, int batch) throws Exception {
        Map<BigInteger, BigInteger> values = new ConcurrentHashMap<>();
        List<Callable<Boolean>> work = IntStream.range(0, callers)
                .<Callable<Boolean>>mapToObj(caller -> () -> {
                    Clock.warmUp(SECONDS, () -> ask(site, "ledger-" + caller, batch, values));
                    return true;
                })
                .toList();
        double seconds = Clock.seconds(() -> {
            try (var threads = Executors.newFixedThreadPool(callers)) {
                for (Future<Boolean> done : threads.invokeAll(work)) {
                    done.get();
                }
            }
        });
        F.check("Info-Commit", List.copyOf(values.keySet()), List.copyOf(values.values()));
        return values.size() / seconds;
    }

    private static void ask(Site site, String name, int count, Map<BigInteger, BigInteger> values) {
        // Small points, which no prohibited set holds.
        List<BigInteger> points = ThreadLocalRandom.current()
                .longs(count, 0, 1L << 60)
                .mapToObj(BigInteger::valueOf)
                .toList();
        Iterator<BigInteger> asked = points.iterator();
        site.verifier().query(name, points, value -> values.put(asked.next(), value));
    }
}
