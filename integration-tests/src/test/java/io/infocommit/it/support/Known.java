package io.infocommit.it.support;

import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A polynomial whose values the test works out for itself, with {@code BigInteger}. */
public record Known(BigInteger q, List<BigInteger> coefficients) {
    public static final BigInteger GOLDILOCKS = new BigInteger("18446744069414584321");

    /** 3 + 5x² − 7x³ + x⁵, which is 102 at 3 and 659 at 4. */
    public static final String MODEL = "3, 0, 5, -7, 0, 1\n";

    public static Known random(int d, long seed) {
        var random = new Random(seed);
        return new Known(
                GOLDILOCKS,
                Stream.generate(() -> new BigInteger(80, random).mod(GOLDILOCKS))
                        .limit(d)
                        .toList());
    }

    public String text() {
        return coefficients.stream().map(BigInteger::toString).collect(Collectors.joining("\n", "", "\n"));
    }

    public BigInteger at(BigInteger x) {
        return coefficients.reversed().stream()
                .reduce(BigInteger.ZERO, (sum, a) -> sum.multiply(x).add(a).mod(q));
    }

    public BigInteger at(long x) {
        return at(BigInteger.valueOf(x));
    }
}
