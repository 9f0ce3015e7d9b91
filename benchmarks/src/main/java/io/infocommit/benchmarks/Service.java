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
                return new Side(
                        Clock.median(stream(fresh, fresh.committed(Bench.USUAL), Bench.USUAL, 200)
                                .subList(100, 200)),
                        Bench.ALL_PARTIES);
            }
        };
        List<Side> sides = Bench.inTurns(3, cold, () -> new Side(warm.answer(name, Bench.USUAL, 201), "a warm answer"));
        bench.report(
                "Answers 101 to 200 of `query --points -`, after all parties start", sides.getFirst(), sides.getLast());
    }

    /** The time of each answer of one {@code verifier query --points -}, with a new key. The first has the command's start in it. */
    private static List<Double> stream(Site site, String name, Series f, int count) throws Exception {
        List<BigInteger> points = f.points(count);
        var values = new ArrayList<BigInteger>();
        var times = new ArrayList<Double>();
        site.run("verifier", "commit", name);
        Process query = site.command("verifier", "query", name, "--points", "-")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (var in = query.outputWriter(StandardCharsets.UTF_8);
                var out = query.inputReader(StandardCharsets.UTF_8)) {
            for (BigInteger point : points) {
                times.add(Clock.seconds(() -> {
                    in.append(point + "\n").flush();
                    values.add(new BigInteger(out.readLine().split("\t", -1)[1]));
                }));
            }
            f.check("Info-Commit", points, values);
            return times;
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

    /** What a user waits for at d = 1,024, with all three parties of this build, beside those of another release. */
    static void small(Bench bench, Path home) throws Exception {
        Series f = Series.goldilocks(10);
        try (Site ours = bench.newSite(Site.HOME, Map.of());
                Site other = bench.newSite(home, Map.of())) {
            List<Side> sides = Bench.inTurns(3, () -> meanOfStream(ours, f), () -> meanOfStream(other, f));
            bench.report(
                    "The mean answer in a stream of 3,000, d = 1,024, beside the other release",
                    sides.getFirst(),
                    sides.getLast());
            sides = Bench.inTurns(15, () -> one(ours, f), () -> one(other, f));
            bench.report(
                    "One `verifier query`, d = 1,024, beside the other release", sides.getFirst(), sides.getLast());
        }
    }

    private static Side meanOfStream(Site site, Series f) throws Exception {
        List<Double> times = stream(site, site.committed(f), f, 3001);
        return new Side(
                times.stream().skip(1).mapToDouble(time -> time).average().orElseThrow(), Bench.ALL_PARTIES);
    }

    /** The whole process, for a point as a user would type it. */
    private static Side one(Site site, Series f) throws Exception {
        List<BigInteger> point = f.points(1);
        var output = new StringBuilder();
        double seconds =
                Clock.seconds(() -> output.append(site.run("verifier", "query", site.committed(f), point.getFirst())));
        f.check(
                "Info-Commit",
                point,
                List.of(new BigInteger(output.toString().strip().split("\t", -1)[1])));
        return new Side(seconds, Bench.ALL_PARTIES);
    }

    /** What the masks cost. Each turn has a new key, and stays within the half of its stock that starts no refresh. */
    static void levels(Bench bench, Path home) throws Exception {
        Series f = Bench.USUAL;
        Site ours = bench.warmSite();
        String exact = ours.committed(f);
        try (Site other = bench.newSite(home, Map.of())) {
            for (Site site : List.of(ours, other)) {
                site.run("prover", "add", "plain", ours.file(exact + ".npy"), "--privacy=none");
            }
            ours.verifier().commit("plain");
            Bench.Turn masked = () -> {
                ours.verifier().commit(exact);
                return new Side(ours.answer(exact, f, 101), Bench.ALL_PARTIES);
            };
            Bench.Turn plain = () -> new Side(ours.answer("plain", f, 101), "at `none`");
            var _ = Bench.inTurns(4, masked, plain);
            List<Side> sides = Bench.inTurns(7, masked, plain);
            bench.report("A warm answer at `exact`", sides.getFirst(), sides.getLast());

            Series small = Series.goldilocks(16);
            var _ = stream(other, other.committed(small), small, 4000);
            sides = Bench.inTurns(5, () -> unmasked(ours, f), () -> unmasked(other, f));
            bench.report(
                    "An answer of a stream at `none`, beside the other release", sides.getFirst(), sides.getLast());
        }
    }

    private static Side unmasked(Site site, Series f) throws Exception {
        return new Side(Clock.median(stream(site, "plain", f, 300).subList(150, 300)), Bench.ALL_PARTIES);
    }
}
