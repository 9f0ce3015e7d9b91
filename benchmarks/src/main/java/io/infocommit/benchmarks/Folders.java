package io.infocommit.benchmarks;

import io.infocommit.benchmarks.Outcome.Side;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The rows about uploads, beside restic. Each time is that of a whole command, with its start-up. */
final class Folders {
    private static final String SHARED = Bench.ALL_CORES + " for both parties";
    private static final long LARGE_BYTES = 5L << 30;
    private static final int MANY_FILES = 200_000;

    private Folders() {}

    static void tree(Bench bench, Path original) throws Exception {
        Restic.require();
        Site site = withQuota(bench);
        // A copy, since nothing may change it during the run.
        Path tree = site.file("tree");
        Programs.run("cp", "-a", original.toRealPath(), tree);
        Path out = site.file("out");
        Path peer = site.file("restic");
        Bench.Turn put = () -> {
            if (Files.exists(site.file("data/verifier/tree.key"))) {
                site.run("verifier", "remove", "tree", "--yes");
            }
            return new Side(settled(() -> site.run("verifier", "put", "tree", tree)), SHARED);
        };
        List<Side> puts = Bench.inTurns(3, put, () -> {
            delete(peer);
            Restic restic = Restic.create(peer);
            return new Side(settled(() -> restic.run("backup", tree)), "`restic backup`, " + Bench.ALL_CORES);
        });
        List<Side> fetches = Bench.inTurns(3, () -> new Side(fetch(site, "tree", tree), SHARED), () -> {
            double seconds = settled(() -> new Restic(peer).run("restore", "latest", "--target", out));
            checkAndDelete(tree, out.resolve(tree.getRoot().relativize(tree)));
            delete(out);
            return new Side(seconds, "`restic restore`, " + Bench.ALL_CORES);
        });
        List<Path> files = filesBySize(tree);
        long bytes = files.stream().mapToLong(file -> file.toFile().length()).sum();
        String size = String.format(Locale.ROOT, "%,d files, %,d MB", files.size(), bytes / 1_000_000);
        bench.report("A first `put` of " + size, puts.getFirst(), puts.getLast());
        bench.report("A whole `fetch` of those", fetches.getFirst(), fetches.getLast());

        noteAudit(bench, "tree", "that tree", bytes);
        noteSmallFetch(bench, "tree", tree, files.get(files.size() / 2));
        long moved = CountingRelay.bytesMoved(site, "put", "tree", tree);
        bench.note("A `put` with nothing changed moves %,d bytes: an audit, and the index.", moved);
        site.run("verifier", "remove", "tree", "--yes");
        delete(tree, peer);
    }

    static void large(Bench bench) throws Exception {
        Restic.require();
        Site site = withQuota(bench);
        Path tree = Files.createDirectory(site.file("large"));
        Storage.randomFile(tree.resolve("file"), LARGE_BYTES);
        double put = settled(() -> site.run("verifier", "put", "large", tree));
        double fetch = fetch(site, "large", tree);
        Restic restic = Restic.create(site.file("restic"));
        restic.run("backup", tree);
        delete(tree);
        List<Side> audits = Bench.inTurns(
                3,
                () -> new Side(settled(() -> site.run("verifier", "audit", "large")), SHARED),
                () -> new Side(
                        settled(() -> restic.run("check", "--read-data")),
                        "`restic check --read-data`, " + Bench.ALL_CORES));
        bench.report("`audit` of a folder with one file of 5 GiB", audits.getFirst(), audits.getLast());
        bench.note("For those 5 GiB, `put` takes %s and `fetch` %s.", Outcome.time(put), Outcome.time(fetch));
        noteAudit(bench, "large", "those 5 GiB", LARGE_BYTES);
        site.run("verifier", "remove", "large", "--yes");
        delete(restic.folder());
    }

    static void many(Bench bench) throws Exception {
        Site site = withQuota(bench);
        Path tree = site.file("many");
        Path file = tree;
        for (int i = 0; i < MANY_FILES; i++) {
            Path folder =
                    Files.createDirectories(tree.resolve("year-" + i / 10_000).resolve("album-" + i / 100));
            file = Files.writeString(folder.resolve("photograph-" + i + ".txt"), (i + "\n").repeat(i % 100));
        }
        double put = settled(() -> site.run("verifier", "put", "many", tree));
        double again = settled(() -> site.run("verifier", "put", "many", tree));
        bench.note(
                "For a tree of 200,000 small files, `put` takes %s, the same again %s, and `fetch` %s.",
                Outcome.time(put), Outcome.time(again), Outcome.time(fetch(site, "many", tree)));
        noteSmallFetch(bench, "many", tree, file);
        site.run("verifier", "remove", "many", "--yes");
        delete(tree);
    }

    private static Site withQuota(Bench bench) throws Exception {
        bench.site().run("prover", "quota", "verifier", "1TiB");
        return bench.site();
    }

    /** The time of work that starts with nothing left for the disk to write. */
    private static double settled(Clock.Work work) throws Exception {
        Programs.run("sync");
        return Clock.seconds(work);
    }

    private static double fetch(Site site, String name, Path tree) throws Exception {
        Path out = site.file("out");
        double seconds = settled(() -> site.run("verifier", "fetch", name, "--out", out));
        checkAndDelete(tree, out);
        return seconds;
    }

    private static void noteAudit(Bench bench, String name, String what, long stored) throws Exception {
        long moved = CountingRelay.bytesMoved(bench.site(), "audit", name);
        bench.note(
                "An audit of %s moves %,d bytes, which is %s%%.", what, moved, Outcome.digits(100.0 * moved / stored));
    }

    private static void noteSmallFetch(Bench bench, String name, Path tree, Path file) throws Exception {
        Path out = bench.site().file("out");
        Path path = tree.relativize(file);
        long moved = CountingRelay.bytesMoved(bench.site(), "fetch", name, "--path=" + path, "--out", out);
        Outcome.agree("The fetched file", -1L, Files.mismatch(file, out.resolve(path)));
        delete(out);
        bench.note("One file of %,d bytes from that tree moves %,d.", Files.size(file), moved);
    }

    private static List<Path> filesBySize(Path tree) throws IOException {
        try (var paths = Files.walk(tree)) {
            return paths.filter(path -> Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS))
                    .sorted(Comparator.comparingLong(path -> path.toFile().length()))
                    .toList();
        }
    }

    private static void checkAndDelete(Path tree, Path restored) throws Exception {
        Programs.run("diff", "--recursive", "--brief", "--no-dereference", tree, restored);
        delete(restored);
    }

    private static void delete(Path... trees) throws Exception {
        Programs.run("rm", "-rf", List.of(trees));
    }
}
