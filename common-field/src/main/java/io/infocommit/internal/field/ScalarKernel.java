package io.infocommit.internal.field;

import java.lang.foreign.MemorySegment;
import java.util.List;

/** The reference and the fallback: one 128-bit product for each pair of words. */
final class ScalarKernel implements Kernel {
    /** Columns are summed this many rows at a time, so that the next column finds those rows in the cache. */
    private static final int ROWS_AT_A_TIME = 256;

    @Override
    public void times(PackedMatrix m, Vector weights, Sums sums) {
        times(m, 0, weights, sums);
    }

    @Override
    public FromLeft fromLeft(Matrix ys) {
        return (stack, layers, sums) -> timesFromLeft(stack, layers, 0, ys, sums);
    }

    /** Leaves out the columns before {@code firstColumn}. */
    static void times(PackedMatrix m, int firstColumn, Vector weights, Sums sums) {
        for (int i = 0; i < m.rows() && firstColumn < m.cols(); i++) {
            dot(m, m.offset(i, firstColumn), m.field().bytes(), weights, firstColumn, m.cols(), sums, i);
        }
    }

    /** Leaves out the columns before {@code firstColumn}. */
    static void timesFromLeft(PackedMatrix stack, int layers, int firstColumn, Matrix ys, List<Sums> sums) {
        int rows = stack.rows() / layers;
        for (int layer = 0; layer < layers && firstColumn < stack.cols(); layer++) {
            for (int i = 0; i < rows; i += ROWS_AT_A_TIME) {
                int end = Math.min(rows, i + ROWS_AT_A_TIME);
                for (int j = firstColumn; j < stack.cols(); j++) {
                    long offset = stack.offset(layer * rows + i, j);
                    for (int p = 0; p < ys.height(); p++) {
                        dot(stack, offset, stack.stride(), ys.row(p), i, end, sums.get(p), layer * stack.cols() + j);
                    }
                }
            }
        }
    }

    /** Adds the weights {@code from} to {@code to}, times as many elements that lie {@code stride} bytes apart. */
    private static void dot(
            PackedMatrix m, long offset, long stride, Vector weights, int from, int to, Sums sums, int sum) {
        if (m.field().bytes() == Integer.BYTES) {
            narrowDot(m.bytes(), offset, stride, weights.words(), from, to, sums, sum);
            return;
        }
        MemorySegment data = m.bytes();
        long[] words = weights.words();
        int n = m.field().words();
        for (int a = 0; a < n; a++) {
            for (int b = 0; b < n; b++) {
                long lows = 0;
                long lowUppers = 0;
                long highs = 0;
                long highUppers = 0;
                long at = offset + (long) a * Long.BYTES;
                for (int i = from; i < to; i++, at += stride) {
                    long entry = data.get(Packing.LONG, at);
                    long weight = words[i * n + b];
                    long low = entry * weight;
                    long high = Math.unsignedMultiplyHigh(entry, weight);
                    lows += low;
                    lowUppers += low >>> 32;
                    highs += high;
                    highUppers += high >>> 32;
                }
                sums.addWords(sum, a + b, lows, lowUppers);
                sums.addWords(sum, a + b + 1, highs, highUppers);
            }
        }
    }

    private static void narrowDot(
            MemorySegment data, long offset, long stride, long[] weights, int from, int to, Sums sums, int sum) {
        long products = 0;
        long uppers = 0;
        long at = offset;
        for (int i = from; i < to; i++, at += stride) {
            long product = Integer.toUnsignedLong(data.get(Packing.INT, at)) * weights[i];
            products += product;
            uppers += product >>> 32;
        }
        sums.addWords(sum, 0, products, uppers);
    }

    @Override
    public String describe() {
        return "scalar";
    }
}
