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
import org.junit.jupiter.api.io.TempDir;

/** Seeded histories of a split polynomial, through the real verifier, three initializers, prover and databases. */
class SplitSimulationIT {
    @TempDir(factory = SimulationIT.InMemory.class)
    Path folder;

    /** With {@code -Dinfocommit.seed=N} it runs that history alone, and prints it. */
    @Test
    void withOneCorruptInitializerNoValueIsWrongOrStaleAndWithNoneEveryQuestionHasItsValue() throws IOException {
        Integer chosen = Integer.getInteger("infocommit.seed");
        if (chosen != null) {
            run(chosen).forEach(System.out::println);
            return;
        }
        int histories = Checkout.effort(8, 1_000);
        var counts = new TreeMap<String, Integer>();
        for (int seed = 0; seed < histories; seed++) {
            run(seed).forEach(event -> counts.merge(event.kind(), 1, Integer::sum));
        }
        System.out.println(histories + " histories: " + counts);
        assertThat(counts)
                .containsKeys("full commitments", "refreshes", "updates", "withdrawals", "late pins", "races")
                .containsKeys("values of followers", "values of plain keys", "values within the max-age", "moves")
                .containsKeys("kills of the prover", "kills of an initializer", "kills of a verifier")
                .containsKeys("calls of one that is off", "failed attempts that were released", "free questions")
                .containsKeys("failures with STALE_VERSION", "failures with WITHDRAWN", "undisturbed questions")
                .containsKeys("bad keys", "other pin ids", "false standings", "false ages", "rollbacks")
                .containsKeys("commitments opened", "commitments abandoned", "other parts asked for")
                .containsKeys("forgeries of part 1", "forgeries of part 2", "forgeries of part 3")
                .containsKeys("parts that failed", "answers off the line");
    }

    private List<History.Event> run(int seed) throws IOException {
        Path own = Files.createTempDirectory(folder, "history");
        try (var history = new SplitHistory(seed, own)) {
            try {
                history.run();
                return history.trace;
            } catch (RuntimeException | Error e) {
                history.trace.forEach(System.out::println);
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
