package io.infocommit.it.storage;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.it.support.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The folder that release 1.1.0 stored, in two puts. */
class ReleasedFolderIT {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itIsPrunedAndTakesNewPutsInEitherOrder(boolean pruneFirst, @TempDir Path folder) throws IOException {
        Path released = Checkout.ROOT.resolve("integration-tests/src/test/resources/releases/1.1.0");
        try (var files = Files.walk(released)) {
            for (Path file : files.toList()) {
                Files.copy(
                        file,
                        folder.resolve("data").resolve(released.relativize(file).toString()));
            }
        }
        try (var at = new StorageSite(folder)) {
            Map<String, String> second = at.fetched("folder");
            if (pruneFirst) {
                assertThat(at.verifier("prune", "folder", "--keep", 1).ok().err())
                        .contains("keeps put 2");
                assertThat(at.fetched("folder")).isEqualTo(second);
            }
            Path tree = at.path("tree");
            at.verifier("fetch", "folder", "--out", tree).ok();

            // With no SHA-256 to compare, a restored file is sent again.
            assertThat(at.verifier("put", "folder", tree).ok().err()).contains("Put 3 ");
            assertThat(at.fetched("folder", "--at", 2)).isEqualTo(second);
            at.write("tree/new", "fourth");
            at.verifier("put", "folder", tree).ok();
            at.verifier("prune", "folder", "--keep", 1).ok();

            assertThat(at.fetched("folder")).isEqualTo(Trees.describe(tree));
            at.verifier("audit", "folder").ok();
        }
    }
}
