package io.infocommit.benchmarks;

import io.infocommit.benchmarks.Outcome.Side;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The rows that time the algorithms alone, each in one process. */
final class Arithmetic {
    private Arithmetic() {}

    static void kernel(Bench bench) throws Exception {
        List<Side> sides =
                Bench.inTurns(5, () -> kernel(Bench.USUAL), () -> bench.peers().matrix(Bench.USUAL));
        Side ours = sides.getFirst();
        bench.report("The kernel", ours, sides.getLast());
        Side small = kernel(new Series(Field.parse("babybear"), 24));
        bench.report("The kernel over `babybear`", small, new Side(ours.seconds(), "ours over Goldilocks"));
    }

    /** Eval at {@code none} is A·x. */
    private static Side kernel(Series f) throws Exception {
        return new Side(Probe.run(f, Privacy.NONE, Workload.ONE_CORE).eval(), "1 thread");
    }

    static void verify(Bench bench) throws Exception {
        Side flint = bench.peers().horner(Bench.USUAL);
        var ours = new Side(Probe.run(Bench.USUAL, Privacy.EXACT).verify(), "1 thread");
        bench.report("Verify and Recovery", ours, flint);
    }

    static void wide(Bench bench) throws Exception {
        var f = new Series(Field.BLS12_381, 20);
        Side flint = bench.peers().wide(f);
        var ours = new Side(Probe.run(f, Privacy.EXACT).eval(), Bench.ALL_CORES);
        bench.report("Eval, `bls12-381`, d = 2²⁰", ours, flint);
    }

    /** What the default terms cost in bytes. */
    static void sizes(Bench bench) {
        for (Series f : List.of(Kzg.BLOB, Bench.USUAL, new Series(Field.parse("babybear"), 24))) {
            Stock stock = TermsRequest.DEFAULT.stock(
                    new Description(f.field(), f.d(), new CoefficientsEncoding()), Privacy.EXACT);
            bench.note(
                    "Bytes over %s at d = 2^%d: f %,d, key %,d, answer %,d, masks %,d; c = %d, for %d points.",
                    f.field(),
                    f.logD(),
                    f.d() * f.field().bytes(),
                    stock.keyBytes(),
                    stock.terms().shape().answerBytes(),
                    stock.maskBytes(),
                    stock.terms().c(),
                    stock.points());
        }
    }

    static void plot(Bench bench, Path png) throws Exception {
        List<Integer> logs = IntStream.rangeClosed(5, 14).mapToObj(i -> 2 * i).toList();
        List<Double> evals = new ArrayList<>();
        List<Double> verifies = new ArrayList<>();
        for (int logD : logs) {
            Probe.Times times = Probe.run(Series.goldilocks(logD), Privacy.EXACT);
            evals.add(times.eval());
            verifies.add(times.verify());
            bench.note(
                    "At d = 2^%d, Eval takes %s, and Verify with Recovery %s.",
                    logD, Outcome.time(times.eval()), Outcome.time(times.verify()));
        }
        Plot.draw(logs, evals, verifies, png);
        bench.note("The plot is %s.", png);
    }
}
