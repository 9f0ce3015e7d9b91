package io.infocommit.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.it.support.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.io.TempDirFactory;

/**
 * Seeded histories of queries, refreshes, updates, withdrawals, days, revokes, kills, races and lies, through the real verifier, initializer, prover
 * and databases. {@link Auditor}, {@link VerifierProcess} and {@link History} hold the invariants.
 */
class SimulationIT {
    /** A kill here is no power cut, so syncs to a disk would only slow it down. */
    static final class InMemory implements TempDirFactory {
        @Override
        public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext extension)
                throws IOException {
            Path memory = Path.of("/dev/shm");
            return Files.isWritable(memory)
                    ? Files.createTempDirectory(memory, "infocommit")
                    : Files.createTempDirectory("infocommit");
        }
    }

    @TempDir(factory = InMemory.class)
    Path folder;

    /** With {@code -Dinfocommit.seed=N} it runs that history alone, and prints it. */
    @Test
    void noPadPassesItsBudgetNoKeyGoesBackAndNoWrongOrStaleValueAppears() throws IOException {
        Integer chosen = Integer.getInteger("infocommit.seed");
        if (chosen != null) {
            run(chosen).forEach(System.out::println);
            return;
        }
        int histories = Checkout.effort(20, 10_000);
        var counts = new TreeMap<String, Integer>();
        for (int seed = 0; seed < histories; seed++) {
            run(seed).forEach(event -> counts.merge(event.kind(), 1, Integer::sum));
        }
        System.out.println(histories + " histories: " + counts);
        assertThat(counts)
                .containsKeys("full commitments", "kills", "late tasks", "races", "revokes", "updates", "values")
                .containsKeys("withdrawals", "pins of earlier data", "clocks set back", "values within the max-age")
                .containsKeys(
                        "checks of current versions", "checks of replaced versions", "checks of withdrawn versions")
                .containsKeys("failures with STALE_VERSION", "failures with WITHDRAWN")
                .containsKeys("false positions", "false refusals", "false version numbers", "stalls")
                .containsKeys("other commitments used", "other versions answered", "other versions served")
                .containsKeys("damaged streams", "other stocks", "other versions committed", "pads reused");
        assertThat(counts.get("refreshes")).isGreaterThan(histories);
    }

    @Test
    void aSeedReplaysItsHistoryWhateverRanBefore() throws IOException {
        List<History.Event> honest = run(0);
        List<History.Event> deviating = run(1);
        assertThat(run(2)).isNotEqualTo(honest);
        assertThat(run(1)).isEqualTo(deviating);
        assertThat(run(0)).isEqualTo(honest);
    }

    private List<History.Event> run(int seed) throws IOException {
        Path own = Files.createTempDirectory(folder, "history");
        try (var history = new History(seed, own)) {
            try {
                history.run();
                return history.trace();
            } catch (RuntimeException | Error e) {
                history.trace().forEach(System.out::println);
                throw new AssertionError("In the history with seed " + seed + ": " + e.getMessage(), e);
            }
        } finally {
            try (Stream<Path> files = Files.walk(own)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }
}
