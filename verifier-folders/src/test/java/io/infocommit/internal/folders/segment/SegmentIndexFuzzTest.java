package io.infocommit.internal.folders.segment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.verifier.keys.UploadKey;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Any bytes give an index whose paths stay inside the folder, or a refusal. With JAZZER_FUZZ=1, Jazzer looks for new inputs. */
@Order(Integer.MAX_VALUE)
class SegmentIndexFuzzTest {
    private static final Path SCRATCH = Path.of(System.getProperty("java.io.tmpdir"));
    private static final Instant LOCATOR_TIME = Instant.parse("2026-01-01T00:00:00.117853008Z");

    @SuppressWarnings("ArrayRecordComponent")
    private record Segment(byte[] bytes, UploadKey.Index index) {
        static Segment of(Consumer<SegmentWriter> content) {
            try (var writer = new SegmentWriter(SCRATCH)) {
                content.accept(writer);
                SegmentWriter.Finished whole = writer.finish();
                byte[] bytes = new byte[(int) whole.length()];
                whole.content().get().read(MemorySegment.ofArray(bytes));
                return new Segment(bytes, whole.index());
            }
        }

        SegmentIndex read() throws IOException {
            try (FileChannel file = PrivateFiles.openNameless(SCRATCH)) {
                file.write(ByteBuffer.wrap(bytes));
                return SegmentIndex.read(file, 1, index);
            }
        }
    }

    private static SegmentWriter.Draft draft(SegmentWriter writer, String path, String content, Instant time) {
        var draft = writer.begin(path, new Attributes(0100644, content.length(), time, 1, 2, 3, 4));
        draft.write(StandardCharsets.UTF_8.encode(content));
        return draft;
    }

    /** One file at this path, and one removed path. */
    private static Segment segment(String path) {
        return Segment.of(writer -> {
            draft(writer, path, "content", LOCATOR_TIME).keep(true);
            writer.remove("gone");
        });
    }

    /** Release 1.1.0 wrote it, for a folder whose last file's time spells the signature of a Zip64 locator. */
    private static byte[] released() throws IOException {
        try (var in = Objects.requireNonNull(SegmentIndexFuzzTest.class.getResourceAsStream("locator-1.1.0.zip"))) {
            return in.readAllBytes();
        }
    }

    static Stream<byte[]> sample() throws IOException {
        Segment ours = segment("a/b");
        int start = ours.index().offsets().getFirst().intValue();
        return Stream.of(
                released(),
                Arrays.copyOfRange(ours.bytes(), start, start + ours.index().length()));
    }

    /** The bytes are read as a segment of release 1.1.0, and as an index with room for content after it. */
    @MethodSource("sample")
    @FuzzTest(maxDuration = "30s")
    void index(byte @NotNull [] bytes) throws IOException {
        for (Segment segment : List.of(
                new Segment(bytes, UploadKey.Index.NONE),
                new Segment(
                        Arrays.copyOf(bytes, bytes.length + 100),
                        new UploadKey.Index("", "", bytes.length, List.of(0L))))) {
            try {
                for (Entry entry : segment.read().entries()) {
                    assertThat(("/" + entry.path() + "/").contains("/../")
                                    || entry.path().startsWith("/"))
                            .isFalse();
                    if (entry.hasContent()) {
                        assertThat(entry.offset() + entry.attributes().size())
                                .isBetween(0L, (long) segment.bytes().length);
                    }
                }
            } catch (Failure e) {
                assertThat(e.reason()).isEqualTo(Reason.BAD_STATE);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"../a", "/a", "a/../../b", "a//b", "a/./b", "a\0b", ""})
    void aPathThatCouldLeaveTheFolderIsRefused(String path) {
        assertThatThrownBy(() -> segment(path).read()).hasMessageContaining("no part of a folder");
    }

    @Test
    void aReleasedSegmentOpensWhereATimeSpellsALocator() throws IOException {
        byte[] zip = released();
        assertThat(Arrays.copyOfRange(zip, zip.length - 42, zip.length - 38)).containsExactly('P', 'K', 6, 7);

        List<Entry> entries = new Segment(zip, UploadKey.Index.NONE).read().entries();

        assertThat(entries).extracting(Entry::path).containsExactly("", "d", "d/a\\b", "link", "z");
        assertThat(entries.getLast().attributes().modified()).isEqualTo(LOCATOR_TIME);
        assertThat(new String(zip, (int) entries.getLast().offset(), 5, StandardCharsets.UTF_8))
                .isEqualTo("last\n");
    }

    @Test
    void anEntryThatIsNotKeptLeavesNoByteAndOtherToolsReadTheRest(@TempDir Path folder) throws IOException {
        String name = "c\\d PK\6\7 PK\5\6";
        Segment segment = Segment.of(writer -> {
            draft(writer, "a", "torn".repeat(1000), Instant.EPOCH);
            draft(writer, "b", "early", Instant.parse("1901-12-14T00:00:00.5Z")).keep(true);
            draft(writer, name, "late", Instant.parse("2400-01-01T00:00:00Z")).keep(true);
            draft(writer, "e", "torn".repeat(1000), Instant.EPOCH);
        });

        assertThat(new String(segment.bytes(), StandardCharsets.ISO_8859_1)).doesNotContain("torn");
        assertThat(segment.read().entries()).extracting(Entry::path).containsExactly("b", name);
        assertThat(SegmentWriter.lengthOf(segment.read()))
                .isBetween((long) segment.bytes().length, segment.bytes().length + 300L);
        try (var zip =
                new ZipFile(Files.write(folder.resolve("zip"), segment.bytes()).toFile())) {
            assertThat(zip.getInputStream(zip.getEntry(name))).hasContent("late");
        }
        // This one reads from the start, and checks each CRC.
        try (var zip = new ZipInputStream(new ByteArrayInputStream(segment.bytes()))) {
            var names = new ArrayList<String>();
            for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
                names.add(entry.getName());
            }
            assertThat(names).hasSize(4).containsSequence("b", name);
        }
    }
}
