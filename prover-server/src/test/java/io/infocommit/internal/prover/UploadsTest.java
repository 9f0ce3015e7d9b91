package io.infocommit.internal.prover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.uploads.Export;
import io.infocommit.internal.prover.uploads.Quotas;
import io.infocommit.internal.prover.uploads.SegmentId;
import io.infocommit.internal.prover.uploads.Uploads;
import io.infocommit.internal.server.store.Sqlite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UploadsTest extends StoreSuite {
    private static final Description ARCHIVE = Archives.describe(FIELD, 100);
    private static final int CHARGE = 4096;
    private static final String PUT = Ids.draw();

    private static void store(ProverState replica, String name, int number, String put) {
        replica.uploads()
                .store(
                        new Uploads.Header(new SegmentId("v", name, number), put, true, ARCHIVE, 0, 0),
                        () -> into -> into.fill((byte) 1));
    }

    /** Stores and keeps a segment of so many bytes in the place of another, and returns its name. */
    private Uploads.Name repack(String name, int number, int replaces, int length) {
        var header = new Uploads.Header(
                new SegmentId("v", name, number), Ids.draw(), true, Archives.describe(FIELD, length), 0, replaces);
        one.uploads().store(header, () -> into -> into.fill((byte) 2));
        assertThat(one.uploads().keep("v", name, header.putId(), 1)).isTrue();
        return new Uploads.Name(number, header.putId());
    }

    private long used() {
        return other.quotas().list().getFirst().used();
    }

    @Test
    void theQuotaHoldsWhenUploadsRaceAtTwoReplicas() throws Exception {
        assertThat(reasonOf(() -> store(one, "a", 1, PUT))).isEqualTo(Reason.NOT_PERMITTED);
        one.quotas().set("v", 3 * CHARGE);
        for (int round = 0; round < 5; round++) {
            var start = new CyclicBarrier(16);
            var stored = new ConcurrentLinkedQueue<String>();
            try (var threads = Executors.newFixedThreadPool(16)) {
                for (var done : threads.invokeAll(IntStream.range(0, 16)
                        .<Callable<Integer>>mapToObj(i -> () -> {
                            start.await();
                            try {
                                store(replica(i), "n" + i, 1, PUT);
                                stored.add("n" + i);
                            } catch (Failure e) {
                                assertThat(e.reason()).isEqualTo(Reason.LIMIT_EXCEEDED);
                            }
                            return i;
                        })
                        .toList())) {
                    done.get();
                }
            }
            assertThat(stored).hasSize(3);
            stored.forEach(name -> one.uploads().remove("v", name));
            assertThat(used()).isZero();
        }
    }

    @Test
    void onlyWhatWasKeptOutlivesAnHourOfSilence() {
        one.quotas().set("v", 9 * CHARGE);
        store(one, "kept", 1, PUT);
        assertThat(other.uploads().keep("v", "kept", PUT, 1)).isTrue();
        store(one, "slow", 1, PUT);
        now = now.plus(Duration.ofMinutes(50));
        store(one, "slow", 2, PUT);
        now = now.plus(Duration.ofMinutes(50));
        other.tidy();
        assertThat(used()).isEqualTo(3 * CHARGE);
        now = now.plus(Duration.ofMinutes(11));
        other.tidy();
        assertThat(used()).isEqualTo(CHARGE);
        assertThat(data.resolve("polynomials").toFile().list()).hasSize(1);
        assertThat(one.uploads().keep("v", "slow", PUT, 2)).isFalse();
        assertThat(one.uploads().keep("v", "kept", PUT, 1)).isTrue();
    }

    @Test
    void aNewPutTakesThePlaceOfAnUnfinishedOneButNeverOfAKeptOne() {
        one.quotas().set("v", 2 * CHARGE);
        store(one, "a", 1, PUT);
        store(one, "a", 2, PUT);
        String again = Ids.draw();
        assertThat(reasonOf(() -> store(other, "a", 3, again)))
                .as("it would leave a gap")
                .isEqualTo(Reason.NAME_TAKEN);
        store(other, "a", 1, again);
        assertThat(one.uploads().keep("v", "a", PUT, 2)).isFalse();
        assertThat(one.uploads().keep("v", "a", again, 2)).isFalse();
        assertThat(one.uploads().keep("v", "a", again, 1)).isTrue();
        assertThat(reasonOf(() -> store(one, "a", 1, PUT))).isEqualTo(Reason.NAME_TAKEN);
        assertThat(one.uploads().abandon("v", "a", again)).isZero();
        assertThat(used()).isEqualTo(CHARGE);
    }

    @Test
    void anUploadThatHasBeenRemovedStopsWritingAndLeavesNothing() {
        one.quotas().set("v", 1L << 30);
        var read = new AtomicLong();
        assertThat(reasonOf(() -> one.uploads()
                        .store(
                                new Uploads.Header(
                                        new SegmentId("v", "a", 1),
                                        PUT,
                                        false,
                                        Archives.describe(FIELD, 64 << 20),
                                        0,
                                        0),
                                () -> into -> {
                                    if (read.getAndAdd(into.byteSize()) == 0) {
                                        other.uploads().remove("v", "a");
                                    }
                                })))
                .isEqualTo(Reason.NAME_TAKEN);
        assertThat(read.get()).isLessThan(5 << 20);
        assertThat(used()).isZero();
        assertThat(data.resolve("polynomials")).isEmptyDirectory();
    }

    @Test
    void aBackupHasQuotasAndUploads(@TempDir Path folder) throws IOException {
        one.quotas().set("v", CHARGE);
        store(one, "a", 1, PUT);
        one.uploads().keep("v", "a", PUT, 1);
        other.backUp(folder, ProgressListener.SILENT);
        try (var copy = ProverState.openToRead(folder, new Sqlite(folder, Role.PROVER))) {
            assertThat(copy.quotas().list()).containsExactly(new Quotas.Quota("v", CHARGE, CHARGE));
            assertThat(copy.export()
                            .run("v", "a", data.resolve("out"), ProgressListener.SILENT)
                            .written()
                            .getFirst())
                    .hasContent("\1".repeat(100));
        }
    }

    @Test
    void anExportTellsOfASegmentThatABackupLeftOut(@TempDir Path folder) throws IOException {
        one.quotas().set("v", 2 * CHARGE);
        store(one, "a", 1, PUT);
        store(one, "a", 2, PUT);
        one.uploads().keep("v", "a", PUT, 2);
        Files.delete(FileKind.POLYNOMIAL.path(
                data, one.uploads().find(new SegmentId("v", "a", 1)).fileId()));
        assertThatThrownBy(() -> other.backUp(folder, ProgressListener.SILENT)).hasMessageContaining("v/a/1");
        try (var copy = ProverState.openToRead(folder, new Sqlite(folder, Role.PROVER))) {
            Export.Result result = copy.export().run("v", "a", data.resolve("out"), ProgressListener.SILENT);
            assertThat(result.written()).containsExactly(data.resolve("out/a-000002.zip"));
            assertThat(result.damage()).singleElement().asString().contains("only 1 of the first 2");
        }
    }

    @Test
    void repackingOverdrawsAFullQuotaByOneSegmentThatIsNoLarger() {
        one.quotas().set("v", 2 * CHARGE);
        for (String name : List.of("a", "b")) {
            store(one, name, 1, PUT);
            one.uploads().keep("v", name, PUT, 1);
        }

        assertThat(reasonOf(() -> repack("a", 2, 1, 5000))).isEqualTo(Reason.LIMIT_EXCEEDED);
        assertThat(reasonOf(() -> repack("a", 2, 7, 50))).isEqualTo(Reason.NAME_TAKEN);
        repack("a", 2, 1, 50);
        assertThat(reasonOf(() -> repack("a", 3, 1, 50))).isEqualTo(Reason.LIMIT_EXCEEDED);
        assertThat(reasonOf(() -> repack("a", 3, 2, 50))).isEqualTo(Reason.LIMIT_EXCEEDED);
        assertThat(reasonOf(() -> repack("b", 2, 1, 50))).isEqualTo(Reason.LIMIT_EXCEEDED);

        other.uploads().prune("v", "a", List.of(new Uploads.Name(1, PUT)));
        repack("b", 2, 1, 50);
        assertThat(used()).isEqualTo(3 * CHARGE);
    }

    @Test
    void onlyItsOwnerDeletesASegmentAndOnlyByItsPutsId() {
        one.quotas().set("v", CHARGE);
        store(one, "a", 1, PUT);
        one.uploads().keep("v", "a", PUT, 1);
        List<Uploads.Name> names = other.uploads().names("v", "a", 0, 9);

        assertThat(other.uploads().names("w", "a", 0, 9)).isEmpty();
        assertThat(other.uploads().prune("w", "a", names)).isZero();
        assertThat(other.uploads().prune("v", "a", List.of(new Uploads.Name(1, Ids.draw()))))
                .isZero();
        assertThat(other.uploads().prune("v", "a", names)).isOne();
        assertThat(data.resolve("polynomials")).isEmptyDirectory();
    }

    @Test
    void aRepackedSegmentKeepsItsTurnInAnExportAndAPrunedOneIsNotMissed() throws IOException {
        one.quotas().set("v", 9 * CHARGE);
        store(one, "a", 1, PUT);
        store(one, "a", 2, PUT);
        one.uploads().keep("v", "a", PUT, 2);
        repack("a", 3, 1, 50);
        one.uploads().prune("v", "a", List.of(new Uploads.Name(1, PUT)));
        repack("a", 4, 3, 40);
        assertThat(other.uploads().lastDeleted("v", "a")).contains(new Uploads.Name(1, PUT));
        assertThat(other.uploads().lastDeleted("w", "a")).isEmpty();

        Export.Result result = other.export().run("v", "a", data.resolve("out"), ProgressListener.SILENT);

        assertThat(result.damage()).isEmpty();
        assertThat(result.written())
                .containsExactly(data.resolve("out/a-000001.zip"), data.resolve("out/a-000002.zip"));
        assertThat(result.written().getFirst()).hasSize(40);
    }
}
