package io.infocommit.internal.field;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API. A lane holds eight bytes of a row, whatever the field: two 4-byte elements, one 8-byte
 * element, or one word of a wider one.
 *
 * <p>The lane's two 32-bit halves are each multiplied by the three 22-bit limbs of one word of a weight, into six
 * accumulators. A product is below 2⁵⁴, so an accumulator holds 1,024 of them before it must go to {@link Sums}.
 *
 * <p>The loops call no helper, because a vector that crosses a call which was not inlined becomes an object. Every
 * factor is masked or shifted in the loop, because that lets the compiler use the fast 32-bit multiplication.
 */
final class VectorKernel implements Kernel {
    private static final int PRODUCTS_PER_ACCUMULATOR = 1024;

    private static final VectorSpecies<Long> SPECIES = LongVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final int VECTOR_BYTES = SPECIES.vectorByteSize();
    private static final int LIMB_BITS = 22;
    private static final long LIMB = (1L << LIMB_BITS) - 1;
    private static final long HALF = 0xFFFF_FFFFL;
    /** The longs in six accumulators. */
    private static final int SET = 6 * LANES;

    /**
     * Where a row takes several passes, each covers only this many rows: the next pass finds them in the cache, and the
     * processor is already fetching those after. It must divide {@link #PRODUCTS_PER_ACCUMULATOR}.
     */
    private static final int ROWS_AT_A_TIME = 16;

    /** Called by name from {@link Kernels}. Two lanes are slower than the scalar kernel's whole words. */
    static Kernel whereFaster() {
        return LANES >= 4 ? new VectorKernel() : new ScalarKernel();
    }

    @Override
    public void timesFromLeft(PackedMatrix m, Vector weights, Sums sums) {
        Field field = m.field();
        int n = field.words();
        int columns = wholeVectors(m);
        int vectors = columns * field.bytes() / VECTOR_BYTES;
        long[] sets = new long[vectors * n * SET];
        int step = vectors * n == 1 ? PRODUCTS_PER_ACCUMULATOR : ROWS_AT_A_TIME;
        for (int i = 0; i < m.rows(); i += step) {
            int count = Math.min(step, m.rows() - i);
            for (int vector = 0, set = 0; vector < vectors; vector++) {
                long offset = m.offset(i, 0) + (long) vector * VECTOR_BYTES;
                for (int word = 0; word < n; word++, set += SET) {
                    downRows(m.bytes(), offset, m.stride(), count, weights.words(), i * n + word, n, sets, set);
                }
            }
            if (i + count == m.rows() || (i + count) % PRODUCTS_PER_ACCUMULATOR == 0) {
                emptyIntoColumns(field, sets, vectors, sums);
            }
        }
        ScalarKernel.timesFromLeft(m, columns, weights, sums);
    }

    private static void emptyIntoColumns(Field field, long[] sets, int vectors, Sums sums) {
        int n = field.words();
        boolean narrow = field.bytes() == Integer.BYTES;
        for (int vector = 0, column = 0, entryWord = 0; vector < vectors; vector++) {
            for (int lane = 0; lane < LANES; lane++) {
                int at = vector * n * SET + lane;
                if (narrow) {
                    addHalf(sets, at, sums, column++);
                    addHalf(sets, at + 3 * LANES, sums, column++);
                    continue;
                }
                for (int word = 0; word < n; word++) {
                    addBothHalves(sets, at + word * SET, sums, column, entryWord + word);
                }
                if (++entryWord == n) {
                    entryWord = 0;
                    column++;
                }
            }
        }
        Arrays.fill(sets, 0);
    }

    @Override
    public void times(PackedMatrix m, Vector weights, Sums sums) {
        int columns = wholeVectors(m);
        if (m.field().bytes() == Integer.BYTES) {
            narrowTimes(m, columns / 2, weights.words(), sums);
        } else {
            wideTimes(m, columns, weights.words(), sums);
        }
        ScalarKernel.times(m, columns, weights, sums);
    }

    /** A lane's halves are two elements with two weights, so each half takes a pass of its own. */
    private static void narrowTimes(PackedMatrix m, int pairs, long[] weights, Sums sums) {
        long[] set = new long[SET];
        long[] spread = new long[pairs];
        for (int half = 0; half < 2; half++) {
            for (int pair = 0; pair < pairs; pair++) {
                spread[pair] = weights[2 * pair + half];
            }
            for (int i = 0; i < m.rows(); i++) {
                for (int at = 0; at < pairs; at += PRODUCTS_PER_ACCUMULATOR * LANES) {
                    alongRow(m.bytes(), m.offset(i, 0), spread, at, LANES, pairs, set);
                    for (int lane = 0; lane < LANES; lane++) {
                        addHalf(set, 3 * half * LANES + lane, sums, i);
                    }
                }
            }
        }
    }

    /** A pass takes every nth vector of the row, so that a lane always meets the same word of an entry. */
    private static void wideTimes(PackedMatrix m, int columns, long[] weights, Sums sums) {
        int n = m.field().words();
        int end = columns * n;
        long[] set = new long[SET];
        for (int word = 0; word < n; word++) {
            long[] spread = n == 1 ? weights : spread(weights, word, n, end);
            for (int i = 0; i < m.rows(); i++) {
                for (int run = 0; run < end; run += PRODUCTS_PER_ACCUMULATOR * LANES * n) {
                    for (int pass = 0, entryWord = 0; pass < n; pass++) {
                        alongRow(m.bytes(), m.offset(i, 0), spread, run + pass * LANES, n * LANES, end, set);
                        for (int lane = 0; lane < LANES; lane++) {
                            addBothHalves(set, lane, sums, i, entryWord + word);
                            entryWord = entryWord + 1 == n ? 0 : entryWord + 1;
                        }
                    }
                }
            }
        }
    }

