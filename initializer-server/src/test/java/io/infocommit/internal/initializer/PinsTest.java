package io.infocommit.internal.initializer;

import static io.infocommit.internal.server.store.TestDatabase.race;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Fingerprint;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.TableEncoding;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.internal.server.store.TestDatabase;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(TestDatabase.Kind.class)
class PinsTest {
    private static final Description DESCRIPTION = new Description(Field.GOLDILOCKS, 100, new CoefficientsEncoding());
    private static final Pins.Name NAME = new Pins.Name("prover", "f");

    @Parameter
    TestDatabase.Kind kind;

    private TestDatabase database;
    private Pins one;
    private Pins other;

    @BeforeEach
    void open(@TempDir Path folder) throws SQLException {
        database = new TestDatabase(kind, folder);
        one = new Pins(database.engine(Role.INITIALIZER));
        other = new Pins(database.engine(Role.INITIALIZER));
    }

    @AfterEach
    void close() throws SQLException {
        if (database != null) {
            one.close();
            other.close();
            database.close();
        }
    }

    @Test
    void ofRacersOnFirstUseOneGetsThePin() {
        List<Optional<Pin>> pins = race(8, i -> firstUse(i % 2 == 0 ? one : other, i));

        assertThat(pins.stream().flatMap(Optional::stream))
                .containsExactly(other.newest(NAME).pin());
    }

    @Test
    void vouchingKeepsThePinOfTheSamePolynomialAndRefusesAnother() {
        Pin first = firstUse(one, 2).orElseThrow();

        assertThatThrownBy(() -> other.vouch(NAME, DESCRIPTION, () -> coefficients(3), "--fresh-flags"))
                .hasMessageContaining("pinned to another polynomial");
        assertThat(one.newest(NAME).pin().vouched()).isFalse();
        other.vouch(NAME, DESCRIPTION, () -> coefficients(2), "--fresh-flags");
        assertThat(one.newest(NAME).pin()).isEqualTo(new Pin(first.id(), true));
    }

    @Test
    void aPinThatWasReplacedMeanwhileDoesNotLendItsSuccessorsFingerprint() {
        firstUse(one, 2);
        Pins.Entry stale = one.newest(NAME);

        other.unpin(NAME);
        firstUse(other, 3);

        assertThatThrownBy(() -> one.fingerprint(stale)).hasMessageContaining("changed meanwhile");
    }

    @Test
    void aDamagedFingerprintIsNotBlamedOnTheProver() {
        firstUse(one, 2);
        Pins.Entry entry = one.newest(NAME);
        byte[] damaged = one.fingerprint(entry).encode();
        damaged[0] ^= 1;
        one.database().change(sql -> sql.update("UPDATE versions SET fingerprint = ?", (Object) damaged));

        assertThatThrownBy(() -> other.fingerprint(entry))
                .hasMessageContaining("initializer's pin of 'f' of prover 'prover' is damaged");
    }

    @Test
    void aBackupHoldsTheSamePins(@TempDir Path folder) throws IOException {
        Pins.Entry pin = one.vouch(NAME, DESCRIPTION, () -> coefficients(2), "--fresh-flags");

        other.backUp(folder);

        try (var copy = new Pins(new Sqlite(folder, Role.INITIALIZER))) {
            assertThat(copy.vouch(NAME, DESCRIPTION, () -> coefficients(2), "--fresh-flags"))
                    .isEqualTo(pin);
        }
    }

    /** The pin that a full commitment gets, where the prover serves the powers of {@code base}. */
    private Pins.Entry committed(long base, String pinId, boolean follows) {
        Terms terms = TermsRequest.DEFAULT.choose(DESCRIPTION, Privacy.NONE);
        var policy = new PinPolicy(
                other,
                false,
                new KeyOrder(
                        NAME,
                        new Identity(Role.VERIFIER, "v"),
                        0,
                        terms,
                        0,
                        Seeds.draw(terms, Entropy.system()),
                        pinId,
                        follows,
                        Optional.empty()));
        Fingerprint.Sum sum = policy.start();
        sum.absorb(coefficients(base));
        return policy.match(sum.finish());
    }

    private Reason refusal(long base, String pinId, boolean follows) {
        return catchThrowableOfType(Failure.class, () -> committed(base, pinId, follows))
                .reason();
    }

    private String update(long base) {
        return one.vouchForUpdate(NAME, DESCRIPTION, () -> coefficients(base), "--fresh-flags")
                .pin()
                .id();
    }

    @Test
    void anOlderVersionServesUntilALaterOneMatchesAndThenNeverAgain() {
        String first = firstUse(one, 2).orElseThrow().id();
        String second = update(3);
        String third = update(4);
        assertThat(update(4)).isEqualTo(third);
        assertThat(committed(2, first, false).pin().id()).isEqualTo(first);
        assertThat(committed(2, "", false).pin().id()).isEqualTo(first);
        assertThat(refusal(5, first, true)).isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(refusal(2, second, true))
                .as("an earlier version is no successor")
                .isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(one.live(NAME)).hasSize(3);

        assertThat(refusal(3, first, false)).isEqualTo(Reason.NEW_VERSION);
        assertThat(one.live(NAME)).extracting(Pins.Entry::version).containsExactly(2, 3);
        assertThat(committed(3, first, true).pin().id()).isEqualTo(second);
        assertThat(refusal(2, "", false)).isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(refusal(2, first, true)).isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(refusal(3, first, false)).isEqualTo(Reason.NEW_VERSION);
        assertThat(refusal(3, Ids.draw(), true)).isEqualTo(Reason.POLYNOMIAL_CHANGED);
    }

    @Test
    void anAuthorWhoGoesBackToTheServedDataMakesNoKeyMove() {
        String first = firstUse(one, 2).orElseThrow().id();
        update(3);
        update(2);
        assertThat(committed(2, first, false).pin().id()).isEqualTo(first);
        assertThat(committed(2, "", false).pin().id()).isEqualTo(first);
    }

    @Test
    void anUpdateKeepsItsFieldAndKind() {
        assertThatThrownBy(() -> update(3)).hasMessageContaining("nothing to update");
        firstUse(one, 2);
        for (var next : List.of(
                new Description(Field.BLS12_381, 100, new CoefficientsEncoding()),
                new Description(Field.GOLDILOCKS, 64, new TableEncoding(64, OptionalInt.empty())))) {
            assertThatThrownBy(() -> one.vouchForUpdate(NAME, next, () -> coefficients(3), "--fresh-flags"))
                    .hasMessageContaining("keeps the field");
        }
    }

    private static Optional<Pin> firstUse(Pins pins, long base) {
        Fingerprint.Sum sum = Fingerprint.draw(Field.GOLDILOCKS, 100, Entropy.system());
        sum.absorb(coefficients(base));
        return pins.insert(NAME, 1, DESCRIPTION, sum.finish(), Optional.empty()).map(Pins.Entry::pin);
    }

    /** The polynomial whose coefficients are the powers of {@code base}. */
    private static ByteSource coefficients(long base) {
        return ByteSource.of(MemorySegment.ofArray(
                Vector.powers(Field.GOLDILOCKS.element(base), 100).encode()));
    }
}
