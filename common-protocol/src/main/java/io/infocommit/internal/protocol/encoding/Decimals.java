package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;

/** Decimal numbers as people ask them. Nothing here expands an exponent like that of 1e999999999. */
final class Decimals {
    /** 2^512 has 155 digits, so a number with more is in no field. */
    private static final int MAX_DIGITS = 155;

    private Decimals() {}

    /** n·10^shift, if that is whole and could be in a field. */
    static Optional<BigInteger> scaled(BigDecimal n, int shift) {
        if (n.signum() == 0) {
            return Optional.of(BigInteger.ZERO);
        }
        if (places(n) > shift || (long) n.precision() - n.scale() + shift > MAX_DIGITS) {
            return Optional.empty();
        }
        return Optional.of(n.movePointRight(shift).toBigIntegerExact());
    }

    /** The element that a whole number stands for, which may be negative. */
    static Element element(Field field, BigDecimal asked) {
        if (places(asked) > 0) {
            throw new BadInputException(
                    "The point " + asked + " is not a whole number, and this polynomial takes only field elements.");
        }
        return scaled(asked, 0)
                .filter(x -> x.abs().compareTo(field.modulus()) < 0)
                .map(x -> field.element(x.mod(field.modulus())))
                .orElseThrow(() -> new BadInputException("The point " + asked + " is not in the field: its size must be"
                        + " below q = " + field.modulus() + ". Reduce it modulo q first."));
    }

    static int places(BigDecimal n) {
        return n.scale() <= 0 ? 0 : Math.max(0, n.stripTrailingZeros().scale());
    }
}
