package io.infocommit.internal.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FieldTest {
    static List<Field> fields() {
        return Reference.fields();
    }

    @ParameterizedTest
    @CsvSource({
        "babybear, 4, 2013265921",
        "koalabear, 4, 2130706433",
        "mersenne31, 4, 2147483647",
        "mersenne61, 8, 2305843009213693951",
        "goldilocks, 8, 18446744069414584321",
        "ed25519, 32, 7237005577332262213973186563042994240857116359379907606001950938285454250989",
        "bn254, 32, 21888242871839275222246405745257275088548364400416034343698204186575808495617",
        "bls12-381, 32, 52435875175126190479447740508185965837690552500527637822603658699938581184513",
        "p256, 32, 115792089210356248762697446949407573529996955224135760342422259061068512044369",
        "secp256k1, 32, 115792089237316195423570985008687907852837564279074904382605163141518161494337"
    })
    void aNamedFieldIsItsPublishedPrime(String name, int bytes, BigInteger q) {
        assertThat(q.isProbablePrime(64)).isTrue();
        assertThat(Field.parse(name).modulus()).isEqualTo(q);
        assertThat(Field.parse(name).bytes()).isEqualTo(bytes);
        assertThat(Field.parse("0x" + q.toString(16))).hasToString(name);
    }

    @Test
    void aPrimeMayBeASumWithPowers() {
        assertThat(Field.parse("2^414-17").modulus())
                .isEqualTo(BigInteger.TWO.pow(414).subtract(BigInteger.valueOf(17)));
        assertThat(Field.parse("2**64 - 2**32 + 1")).isEqualTo(Field.GOLDILOCKS);
        assertThat(Field.parse("2^512-569").bits()).isEqualTo(512);
    }

    @ParameterizedTest
    @CsvSource({
        "2^99999999999999-1, 512 bits",
        "2^513-2^513+7, 512 bits",
        "1^9999999999+2, 512 bits",
        "2^8, not an odd prime",
        "2020-09, no field called",
        "2^3^2, no field called",
        "2^2 3, no field called"
    })
    void refusesASumThatIsTooLargeOrNotOne(String text, String words) {
        assertThatThrownBy(() -> Field.parse(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void namedFieldsComeSmallestFirst() {
        assertThat(Field.NAMED).hasSize(10).isSortedAccordingTo(Comparator.comparing(Field::modulus));
    }

    /** Among these are a Carmichael number, and a strong pseudoprime to every prime base up to 41. */
    @ParameterizedTest
    @ValueSource(strings = {"-7", "0", "1", "2", "9", "561", "3317044064679887385961981"})
    void refusesWhatIsNoOddPrime(BigInteger q) {
        assertThatThrownBy(() -> Field.of(q))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("not an odd prime");
    }

    @Test
    void refusesAPrimeOfMoreThan512Bits() {
        assertThatThrownBy(() -> Field.of(BigInteger.ONE.shiftLeft(521).subtract(BigInteger.ONE)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("up to 512 bits");
    }

    @Test
    void anUnknownNameIsShownSafelyBesideTheKnownOnes() {
        assertThatThrownBy(() -> Field.parse("gold\u001b[2J"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("'gold?[2j'", "goldilocks", "bls12-381");
    }

    @Test
    void anElementIsPackedLittleEndian() {
        assertThat(Field.parse("1019").element(0x0102).encode()).containsExactly(2, 1, 0, 0);
    }

    @ParameterizedTest
    @MethodSource("fields")
    void takesQMinusOneAndRefusesQWhereverItStands(Field field) {
        Element largest = Reference.minusOne(field);
        assertThat(field.decode(largest.encode())).isEqualTo(largest);
        byte[] q = largest.encode();
        q[0]++;
        assertThatThrownBy(() -> field.decode(q)).isInstanceOf(BadInputException.class);

        int count = Packing.PIECE + 2;
        for (int place : new int[] {0, Packing.PIECE - 1, count - 1}) {
            MemorySegment packed = Reference.packed(field, Collections.nCopies(count, largest));
            field.check(packed);
            packed.asSlice((long) place * field.bytes()).copyFrom(MemorySegment.ofArray(q));
            assertThatThrownBy(() -> field.check(packed)).isInstanceOf(BadInputException.class);
            assertThatThrownBy(() -> Vector.decode(field, packed)).isInstanceOf(BadInputException.class);
            packed.asSlice((long) place * field.bytes(), field.bytes()).fill((byte) -1);
            assertThatThrownBy(() -> field.check(packed)).isInstanceOf(BadInputException.class);
        }
    }

    @Test
    void refusesAPartOfAnElement() {
        assertThatThrownBy(() -> Field.GOLDILOCKS.decode(new byte[7])).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> Field.GOLDILOCKS.check(MemorySegment.ofArray(new byte[9])))
                .isInstanceOf(BadInputException.class);
    }

    @Test
    void aRefusalDoesNotQuoteTheValue() {
        assertThatThrownBy(() -> Field.parse("1019").element(777_777)).hasMessageNotContaining("777");
    }
}
