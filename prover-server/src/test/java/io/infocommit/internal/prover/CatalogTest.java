package io.infocommit.internal.prover;

import static io.infocommit.internal.server.store.TestDatabase.race;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.prover.access.Grant;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.server.store.Sqlite;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogTest extends StoreSuite {
    @Test
    void aCallSweepsOnlyAFewOfTheFilesThatARevokeHasLeft() {
        one.database().change(sql -> {
            for (int i = 0; i < 100; i++) {
                one.files().remove(sql, one.files().begin(sql, FileKind.MASKS));
            }
        });
        Supplier<Long> left = () -> one.database().read(sql -> sql.number("SELECT COUNT(*) FROM files"));

        other.commitments().release("v", Ids.draw());
        assertThat(left.get()).isEqualTo(84);
        other.tidy();
        assertThat(left.get()).isZero();
    }

    @Test
    void racersWithTheSamePolynomialAllSucceedAndStoreItOnce() throws IOException {
        List<Boolean> added = race(8, i -> replica(i).catalog().add(addition(Privacy.EXACT, () -> coefficients(2))));

        assertThat(added).containsOnlyOnce(true);
        assertThat(stored()).containsExactly(one.catalog().named("f").id());
    }

    @Test
    void ofRacersWithDifferentPolynomialsOneGetsTheName() throws IOException {
        List<Boolean> added = race(8, i -> {
            try {
                return replica(i).catalog().add(addition(Privacy.EXACT, () -> coefficients(i + 2)));
            } catch (Failure refusal) {
                assertThat(refusal.reason()).isEqualTo(Reason.NAME_TAKEN);
                return false;
            }
        });

        assertThat(added).containsOnlyOnce(true);
        assertThat(one.catalog().add(addition(Privacy.EXACT, () -> coefficients(added.indexOf(true) + 2))))
                .isFalse();
        assertThat(stored()).hasSize(1);
    }

    @Test
    void aWriteThatFailsLeavesNoFileAndNoName() throws IOException {
        assertThatThrownBy(() -> one.catalog().add(addition(Privacy.EXACT, () -> {
                    throw new UncheckedIOException(new IOException("No space left on device"));
                })))
                .isInstanceOf(UncheckedIOException.class);

        assertThat(stored()).isEmpty();
        assertThat(other.catalog().list()).isEmpty();
    }

    @Test
    void theFileOfAWriterThatDiedIsDeletedButNoOtherFile() throws IOException {
        String ready = add(Privacy.EXACT).id();
        String unknown = Ids.draw();
        Files.createFile(FileKind.POLYNOMIAL.path(data, unknown));
        String pending = one.database().write(sql -> one.files().begin(sql, FileKind.POLYNOMIAL));
        one.files().write(FileKind.POLYNOMIAL, pending, 8, out -> out.write(MemorySegment.ofArray(new byte[8])));

        other.tidy();
        assertThat(stored()).containsExactlyInAnyOrder(ready, unknown, pending);

        now = now.plus(FileStore.ABANDONED_AFTER).plusMillis(1);
        other.tidy();
        assertThat(stored()).containsExactlyInAnyOrder(ready, unknown);
    }

    @Test
    void aWriterThatWasGivenUpForDeadStoresNothing() throws IOException {
        Supplier<ByteSource> late = () -> {
            now = now.plus(FileStore.ABANDONED_AFTER).plusMillis(1);
            other.tidy();
            return coefficients(2);
        };

        assertThatThrownBy(() -> one.catalog().add(addition(Privacy.EXACT, late)))
                .hasMessageContaining("abandoned");

        assertThat(stored()).isEmpty();
        assertThat(other.catalog().list()).isEmpty();
    }

    @Test
    void aReaderKeepsItsMappingWhileAnotherReplicaRemovesThePolynomial() throws Exception {
        StoredPolynomial f = add(Privacy.EXACT);
        MemorySegment body;
        try (var reader = one.catalog().open(f)) {
            body = reader.body();
            other.catalog().remove("f", false);
            one.tidy();

            reader.checkSize();
            reader.recheckTo(Long.MAX_VALUE);
            assertThat(stored()).isEmpty();
        }
        assertThat(body.scope().isAlive()).isFalse();
        assertThat(reasonOf(() -> one.catalog().open(f))).isEqualTo(Reason.UNKNOWN_POLYNOMIAL);
    }

    @Test
    void pagesOfNamesMissNoneWhateverTheDatabasesOrderOfLetters() {
        List<String> names = List.of("a", "A", "a-b", "a.b", "a_b", "ab", "B", "0");
        for (String name : names) {
            one.catalog()
                    .add(new Addition(
                            name,
                            new Coefficients(DESCRIPTION, () -> coefficients(2), Optional.empty()),
                            Privacy.NONE,
                            Optional.empty(),
                            List.of(),
                            true));
        }
        var listed = new ArrayList<String>();

        for (var page = other.catalog().listFor(verifier("v"), "", 3);
                !page.isEmpty();
                page = other.catalog().listFor(verifier("v"), listed.getLast(), 3)) {
            page.forEach(polynomial -> listed.add(polynomial.name()));
        }

        assertThat(listed).containsExactlyInAnyOrderElementsOf(names);
    }

    @Test
    void aBackupHasThePolynomialItsAccessAndTotalsButNoCommitment(@TempDir Path folder) throws IOException {
        var grant = Grant.listed(verifier("v"), listed(1, 2));
        StoredPolynomial f = add(Privacy.EXACT, grant);
        admit(one, f, "v", open(one, f, "v", exact(9)), points(1));

        other.backUp(folder, ProgressListener.SILENT);

        try (var copy = new ProverState(folder, new Sqlite(folder, Role.PROVER), LIMITS, () -> now)) {
            assertThat(copy.catalog().list()).containsExactly(f);
            assertThat(copy.catalog().add(addition(Privacy.EXACT, () -> coefficients(2), grant)))
                    .isFalse();
            assertThat(copy.ledger().totals("f")).isEqualTo(Map.of("v", 1L));
            assertThat(copy.commitments().count()).isZero();
        }
    }

    private List<String> stored() throws IOException {
        try (var files = Files.list(data.resolve("polynomials"))) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }
}
