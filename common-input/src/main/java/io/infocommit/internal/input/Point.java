package io.infocommit.internal.input;

import io.infocommit.internal.input.number.Numeral;
import java.math.BigDecimal;

/** A number to ask at, with the text that it came as. */
public record Point(String typed, BigDecimal value) {
    /** Programs start to shorten numbers at a million, as C's %g does. */
    private static final BigDecimal SHORTENED_FROM = BigDecimal.valueOf(1_000_000);

    /** Reads decimal or {@code 0x} hex, with any sign and decimals. Whether a polynomial takes it is decided later. */
    public static Point parse(String typed) {
        var number = Numeral.alone("The point ", typed);
        var value = number.value();
        boolean isLarge = value.abs().compareTo(SHORTENED_FROM) >= 0;
        return of(number, !isLarge || value.stripTrailingZeros().scale() > 0);
    }

    /** Without {@code decimals}, it is a whole number that no rounding has touched. */
    static Point of(Numeral number, boolean decimals) {
        var point = new Point(number.typed().strip(), number.value());
        if (!decimals) {
            number.requireWhole();
        }
        return point;
    }
}
