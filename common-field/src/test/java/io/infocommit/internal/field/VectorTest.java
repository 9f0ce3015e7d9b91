package io.infocommit.internal.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.quicktheories.QuickTheory.qt;
import static org.quicktheories.generators.SourceDSL.integers;
import static org.quicktheories.generators.SourceDSL.longs;

import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class VectorTest {
    static List<Field> fields() {
        return Reference.fields();
    }

    @ParameterizedTest
    @MethodSource("fields")
    void arithmeticAgreesWithBigInteger(Field field) {
        qt().withFixedSeed(field.hashCode())
                .withExamples(20)
                .forAll(integers().between(0, 30), longs().all())
                .checkAssert((size, seed) -> {
                    var random = new Random(seed);
                    List<Element> a = Reference.elements(field, size, random);
                    List<Element> b = Reference.elements(field, size, random);
                    Element x = Reference.elements(field, 1, random).getFirst();
                    Vector left = Vector.of(field, a);
                    Vector right = Vector.of(field, b);

                    assertThat(left.dot(right)).isEqualTo(Reference.dot(a, b, 0, 1, field));
                    assertThat(Reference.list(left.plus(right)))
                            .isEqualTo(IntStream.range(0, size)
                                    .mapToObj(i -> a.get(i).plus(b.get(i)))
                                    .toList());
                    assertThat(Reference.list(left.negated()))
                            .isEqualTo(a.stream().map(field.zero()::minus).toList());
                    assertThat(Reference.list(left.times(x)))
                            .isEqualTo(a.stream().map(x::times).toList());
                    assertThat(Reference.list(Vector.powers(x, size)))
                            .isEqualTo(IntStream.range(0, size).mapToObj(x::pow).toList());
                    assertThat(Vector.decode(field, MemorySegment.ofArray(left.encode())))
                            .isEqualTo(left);
                });
    }

    @ParameterizedTest
    @MethodSource("fields")
    void aMultipleIsAddedInPlaceAcrossPieces(Field field) {
        var random = new Random(1);
        Vector a = Vector.of(field, Reference.elements(field, Packing.PIECE + 3, random));
        Vector b = Vector.of(field, Reference.elements(field, a.size(), random));
        var sums = MemorySegment.ofArray(a.encode());

        field.addMultiple(sums, 3, MemorySegment.ofArray(b.encode()));

        assertThat(Vector.decode(field, sums)).isEqualTo(a.plus(b).plus(b).plus(b));
    }

    @ParameterizedTest
    @MethodSource("fields")
    void aLongDotOfTheLargestElementsCarriesIntoTheTopWord(Field field) {
        Vector largest = Vector.of(field, Collections.nCopies(3000, Reference.minusOne(field)));
        assertThat(largest.dot(largest).toBigInteger())
                .isEqualTo(BigInteger.valueOf(3000).mod(field.modulus()));
    }

    @Test
    void vectorsThatDifferInAnyOneWordAreUnequal() {
        Field field = Field.BLS12_381;
        for (int word = 0; word < 12; word++) {
            long[] words = new long[12];
            words[word] = 1;
            assertThat(new Vector(field, words)).isNotEqualTo(Vector.zeros(field, 3));
        }
    }

    @Test
    void refusesAnotherSizeOrField() {
        Vector three = Vector.zeros(Field.GOLDILOCKS, 3);
        assertThatThrownBy(() -> three.dot(Vector.zeros(Field.GOLDILOCKS, 4)))
                .hasMessageContaining("3 weights do not fit 4");
        assertThatThrownBy(() -> three.dot(Vector.zeros(Field.parse("1019"), 3)))
                .hasMessageContaining("fields");
    }
}
