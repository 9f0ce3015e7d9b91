package io.infocommit.internal.prover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.replies.CoefficientFile;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamageTest extends StoreSuite {
    @Test
    void aServerStopsUsingAMappedFileThatACheckFoundDamagedUntilItIsMended() throws IOException {
        StoredPolynomial f = add(Privacy.EXACT);
        one.catalog().open(f).close();
        flip(f.id(), 70);
        FileCheck.Result result = new FileCheck(other).run(List.of(f), ProgressListener.SILENT);
        other.damage().save(result.newProblems(), result.mended());

        one.tidy();
        one.tidy();
        assertThat(reasonOf(() -> one.catalog().open(f))).isEqualTo(Reason.POLYNOMIAL_DAMAGED);
        one.tidy();
        assertThat(other.damage().list()).hasSize(1).isEqualTo(result.damage());

        flip(f.id(), 70);
        one.catalog().open(f).close();
        one.tidy();
        assertThat(other.damage().list()).isEmpty();
    }

    @Test
    void anUpdateWithTheSameDataMendsADamagedVersion() throws IOException {
        flip(add(Privacy.EXACT).id(), 70);

        assertThat(other.updates()
                        .update("f", new Coefficients(DESCRIPTION, () -> coefficients(2), Optional.empty()), false))
                .isTrue();

        assertThat(new FileCheck(one)
                        .run(one.catalog().list(), ProgressListener.SILENT)
                        .damage())
                .isEmpty();
    }

    @Test
    void whatAServerFindsIsRecordedTooAndGoesWithItsPolynomial(@TempDir Path folder) throws IOException {
        StoredPolynomial f = add(Privacy.EXACT);
        flip(f.id(), 70);
        assertThat(reasonOf(() -> one.catalog().open(f))).isEqualTo(Reason.POLYNOMIAL_DAMAGED);

        one.tidy();

        assertThat(other.damage().list()).extracting(Damage::polynomial).containsExactly("f");
        assertThatThrownBy(() -> other.backUp(folder, ProgressListener.SILENT))
                .hasMessageContaining("all but what is damaged");
        assertThat(folder.resolve("polynomials")).isEmptyDirectory();
        other.catalog().remove("f", false);
        assertThat(other.damage().list()).isEmpty();
    }

    @Test
    void aFileThatIsRemovedOrNotYetWrittenIsNotDamaged() {
        StoredPolynomial f = add(Privacy.EXACT);
        open(one, f, "v", exact(9));
        assertThat(new FileCheck(other).run(List.of(f), ProgressListener.SILENT).damage())
                .isEmpty();

        one.catalog().remove("f", false);
        assertThat(new FileCheck(other).run(List.of(f), ProgressListener.SILENT).damage())
                .isEmpty();
    }

    /** A bad sector that the mapping met first could kill the process. A flipped bit stands for one here. */
    @Test
    void aStreamChecksEachBlockBeforeItSendsFromIt() throws IOException {
        var description = new Description(FIELD, 1 << 18, new CoefficientsEncoding());
        one.catalog()
                .add(new Addition(
                        "f",
                        new Coefficients(description, () -> into -> into.fill((byte) 0), Optional.empty()),
                        Privacy.NONE,
                        Optional.empty(),
                        List.of(),
                        true));
        StoredPolynomial f = one.catalog().named("f");
        Masks none = Masks.none(
                TermsRequest.DEFAULT.choose(description, Privacy.NONE).shape());
        var sent = new AtomicLong();
        try (var a = one.catalog().open(f)) {
            flip(f.id(), 64 + (1 << 20));
            assertThat(reasonOf(
                            () -> CoefficientFile.sendChecked(a, 0, none, bytes -> sent.addAndGet(bytes.byteSize()))))
                    .isEqualTo(Reason.POLYNOMIAL_DAMAGED);
        }
        assertThat(sent.get())
                .isPositive()
                .isLessThanOrEqualTo((1 << 20) - Polynomial.panelBytes(FIELD, description.d()));
    }

    private void flip(String id, int position) throws IOException {
        try (var file = new RandomAccessFile(FileKind.POLYNOMIAL.path(data, id).toFile(), "rw")) {
            file.seek(position);
            int old = file.read();
            file.seek(position);
            file.write(old ^ 1);
        }
    }
}
