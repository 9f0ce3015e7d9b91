package io.infocommit.benchmarks;

import io.infocommit.benchmarks.Outcome.Side;
import io.infocommit.internal.party.Role;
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
            try (Site fresh = bench.newSite(Map.of())) {
                return new Side(secondHundred(fresh, fresh.committed(Bench.USUAL)), Bench.ALL_PARTIES);
            }
        };
        List<Side> sides = Bench.inTurns(3, cold, () -> new Side(warm.answer(name, Bench.USUAL, 201), "a warm answer"));
        bench.report(
                "Answers 101 to 200 of `query --points -`, after all parties start", sides.getFirst(), sides.getLast());
    }

    private static double secondHundred(Site site, String name) throws Exception {
        List<BigInteger> points = Bench.USUAL.points(200);
        var values = new ArrayList<BigInteger>();
        Process query = site.command("verifier", "query", name, "--points", "-")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (var in = query.outputWriter(StandardCharsets.UTF_8);
                var out = query.inputReader(StandardCharsets.UTF_8)) {
            Clock.Work ask = () -> {
                in.append(points.get(values.size()) + "\n").flush();
                values.add(new BigInteger(out.readLine().split("\t", -1)[1]));
            };
            var _ = Clock.median(100, ask);
            double seconds = Clock.median(100, ask);
            Bench.USUAL.check("Info-Commit", points, values);
            return seconds;
        } finally {
            query.waitFor();
        }
    }

    static void points(Bench bench) throws Exception {
        Site site = bench.site();
        String name = site.committed(Bench.USUAL);
        Bench.Turn ours = () -> {
            List<BigInteger> points = Bench.USUAL.points(2000);
            Path file = Files.write(
                    site.file("points.txt"),
                    points.stream().map(String::valueOf).toList());
            site.verifier().commit(name);
            return new Side(query(site, name, Bench.USUAL, points, List.of("--points", file)), Bench.ALL_PARTIES);
        };
        List<Side> sides = Bench.inTurns(3, () -> bench.peers().many(Bench.USUAL, 2000), ours);
        bench.report("2,000 points by the command line, with start-up and renewals", sides.getLast(), sides.getFirst());
    }

    /** The time of one {@code verifier query}, whose arguments give those points. */
    private static double query(Site site, String name, Series f, List<BigInteger> points, List<?> arguments)
            throws Exception {
        var output = new StringBuilder();
        double seconds = Clock.seconds(() -> output.append(site.run("verifier", "query", name, arguments)));
        var values = output.toString().lines().map(line -> new BigInteger(line.substring(line.indexOf('\t') + 1)));
        f.check("Info-Commit", points, values.toList());
        return seconds;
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

    static void cold(Bench bench) throws Exception {
        Site site = bench.site();
        Series f = Series.goldilocks(10);
        String name = site.committed(f);
        List<Double> ours = new ArrayList<>();
        List<Double> peer = new ArrayList<>();
        for (BigInteger x : f.points(9)) {
            ours.add(query(site, name, f, List.of(x), List.of(x)));
            peer.add(Clock.seconds(() -> Programs.run(
                    Programs.JAVA,
                    List.of("-cp", Programs.BENCHMARKS.resolve("target/classes"), OneConnection.class.getName()),
                    List.of(site.certificates(Role.VERIFIER), site.prover()))));
        }
        bench.report(
                "A cold `verifier query` of one point, d = 2¹⁰",
                new Side(Clock.median(ours), Bench.ALL_CORES),
                new Side(Clock.median(peer), "a Java program that makes one TLS connection, " + Bench.ALL_CORES));
    }
}
