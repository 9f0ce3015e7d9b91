package io.infocommit.internal.field;

import java.lang.foreign.MemorySegment;
import java.math.BigInteger;

/**
 * The inverse number-theoretic transform, in place on packed elements, with a few chunks of them on the heap.
 *
 * <p>Read the values as a polynomial V. Coefficient j is V(ω⁻ʲ)/n. Each level splits a block that holds V modulo
 * X²ʰ − t² into halves that hold it modulo Xʰ − t and Xʰ + t, so a block needs one twiddle t. Block b's is ω⁻¹ to the
 * power of b with its bits reversed, and the results come out in that order too.
 */
public final class Ntt {
    private static final int CHUNK = 1 << 12;

    private final Field field;
    private final Montgomery arithmetic;
    private final MemorySegment values;
    private final long n;
    private final int levels;
    private final int chunk;
    private final int words;
    /** The multiplier that takes block b's twiddle to the next block's, by the number of ones that end b. */
    private final long[][] steps;
    /** Each level's twiddle, as a multiplier. A level meets its blocks in order. */
    private final long[][] twiddles;

    private final long[] product;

    private Ntt(Field field, MemorySegment values) {
        this.field = field;
        this.arithmetic = field.arithmetic();
        this.values = values;
        this.n = field.count(values);
        this.levels = Long.numberOfTrailingZeros(n);
        this.chunk = (int) Math.min(n, CHUNK);
        this.words = field.words();
        this.product = new long[words];
        Element inverseRoot = root(field, n).inverse();
        this.steps = new long[levels][];
        this.twiddles = new long[levels][];
        for (int i = 0; i < levels; i++) {
            // Adding 1 to b clears i ones and sets a bit, which adds 3·n/2^(i+2) − n/2 to the reversed number.
            steps[i] = arithmetic.multiplier(inverseRoot.pow(3 * (n >> (i + 2)) + n / 2));
            twiddles[i] = arithmetic.multiplier(field.one());
        }
    }

    /** ω = g^((q−1)/n) for the least non-residue g. Its order is n, which must be a power of two that divides q − 1. */
    public static Element root(Field field, long n) {
        BigInteger order = field.modulus().subtract(BigInteger.ONE);
        if (n <= 0 || Long.bitCount(n) != 1 || Long.numberOfTrailingZeros(n) > order.getLowestSetBit()) {
            throw new BadInputException("The field " + field + " has no transform of length " + n
                    + ", which must be a power of two that divides q - 1. Try --field goldilocks.");
        }
        Element g = field.element(2);
        while (g.pow(order.shiftRight(1)).equals(field.one())) {
            g = g.plus(field.one());
        }
        return g.pow(order.divide(BigInteger.valueOf(n)));
    }

    /** Turns f(ω⁰), f(ω¹), … into f's coefficients, a₀ first. Values that are refused are left as they were. */
    public static void interpolate(Field field, MemorySegment values) {
        var ntt = new Ntt(field, values);
        field.check(values);
        int level = 0;
        for (; ntt.n >> level > ntt.chunk; level++) {
            ntt.splitLongBlocks(level);
        }
        ntt.finishEachChunk(level);
        ntt.reverseOrder();
    }

    private void splitLongBlocks(int level) {
        long half = n >> (level + 1);
        long[] pair = new long[2 * chunk * words];
        for (long block = 0; block < 1L << level; block++) {
            for (long at = 2 * half * block; at < 2 * half * block + half; at += chunk) {
                Packing.read(field, values, at, pair, 0, chunk);
                Packing.read(field, values, at + half, pair, chunk, chunk);
                arithmetic.butterflies(pair, 0, chunk, twiddles[level], product);
                Packing.write(field, pair, 0, values, at, chunk);
                Packing.write(field, pair, chunk, values, at + half, chunk);
            }
            advance(level, block);
        }
    }

    private void finishEachChunk(int firstLevel) {
        Element scale = field.element(n).inverse();
        long[] elements = new long[chunk * words];
        for (long at = 0; at < n; at += chunk) {
            Packing.read(field, values, at, elements, 0, chunk);
            for (int level = firstLevel; level < levels; level++) {
                int size = (int) (n >> level);
                for (int first = 0; first < chunk; first += size) {
                    arithmetic.butterflies(elements, first, size / 2, twiddles[level], product);
                    advance(level, (at + first) >> (levels - level));
                }
            }
            Packing.write(field, new Vector(field, elements).times(scale).words(), 0, values, at, chunk);
        }
    }

    private void advance(int level, long block) {
        arithmetic.multiply(twiddles[level], 0, steps[Long.numberOfTrailingZeros(~block)], 0, product, 0);
        for (int i = 0; i < words; i++) {
            twiddles[level][i] = product[i];
        }
    }

    /** Swaps each element with the one at its index reversed, in squares that touch few pages at a time. */
    private void reverseOrder() {
        int edge = Math.min(levels / 2, 5);
        int ends = 1 << edge;
        for (long middle = 0; middle < n >> (2 * edge); middle++) {
            for (long top = 0; top < ends; top++) {
                for (long bottom = 0; bottom < ends; bottom++) {
                    long i = (top << (levels - edge)) | (middle << edge) | bottom;
                    long j = Long.reverse(i) >>> (Long.SIZE - levels);
                    if (i < j) {
                        swap(i * field.bytes(), j * field.bytes());
                    }
                }
            }
        }
    }

    private void swap(long first, long second) {
        for (int at = 0; at < field.bytes(); at += Integer.BYTES) {
            int kept = values.get(Packing.INT, first + at);
            values.set(Packing.INT, first + at, values.get(Packing.INT, second + at));
            values.set(Packing.INT, second + at, kept);
        }
    }
}
