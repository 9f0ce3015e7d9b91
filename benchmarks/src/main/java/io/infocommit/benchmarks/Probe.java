package io.infocommit.benchmarks;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.keys.VerificationKey;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Times Eval, and Verify with Recovery, in a JVM of its own, without the network or the ledger.
 * Its arguments are a size, a level and points. For each point it prints the value and the two times.
 */
final class Probe {
    private Probe() {}

    /** The medians, in seconds. */
    record Times(double eval, double verify) {}

    static Times run(Series f, Privacy privacy, String... options) throws IOException, InterruptedException {
        List<BigInteger> points = f.points(f.logD() > 24 ? 11 : 101);
        var all = Stream.concat(Stream.of(Workload.VECTOR_API, "-Xmx512m"), Stream.of(options));
        var rounds = Programs.rounds(Programs.java(all.toList(), Probe.class, f, privacy.name(), points));
        f.check("Info-Commit", points, rounds.values());
        return new Times(rounds.seconds(1), rounds.seconds(2));
    }

    public static void main(String[] args) throws Exception {
        Series f = Series.parse(args[0]);
        var workload = Workload.of(f, Privacy.valueOf(args[1]));
        VerificationKey key =
                VerificationKey.commit(workload.terms().shape(), workload.seeds(), ByteSource.of(workload.stream()));
        List<Element> points = Arrays.stream(args, 2, args.length)
                .map(x -> f.field().element(new BigInteger(x)))
                .toList();

        List<Answer> answers = new ArrayList<>();
        List<Double> evals = new ArrayList<>();
        Clock.warmUp(2, () -> workload.eval(points.getFirst()));
        for (Element x : points) {
            evals.add(Clock.seconds(() -> answers.add(workload.eval(x))));
        }

        List<Element> values = new ArrayList<>();
        List<Double> verifies = new ArrayList<>();
        Clock.warmUp(1, () -> key.verify(points.getFirst(), answers.getFirst()));
        for (Element x : points) {
            verifies.add(Clock.seconds(() -> values.add(key.verify(x, answers.get(values.size())))));
        }
        for (int i = 0; i < points.size(); i++) {
            System.out.println(values.get(i).toBigInteger() + " " + evals.get(i) + " " + verifies.get(i));
        }
    }
}
