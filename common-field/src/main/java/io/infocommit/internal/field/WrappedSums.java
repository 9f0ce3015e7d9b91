package io.infocommit.internal.field;

import static io.infocommit.internal.field.VectorKernel.HALF;
import static io.infocommit.internal.field.VectorKernel.LANES;
import static io.infocommit.internal.field.VectorKernel.PRODUCTS_PER_ACCUMULATOR;
import static io.infocommit.internal.field.VectorKernel.SPECIES;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static jdk.incubator.vector.VectorOperators.L2D;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.BiConsumer;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector kernel over 8-byte elements, where the processor multiplies whole lanes quickly, as AMD's AVX-512 does.
 *
 * <p>A weight is two halves of 32 bits. For each half, the sum T of up to 1,024 products with entries is below 2¹⁰⁶.
 * Wrapping multiplications give T modulo 2⁶⁴ exactly, and doubles give an estimate of T/2⁶⁴, which settles the rest.
 *
 * <p>The estimate is off by less than a half. In units of 2⁶⁴, every partial sum is below 2⁴², so each of the 1,024
 * fused multiply-adds rounds by at most 2⁻¹², which is ¼ in all. The 11 bits that an entry drops to fit a double cost
 * 2⁻¹¹ in all, and taking off the wrapped sum rounds once more.
 */
final class WrappedSums {
    private static final VectorSpecies<Double> DOUBLES = SPECIES.withLanes(double.class);
    private static final int DROPPED_BITS = 11;

    /** The strips, or the rows, that one loop takes. They share the work of preparing each weight. */
    private static final int GROUP = 4;

    /** For each of the group, the lanes for the weights' low halves and then those for their high ones. */
    private final long[] wrapped = new long[2 * GROUP * LANES];

    private final double[] estimates = new double[2 * GROUP * LANES];

    private WrappedSums() {}

    /** Prepares yᵀ·M for each y. The ys take turns at a run of rows while it is in the cache. */
    static BiConsumer<ColumnStrips, List<Sums>> fromLeft(Matrix ys) {
        List<long[]> weights = ys.rows().stream().map(WrappedSums::prepare).toList();
        return (strips, sums) -> {
            var run = new WrappedSums();
            for (int strip = 0; strip < strips.count(); strip += GROUP) {
                for (int from = 0; from < ys.row(0).size(); from += PRODUCTS_PER_ACCUMULATOR) {
                    for (int p = 0; p < weights.size(); p++) {
                        run.downColumns(
                                strips,
                                strip,
                                weights.get(p),
                                from,
                                Math.min(ys.row(0).size(), from + PRODUCTS_PER_ACCUMULATOR));
                        for (int i = 0; i < Math.min(GROUP, strips.count() - strip); i++) {
                            run.empty(i, sums.get(p), strips.bytesBefore(strip + i) / Long.BYTES, 1);
                        }
                    }
                }
            }
        };
    }

    /** Each weight's halves, and then their bits as doubles. A long goes from memory to all lanes in one step. */
    private static long[] prepare(Vector y) {
        long[] words = y.words();
        long[] prepared = new long[4 * words.length];
        for (int i = 0; i < words.length; i++) {
            prepared[4 * i] = words[i] & HALF;
            prepared[4 * i + 1] = words[i] >>> 32;
            prepared[4 * i + 2] = Double.doubleToRawLongBits((double) (words[i] & HALF));
            prepared[4 * i + 3] = Double.doubleToRawLongBits((double) (words[i] >>> 32));
        }
        return prepared;
    }

    /** M·x, for the first {@code columns} of each row. */
    static void times(PackedMatrix m, int columns, Vector x, Sums sums) {
        var run = new WrappedSums();
        for (int row = 0; row < m.rows(); row += GROUP) {
            for (int from = 0; from < columns / LANES; from += PRODUCTS_PER_ACCUMULATOR) {
                run.alongRows(m, row, x.words(), from, Math.min(columns / LANES, from + PRODUCTS_PER_ACCUMULATOR));
                for (int i = 0; i < Math.min(GROUP, m.rows() - row); i++) {
                    run.empty(i, sums, row + i, 0);
                }
            }
        }
    }

    /** Adds the lanes of one of the group to the sums from {@code sum} on, {@code step} apart. */
    private void empty(int member, Sums sums, int sum, int step) {
        for (int lane = 0, at = 2 * member * LANES; lane < LANES; lane++, at++) {
            sums.addHalves(sum + lane * step, wrapped[at], top(at), wrapped[at + LANES], top(at + LANES));
        }
    }

