package io.infocommit.internal.folders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.folders.segment.Attributes;
import io.infocommit.internal.folders.segment.Entry;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalTreeTest {
    private Path top;
    private Path outside;
    private LocalTree tree;
    private final List<LocalTree.Found> found = new ArrayList<>();
    private final List<String> skipped = new ArrayList<>();

    private interface Action {
        void run() throws IOException;
    }

    @BeforeEach
    void makeTree(@TempDir Path folder) throws IOException {
        top = Files.createDirectories(folder.resolve("top/d")).getParent().toRealPath();
        Files.write(top.resolve("d/file"), new byte[600_000]);
        outside = Files.createDirectory(folder.resolve("outside"));
        Files.writeString(outside.resolve("file"), "not in the tree");
        tree = new LocalTree(top);
    }

    @AfterEach
    void close() throws IOException {
        tree.close();
    }

    /** {@code meanwhile} runs once the folder d has been found, and before it is listed. */
    private void scan(Action meanwhile) throws IOException {
        tree.scan(new LocalTree.Visitor() {
            @Override
            public boolean folder(String path, Attributes attributes) throws IOException {
                if (path.equals("d")) {
                    meanwhile.run();
                }
                return true;
            }

            @Override
            public void file(LocalTree.Found file, Attributes attributes) {
                found.add(file);
            }

            @Override
            public boolean excludes(String path, boolean folder) {
                return false;
            }

            @Override
            public void skipped(String path, SkippedException why) {
                skipped.add(path + " " + why.getMessage());
            }
        });
    }

    private void swapForLink(String path, Path target) throws IOException {
        Files.move(top.resolve(path), outside.resolve("moved"));
        Files.createSymbolicLink(top.resolve(path), target);
    }

    private void read(Consumer<ByteBuffer> pieces) throws SkippedException {
        tree.read(found.getFirst(), tree.attributes(found.getFirst()), pieces);
    }

    @Test
    void aFolderThatBecomesALinkIsNotListedAndWhatItHeldIsNotGone() throws IOException {
        scan(() -> swapForLink("d", outside));

        assertThat(found).isEmpty();
        assertThat(skipped).containsExactly("d changed while it was read");
        assertThat(tree.isGone("d/file")).isFalse();
        assertThat(tree.isGone("other/file")).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"d, .", "d/file, file"})
    void nothingIsReadThroughALinkThatCameAfterTheScan(String path, String target) throws IOException {
        scan(() -> {});
        swapForLink(path, outside.resolve(target));

        var pieces = new ArrayList<ByteBuffer>();
        assertThatThrownBy(() -> read(pieces::add)).hasMessage("changed while it was read");
        assertThat(pieces).isEmpty();
    }

    @Test
    void aFileThatChangesOrGoesWhileItIsReadIsSkipped() throws IOException {
        scan(() -> {});
        File file = top.resolve("d/file").toFile();

        assertThatThrownBy(
                        () -> read(_ -> assertThat(file.setLastModified(1000)).isTrue()))
                .hasMessage("changed while it was read");
        Files.delete(file.toPath());
        assertThatThrownBy(() -> read(_ -> {})).hasMessageContaining("went away");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            *.tmp     | a/b/c.tmp | false | true
            *.tmp     | a.tmp.txt | false | false
            build     | a/build   | true  | true
            build/    | a/build   | false | false
            /build    | a/build   | true  | false
            ./build/  | build     | true  | true
            a/*.o     | a/b.o     | false | true
            a/*.o     | a/b/c.o   | false | false
            **/c      | c         | false | true
            *.{o,a}   | x/y.a     | false | true
            """)
    void aPatternMatchesANameAnywhereOrAPathFromTheTop(String pattern, String path, boolean folder, boolean matches) {
        assertThat(new Excludes(List.of(pattern)).has(path, folder)).isEqualTo(matches);
    }

    @Test
    void aPatternMayNotStartWithTheFoldersOwnPath() throws IOException {
        for (Path own : List.of(top, Path.of("").toRealPath().relativize(top))) {
            assertThatThrownBy(() -> Excludes.in(top, List.of(own + "/d/*.pem")))
                    .hasMessageEndingWith("'/d/*.pem'.");
        }
        assertThat(Excludes.in(Path.of("."), List.of("./d/*.pem")).has("d/a.pem", false))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "ab, 5, 5, 7, true",
        "ab, 5, 6, 7, false",
        "ab, 5, 5, 8, false",
        "ab, 0, 0, 7, false",
        "'', 5, 5, 8, true",
        "'', 5, 6, 7, false"
    })
    void aFileIsUntouchedIfBothTimesAgreeAndItsInodeUnlessAnOlderReleaseStoredIt(
            String sha256, long storedChange, long change, long inode, boolean untouched) {
        var stored =
                new Entry("a", new Attributes(0100644, 1, Instant.EPOCH, storedChange, 7, 0, 0), sha256, true, 1, 0);

        assertThat(stored.isUntouched(new Attributes(0100644, 1, Instant.EPOCH, change, inode, 0, 0)))
                .isEqualTo(untouched);
    }
}
