package io.infocommit.internal.input.number;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The less common ways to write a number, and what is wrong with text that is none of them. */
public final class NumberSyntax {
    private static final Pattern PLAIN = Pattern.compile("-?(0x[0-9a-f]+|\\d+(\\.\\d*)?(e[-+]?\\d{1,3})?)");
    private static final Pattern UNDERSCORE = Pattern.compile("(?<=[0-9a-f])_(?=[0-9a-f])");
    private static final Pattern LEADING_POINT = Pattern.compile("^(-?)\\.(?=\\d)");
    private static final Pattern COMMA_GROUPS = groups(',', '.');
    private static final Pattern POINT_GROUPS = groups('.', ',');
    private static final Pattern DECIMAL_COMMA = Pattern.compile("[^.,]*|-?\\d+,\\d+(e[-+]?\\d{1,3})?");

    private static final Pattern MISSING = Pattern.compile(
            "(?i)[-+]?(nan|inf|infinity|∞)|n/?a|n\\.a\\.|<na>|null|nil|none|missing|undefined|err(or)?|true|false|#\\S+|[-?]+");

    private record Fault(String regex, String words) {}

    private static final List<Fault> FAULTS = List.of(
            new Fault("", "is empty. Write 0 where you mean zero."),
            new Fault("(?s).*(\\.{3}|…).*", "stands for numbers that were left out. Save all, as numpy.save does."),
            new Fault(MISSING.pattern(), "is not a number. Fill in the value, with 0 where you mean zero."),
            new Fault("\\([\\d.,]+\\)?|[\\d.,]+-", "may be negative, as in accounts. Put the minus sign in front."),
            new Fault("-?\\d+ ?/ ?\\d+", "is a fraction. Scale to integers, or write decimals and give --decimals P."),
            new Fault("-?\\d[\\d.,'’\\h]*\\d", "may be read in several ways. Write no thousands separators."),
            new Fault("-?[\\d.]+e[-+]?\\d{4,}", "has an exponent that no field could hold."),
            new Fault("(?=.*\\d)[0-9a-f]+", "is not decimal. If the file is in hex, put 0x before every number."));

    private static final Pattern TERMS = Pattern.compile(
            "(?=.*(?:\\p{L}(?:\\^|\\*\\*|[²³⁴-⁹])|[1-9]0* ?\\*? ?x(?!\\w)|\\* ?\\p{L}|\\p{L} ?\\+))(?!.*\\p{L}{2})[-+−*^.{}()=\\d\\s\\p{L}⁰¹²³⁴-⁹]+");

    private NumberSyntax() {}

    /** Whether this is one or more terms of an expression, such as 5x^2. */
    public static boolean holdsTerms(String text) {
        return text.length() <= Numeral.MAX_LENGTH && TERMS.matcher(text).matches();
    }

    /** The number as {@link #PLAIN} has it. */
    static Optional<String> plain(String typed) {
        String text = UNDERSCORE.matcher(ascii(typed)).replaceAll("");
        return Optional.of(LEADING_POINT.matcher(text).replaceFirst("$10.")).filter(PLAIN.asMatchPredicate());
    }

    /** The same, where decimals follow a point and digits may be grouped: 1,234.5. */
    static Optional<String> withDecimalPoint(String typed) {
        String text = ascii(typed);
        return plain(COMMA_GROUPS.matcher(text).matches() ? text.replaceAll("[^-\\d.]", "") : typed);
    }

    /** The same, where decimals follow a comma and digits may be grouped: 1.234,5. */
    static Optional<String> withDecimalComma(String typed) {
        String text = ascii(typed);
        text = POINT_GROUPS.matcher(text).matches() ? text.replaceAll("[^-\\d,]", "") : text;
        return DECIMAL_COMMA.matcher(text).matches() ? plain(text.replace(',', '.')) : Optional.empty();
    }

    /** Whether the text is what programs write in place of a number. */
    public static boolean isMissing(String text) {
        return MISSING.matcher(text).matches();
    }

    /** Why {@code typed} is no number, and what to do, as the rest of a sentence that it starts. */
    public static String fault(String typed) {
        if (holdsTerms(typed)) {
            return "is part of an expression. Join all of its terms with + or -, as in 5*x^2 + 3*x + 7.";
        }
        String text = ascii(typed);
        var first = FAULTS.stream().filter(fault -> text.matches(fault.regex())).findFirst();
        return first.map(Fault::words)
                .orElse("is not a number. Write it in decimal or 0x hex, or remove a line that is not data.");
    }

    private static Pattern groups(char separator, char mark) {
        String groups = "([" + separator + "\u00a0\u202f\u2009'’])\\d{3}(\\1\\d{3})*+";
        return Pattern.compile("-?[1-9]\\d{0,2}" + groups + "([" + mark + "]\\d+)?");
    }

    /** Lower case, with ASCII for typographic minus signs and full-width characters, and no space or + around it. */
    public static String ascii(String typed) {
        int from = 0;
        int to = typed.length();
        while (from < to && isSpace(typed.charAt(from))) {
            from++;
        }
        while (from < to && isSpace(typed.charAt(to - 1))) {
            to--;
        }
        var text = new StringBuilder(to - from);
        for (char c : typed.substring(from, to).toCharArray()) {
            text.append(c == '−' || c == '–' ? '-' : c >= '！' && c <= '～' ? (char) (c - '！' + '!') : c);
        }
        boolean plus = text.length() > 1 && text.charAt(0) == '+' && text.charAt(1) != '-';
        return text.substring(plus ? 1 : 0).toLowerCase(Locale.ROOT);
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b';
    }
}
