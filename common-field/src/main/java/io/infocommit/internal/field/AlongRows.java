package io.infocommit.internal.field;

import static io.infocommit.internal.field.VectorKernel.HALF;
import static io.infocommit.internal.field.VectorKernel.LANES;
import static io.infocommit.internal.field.VectorKernel.LIMB;
import static io.infocommit.internal.field.VectorKernel.LIMB_BITS;
import static io.infocommit.internal.field.VectorKernel.PRODUCTS_PER_ACCUMULATOR;
import static io.infocommit.internal.field.VectorKernel.SPECIES;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static jdk.incubator.vector.VectorOperators.LSHR;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import jdk.incubator.vector.LongVector;

/** The vector kernel's M·x. A lane's two halves are each multiplied by a weight's three limbs, into six accumulators. */
final class AlongRows {
    /** The longs in six accumulators. */
    private static final int SET = 6 * LANES;

    private AlongRows() {}

    /** Takes the first {@code columns} of each row. */
    static void add(PackedMatrix m, int columns, Vector weights, Sums sums) {
        if (m.field().bytes() == Integer.BYTES) {
            narrowTimes(m, columns / 2, weights.words(), sums);
        } else {
            wideTimes(m, columns, weights.words(), sums);
        }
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
}
