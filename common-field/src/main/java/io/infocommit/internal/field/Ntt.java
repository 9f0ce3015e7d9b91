package io.infocommit.internal.field;

import io.infocommit.internal.base.BadInputException;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * The inverse number-theoretic transform, in place on packed elements, with a few chunks of them on the heap for each core.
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
    private final int chunk;
    private final int words;
    private final Element inverseRoot;

    private Ntt(Field field, MemorySegment values) {
        this.field = field;
        this.arithmetic = field.arithmetic();
        this.values = values;
        this.n = field.count(values);
        this.chunk = (int) Math.min(n, CHUNK);
        this.words = field.words();
        this.inverseRoot = root(field, n).inverse();
    }

    /** ω = g^((q−1)/n) for the least non-residue g. Its order is n, which must be a power of two that divides q − 1. */
    public static Element root(Field field, long n) {
        BigInteger order = field.modulus().subtract(BigInteger.ONE);
        if (n <= 0 || Long.bitCount(n) != 1 || Long.numberOfTrailingZeros(n) > order.getLowestSetBit()) {
            throw new BadInputException("The field " + field + " has no transform of length " + n
                    + ", which must be a power of two that divides q - 1.");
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
        for (long half = ntt.n / 2; half >= ntt.chunk; half /= 2) {
            ntt.splitLongBlocks(half);
        }
        ntt.finishEachChunk();
        ntt.reverseOrder();
    }

    /** So many powers of x, as multipliers, in the order of their exponents' reversed bits. */
    private long[] reversedPowers(Element x, int count) {
        Element w = Element.fromWords(field, arithmetic.multiplier(field.one()), 0);
        long[] powers = Vector.powers(x, count).times(w).words();
        long[] reordered = new long[powers.length];
        for (int i = 0; i < count; i++) {
            System.arraycopy(powers, (int) reversed(i, count) * words, reordered, i * words, words);
        }
        return reordered;
    }

    private static long reversed(long index, long count) {
        return Long.reverse(index) >>> Long.numberOfLeadingZeros(count - 1);
    }

    private long[] element(long[] elements, int i) {
        return Arrays.copyOfRange(elements, i * words, (i + 1) * words);
    }

    private void splitLongBlocks(long half) {
        long[] twiddles = reversedPowers(inverseRoot.pow(half), Math.toIntExact(n / 2 / half));
        Workers.run(values, 1, Math.toIntExact(n / 2 / chunk), part -> {
            int block = (int) ((long) part * chunk / half);
            long at = (long) part * chunk + block * half;
            long[] pair = new long[2 * chunk * words];
            Packing.read(field, values, at, pair, 0, chunk);
            Packing.read(field, values, at + half, pair, chunk, chunk);
            arithmetic.butterflies(pair, chunk, element(twiddles, block));
            Packing.write(field, pair, 0, values, at, chunk);
            Packing.write(field, pair, chunk, values, at + half, chunk);
        });
    }

    /** A chunk's results are at τ times the first chunk's points. So after X ↦ τX, it takes the first chunk's twiddles. */
    private void finishEachChunk() {
        int chunks = Math.toIntExact(n / chunk);
        long[] taus = reversedPowers(inverseRoot, chunks);
        long[] twiddles = reversedPowers(inverseRoot.pow(chunks), chunk / 2);
        long[] scale = arithmetic.multiplier(field.element(n).inverse());
        Workers.run(values, 1, chunks, part -> {
            long at = (long) part * chunk;
            long[] elements = twisted(at, scale, element(taus, part));
            for (int half = chunk / 2; half > 0; half /= 2) {
                arithmetic.butterflies(elements, half, twiddles);
            }
            Packing.write(field, elements, 0, values, at, chunk);
        });
    }

    /** The chunk at {@code at}, with its element i times scale·τⁱ. */
    private long[] twisted(long at, long[] scale, long[] tau) {
        long[] elements = new long[chunk * words];
        Packing.read(field, values, at, elements, 0, chunk);
        long[] factors = Arrays.copyOf(scale, (chunk + 1) * words);
        long[] twisted = new long[chunk * words];
        for (int i = 0; i < elements.length; i += words) {
            arithmetic.multiply(elements, i, factors, i, twisted, i);
            arithmetic.multiply(factors, i, tau, 0, factors, i + words);
        }
        return twisted;
    }

    /** Swaps each element with the one at its index reversed, in squares that touch few pages at a time. */
    private void reverseOrder() {
        int levels = Long.numberOfTrailingZeros(n);
        int edge = Math.min(levels / 2, 5);
        int ends = 1 << edge;
        Workers.run(values, 1, Math.toIntExact(n >> (2 * edge)), middle -> {
            for (long top = 0; top < ends; top++) {
                for (long bottom = 0; bottom < ends; bottom++) {
                    long i = (top << (levels - edge)) | ((long) middle << edge) | bottom;
                    long j = reversed(i, n);
                    if (i < j) {
                        swap(i * field.bytes(), j * field.bytes());
                    }
                }
            }
        });
    }

    private void swap(long first, long second) {
        for (int at = 0; at < field.bytes(); at += Integer.BYTES) {
            int kept = values.get(Packing.INT, first + at);
            values.set(Packing.INT, first + at, values.get(Packing.INT, second + at));
            values.set(Packing.INT, second + at, kept);
        }
    }
}
