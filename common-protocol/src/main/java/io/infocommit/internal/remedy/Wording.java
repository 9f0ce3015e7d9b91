package io.infocommit.internal.remedy;

import io.infocommit.internal.base.Fix;
import java.util.List;
import java.util.Locale;
import java.util.ResourceBundle;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One front end's words for each {@link Remedy} and {@link Setting}, from its file {@code remedies.properties}. */
public final class Wording {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\d)}");

    private final Class<?> frontEnd;

    /** The file lies beside {@code frontEnd}, and is read only once something has failed. */
    public Wording(Class<?> frontEnd) {
        this.frontEnd = frontEnd;
    }

    /** The cause, and then each fix as an alternative. One that this front end has no words for is left out. */
    public String explain(String cause, List<Fix> fixes) {
        var words = ResourceBundle.getBundle(
                frontEnd.getPackageName() + ".remedies", Locale.ROOT, frontEnd.getClassLoader());
        var text = new StringBuilder(cause);
        for (Fix fix : fixes) {
            if (words.containsKey(fix.remedy())) {
                String advice = PLACEHOLDER
                        .matcher(words.getString(fix.remedy()))
                        .replaceAll(
                                match -> Matcher.quoteReplacement(value(words, fix, Integer.parseInt(match.group(1)))));
                boolean first = text.length() == cause.length();
                text.append(
                        first ? " " + advice : " Or " + Character.toLowerCase(advice.charAt(0)) + advice.substring(1));
            }
        }
        return text.toString();
    }

    /** A peer may have sent too few values. */
    private static String value(ResourceBundle words, Fix fix, int index) {
        String value = index < fix.values().size() ? fix.values().get(index) : "?";
        return value.startsWith("$") && words.containsKey(value) ? words.getString(value) : value;
    }
}
