package io.infocommit.benchmarks;

import io.infocommit.benchmarks.Outcome.Side;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The rows that go end to end: from the verifier's call to its verified value, with TLS and the ledger. */
final class Service {
    private Service() {}

    static void answer(Bench bench) throws Exception {
        Site site = bench.warmSite();
        String name = site.committed(Bench.USUAL);
        site.answer(name, Bench.USUAL, 500);
        Bench.Turn ours = () -> {
            site.verifier().commit(name);
            return new Side(site.answer(name, Bench.USUAL, 201), Bench.ALL_PARTIES);
        };
        Peers peers = bench.peers();
        List<Side> sides =
                Bench.inTurns(3, ours, () -> peers.oneRead(site.file(name + ".npy")), () -> peers.horner(Bench.USUAL));
        bench.report("One answer, end to end", sides.get(0), sides.get(1));
        bench.report("One answer, end to end", sides.get(0), sides.get(2));
    }

    /** Each turn starts all three parties anew. */
    static void warmingUp(Bench bench) throws Exception {
        Site warm = bench.warmSite();
        String name = warm.committed(Bench.USUAL);
        warm.answer(name, Bench.USUAL, 1000);
        Bench.Turn cold = () -> {
            try (Site fresh = bench.newSite(Site.HOME, Map.of())) {
                return stream(fresh, Bench.USUAL, 100);
            }
        };
        List<Side> sides = Bench.inTurns(3, cold, () -> new Side(warm.answer(name, Bench.USUAL, 201), "a warm answer"));
        bench.report(
                "Answers 101 to 200 of `query --points -`, after all parties start", sides.getFirst(), sides.getLast());
    }

    /** The median of so many answers of a stream, after as many others. */
    private static Side stream(Site site, Series f, int count) throws Exception {
        List<BigInteger> points = f.points(2 * count);
        var values = new ArrayList<BigInteger>();
        Process query = site.command("verifier", "query", site.committed(f), "--points", "-")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (var in = query.outputWriter(StandardCharsets.UTF_8);
                var out = query.inputReader(StandardCharsets.UTF_8)) {
            Clock.Work ask = () -> {
                in.append(points.get(values.size()) + "\n").flush();
                values.add(new BigInteger(out.readLine().split("\t", -1)[1]));
            };
            var _ = Clock.median(count, ask);
            double seconds = Clock.median(count, ask);
            f.check("Info-Commit", points, values);
            return new Side(seconds, Bench.ALL_PARTIES);
        } finally {
            query.waitFor();
        }
    }

    static void points(Bench bench) throws Exception {
        Bench.Turn ours = () -> list(bench.site(), Bench.USUAL, 2000);
        List<Side> sides = Bench.inTurns(3, () -> bench.peers().many(Bench.USUAL, 2000), ours);
        bench.report("2,000 points by the command line, with start-up and renewals", sides.getLast(), sides.getFirst());
    }

    /** One {@code verifier query} of so many points, with a new key. */
    private static Side list(Site site, Series f, int count) throws Exception {
        List<BigInteger> points = f.points(count);
        Path file = Files.write(
                site.file("points.txt"), points.stream().map(String::valueOf).toList());
        site.run("verifier", "commit", site.committed(f));
        var output = new StringBuilder();
        double seconds =
                Clock.seconds(() -> output.append(site.run("verifier", "query", site.committed(f), "--points", file)));
        var values = output.toString().lines().map(line -> new BigInteger(line.substring(line.indexOf('\t') + 1)));
        f.check("Info-Commit", points, values.toList());
        return new Side(seconds, Bench.ALL_PARTIES);
    }

    static void commit(Bench bench) throws Exception {
        Site site = bench.site();
        String name = site.committed(Bench.USUAL);
        Clock.warmUp(5, () -> site.verifier().commit(name));
        double ours = Clock.median(11, () -> site.verifier().commit(name));
        site.answer(name, Bench.USUAL, 1);
        bench.report(
                "A commitment, end to end",
                new Side(ours, Bench.ALL_PARTIES),
                new Side(
                        BareStream.seconds(site, site.file(name + ".npy")),
                        "a bare gRPC TLS stream of f, " + Bench.ALL_CORES));
    }

    /** All three parties of this build, beside those of another release. */
    static void release(Bench bench, Path home) throws Exception {
        try (Site ours = bench.newSite(Site.HOME, Map.of());
                Site other = bench.newSite(home, Map.of())) {
            for (Series f : List.of(Series.goldilocks(10), Bench.USUAL)) {
                int many = f.equals(Bench.USUAL) ? 100 : 500;
                String size = ", d = 2^" + f.logD() + ", beside the other release";
                for (int count : List.of(1, 4 * many)) {
                    List<Side> sides = Bench.inTurns(5, () -> list(ours, f, count), () -> list(other, f, count));
                    bench.report("`verifier query` of " + count + size, sides.getFirst(), sides.getLast());
                }
                List<Side> sides = Bench.inTurns(5, () -> stream(ours, f, many), () -> stream(other, f, many));
                bench.report("An answer of a stream" + size, sides.getFirst(), sides.getLast());
            }
        }
    }
}
