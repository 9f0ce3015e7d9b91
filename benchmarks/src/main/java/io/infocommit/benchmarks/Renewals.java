package io.infocommit.benchmarks;

import io.infocommit.benchmarks.Outcome.Side;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The rows on what a renewal costs, and on whether an answer waits for one. */
final class Renewals {
    private Renewals() {}

    static void refresh(Bench bench) throws Exception {
        refresh(bench, Bench.USUAL, "2²⁴", 11);
        refresh(bench, Series.goldilocks(28), "2²⁸", 3);
    }

    private static void refresh(Bench bench, Series f, String d, int turns) throws Exception {
        Site site = bench.site();
        String name = site.committed(f);
        Clock.Work commit = () -> site.verifier().commit(name);
        Clock.Work refresh = () -> site.verifier().renew(name);
        Clock.warmUp(5, commit);
        Clock.warmUp(5, refresh);
        List<Side> sides = Bench.inTurns(
                turns,
                () -> new Side(Clock.seconds(commit), "a full commitment"),
                () -> new Side(Clock.seconds(refresh), Bench.ALL_PARTIES));
        site.answer(name, f, 1);
        bench.report("A refresh of a default key, end to end, d = " + d, sides.getLast(), sides.getFirst());
    }

    static void stream(Bench bench) throws Exception {
        Site site = bench.warmSite();
        String name = site.committed(Bench.USUAL);
        site.verifier().commit(name);
        List<BigInteger> points = Bench.USUAL.points(2000);
        var values = new ArrayList<BigInteger>();
        var times = new ArrayList<Double>();
        for (BigInteger x : points) {
            times.add(Clock.seconds(() -> values.add(site.verifier().query(name, x))));
        }
        Bench.USUAL.check("Info-Commit", points, values);
        List<Double> slowestFirst =
                times.stream().skip(100).sorted(Comparator.reverseOrder()).toList();
        double median = Clock.median(times);
        bench.report(
                "The third slowest of 2,000 single queries, after the first hundred",
                new Side(slowestFirst.get(2), Bench.ALL_PARTIES),
                new Side(median, "their median"));
        bench.note("The slowest of those queries took %s.", Outcome.time(slowestFirst.getFirst()));
    }
}
