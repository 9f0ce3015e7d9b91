package io.infocommit.benchmarks;

import io.infocommit.benchmarks.Outcome.Side;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.RowCodec;
import io.infocommit.verifier.CommitOptions;
import io.infocommit.verifier.Verifier;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** The rows on tables that are looked up by key. */
final class KeyedTables {
    private KeyedTables() {}

    /** 100 bytes, whose cells depend on the row's number. */
    private static List<String> row(int i) {
        return List.of("K%09d".formatted(i), "%044d".formatted(7L * i), "%044d".formatted(11L * i));
    }

    private static Path write(Path file, int rows) throws IOException {
        try (var out = Files.newBufferedWriter(file)) {
            out.write("id,a,b\n");
            for (int i = 0; i < rows; i++) {
                out.append(String.join(",", row(i))).append('\n');
            }
        }
        return file;
    }

    private static long entries(int rows) {
        return new KeyedTableEncoding(List.of("id"), 0, rows, RowCodec.elements(Field.GOLDILOCKS, 100), 0)
                .entries()
                .entries();
    }

    private static Path writeValues(Path file, long entries) throws IOException {
        var random = new SplittableRandom(1);
        try (var out = Files.newBufferedWriter(file)) {
            for (long i = 0; i < entries; i++) {
                out.append(Long.toString(random.nextLong(1L << 56))).append('\n');
            }
        }
        return file;
    }

    static void add(Bench bench) throws Exception {
        Site site = bench.site();
        Path keyed = write(site.file("keyed.csv"), 1_000_000);
        Path values = writeValues(site.file("values.txt"), entries(1_000_000));
        List<Side> sides = Bench.inTurns(
                3,
                () -> new Side(timeAdd(site, values, "--values"), "`add --values` of as many elements"),
                () -> new Side(timeAdd(site, keyed, "--key=id"), Bench.ALL_CORES));
        Files.delete(keyed);
        Files.delete(values);
        bench.report("`prover add --key` of a million rows of 100 bytes", sides.getLast(), sides.getFirst());
    }

    private static double timeAdd(Site site, Path file, String flag) throws Exception {
        double seconds = Clock.seconds(() -> site.run("prover", "add", "added", file, flag));
        site.run("prover", "remove", "added");
        return seconds;
    }

    static void lookUp(Bench bench) throws Exception {
        Site site = bench.warmSite();
        int rows = 100_000;
        int width = RowCodec.elements(Field.GOLDILOCKS, 100);
        site.run("prover", "add", "keyed", write(site.file("keyed.csv"), rows), "--key=id");
        site.run("prover", "add", "entries", writeValues(site.file("values.txt"), entries(rows)), "--values");
        Verifier verifier = site.verifier();
        int rounds = 401;
        verifier.commit("keyed", CommitOptions.defaults().queries(2 * rounds + 2));
        verifier.commit("entries", CommitOptions.defaults().queries((2 * rounds + 2) * (2 + width)));
        var ours = new ArrayList<Double>();
        var calls = new ArrayList<Double>();
        for (int round = 0; round < rounds; round++) {
            List<String> row = row(241 * round);
            List<BigInteger> points = LongStream.range(0, 2 + width)
                    .map(i -> i + ours.size() * (2L + width))
                    .mapToObj(BigInteger::valueOf)
                    .toList();
            ours.add(Clock.seconds(() -> Outcome.agree(
                    "The look-up",
                    row,
                    List.copyOf(verifier.lookup("keyed", row.getFirst())
                            .orElseThrow()
                            .values()))));
            calls.add(Clock.seconds(() -> {
                verifier.query("entries", points.subList(0, 2), _ -> {});
                verifier.query("entries", points.subList(2, points.size()), _ -> {});
            }));
        }
        bench.report(
                "A look-up among 100,000 rows, end to end",
                new Side(Clock.median(ours), Bench.ALL_PARTIES),
                new Side(Clock.median(calls), "a call for 2 points and one for " + width));
    }
}
