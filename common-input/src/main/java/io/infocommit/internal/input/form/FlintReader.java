package io.infocommit.internal.input.form;

import io.infocommit.internal.input.context.Order;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.source.TextCursor;
import java.math.BigInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What FLINT prints: the length, the modulus if there is one, two spaces, then the coefficients from a₀. */
public final class FlintReader {
    /**
     * Single spaces must follow, since numbers in aligned columns also have two spaces here and there. Web pages and
     * shells turn the two spaces into one, which is in doubt only after a modulus of three digits or more.
     */
    private static final Pattern HEAD = Pattern.compile(
            "(\\d{1,10}+)(?: (\\d{1,155}+))?(  |(?<=\\d{3}) )(?=-?\\d(?![^\\r\\n]*?(?:  \\S|[^-\\d \\r\\n])))");

    /** With fewer coefficients and no modulus, a list with a stray space could pass for FLINT's by chance. */
    private static final int CONVINCING = 5;

    private FlintReader() {}

    /** Gives false if the text is a plain list or a table after all. The cursor does not move. */
    public static boolean starts(TextCursor text, ReadContext context) {
        if (context.options().column().isPresent() || context.options().header().orElse(false) || !text.sees(HEAD)) {
            return false;
        }
        var ahead = context.preview().skipToLine(text.line());
        ahead.skipBlanks();
        var head = ahead.take(HEAD).orElseThrow();
        long length = Long.parseLong(head.group(1));
        String modulus = head.group(2);
        long found = countWords(ahead);
        boolean alone = ahead.skipBlanks() == TextCursor.END;
        boolean intact = head.group(3).length() == 2;
        boolean whole = found == length && alone;
        boolean fits = intact && whole && (modulus != null || length >= CONVINCING);
        boolean prime = modulus != null && length > 0 && new BigInteger(modulus).isProbablePrime(Long.SIZE);
        if (!fits && (intact ? prime || whole || (alone && found >= CONVINCING && found < length) : prime && whole)) {
            throw text.refuseRest("may be FLINT's form, with a length and then " + found
                    + " coefficients, or a list. Write just the coefficients, with commas between them.");
        }
        return fits;
    }

    public static void read(TextCursor text, ReadContext context) {
        context.findings().foundPolynomial("FLINT's polynomial");
        context.findings().foundOrder(Order.LOW_FIRST);
        var modulus = text.take(HEAD).map(head -> head.group(2));
        modulus.ifPresent(q -> context.findings().foundField(q, text.line()));
        new ListReader(text, context, Stream.empty()).read(TextCursor.END);
    }

    private static long countWords(TextCursor text) {
        long count = 0;
        int previous = ' ';
        for (int c = text.peek(); c != TextCursor.END && !TextCursor.isLineEnd(c); previous = c, c = text.peek()) {
            count += previous == ' ' && c != ' ' ? 1 : 0;
            text.moveTo(text.at() + 1);
        }
        return count;
    }
}
