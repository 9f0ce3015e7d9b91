package io.infocommit.internal.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseWeightsTest {
    private static final int COLS = 23;
    private static final int ROWS = 19;

    /** Doubling the weights sends them down the dense path, which the kernels' tests hold to the reference. */
    private static void assertLinear(Field field, int size, UnaryOperator<Matrix> product) {
        Element two = field.element(2);
        List<Vector> weights = Stream.of(new int[] {}, new int[] {0}, new int[] {size - 1}, new int[] {3, 17})
                .map(ones -> Vector.units(field, size, ones))
                .toList();
        UnaryOperator<List<Vector>> doubled =
                rows -> rows.stream().map(row -> row.times(two)).toList();

        assertThat(doubled.apply(product.apply(new Matrix(field, weights)).rows()))
                .isEqualTo(
                        product.apply(new Matrix(field, doubled.apply(weights))).rows());
    }

    @ParameterizedTest
    @ValueSource(strings = {"babybear", "goldilocks", "bls12-381"})
    void everyProductWithUnitVectorsEqualsTheDenseOne(String name) {
        Field field = Field.parse(name);
        Matrix heap = Entropy.of(new Random(1)).matrix(field, ROWS, COLS);
        var bytes = MemorySegment.ofArray(Vector.encode(heap.rows()));
        var packed = PackedMatrix.over(field, bytes, 0, ROWS, COLS);
        long size = ROWS * COLS - 5;
        var laidOut = Arena.ofAuto().allocate(Panels.bytes(field, size, COLS), 64);
        Panels.layOut(field, size, COLS, ByteSource.of(bytes), ByteSink.into(laidOut));

        assertLinear(field, COLS, packed::times);
        assertLinear(field, COLS - 2, packed.block(1, 2, 4, COLS - 2)::times);
        assertLinear(field, ROWS, packed::timesFromLeft);
        assertLinear(field, COLS, new Panels(field, size, COLS, laidOut)::times);
        assertLinear(
                field,
                COLS,
                xs -> new Matrix(field, xs.rows().stream().map(heap::times).toList()));
    }

    @Test
    void onlyTheLinesOfItsOnesAreReadAndNoOtherWeightsPassForSparse() {
        Field field = Field.BLS12_381;
        var read = new ArrayList<Integer>();
        Function<Vector, Optional<Matrix>> product = weights ->
                SparseWeights.products(new Matrix(field, List.of(Vector.units(field, 9, 8), weights)), 1, j -> {
                    read.add(j);
                    return Vector.zeros(field, 1);
                });

        assertThat(product.apply(Vector.units(field, 9, 1, 2, 3))).isEmpty();
        assertThat(product.apply(Vector.units(field, 9, 1).times(field.element(BigInteger.TWO.pow(64)))))
                .isEmpty();
        assertThat(product.apply(Vector.units(field, 9, 2, 5))).isPresent();
        assertThat(read).containsExactly(8, 2, 5);
    }
}
