package io.infocommit.internal.field;

import java.math.BigInteger;

/**
 * Arithmetic modulo q on numbers of n unsigned 64-bit words, lowest first, each named by an array and an index.
 * With W = 2^(64n), {@link #multiply} gives a·b/W. Only multipliers are kept times W, so data is never converted.
 */
final class Montgomery {
    private final int n;
    private final long[] q;
    /** 1/q modulo 2⁶⁴. */
    private final long inverse;
    /** W, W² and W³ modulo q, one after another. */
    private final long[] powersOfW;

    Montgomery(BigInteger modulus) {
        n = Math.ceilDiv(modulus.bitLength(), Long.SIZE);
        q = split(modulus, n);
        long newton = q[0]; // Right to 3 bits, and each step doubles that.
        for (int i = 0; i < 5; i++) {
            newton *= 2 - q[0] * newton;
        }
        inverse = newton;
        powersOfW = new long[3 * n];
        for (int i = 0; i < 3; i++) {
            BigInteger power = BigInteger.ONE.shiftLeft(Long.SIZE * n * (i + 1)).mod(modulus);
            System.arraycopy(split(power, n), 0, powersOfW, i * n, n);
        }
    }

    static long[] split(BigInteger value, int words) {
        long[] split = new long[words];
        for (int i = 0; i < words; i++) {
            split[i] = value.shiftRight(Long.SIZE * i).longValue();
        }
        return split;
    }

    int words() {
        return n;
    }

    /** x·W: multiplying by this multiplies by x. */
    long[] multiplier(Element x) {
        long[] multiplier = new long[n];
        multiply(x.words(), 0, powersOfW, n, multiplier, 0);
        return multiplier;
    }

    /** The first of the elements {@code from} to {@code to} that is q or more, or else {@code to}. */
    int firstUnreduced(long[] elements, int from, int to) {
        if (n == 1) {
            long modulus = q[0];
            for (int i = from; i < to; i++) {
                if (Long.compareUnsigned(elements[i], modulus) >= 0) {
                    return i;
                }
            }
            return to;
        }
        int i = from;
        while (i < to && isReduced(elements, i * n)) {
            i++;
        }
        return i;
    }

    private boolean isReduced(long[] a, int at) {
        for (int i = n - 1; i >= 0; i--) {
            if (a[at + i] != q[i]) {
                return Long.compareUnsigned(a[at + i], q[i]) < 0;
            }
        }
        return false;
    }

    /** out = a + b, for a and b below q. The output may be either input. */
    void add(long[] a, int aAt, long[] b, int bAt, long[] out, int at) {
        if (n == 1) {
            out[at] = add(a[aAt], b[bAt]);
        } else if (addWords(a, aAt, b, bAt, out, at) != 0 || !isReduced(out, at)) {
            subtractWords(out, at, q, 0, out, at);
        }
    }

    /** out = a − b, for a and b below q. The output may be either input. */
    void subtract(long[] a, int aAt, long[] b, int bAt, long[] out, int at) {
        if (n == 1) {
            out[at] = subtract(a[aAt], b[bAt]);
        } else if (subtractWords(a, aAt, b, bAt, out, at) != 0) {
            addWords(out, at, q, 0, out, at);
        }
    }

    /** out = a·b/W, for any a and for b below q. The output must be neither input. */
    void multiply(long[] a, int aAt, long[] b, int bAt, long[] out, int at) {
        if (n == 1) {
            out[at] = multiply(a[aAt], b[bAt]);
        } else {
            multiplyWords(a, aAt, b, bAt, out, at);
        }
    }

    /** out = t modulo q, for t of 3n words, which this overwrites: t₀·W/W + t₁·W²/W + t₂·W³/W. */
    void reduce(long[] t, long[] out, int at) {
        if (n == 1) {
            out[at] =
                    add(add(multiply(t[0], powersOfW[0]), multiply(t[1], powersOfW[1])), multiply(t[2], powersOfW[2]));
            return;
        }
        multiplyWords(t, 0, powersOfW, 0, out, at);
        for (int part = n; part < 3 * n; part += n) {
            multiplyWords(t, part, powersOfW, part, t, 0);
            add(out, at, t, 0, out, at);
        }
    }

