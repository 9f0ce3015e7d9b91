package io.infocommit.benchmarks;

import io.infocommit.benchmarks.Outcome.Side;
import io.infocommit.verifier.Verifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The rows on models with many features. Each is beside a polynomial in one variable, over the same field. */
final class Predictions {
    private static final String FLAGS =
            "--features --no-intercept --decimals 0 --input-decimals 0 --input-range 0:1000 --field goldilocks";

    private Predictions() {}

    static void run(Bench bench) throws Exception {
        compare(bench, 30, 1024, 3001);
        compare(bench, 1000, 1001 * 1001, 601);
    }

    /** The model is (x₀ + x₁ + …)², with all of its terms written out. */
    private static void compare(Bench bench, int features, int d, int rounds) throws Exception {
        Site site = bench.warmSite();
        String model = "model" + features;
        String plain = "plain" + features;
        try (var out = Files.newBufferedWriter(site.file(model))) {
            for (int i = 0; i < features; i++) {
                out.append("x" + i + ",0\n");
                for (int j = i; j < features; j++) {
                    out.append("x" + i + ":x" + j + (i == j ? ",1\n" : ",2\n"));
                }
            }
        }
        site.run("prover", "add", model, site.file(model), List.of(FLAGS.split(" ", -1)));
        site.run("prover", "add", plain, Files.writeString(site.file(plain), "1\n".repeat(d)));
        Verifier verifier = site.verifier();
        verifier.commit(model);
        verifier.commit(plain);
        var random = new SplittableRandom(1);
        var ours = new ArrayList<Double>();
        var queries = new ArrayList<Double>();
        for (int round = 0; round < rounds; round++) {
            var asked = new HashMap<String, BigDecimal>();
            IntStream.range(0, features).forEach(i -> asked.put("x" + i, BigDecimal.valueOf(random.nextInt(1001))));
            BigDecimal expected = asked.values().stream()
                    .reduce(BigDecimal.ZERO, BigDecimal::add)
                    .pow(2);
            ours.add(Clock.seconds(() -> Outcome.agree("The prediction", expected, verifier.query(model, asked))));
            queries.add(Clock.seconds(() -> verifier.query(plain, BigInteger.valueOf(ours.size()))));
        }
        bench.report(
                String.format(Locale.ROOT, "A prediction from %,d features at degree 2, end to end", features),
                new Side(Clock.median(ours.subList(rounds / 2, rounds)), Bench.ALL_PARTIES),
                new Side(
                        Clock.median(queries.subList(rounds / 2, rounds)),
                        String.format(Locale.ROOT, "one answer at d = %,d", d)));
    }
}
