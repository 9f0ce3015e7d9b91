package io.infocommit.internal.input;

import io.infocommit.internal.base.Printable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Notices the mark that a spreadsheet leaves on long integers: fifteen digits are kept, and the rest become zeros. */
final class SpreadsheetDigits {
    private static final int KEPT = 15;

    /** With two or more digits lost, chance is an unlikely cause. */
    private static final long LONG_NUMBER = 10_000_000_000_000_000L;

    /** A number with fewer digits than this before its zeros is simply round. */
    private static final int ROUND = 12;

    private boolean cleared;
    private @Nullable String suspect;

    void see(Numeral number) {
        if (cleared || (number.isWord() && Long.compareUnsigned(number.magnitude(), LONG_NUMBER) < 0)) {
            return;
        }
        int digits = number.value().stripTrailingZeros().precision();
        cleared = digits > KEPT;
        if (digits >= ROUND && suspect == null) {
            suspect = number.typed();
        }
    }

    Optional<String> warning() {
        return Optional.ofNullable(cleared ? null : suspect)
                .map(typed ->
                        "Warning: every long number, such as " + Printable.quoted(typed) + ", has only zeros after its"
                                + " 15th digit. A spreadsheet may have rounded them: keep such numbers in Text cells.");
    }
}
