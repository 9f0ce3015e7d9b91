package io.infocommit.internal.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.quicktheories.QuickTheory.qt;
import static org.quicktheories.generators.SourceDSL.integers;
import static org.quicktheories.generators.SourceDSL.longs;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
    private static final boolean LONG = Boolean.getBoolean("infocommit.long");
    private static final List<Kernel> KERNELS =
            List.of(new ScalarKernel(), new VectorKernel(true), new VectorKernel(false));

    static List<Field> fields() {
        return Reference.fields();
    }

    @ParameterizedTest
    @MethodSource("fields")
    void bothKernelsAgreeWithBigIntegerAtAnySize(Field field) {
        qt().withFixedSeed(field.hashCode())
                .withExamples(6)
                .forAll(integers().between(0, 70), integers().between(0, 40), longs().all())
                .checkAssert((rows, cols, seed) -> agreeWithBigInteger(field, rows, cols, new Random(seed)));
    }

    private static void agreeWithBigInteger(Field field, int rows, int cols, Random random) {
        // A block of a wider matrix, so that rows neither touch nor start on a vector's edge.
        int stride = cols + 3;
        List<Element> entries = Reference.elements(field, rows * stride, random);
        var m = PackedMatrix.over(field, Reference.packed(field, entries), 0, rows, stride)
                .block(0, 1, rows, cols);
        List<Element> x = Reference.elements(field, cols, random);
        List<Element> y = Reference.elements(field, rows, random);
        List<Element> mx = IntStream.range(0, rows)
                .mapToObj(i -> Reference.dot(x, entries, i * stride + 1, 1, field))
                .toList();
        List<Element> ym = IntStream.range(0, cols)
                .mapToObj(j -> Reference.dot(y, entries, j + 1, stride, field))
                .toList();
        for (Kernel kernel : KERNELS) {
            assertThat(times(kernel, m, Vector.of(field, x)))
                    .as(kernel.describe())
                    .isEqualTo(mx);
            assertThat(timesFromLeft(kernel, m, Vector.of(field, y)))
                    .as(kernel.describe())
                    .isEqualTo(ym);
        }
    }

    /** (q − 1)² = 1, so a sum of n such products is n. The lengths reach an accumulator's limit, and pass it. */
    @ParameterizedTest
    @ValueSource(ints = {32, 64, 128, 192, 512})
    void noAccumulatorOverflowsWhenEveryEntryAndWeightIsTheLargest(int bits) {
        Field field = Reference.below(bits);
        for (int length : new int[] {1024, 1025, 2049}) {
            for (int cols : new int[] {4, 8, 16}) {
                var m = PackedMatrix.over(field, largest(field, length * cols), 0, length, cols);
                for (Kernel kernel : KERNELS) {
                    assertThat(timesFromLeft(kernel, m, Vector.decode(field, largest(field, length))))
                            .containsOnly(field.element(length));
                }
            }
        }
        for (int length : new int[] {4096, 8192, 16 * 1025 + 1}) {
            var m = PackedMatrix.over(field, largest(field, length), 0, 1, length);
            for (Kernel kernel : KERNELS) {
                assertThat(times(kernel, m, Vector.decode(field, largest(field, length))))
                        .containsExactly(field.element(length));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("fields")
    void eachYOfABatchGetsItsOwnSumsForEachLayer(Field field) {
        var random = new Random(3);
        int rows = 7;
        for (int cols : new int[] {4, 8, 13, 27}) {
            List<Element> entries = Reference.elements(field, 3 * rows * cols, random);
            var stack = PackedMatrix.over(field, Reference.packed(field, entries), 0, 3 * rows, cols);
            List<List<Element>> ys = Stream.generate(() -> Reference.elements(field, rows, random))
                    .limit(25)
                    .toList();
            List<List<Element>> expected = ys.stream()
                    .map(y -> IntStream.range(0, 3 * cols)
                            .mapToObj(j -> Reference.dot(y, entries, j / cols * rows * cols + j % cols, cols, field))
                            .toList())
                    .toList();
            for (Kernel kernel : KERNELS) {
                assertThat(timesFromLeft(
                                kernel,
                                stack,
                                3,
                                ys.stream().map(y -> Vector.of(field, y)).toList()))
                        .isEqualTo(expected);
            }
        }
    }

    /** Each limb is all ones or all zeros, or close to it, so that every part comes to its largest size, of each sign. */
    @Test
    void noDoubleIsRoundedWhenTheLimbsAreAsFarApartAsTheyCanBe() {
        Field field = Reference.below(64);
        long limb = (1L << 22) - 1;
        long[] extremes = {limb, limb << 22, -1L << 44, -1L << 22, (limb << 22) | limb, (-1L << 44) | limb, -61, 0};
        int rows = 2 * 1024 + 1;
        var m = PackedMatrix.allocate(field, rows, extremes.length, Arena.ofAuto());
        for (int i = 0; i < rows; i++) {
            m.row(i).copyFrom(MemorySegment.ofArray(new Vector(field, extremes).encode()));
        }
        // Where one weight differs, a sum is odd, and so needs every bit.
        List<Vector> ys = IntStream.range(0, 24)
                .mapToObj(p -> new Vector(
                        field,
                        LongStream.range(0, rows)
                                .map(i -> i == p ? 0 : extremes[p % extremes.length])
                                .toArray()))
                .toList();
        assertThat(DownColumnsInDoubles.suits(new Matrix(field, ys))).isTrue();
        assertThat(timesFromLeft(KERNELS.get(1), m, 1, ys)).isEqualTo(timesFromLeft(KERNELS.get(0), m, 1, ys));
    }

    /** Long enough for the loops to be compiled, which replaces each vector operation by other code. */
    @ParameterizedTest
    @ValueSource(strings = {"babybear", "goldilocks", "bls12-381"})
    void theVectorKernelAgreesWithTheScalarOneOnLongRunsAndOnTheHeap(String name) {
        Field field = Field.parse(name);
        var entropy = Entropy.of(new SplittableRandom(1));
        MemorySegment onHeap =
                MemorySegment.ofArray(entropy.vector(field, 17_000 * 35).encode());
        MemorySegment offHeap = Arena.ofAuto().allocate(onHeap.byteSize()).copyFrom(onHeap);
        Vector weights = entropy.vector(field, 17_000);
        List<Vector> batch =
                Stream.generate(() -> entropy.vector(field, 17_000)).limit(26).toList();
        for (MemorySegment bytes : LONG ? List.of(offHeap, offHeap, onHeap) : List.of(offHeap, onHeap)) {
            var wide = PackedMatrix.over(field, bytes, 0, 35, 17_000);
            var tall = PackedMatrix.over(field, bytes, 0, 17_000, 35);
            assertThat(times(KERNELS.get(1), wide, weights)).isEqualTo(times(KERNELS.get(0), wide, weights));
            assertThat(timesFromLeft(KERNELS.get(1), tall, weights))
                    .isEqualTo(timesFromLeft(KERNELS.get(0), tall, weights));
            if (field.words() == 1) {
                assertThat(timesFromLeft(KERNELS.get(1), tall, 1, batch))
                        .isEqualTo(timesFromLeft(KERNELS.get(0), tall, 1, batch));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("fields")
    void panelsMultiplyAndReadBackWhetherOrNotTheLastIsFull(Field field) {
        var random = new Random(2);
        for (int size : new int[] {1, 6, 7, 8 * 7 - 1, 8 * 7, 16 * 7, 16 * 7 + 1, 300}) {
            List<Element> entries = Reference.elements(field, size, random);
            List<Element> x = Reference.elements(field, 7, random);
            MemorySegment packed = Reference.packed(field, entries);
            MemorySegment laidOut = Arena.ofAuto().allocate(Panels.bytes(field, size, 7));
            Panels.layOut(field, size, 7, ByteSource.of(packed), ByteSink.into(laidOut));
            var panels = new Panels(field, size, 7, laidOut);

            assertThat(Reference.list(panels.times(new Matrix(field, List.of(Vector.of(field, x))))
                            .row(0)))
                    .isEqualTo(IntStream.range(0, Math.ceilDiv(size, 7))
                            .mapToObj(i -> Reference.dot(x, entries, 7 * i, 1, field))
                            .toList());
            MemorySegment back = MemorySegment.ofArray(new byte[size * field.bytes()]);
            panels.elements(Arena.ofAuto()).read(back);
            assertThat(back.mismatch(packed)).isEqualTo(-1);
        }
    }

    @Test
    void thePanelLayoutIsColumnAfterColumnInEights() {
        Field field = Field.GOLDILOCKS;
        MemorySegment laidOut = MemorySegment.ofArray(new long[32]);
        List<Element> entries =
                LongStream.rangeClosed(1, 19).mapToObj(field::element).toList();
        Panels.layOut(field, 19, 2, ByteSource.of(Reference.packed(field, entries)), ByteSink.into(laidOut));
        assertThat(laidOut.toArray(Packing.LONG))
                .containsExactly(
                        1, 3, 5, 7, 9, 11, 13, 15, 2, 4, 6, 8, 10, 12, 14, 16, 17, 19, 0, 0, 0, 0, 0, 0, 18, 0, 0, 0, 0,
                        0, 0, 0);
    }

    private static MemorySegment largest(Field field, int count) {
        MemorySegment one = MemorySegment.ofArray(Reference.minusOne(field).encode());
        MemorySegment all = Arena.ofAuto().allocate((long) count * field.bytes());
        for (int i = 0; i < count; i++) {
            MemorySegment.copy(one, 0, all, (long) i * field.bytes(), field.bytes());
        }
        return all;
    }

    private static List<Element> times(Kernel kernel, PackedMatrix m, Vector x) {
        var sums = new Sums(m.field(), m.rows());
        kernel.times(m, x, sums);
        return reduced(m.field(), sums, m.rows());
    }

    private static List<Element> timesFromLeft(Kernel kernel, PackedMatrix m, Vector y) {
        return timesFromLeft(kernel, m, 1, List.of(y)).getFirst();
    }

    private static List<List<Element>> timesFromLeft(Kernel kernel, PackedMatrix stack, int layers, List<Vector> ys) {
        int count = layers * stack.cols();
        List<Sums> sums = ys.stream().map(_ -> new Sums(stack.field(), count)).toList();
        kernel.fromLeft(new Matrix(stack.field(), ys)).times(stack, layers, sums);
        return sums.stream().map(each -> reduced(stack.field(), each, count)).toList();
    }

    private static List<Element> reduced(Field field, Sums sums, int count) {
        long[] words = new long[count * field.words()];
        sums.reduce(words, 0);
        return Reference.list(new Vector(field, words));
    }
}
