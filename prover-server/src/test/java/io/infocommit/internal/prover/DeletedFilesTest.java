package io.infocommit.internal.prover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.files.DamagedFileException;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.prover.uploads.SegmentId;
import io.infocommit.internal.prover.uploads.Uploads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Files that one replica deletes while another has a use for them. */
class DeletedFilesTest extends StoreSuite {
    private static final SegmentId SEGMENT = new SegmentId("v", "a", 1);

    @Test
    void anUploadThatIsRemovedOnItsWayInHoldsNoDiskWhileItsSenderWaits() throws IOException {
        one.quotas().set("v", 1L << 30);
        var held = new ArrayList<FileChannel>();
        var read = new AtomicLong();

        Reason reason = reasonOf(() -> one.uploads()
                .store(
                        new Uploads.Header(SEGMENT, Ids.draw(), false, Archives.describe(FIELD, 8 << 20), 0, 0),
                        () -> into -> {
                            if (read.addAndGet(into.byteSize()) > 2_300_000 && held.isEmpty()) {
                                held.add(openTheOnlyFile());
                                other.uploads().remove("v", "a");
                            }
                        }));

        assertThat(reason).isEqualTo(Reason.NAME_TAKEN);
        assertThat(read.get()).as("it stops before the third block").isLessThan(3 << 20);
        try (FileChannel file = held.getFirst()) {
            var start = MemorySegment.ofArray(new byte[8]);
            file.read(start.asByteBuffer(), 0);
            assertThat(start.asByteBuffer().getLong())
                    .as("its first blocks are freed")
                    .isZero();
        }
    }

    private FileChannel openTheOnlyFile() {
        try (var files = Files.list(data.resolve("polynomials"))) {
            return FileChannel.open(files.findFirst().orElseThrow());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void anUploadThatIsRemovedOnItsWayOutIsReadNoFurtherButNotCutUnderItsMapping() throws DamagedFileException {
        one.quotas().set("v", 1 << 20);
        Description archive = Archives.describe(FIELD, 100);
        one.uploads()
                .store(
                        new Uploads.Header(SEGMENT, Ids.draw(), false, archive, 0, 0),
                        () -> into -> into.fill((byte) 1));
        String id = one.uploads().find(SEGMENT).fileId();
        long length = Polynomial.bytes(FIELD, archive.d());
        var piece = MemorySegment.ofArray(new byte[8]);

        try (var file = one.files().openUnchecked(FileKind.POLYNOMIAL, id, length)) {
            file.readUnchecked(0, piece);
            other.uploads().remove("v", "a");

            assertThatThrownBy(() -> file.readUnchecked(0, piece)).hasMessageEndingWith("is missing");
            file.check(0, length, _ -> {});
        }
    }

    /** A path over the limit of 4,096 bytes stands in for a stale handle: its error is not "no such file", and its folder can be listed. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void aFileThatItsFolderDoesNotListHasGoneWhateverTheError() throws IOException {
        Path deep = data;
        while (deep.toString().length() < 4060) {
            deep = deep.resolve("d".repeat(20));
        }
        Files.createDirectories(deep.resolve("masks"));
        try (var files = new FileStore(deep, one.database(), () -> now, Entropy.system(), 0)) {
            String id = removedRow(files);
            Path path = FileKind.MASKS.path(deep, id);
            assertThatThrownBy(() -> Files.deleteIfExists(path)).isExactlyInstanceOf(FileSystemException.class);

            files.sweep();

            assertThat(rows()).isZero();
            assertThatThrownBy(() -> files.open(FileKind.MASKS, id, 8)).hasMessageEndingWith("is missing");
        }
    }

    @Test
    void aFileThatIsListedAndCannotBeDeletedKeepsItsRow() throws IOException {
        Files.createDirectories(
                FileKind.MASKS.path(data, removedRow(one.files())).resolve("in the way"));

        assertThatThrownBy(one.files()::sweep).isInstanceOf(Failure.class);
        assertThat(rows()).isOne();
    }

    private String removedRow(FileStore files) {
        return one.database().write(sql -> {
            String id = files.begin(sql, FileKind.MASKS);
            files.remove(sql, id);
            return id;
        });
    }

    private long rows() {
        return one.database().read(sql -> sql.number("SELECT COUNT(*) FROM files"));
    }
}