    /** ⌊T/2⁶⁴⌋. */
    private long top(int at) {
        return (long) Math.rint((estimates[at] - (double) (wrapped[at] >>> DROPPED_BITS)) * 0x1p-53);
    }

    /** Past the last strip, the group repeats it. */
    private void downColumns(ColumnStrips strips, int strip, long[] weights, int from, int to) {
        var low0 = LongVector.zero(SPECIES);
        var high0 = low0;
        var lowEstimate0 = DoubleVector.zero(DOUBLES);
        var highEstimate0 = lowEstimate0;
        var low1 = LongVector.zero(SPECIES);
        var high1 = low1;
        var lowEstimate1 = DoubleVector.zero(DOUBLES);
        var highEstimate1 = lowEstimate1;
        var low2 = LongVector.zero(SPECIES);
        var high2 = low2;
        var lowEstimate2 = DoubleVector.zero(DOUBLES);
        var highEstimate2 = lowEstimate2;
        var low3 = LongVector.zero(SPECIES);
        var high3 = low3;
        var lowEstimate3 = DoubleVector.zero(DOUBLES);
        var highEstimate3 = lowEstimate3;
        MemorySegment data = strips.bytes();
        long stride = strips.stride();
        long at0 = strips.offset(strip);
        long at1 = strips.offset(strip + 1);
        long at2 = strips.offset(strip + 2);
        long at3 = strips.offset(strip + 3);
        for (int i = from; i < to; i++) {
            long offset = i * stride;
            var low = LongVector.broadcast(SPECIES, weights[4 * i]);
            var high = LongVector.broadcast(SPECIES, weights[4 * i + 1]);
            var lowDouble = LongVector.broadcast(SPECIES, weights[4 * i + 2]).reinterpretAsDoubles();
            var highDouble = LongVector.broadcast(SPECIES, weights[4 * i + 3]).reinterpretAsDoubles();
            var entries = LongVector.fromMemorySegment(SPECIES, data, at0 + offset, LITTLE_ENDIAN);
            var tops = (DoubleVector) entries.lanewise(LSHR, DROPPED_BITS).convert(L2D, 0);
            low0 = low0.add(entries.mul(low));
            high0 = high0.add(entries.mul(high));
            lowEstimate0 = tops.fma(lowDouble, lowEstimate0);
            highEstimate0 = tops.fma(highDouble, highEstimate0);
            entries = LongVector.fromMemorySegment(SPECIES, data, at1 + offset, LITTLE_ENDIAN);
            tops = (DoubleVector) entries.lanewise(LSHR, DROPPED_BITS).convert(L2D, 0);
            low1 = low1.add(entries.mul(low));
            high1 = high1.add(entries.mul(high));
            lowEstimate1 = tops.fma(lowDouble, lowEstimate1);
            highEstimate1 = tops.fma(highDouble, highEstimate1);
            entries = LongVector.fromMemorySegment(SPECIES, data, at2 + offset, LITTLE_ENDIAN);
            tops = (DoubleVector) entries.lanewise(LSHR, DROPPED_BITS).convert(L2D, 0);
            low2 = low2.add(entries.mul(low));
            high2 = high2.add(entries.mul(high));
            lowEstimate2 = tops.fma(lowDouble, lowEstimate2);
            highEstimate2 = tops.fma(highDouble, highEstimate2);
            entries = LongVector.fromMemorySegment(SPECIES, data, at3 + offset, LITTLE_ENDIAN);
            tops = (DoubleVector) entries.lanewise(LSHR, DROPPED_BITS).convert(L2D, 0);
            low3 = low3.add(entries.mul(low));
            high3 = high3.add(entries.mul(high));
            lowEstimate3 = tops.fma(lowDouble, lowEstimate3);
            highEstimate3 = tops.fma(highDouble, highEstimate3);
        }
        low0.intoArray(wrapped, 0);
        high0.intoArray(wrapped, LANES);
        lowEstimate0.intoArray(estimates, 0);
        highEstimate0.intoArray(estimates, LANES);
        low1.intoArray(wrapped, 2 * LANES);
        high1.intoArray(wrapped, 3 * LANES);
        lowEstimate1.intoArray(estimates, 2 * LANES);
        highEstimate1.intoArray(estimates, 3 * LANES);
        low2.intoArray(wrapped, 4 * LANES);
        high2.intoArray(wrapped, 5 * LANES);
        lowEstimate2.intoArray(estimates, 4 * LANES);
        highEstimate2.intoArray(estimates, 5 * LANES);
        low3.intoArray(wrapped, 6 * LANES);
        high3.intoArray(wrapped, 7 * LANES);
        lowEstimate3.intoArray(estimates, 6 * LANES);
        highEstimate3.intoArray(estimates, 7 * LANES);
    }

