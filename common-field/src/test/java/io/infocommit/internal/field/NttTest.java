package io.infocommit.internal.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NttTest {
    private static final boolean LONG = Boolean.getBoolean("infocommit.long");

    @ParameterizedTest
    @CsvSource({
        "3, 1",
        "3, 2",
        "257, 256",
        "babybear, 4",
        "goldilocks, 8",
        "goldilocks, 4096",
        "babybear, 8192",
        "goldilocks, 65536",
        "goldilocks, 262144",
        "bls12-381, 16384"
    })
    void theCoefficientsGiveBackTheValues(String name, int n) {
        Field field = Field.parse(name);
        var random = new Random(n);
        List<Element> values = Reference.elements(field, n, random);
        MemorySegment packed = Reference.packed(field, values);

        Ntt.interpolate(field, packed);

        Vector coefficients = Vector.decode(field, packed);
        Element root = Ntt.root(field, n);
        IntStream.concat(IntStream.of(0, n / 2, n - 1), random.ints(LONG ? 30 : 3, 0, n))
                .forEach(i -> assertThat(coefficients.dot(Vector.powers(root.pow(i), n)))
                        .isEqualTo(values.get(i)));
    }

    @ParameterizedTest
    @CsvSource({"goldilocks, 7", "bls12-381, 5", "babybear, 11"})
    void theRootComesFromTheLeastNonResidue(String name, int g) {
        Field field = Field.parse(name);
        assertThat(Ntt.root(field, 4096))
                .isEqualTo(field.element(g).pow(field.modulus().shiftRight(12)));
        assertThat(Ntt.root(field, 4096).pow(2048)).isEqualTo(Reference.minusOne(field));
    }

    @ParameterizedTest
    @CsvSource({"mersenne61, 4", "goldilocks, 3", "goldilocks, 0"})
    void refusesALengthThatTheFieldCannotTransform(String name, int n) {
        assertThatThrownBy(() -> Ntt.root(Field.parse(name), n)).isInstanceOf(BadInputException.class);
    }

    @Test
    void refusesAValueOutsideTheFieldAndChangesNothing() {
        long[] values = {1, 2, 3, -1};
        assertThatThrownBy(() -> Ntt.interpolate(Field.GOLDILOCKS, MemorySegment.ofArray(values)))
                .isInstanceOf(BadInputException.class);
        assertThat(values).containsExactly(1, 2, 3, -1);
    }
}
