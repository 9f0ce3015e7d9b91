package io.infocommit.benchmarks;

import io.infocommit.benchmarks.Outcome.Side;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the rows of one run share: a scratch folder, the peers, a site, and the table that they print. */
final class Bench {
    /** The size of a row that names no other. */
    static final Series USUAL = Series.goldilocks(24);

    /** What our side may use, where it is not held to one thread. */
    static final String ALL_CORES = Runtime.getRuntime().availableProcessors() + " cores";

    static final String ALL_PARTIES = ALL_CORES + " for all parties";

    /** One measurement of one side. */
    interface Turn {
        Side take() throws Exception;
    }

    private final Path scratch;
    private final Peers peers;
    private final List<String> notes = new ArrayList<>();
    private @Nullable Site site;

    Bench(Path peersPrefix) throws IOException {
        scratch = Files.createTempDirectory("infocommit-benchmark");
        peers = new Peers(peersPrefix, scratch);
    }

    Peers peers() {
        return peers;
    }

    /** The usual site, which starts when a row first needs it. */
    Site site() throws IOException, InterruptedException {
        if (site == null) {
            site = newSite(Site.HOME, Map.of());
        }
        return site;
    }

    Site warmSite() throws Exception {
        site().warmUp();
        return site();
    }

    Site newSite(Path home, Map<String, String> proverEnvironment) throws IOException, InterruptedException {
        return new Site(home, Files.createTempDirectory(scratch, "site"), proverEnvironment);
    }

    /** Each side's median, when the sides take turns. A shared machine's speed drifts, and this lets it drift for all. */
    static List<Side> inTurns(int turns, Turn... sides) throws Exception {
        List<List<Side>> results =
                Stream.of(sides).<List<Side>>map(_ -> new ArrayList<>()).toList();
        for (int turn = 0; turn < turns; turn++) {
            for (int i = 0; i < sides.length; i++) {
                results.get(i).add(sides[i].take());
            }
        }
        results.forEach(side -> side.sort(Comparator.comparingDouble(Side::seconds)));
        return results.stream().map(side -> side.get(turns / 2)).toList();
    }

    void report(String work, Side ours, Side peer) {
        System.out.println(new Outcome(work, ours, peer));
    }

    /** A finding that is no ratio. These follow the table. */
    @SuppressWarnings("AnnotateFormatMethod")
    void note(String format, @Nullable Object... values) {
        notes.add(String.format(Locale.ROOT, format, values));
    }

    List<String> notes() {
        return notes;
    }

    void close() {
        if (site != null) {
            site.close();
        }
        try {
            Programs.run("rm", "-rf", scratch);
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
