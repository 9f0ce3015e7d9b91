package io.infocommit.internal.input.context;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.number.Numeral;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names under which programs keep a part of a polynomial outside its list of coefficients. */
public final class ModelKeys {
    /** It follows the key. The value is left out, since it may be a secret. */
    public static final String FAULT = "may change the polynomial, and is not read. Write the whole polynomial out in"
            + " powers of x, with its constant term, as in 1 + 2*x + 3*x^2.";

    private static final String POWERS = "(?i)(monomial|power|standard|canonical|polynomial|coefficient)s?( basis)?";
    private static final Pattern MEMBER = Pattern.compile(
            "(?i)\\W*+(basis|\\w++(?=\\W++\\d))[ \"]*+[=:,;\\t][\\s\"\\[]*+([^\\s;\"\\]]+?)[\\s,;\"\\]]*+");

    private ModelKeys() {}

    /** Whether the polynomial is another for being read without this key. */
    static boolean matters(String key, String value) {
        String neutral = neutralValue(key);
        return neutral != null && !canonical(value).matches(neutral);
    }

    /** A pattern for the values under this key that change nothing, if it is a known key. */
    public static @Nullable String neutralValue(String key) {
        return switch (key.toLowerCase(Locale.ROOT).replaceFirst("_$", "")) {
            case "intercept", "bias", "const", "constant", "constant_term", "offset", "shift", "center", "centre" ->
                "0";
            case "scale", "scale_factor", "denominator" -> "1";
            case "basis" -> POWERS;
            case "secret" -> "";
            default -> null;
        };
    }

    /** Gives the key and value of a line such as {@code Intercept: 1.5}. */
    static void inLine(String line, BiConsumer<String, String> member) {
        var parts = MEMBER.matcher(line);
        if (parts.matches()) {
            member.accept(parts.group(1), parts.group(2));
        }
    }

    /** One spelling for all numbers that are equal. Other text stays as it is. */
    public static String canonical(String value) {
        try {
            return Numeral.alone("", value).value().stripTrailingZeros().toPlainString();
        } catch (BadInputException notANumber) {
            return value;
        }
    }
}
