package io.infocommit.internal.protocol.terms;

import java.math.BigInteger;

/** Theorems 1 and 2: with r = |S|/(cols − 1), a wrong answer passes with probability at most 2/rᶜ + 1/r²ᶜ. */
public final class Soundness {
    private Soundness() {}

    /** The least whole r for which the bounds of so many keys add up to at most 2^−bits. */
    static BigInteger leastR(int c, int bits, int keys) {
        BigInteger fails = BigInteger.ONE;
        BigInteger holds = BigInteger.ONE.shiftLeft(bits / c + 2 + keys);
        while (holds.subtract(fails).compareTo(BigInteger.ONE) > 0) {
            BigInteger r = fails.add(holds).shiftRight(1);
            BigInteger power = r.pow(c);
            if (power.shiftLeft(1)
                            .add(BigInteger.ONE)
                            .multiply(BigInteger.valueOf(keys))
                            .shiftLeft(bits)
                            .compareTo(power.pow(2))
                    <= 0) {
                holds = r;
            } else {
                fails = r;
            }
        }
        return holds;
    }

    /** −log₂ of that sum: zero where it promises nothing, and infinite at cols = 1, where no wrong answer can pass. */
    public static double bits(BigInteger size, int cols, int c, int keys) {
        if (cols == 1) {
            return Double.POSITIVE_INFINITY;
        }
        double logPower = c * log2(size, cols - 1);
        double bits = Math.max(0, logPower - Math.log(keys * (2 + Math.pow(2, -logPower))) / Math.log(2));
        // Terms made for 128 bits may exceed them by less than a double can show, and must not read as 127.
        return Math.abs(bits - Math.rint(bits)) < 1e-9 ? Math.rint(bits) : bits;
    }

    static double log2(BigInteger numerator, int denominator) {
        return Math.log(numerator.doubleValue() / denominator) / Math.log(2);
    }
}
