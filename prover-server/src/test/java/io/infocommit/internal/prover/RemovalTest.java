package io.infocommit.internal.prover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.ModelEncoding;
import io.infocommit.internal.prover.access.AccessList;
import io.infocommit.internal.prover.access.Audience;
import io.infocommit.internal.prover.access.Grant;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Sqlite;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What outlives a polynomial, and which keys are admitted. */
class RemovalTest extends StoreSuite {
    private static final Identity AMY = new Identity(Role.VERIFIER, "amy", Optional.of("ab".repeat(32)));
    private static final Identity THIEF = new Identity(Role.VERIFIER, "amy", Optional.of("cd".repeat(32)));

    private StoredPolynomial add(Description description, Privacy privacy) {
        var zeros = new Coefficients(description, () -> into -> into.fill((byte) 0), Optional.empty());
        one.catalog().add(new Addition("f", zeros, privacy, Optional.empty(), List.of(), false));
        return other.catalog().named("f");
    }

    private void restrict(StoredPolynomial f) {
        one.access().allow(f, List.of(Grant.listed(AMY, listed(1, 2))));
        one.access().deny(f, "bob");
        one.caps().set("f", OptionalLong.of(7));
        one.caps().setFor("f", "amy", Optional.of(OptionalLong.of(1)));
    }

    @Test
    void accessAndCapsOutliveARemovalUntilTheyAreForgotten() {
        restrict(add(DESCRIPTION, Privacy.EXACT));
        AccessList access = one.access().of("f");
        one.catalog().remove("f", false);

        StoredPolynomial again = add(DESCRIPTION, Privacy.EXACT);
        assertThat(other.access().of("f")).isEqualTo(access);
        assertThat(other.access().points("f", "amy")).containsOnly("1", "2");
        assertThat(again.maxLeak()).hasValue(7);
        assertThat(admit(one, again, "amy", open(one, again, "amy", exact(9)), points(1, 2))
                        .points())
                .hasSize(1);
        assertThat(one.ledger().capLeft(again, "amy")).hasValue(0);

        one.catalog().remove("f", false);
        one.catalog().remove("f", true);
        assertThat(reasonOf(() -> one.catalog().remove("f", true))).isEqualTo(Reason.UNKNOWN_POLYNOMIAL);
        StoredPolynomial fresh = add(DESCRIPTION, Privacy.EXACT);
        assertThat(other.access().of("f")).isEqualTo(AccessList.DEFAULT);
        assertThat(other.access().points("f", "amy")).isEmpty();
        assertThat(other.ledger().capLeft(fresh, "amy")).isEmpty();
        assertThat(other.ledger().totals("f")).containsEntry("amy", 1L);
    }

    @Test
    void theyFitNoOtherLevelFieldKindOrScaleOfPoints() {
        Function<Integer, Description> model =
                decimals -> new Description(FIELD, 2, new ModelEncoding(1, decimals, BigInteger.ZERO, BigInteger.TEN));
        restrict(add(model.apply(0), Privacy.EXACT));
        one.catalog().remove("f", false);

        List<ThrowingCallable> others = List.of(
                () -> add(model.apply(0), Privacy.NONE),
                () -> add(new Description(Field.BLS12_381, 2, model.apply(0).encoding()), Privacy.EXACT),
                () -> add(DESCRIPTION, Privacy.EXACT),
                () -> add(model.apply(1), Privacy.EXACT));
        others.forEach(addition -> assertThatThrownBy(addition)
                .isInstanceOfSatisfying(
                        BadInputException.class, e -> assertThat(e.fixes()).containsExactly(Remedy.FORGET.with("f"))));
        assertThat(add(model.apply(0), Privacy.EXACT).maxLeak()).hasValue(7);
    }

    @Test
    void aNameWithNothingToInheritTakesAnyPolynomialAndIsClosed() {
        one.access().open(add(DESCRIPTION, Privacy.EXACT));
        one.catalog().remove("f", false);
        assertThat(add(DESCRIPTION, Privacy.NONE).audience()).isEqualTo(Audience.DEFAULT);
    }

    @Test
    void theDefaultCapOfALargerPolynomialDoesNotExposeASmallerOne() {
        assertThat(add(DESCRIPTION, Privacy.PAPER).maxLeak()).hasValue(50);
        one.catalog().remove("f", false);
        assertThat(add(new Description(FIELD, 200, new CoefficientsEncoding()), Privacy.PAPER)
                        .maxLeak())
                .hasValue(50);
        one.catalog().remove("f", false);
        assertThat(add(new Description(FIELD, 10, new CoefficientsEncoding()), Privacy.PAPER)
                        .maxLeak())
                .hasValue(5);
    }

    @Test
    void aBackupThatLeavesOutADamagedPolynomialKeepsItsAccess(@TempDir Path folder) throws IOException {
        StoredPolynomial f = add(DESCRIPTION, Privacy.EXACT);
        restrict(f);
        Files.delete(FileKind.POLYNOMIAL.path(data, f.id()));
        assertThatThrownBy(() -> one.backUp(folder, ProgressListener.SILENT))
                .hasMessageContaining("all but what is damaged");

        try (var restored = new ProverState(folder, new Sqlite(folder, Role.PROVER), LIMITS, () -> now)) {
            var content = new Coefficients(DESCRIPTION, () -> coefficients(2), Optional.empty());
            restored.catalog().add(new Addition("f", content, Privacy.EXACT, Optional.empty(), List.of(), false));
            assertThat(restored.access().of("f")).isEqualTo(one.access().of("f"));
            assertThat(restored.catalog().named("f").maxLeak()).hasValue(7);
        }
    }

    @Test
    void aGrantThatNamesAKeyAdmitsNoOtherAndNoneThatIsUnknown() {
        restrict(add(DESCRIPTION, Privacy.EXACT));
        assertThat(other.catalog().namedFor("f", AMY).name()).isEqualTo("f");
        assertThat(other.catalog().listFor(AMY, "", 9)).hasSize(1);
        for (Identity stranger : List.of(THIEF, verifier("amy"), verifier("verifier"))) {
            assertThat(reasonOf(() -> other.catalog().namedFor("f", stranger))).isEqualTo(Reason.NOT_PERMITTED);
            assertThat(other.catalog().listFor(stranger, "", 9)).isEmpty();
        }
    }

    @Test
    void aBanHoldsForEveryKeyButTheOneThatIsAdmitted() {
        one.bans().ban("amy", Optional.empty());
        assertThat(reasonOf(() -> other.bans().check(AMY))).isEqualTo(Reason.NOT_PERMITTED);

        one.bans().ban("amy", AMY.key());
        other.bans().check(AMY);
        assertThat(reasonOf(() -> other.bans().check(THIEF))).isEqualTo(Reason.NOT_PERMITTED);
        assertThat(reasonOf(() -> other.bans().check(verifier("amy")))).isEqualTo(Reason.NOT_PERMITTED);

        assertThat(one.bans().lift("amy")).isTrue();
        other.bans().check(THIEF);
    }
}