    /** One word of each weight, repeated beside each of the n words of its entry. */
    private static long[] spread(long[] weights, int word, int n, int size) {
        long[] spread = new long[size];
        for (int at = 0; at < size; at += n) {
            Arrays.fill(spread, at, at + n, weights[at + word]);
        }
        return spread;
    }

    /**
     * The columns that the vector loops take, leaving the rest to the scalar kernel. They take none from the heap,
     * because loops that have met both kinds of memory are compiled to be slower on both.
     */
    private static int wholeVectors(PackedMatrix m) {
        int group = m.field().bytes() == Integer.BYTES ? 2 * LANES : LANES;
        return m.bytes().isNative() ? m.cols() - m.cols() % group : 0;
    }

    private static void addHalf(long[] sets, int at, Sums sums, int sum) {
        sums.add(sum, 0, 0, sets[at]);
        sums.add(sum, 0, LIMB_BITS, sets[at + LANES]);
    }

    private static void addBothHalves(long[] sets, int at, Sums sums, int sum, int word) {
        sums.add(sum, word, 0, sets[at]);
        sums.add(sum, word, LIMB_BITS, sets[at + LANES]);
        sums.add(sum, word, 2 * LIMB_BITS, sets[at + 2 * LANES]);
        sums.add(sum, word, 32, sets[at + 3 * LANES]);
        sums.add(sum, word, 32 + LIMB_BITS, sets[at + 4 * LANES]);
        sums.add(sum, word, 32 + 2 * LIMB_BITS, sets[at + 5 * LANES]);
    }

    /** Adds one vector from each of {@code count} rows, times that row's weight, to a set of accumulators. */
    private static void downRows(
            MemorySegment data,
            long offset,
            long stride,
            int count,
            long[] weights,
            int first,
            int step,
            long[] sets,
            int set) {
        var low0 = LongVector.fromArray(SPECIES, sets, set);
        var low1 = LongVector.fromArray(SPECIES, sets, set + LANES);
        var low2 = LongVector.fromArray(SPECIES, sets, set + 2 * LANES);
        var high0 = LongVector.fromArray(SPECIES, sets, set + 3 * LANES);
        var high1 = LongVector.fromArray(SPECIES, sets, set + 4 * LANES);
        var high2 = LongVector.fromArray(SPECIES, sets, set + 5 * LANES);
        long at = offset;
        for (int i = 0, w = first; i < count; i++, at += stride, w += step) {
            var entries = LongVector.fromMemorySegment(SPECIES, data, at, LITTLE_ENDIAN);
            var weight = LongVector.broadcast(SPECIES, weights[w]);
            var low = entries.and(HALF);
            var high = entries.lanewise(LSHR, 32);
            var limb0 = weight.and(LIMB);
            var limb1 = weight.lanewise(LSHR, LIMB_BITS).and(LIMB);
            var limb2 = weight.lanewise(LSHR, 2 * LIMB_BITS);
            low0 = low0.add(low.mul(limb0));
            low1 = low1.add(low.mul(limb1));
            low2 = low2.add(low.mul(limb2));
            high0 = high0.add(high.mul(limb0));
            high1 = high1.add(high.mul(limb1));
            high2 = high2.add(high.mul(limb2));
        }
        low0.intoArray(sets, set);
        low1.intoArray(sets, set + LANES);
        low2.intoArray(sets, set + 2 * LANES);
        high0.intoArray(sets, set + 3 * LANES);
        high1.intoArray(sets, set + 4 * LANES);
        high2.intoArray(sets, set + 5 * LANES);
    }

    /** Fills a set of accumulators from a row: up to 1,024 vectors, {@code step} words apart, times their weights. */
    private static void alongRow(
            MemorySegment data, long row, long[] weights, int first, int step, int end, long[] set) {
        var low0 = LongVector.zero(SPECIES);
        var low1 = low0;
        var low2 = low0;
        var high0 = low0;
        var high1 = low0;
        var high2 = low0;
        int count = Math.min(PRODUCTS_PER_ACCUMULATOR, Math.ceilDiv(end - first, step));
        for (int i = 0, w = first; i < count; i++, w += step) {
            var entries = LongVector.fromMemorySegment(SPECIES, data, row + (long) w * Long.BYTES, LITTLE_ENDIAN);
            var weight = LongVector.fromArray(SPECIES, weights, w);
            var low = entries.and(HALF);
            var high = entries.lanewise(LSHR, 32);
            var limb0 = weight.and(LIMB);
            var limb1 = weight.lanewise(LSHR, LIMB_BITS).and(LIMB);
            var limb2 = weight.lanewise(LSHR, 2 * LIMB_BITS);
            low0 = low0.add(low.mul(limb0));
            low1 = low1.add(low.mul(limb1));
            low2 = low2.add(low.mul(limb2));
            high0 = high0.add(high.mul(limb0));
            high1 = high1.add(high.mul(limb1));
            high2 = high2.add(high.mul(limb2));
        }
        low0.intoArray(set, 0);
        low1.intoArray(set, LANES);
        low2.intoArray(set, 2 * LANES);
        high0.intoArray(set, 3 * LANES);
        high1.intoArray(set, 4 * LANES);
        high2.intoArray(set, 5 * LANES);
    }

    @Override
    public String describe() {
        return "vector, " + SPECIES.vectorBitSize() + " bits";
    }
}