    /**
     * In each block of 2·half elements, each pair (a, b) that lies {@code half} apart becomes a ± b·t/W, where t is that
     * block's twiddle. One loop takes all the blocks, since they may be very short. Half is a power of two.
     */
    void butterflies(long[] elements, int half, long[] twiddles) {
        int shift = Integer.numberOfTrailingZeros(half);
        int pairs = elements.length / n / 2;
        if (n == 1) {
            for (int pair = 0; pair < pairs; pair++) {
                int i = pair + (pair & -half);
                long a = elements[i];
                long product = multiply(elements[i + half], twiddles[pair >> shift]);
                elements[i] = add(a, product);
                elements[i + half] = subtract(a, product);
            }
            return;
        }
        long[] product = new long[n];
        for (int pair = 0; pair < pairs; pair++) {
            int at = (pair + (pair & -half)) * n;
            multiplyWords(elements, at + half * n, twiddles, (pair >> shift) * n, product, 0);
            subtract(elements, at, product, 0, elements, at + half * n);
            add(elements, at, product, 0, elements, at);
        }
    }

    private long add(long a, long b) {
        return subtract(a, q[0] - b);
    }

    private long subtract(long a, long b) {
        long difference = a - b;
        return difference + (q[0] & -borrow(a, b, difference));
    }

    /** a·b and m·q agree in their low words, and both high words are below q. */
    private long multiply(long a, long b) {
        long m = a * b * inverse;
        return subtract(Math.unsignedMultiplyHigh(a, b), Math.unsignedMultiplyHigh(m, q[0]));
    }

    /** Each round makes out = (out + aᵢ·b + m·q)/2⁶⁴, which stays below 2q: n words and the bit {@code top}. */
    private void multiplyWords(long[] a, int aAt, long[] b, int bAt, long[] out, int at) {
        for (int j = 0; j < n; j++) {
            out[at + j] = 0;
        }
        long top = 0;
        for (int i = 0; i < n; i++) {
            long word = a[aAt + i];
            long m = -(out[at] + word * b[bAt]) * inverse;
            long productCarry = 0;
            long modulusCarry = 0;
            for (int j = 0; j < n; j++) {
                long first = out[at + j] + word * b[bAt + j] + productCarry;
                productCarry = highWord(word, b[bAt + j], out[at + j], productCarry);
                long second = first + m * q[j] + modulusCarry;
                modulusCarry = highWord(m, q[j], first, modulusCarry);
                if (j > 0) {
                    out[at + j - 1] = second;
                }
            }
            long last = productCarry + modulusCarry + top;
            top = carry(productCarry, modulusCarry, last);
            out[at + n - 1] = last;
        }
        if (top != 0 || !isReduced(out, at)) {
            subtractWords(out, at, q, 0, out, at);
        }
    }

    /** The high word of a·b + c + d, which always fits in two. */
    private static long highWord(long a, long b, long c, long d) {
        long low = a * b;
        return Math.unsignedMultiplyHigh(a, b) + carry(low, c, low + c) + carry(low + c, d, low + c + d);
    }

    private long addWords(long[] a, int aAt, long[] b, int bAt, long[] out, int at) {
        long carry = 0;
        for (int i = 0; i < n; i++) {
            long sum = a[aAt + i] + b[bAt + i] + carry;
            carry = carry(a[aAt + i], b[bAt + i], sum);
            out[at + i] = sum;
        }
        return carry;
    }

    private long subtractWords(long[] a, int aAt, long[] b, int bAt, long[] out, int at) {
        long borrow = 0;
        for (int i = 0; i < n; i++) {
            long difference = a[aAt + i] - b[bAt + i] - borrow;
            borrow = borrow(a[aAt + i], b[bAt + i], difference);
            out[at + i] = difference;
        }
        return borrow;
    }

    /** The bit carried out of {@code sum}, which is a + b or one more. */
    private static long carry(long a, long b, long sum) {
        return ((a & b) | ((a | b) & ~sum)) >>> 63;
    }

    /** The bit borrowed by {@code difference}, which is a − b or one less. */
    private static long borrow(long a, long b, long difference) {
        return ((~a & b) | ((~a | b) & difference)) >>> 63;
    }
}
