package io.infocommit.internal.input.meaning;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.number.Numeral;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Tells people what our rounding has cost, and refuses a spreadsheet's, which keeps 15 digits and writes zeros for the rest. */
final class Precision {
    /** With two or more digits lost, chance is an unlikely cause. */
    private static final long LONG_NUMBER = 10_000_000_000_000_000L;

    /** A number with fewer digits than this before its zeros is simply round. */
    private static final int ROUND = 12;

    private boolean cleared;
    private @Nullable String suspect;

    static String rounded(int decimals, BigDecimal worstError, String what) {
        var error = worstError.round(new MathContext(3, RoundingMode.UP)).stripTrailingZeros();
        String shortly = Math.abs(error.scale()) < 10 ? error.toPlainString() : error.toString();
        String worst = "the worst error in " + what + " is at most " + shortly + ".";
        return "Rounded to " + decimals + " decimals: " + (error.signum() == 0 ? "nothing changed." : worst);
    }

    void see(Numeral number) {
        if (!cleared && !(number.isWord() && Long.compareUnsigned(number.magnitude(), LONG_NUMBER) < 0)) {
            int digits = number.value().stripTrailingZeros().precision();
            cleared = digits > 15;
            suspect = digits >= ROUND && suspect == null ? number.where() : suspect;
        }
    }

    void requireUnrounded() {
        if (!cleared && suspect != null) {
            throw new BadInputException(
                    suspect + "this long number, like every other, has only zeros after its 15th digit. A"
                            + " spreadsheet may have rounded them: keep such numbers in Text cells. If they are exact, give --unrounded.");
        }
    }
}
