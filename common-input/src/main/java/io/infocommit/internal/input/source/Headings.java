package io.infocommit.internal.input.source;

import io.infocommit.internal.base.Printable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Quotes headings, labels and comments without their numbers, since a row of data can be taken for any of them. */
public final class Headings {
    /** What has digits, but is no number: {@code x2}, {@code ^2}, and R's and NumPy's {@code poly(x, 2)1} and {@code power(x, 2)}. */
    private static final String NAME =
            "(?:poly|power)\\(\\p{L}[\\w.]*+, ?\\d\\d?(?:, [^()\\d]*+)?\\)\\d{0,2}+(?![\\w.])"
                    + "|(?:\\^|\\*\\*) ?\\d{1,2}+(?![\\w.])|[\\p{L}_][\\p{L}_\\p{Nd}]*+";

    /** Hex with no 0x, which may start with a letter. */
    private static final String HEX = "(?:(?=[a-fA-F]*+\\d)\\p{XDigit}{5,}+|\\p{XDigit}{8,}+)(?![\\p{L}_]|[.,]\\d)";

    private static final Pattern WORD =
            Pattern.compile(HEX + "|(?<name>" + NAME + ")|[-+−]?\\.?\\p{Nd}(?:[\\p{L}\\p{Nd}_]|[-+.,'’](?=\\p{Nd}))*+");

    /** More than a quotation shows. */
    private static final int LONGEST = 200;

    private Headings() {}

    /** {@code text} in quotes, with an ellipsis for each number. */
    public static String quoted(String text) {
        String start = text.substring(0, Math.min(text.length(), LONGEST));
        return Printable.quoted(WORD.matcher(start)
                .replaceAll(word -> word.group("name") == null ? "…" : Matcher.quoteReplacement(word.group())));
    }

    public static boolean hasNumber(String text) {
        return !quoted(text).equals(Printable.quoted(text));
    }
}
