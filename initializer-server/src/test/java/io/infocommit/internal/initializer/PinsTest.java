package io.infocommit.internal.initializer;

import static io.infocommit.internal.server.store.TestDatabase.race;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Vouch;
import io.infocommit.internal.protocol.Fingerprint;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.TableEncoding;
import io.infocommit.internal.server.store.Sqlite;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PinsTest extends PinsSuite {
    @Test
    void ofRacersOnFirstUseOneGetsThePin() {
        List<Optional<Pin>> pins = race(8, i -> firstUse(i % 2 == 0 ? one : other, i));

        assertThat(pins.stream().flatMap(Optional::stream)).containsExactly(newest().pin());
    }

    @Test
    void vouchingKeepsThePinOfTheSamePolynomialAndRefusesAnother() {
        Pin first = firstUse(one, 2).orElseThrow();

        assertThatThrownBy(() -> vouch(Vouching.asOperator(other), 3, false))
                .hasMessageContaining("pinned to another polynomial");
        assertThat(newest().pin().vouched()).isFalse();
        vouch(Vouching.asOperator(other), 2, false);
        assertThat(newest().pin())
                .isEqualTo(new Pin(first.id(), Optional.of(new Vouch(Optional.empty(), Optional.of(now)))));
    }

    @Test
    void aPinThatWasReplacedMeanwhileDoesNotLendItsSuccessorsFingerprint() {
        firstUse(one, 2);
        Version stale = newest();

        other.unpin(NAME);
        firstUse(other, 3);

        assertThatThrownBy(() -> one.fingerprint(stale)).hasMessageContaining("changed meanwhile");
    }

    @Test
    void aDamagedFingerprintIsNotBlamedOnTheProver() {
        firstUse(one, 2);
        Version entry = newest();
        byte[] damaged = one.fingerprint(entry).encode();
        damaged[0] ^= 1;
        one.database().change(sql -> sql.update("UPDATE versions SET fingerprint = ?", (Object) damaged));

        assertThatThrownBy(() -> other.fingerprint(entry))
                .hasMessageContaining("initializer's pin of 'f' of prover 'prover' is damaged");
    }

    @Test
    void aBackupHoldsTheSamePins(@TempDir Path folder) throws IOException {
        Version pin = vouch(Vouching.asOperator(one), 2, false);

        other.backUp(folder);

        try (var copy = new Pins(new Sqlite(folder, Role.INITIALIZER))) {
            assertThat(vouch(Vouching.asOperator(copy), 2, false)).isEqualTo(pin);
        }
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
        assertThat(one.versions(NAME)).hasSize(3);

        assertThat(refusal(3, first, false)).isEqualTo(Reason.NEW_VERSION);
        assertThat(one.versions(NAME)).extracting(Version::number).containsExactly(2, 3);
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
            assertThatThrownBy(() -> Vouching.asOperator(one)
                            .vouch(new AuthorApi.Submission(NAME, next, "", true), () -> coefficients(3)))
                    .hasMessageContaining("keeps the field");
        }
    }

    @Test
    void aNameRemembersOnlyItsLastVersions() {
        String first = pin(2);
        IntStream.range(0, Pins.REMEMBERED).forEach(i -> update(3 + i));

        assertThat(one.remembered(NAME)).hasSize(Pins.REMEMBERED);
        assertThat(refusal(2, first, true)).isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(withdraw(first)).containsExactly(first);
        assertThat(committed(3, first, true).number()).isEqualTo(2);
    }

    @Test
    void aStateThatStartedEmptyIsNewUntilSomebodyVouches() {
        assertThat(one.noteEmptyStart()).isTrue();
        firstUse(one, 2);
        assertThat(one.noteEmptyStart()).isFalse();
        assertThat(other.emptyStart()).contains(now);

        pin(2);

        assertThat(other.emptyStart()).isEmpty();
    }

    @Test
    void aNameKeepsItsLastDescriptionWhenItIsUnpinned() {
        pin(2);
        one.unpin(NAME);
        pin(3);
        one.unpin(NAME);

        assertThat(Vouching.asOperator(other).history(NAME).lastDescription()).contains(DESCRIPTION);
    }

    private static Optional<Pin> firstUse(Pins pins, long base) {
        Fingerprint.Sum sum = Fingerprint.draw(Field.GOLDILOCKS, 100, Entropy.system());
        sum.absorb(coefficients(base));
        try {
            return Optional.of(pins.pinFirstUse(NAME, DESCRIPTION, sum.finish()).pin());
        } catch (Failure lost) {
            assertThat(lost.reason()).isEqualTo(Reason.PIN_RACE_LOST);
            return Optional.empty();
        }
    }
}
