package io.infocommit.internal.input;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The less common ways to write a number, and what is wrong with text that is none of them. */
final class Spelling {
    private static final Pattern PLAIN = Pattern.compile("-?(0x[0-9a-f]+|\\d+(\\.\\d*)?(e[-+]?\\d{1,3})?)");
    private static final Pattern UNDERSCORE = Pattern.compile("(?<=[0-9a-f])_(?=[0-9a-f])");
    private static final Pattern LEADING_POINT = Pattern.compile("^(-?)\\.(?=\\d)");
    private static final String LEAD = "-?[1-9]\\d{0,2}";

    /** 1,234 has two readings. Each of the patterns after it has one. */
    private static final Pattern ONE_COMMA_GROUP = Pattern.compile(LEAD + ",\\d{3}");

    private static final Pattern SPACE_GROUPS = Pattern.compile(LEAD + "([\u00a0\u202f\u2009'’]\\d{3})++([.,]\\d+)?");
    private static final Pattern COMMA_GROUPS = Pattern.compile(LEAD + "(,\\d{3})++(\\.\\d+)?");
    private static final Pattern POINT_GROUPS = Pattern.compile(LEAD + "(\\.\\d{3})++(,\\d+)?");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("-?\\d+,\\d+(e[-+]?\\d{1,3})?");

    private static final Pattern MISSING = Pattern.compile(
            "(?i)[-+]?(nan|inf|infinity|∞)|n/?a|n\\.a\\.|<na>|null|nil|none|missing|undefined|err(or)?|true|false|#\\S+|[-?]+");

    private static final Pattern TERMS = Pattern.compile(
            "(?=.*(?:\\p{L}(?:\\^|\\*\\*|[²³⁴-⁹])|[1-9]0* ?\\*? ?x(?!\\w)|\\* ?\\p{L}|\\p{L} ?\\+))(?!.*\\p{L}{2})[-+−*^.{}()=\\d\\s\\p{L}⁰¹²³⁴-⁹]+");

    private Spelling() {}

    /** Whether this is one or more terms of an expression, such as 5x^2. */
    static boolean holdsTerms(String text) {
        return text.length() <= Numeral.MAX_LENGTH && TERMS.matcher(text).matches();
    }

    /** The number as {@link #PLAIN} has it. */
    static Optional<String> plain(String typed, boolean inCell) {
        String text = ascii(typed);
        if (PLAIN.matcher(text).matches()) {
            return Optional.of(text);
        }
        text = LEADING_POINT.matcher(UNDERSCORE.matcher(text).replaceAll("")).replaceFirst("$10.");
        return Optional.of(inCell ? ungrouped(text) : text).filter(PLAIN.asMatchPredicate());
    }

    /** Whether the text is what programs write in place of a number. */
    static boolean isMissing(String text) {
        return MISSING.matcher(text).matches();
    }

    /** Why {@code typed} is no number, and what to do, as the rest of a sentence that it starts. */
    static String fault(String typed) {
        if (holdsTerms(typed)) {
            return "is part of an expression. Join all of its terms with + or -, as in 5*x^2 + 3*x + 7.";
        }
        String text = ascii(typed);
        if (text.isEmpty()) {
            return "is empty. Write 0 where you mean zero.";
        }
        if (text.contains("...") || text.contains("…")) {
            return "stands for numbers that were left out in printing. Save them all, as numpy.save does.";
        }
        if (isMissing(text)) {
            return "is not a number. Fill in the value, with 0 where you mean zero.";
        }
        if (text.matches("\\([\\d.,]+\\)?|[\\d.,]+-")) {
            return "may be a negative number as accountants write it. Put the minus sign in front.";
        }
        if (text.matches("-?\\d+ ?/ ?\\d+")) {
            return "is a fraction. Scale the numbers to integers first, or write decimals and give --decimals P.";
        }
        if (text.matches("-?\\d[\\d.,'’\\h]*\\d")) {
            return "may be read in several ways. Write it with no thousands separator, and with a point for decimals.";
        }
        if (text.matches("-?[\\d.]+e[-+]?\\d{4,}")) {
            return "has an exponent that no field could hold.";
        }
        if (text.matches("[0-9a-f]+") && text.matches(".*\\d.*")) {
            return "is not a decimal number. If the file is in hex, put 0x before every number.";
        }
        return "is not a number. Write numbers in decimal or 0x hex, and put # before a line that is not data.";
    }

    private static String ungrouped(String text) {
        if (ONE_COMMA_GROUP.matcher(text).matches()) {
            return text;
        }
        if (COMMA_GROUPS.matcher(text).matches()) {
            return text.replace(",", "");
        }
        if (POINT_GROUPS.matcher(text).matches()) {
            return text.replace(".", "").replace(',', '.');
        }
        if (SPACE_GROUPS.matcher(text).matches()) {
            return text.replaceAll("[^-\\d.,]", "").replace(',', '.');
        }
        return DECIMAL_COMMA.matcher(text).matches() ? text.replace(',', '.') : text;
    }

    /** Lower case, with ASCII for typographic minus signs and full-width characters, and no space or + around it. */
    static String ascii(String typed) {
        int from = 0;
        int to = typed.length();
        while (from < to && isSpace(typed.charAt(from))) {
            from++;
        }
        while (from < to && isSpace(typed.charAt(to - 1))) {
            to--;
        }
        var text = new StringBuilder(to - from);
        for (int i = from; i < to; i++) {
            char c = typed.charAt(i);
            boolean fullWidth = c >= '！' && c <= '～';
            text.append(c == '−' || c == '–' ? '-' : fullWidth ? (char) (c - '！' + '!') : c);
        }
        if (text.length() > 1 && text.charAt(0) == '+' && text.charAt(1) != '-') {
            text.deleteCharAt(0);
        }
        return text.toString().toLowerCase(Locale.ROOT);
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b';
    }
}