    /** {@code from} and {@code to} count vectors. Past the last row, the group repeats it. */
    private void alongRows(PackedMatrix m, int row, long[] weights, int from, int to) {
        var low0 = LongVector.zero(SPECIES);
        var high0 = low0;
        var lowEstimate0 = DoubleVector.zero(DOUBLES);
        var highEstimate0 = lowEstimate0;
        var low1 = LongVector.zero(SPECIES);
        var high1 = low1;
        var lowEstimate1 = DoubleVector.zero(DOUBLES);
        var highEstimate1 = lowEstimate1;
        var low2 = LongVector.zero(SPECIES);
        var high2 = low2;
        var lowEstimate2 = DoubleVector.zero(DOUBLES);
        var highEstimate2 = lowEstimate2;
        var low3 = LongVector.zero(SPECIES);
        var high3 = low3;
        var lowEstimate3 = DoubleVector.zero(DOUBLES);
        var highEstimate3 = lowEstimate3;
        MemorySegment data = m.bytes();
        long at0 = m.offset(row, 0);
        long at1 = m.offset(Math.min(row + 1, m.rows() - 1), 0);
        long at2 = m.offset(Math.min(row + 2, m.rows() - 1), 0);
        long at3 = m.offset(Math.min(row + 3, m.rows() - 1), 0);
        for (int i = from; i < to; i++) {
            long offset = (long) i * LANES * Long.BYTES;
            var weight = LongVector.fromArray(SPECIES, weights, i * LANES);
            var low = weight.and(HALF);
            var high = weight.lanewise(LSHR, 32);
            var lowDouble = (DoubleVector) low.convert(L2D, 0);
            var highDouble = (DoubleVector) high.convert(L2D, 0);
            var entries = LongVector.fromMemorySegment(SPECIES, data, at0 + offset, LITTLE_ENDIAN);
            var tops = (DoubleVector) entries.lanewise(LSHR, DROPPED_BITS).convert(L2D, 0);
            low0 = low0.add(entries.mul(low));
            high0 = high0.add(entries.mul(high));
            lowEstimate0 = tops.fma(lowDouble, lowEstimate0);
            highEstimate0 = tops.fma(highDouble, highEstimate0);
            entries = LongVector.fromMemorySegment(SPECIES, data, at1 + offset, LITTLE_ENDIAN);
            tops = (DoubleVector) entries.lanewise(LSHR, DROPPED_BITS).convert(L2D, 0);
            low1 = low1.add(entries.mul(low));
            high1 = high1.add(entries.mul(high));
            lowEstimate1 = tops.fma(lowDouble, lowEstimate1);
            highEstimate1 = tops.fma(highDouble, highEstimate1);
            entries = LongVector.fromMemorySegment(SPECIES, data, at2 + offset, LITTLE_ENDIAN);
            tops = (DoubleVector) entries.lanewise(LSHR, DROPPED_BITS).convert(L2D, 0);
            low2 = low2.add(entries.mul(low));
            high2 = high2.add(entries.mul(high));
            lowEstimate2 = tops.fma(lowDouble, lowEstimate2);
            highEstimate2 = tops.fma(highDouble, highEstimate2);
            entries = LongVector.fromMemorySegment(SPECIES, data, at3 + offset, LITTLE_ENDIAN);
            tops = (DoubleVector) entries.lanewise(LSHR, DROPPED_BITS).convert(L2D, 0);
            low3 = low3.add(entries.mul(low));
            high3 = high3.add(entries.mul(high));
            lowEstimate3 = tops.fma(lowDouble, lowEstimate3);
            highEstimate3 = tops.fma(highDouble, highEstimate3);
        }
        low0.intoArray(wrapped, 0);
        high0.intoArray(wrapped, LANES);
        lowEstimate0.intoArray(estimates, 0);
        highEstimate0.intoArray(estimates, LANES);
        low1.intoArray(wrapped, 2 * LANES);
        high1.intoArray(wrapped, 3 * LANES);
        lowEstimate1.intoArray(estimates, 2 * LANES);
        highEstimate1.intoArray(estimates, 3 * LANES);
        low2.intoArray(wrapped, 4 * LANES);
        high2.intoArray(wrapped, 5 * LANES);
        lowEstimate2.intoArray(estimates, 4 * LANES);
        highEstimate2.intoArray(estimates, 5 * LANES);
        low3.intoArray(wrapped, 6 * LANES);
        high3.intoArray(wrapped, 7 * LANES);
        lowEstimate3.intoArray(estimates, 6 * LANES);
        highEstimate3.intoArray(estimates, 7 * LANES);
    }
}
