package io.infocommit.internal.input;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Tells people what rounding has cost them. */
final class Rounding {
    private static final MathContext UPWARDS = new MathContext(3, RoundingMode.UP);

    private Rounding() {}

    static String describe(int decimals, BigDecimal worstError, String what) {
        String effect = worstError.signum() == 0
                ? "nothing changed."
                : "the worst error in " + what + " is at most " + shortly(worstError) + ".";
        return "Rounded to " + decimals + " decimals: " + effect;
    }

    private static String shortly(BigDecimal error) {
        var rounded = error.round(UPWARDS).stripTrailingZeros();
        return Math.abs(rounded.scale()) < 10 ? rounded.toPlainString() : rounded.toString();
    }
}
