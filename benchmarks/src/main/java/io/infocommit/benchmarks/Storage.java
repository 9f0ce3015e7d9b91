package io.infocommit.benchmarks;

import io.infocommit.benchmarks.Outcome.Side;
import io.infocommit.verifier.CommitOptions;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** The rows about files: adding them, and holding large ones in small heaps. */
final class Storage {
    private static final long ARCHIVE_BYTES = 4L << 30;

    private Storage() {}

    static void npy(Bench bench) throws Exception {
        Peers.require("This row needs GNU coreutils.", "sync", "--version");
        Site site = bench.site();
        Path npy = Bench.USUAL.writeNpy(site.file("input.npy"));
        Side ours = add(site, npy, List.of());
        checkAndRemove(site, Bench.USUAL);
        List<Double> copies = new ArrayList<>();
        for (int round = 0; round < 5; round++) {
            Path copy = site.file("copy.npy");
            copies.add(Clock.seconds(() -> {
                Programs.run("cp", "--reflink=never", npy, copy);
                Programs.run("sync", copy);
            }));
            Files.delete(copy);
        }
        var peer = new Side(Clock.median(copies), "`cp` and `sync`, 1 thread");
        bench.report("`prover add` of `.npy`", ours, peer);
    }

    static void text(Bench bench) throws Exception {
        Site site = bench.site();
        Path text = Bench.USUAL.writeText(site.file("input.txt"));
        Side numpy = bench.peers().loadtxt(Bench.USUAL, text);
        Side ours = add(site, text, List.of());
        checkAndRemove(site, Bench.USUAL);
        bench.report("`prover add` of text", ours, numpy);
    }

    static void table(Bench bench) throws Exception {
        Site site = bench.site();
        Series f = Series.goldilocks(22);
        Path text = f.writeText(site.file("table.txt"));
        var plain = new Side(add(site, text, List.of()).seconds(), "its text as coefficients");
        checkAndRemove(site, f);
        Side ours = add(site, text, List.of("--values"));
        site.verifier().commit("added", CommitOptions.defaults().acceptChange());
        for (long i : List.of(0L, 12_345L, f.d() - 1)) {
            Outcome.agree("The table", f.coefficient(i), site.verifier().query("added", BigInteger.valueOf(i)));
        }
        remove(site);
        bench.report("`prover add --values` of 2²² entries", ours, plain);
    }

    /** The median time to add a file under the name "added", less that of a file of four numbers. The last stays. */
    private static Side add(Site site, Path file, List<String> flags) throws Exception {
        Path tiny = Series.goldilocks(2).writeText(site.file("tiny.txt"));
        settle(file);
        List<Double> startUps = new ArrayList<>();
        List<Double> adds = new ArrayList<>();
        for (int round = 0; round < (Files.size(file) < 1 << 29 ? 7 : 3); round++) {
            if (round > 0) {
                site.run("prover", "remove", "added");
            }
            startUps.add(Clock.seconds(() -> site.run("prover", "add", "tiny-" + System.nanoTime(), tiny)));
            adds.add(Clock.seconds(() -> site.run("prover", "add", "added", file, flags)));
        }
        double startUp = Clock.median(startUps);
        return new Side(
                Clock.median(adds) - startUp, Bench.ALL_CORES + ", after " + Outcome.time(startUp) + " of start-up");
    }

    /** Writes an input to the disk now, so that this does not happen while something else is timed. */
    private static void settle(Path file) throws IOException {
        try (var channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
    }

    private static void checkAndRemove(Site site, Series f) throws Exception {
        site.verifier().commit("added", CommitOptions.defaults().acceptChange());
        site.answer("added", f, 1);
        remove(site);
    }

    private static void remove(Site site) throws Exception {
        site.run("prover", "remove", "added");
        site.run("initializer", "unpin", "added");
    }

    static void scale(Bench bench) throws Exception {
        Site site = bench.warmSite();
        List<Double> small = addCommitQuery(site, Bench.USUAL);
        for (int logD : List.of(26, 28)) {
            List<Double> large = addCommitQuery(site, Series.goldilocks(logD));
            int times = 1 << (logD - Bench.USUAL.logD());
            List<String> steps = List.of("`add` of `.npy`, start-up apart", "A commitment", "One answer");
            for (int i = 0; i < steps.size(); i++) {
                bench.report(
                        steps.get(i) + ", d = 2²" + (logD == 26 ? "⁶" : "⁸"),
                        new Side(large.get(i), Bench.ALL_CORES),
                        new Side(times * small.get(i), times + " times ours at 2²⁴"));
            }
        }
    }

    private static List<Double> addCommitQuery(Site site, Series f) throws Exception {
        Path npy = f.writeNpy(site.file("input.npy"));
        double add = add(site, npy, List.of()).seconds();
        Files.delete(npy);
        double commit = Clock.median(
                3,
                () -> site.verifier().commit("added", CommitOptions.defaults().acceptChange()));
        double answer = site.answer("added", f, 21);
        remove(site);
        return List.of(add, commit, answer);
    }

    static void audit(Bench bench) throws Exception {
        Peers.require("sha256sum is missing.", "sha256sum", "--version");
        Site site = bench.site();
        Path file = randomFile(site.file("archive"), ARCHIVE_BYTES);
        Path back = site.file("fetched");
        List<String> bytes = List.of("--format", "bytes");
        double add = Clock.seconds(() -> site.run("prover", "add", "archive", file, bytes, "--privacy", "none"));
        double commit = Clock.seconds(() -> site.run("verifier", "commit", "archive", "--from", file, bytes));
        double audit = Clock.seconds(() -> site.run("verifier", "audit", "archive"));
        double hash = Clock.seconds(() -> Programs.run("sha256sum", file));
        double fetch = Clock.seconds(() -> site.run("verifier", "fetch", "archive", "--out", back));
        Outcome.agree("The fetched file", -1L, Files.mismatch(file, back));
        Files.delete(file);
        Files.delete(back);
        site.run("prover", "remove", "archive");
        bench.report(
                "A first `verifier audit` of 4 GiB, with start-up",
                new Side(audit, Bench.ALL_CORES),
                new Side(hash, "`sha256sum`, 1 thread"));
        bench.note(
                "For that archive, `add` takes %s, `commit --from` %s and `fetch` %s.",
                Outcome.time(add), Outcome.time(commit), Outcome.time(fetch));
    }

    static Path randomFile(Path file, long bytes) throws IOException {
        var random = new SplittableRandom(1);
        byte[] piece = new byte[1 << 20];
        try (var out = Files.newOutputStream(file)) {
            for (long written = 0; written < bytes; written += piece.length) {
                random.nextBytes(piece);
                out.write(piece);
            }
        }
        settle(file);
        return file;
    }
}
