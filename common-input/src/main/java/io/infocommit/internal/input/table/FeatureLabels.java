package io.infocommit.internal.input.table;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.form.Monomial;
import io.infocommit.internal.protocol.encoding.FeaturesEncoding;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the labels that R, statsmodels and scikit-learn give to terms in several features. A colon multiplies. So does a
 * space, but only between names that are labels themselves, since names have spaces too.
 */
public final class FeatureLabels {
    private static final Pattern CONSTANT = Pattern.compile("(?i)\\(?intercept\\)?|const|_cons|1");
    private static final Pattern POWER = Pattern.compile("(.+?) *(" + Monomial.EXPONENT + ")");
    private static final Pattern IDENTIFIER = Pattern.compile("[\\p{L}_.][\\p{L}\\p{M}\\w.]*|`[^`]+`");
    private static final Pattern NUMPY_POWER = Pattern.compile("np\\.power\\((.+), *(\\d+)\\)");
    private static final Pattern RAW_POLY =
            Pattern.compile("poly\\(([^,]+), *(?:degree *= *)?\\d+, *raw *= *T(?:RUE)?\\)(\\d+)");
    private static final Pattern QUOTED = Pattern.compile("`([^`]+)`|Q\\([\"'](.+)[\"']\\)");

    /** A function of a feature. A factor's level, as in C(region)[T.West] or factor(cyl)6, is none. */
    private static final Pattern CALL =
            Pattern.compile("(?!C\\(.*\\)\\[.*]$|(?:as\\.)?factor\\(.*\\).)[\\p{L}_][\\w.]*\\(.*\\).*");

    private static final String OR_QUOTE = " If the label is one feature's name, put it in `back quotes`.";
    private static final int MOST_WORDS = 64;

    private final Set<String> names = new HashSet<>();

    /** R calls the contrasts of an ordered factor f.L, f.Q, f.C, and then f^4, which is no power. */
    private final Set<String> orderedFactors = new LinkedHashSet<>();

    /** Each feature that was cut out of a label where only a mark said so, with the first such label. */
    private final Map<String, String> cutFrom = new LinkedHashMap<>();

    private final Set<String> withOwnRow = new LinkedHashSet<>();
    private @Nullable String firstProduct;
    private @Nullable String firstPower;

    FeatureLabels(List<String> labels) {
        labels.stream()
                .filter(label -> label.contains(".L"))
                .flatMap(label -> split(label, ':').stream())
                .filter(factor -> factor.endsWith(".L"))
                .forEach(factor -> orderedFactors.add(factor.substring(0, factor.length() - 2)));
        labels.stream()
                .filter(label -> !POWER.matcher(label).matches() && !isConstant(label))
                .sorted(Comparator.comparingInt(String::length))
                .forEach(label -> {
                    if (names.size() <= FeaturesEncoding.MAX_FEATURES
                            && split(label, ':').size() == 1
                            && readings(label).isEmpty()) {
                        names.add(label);
                    }
                });
    }

    /** A name without the back quotes of R, or patsy's Q(""). */
    public static String unquoted(String name) {
        var quoted = QUOTED.matcher(name);
        return quoted.matches() ? quoted.group(quoted.group(1) == null ? 2 : 1) : name;
    }

    static boolean isConstant(String label) {
        return CONSTANT.matcher(label).matches();
    }

    /** For the summary, once all labels are read: each kind of label that has a second reading. */
    List<String> notes() {
        var notes = new ArrayList<String>();
        if (firstProduct != null) {
            notes.add("Labels such as " + quoted(firstProduct) + " were taken for products.");
        }
        if (firstPower != null) {
            notes.add("Labels such as " + quoted(firstPower) + " were taken for powers.");
        }
        cutFrom.entrySet().stream()
                .filter(cut ->
                        !withOwnRow.contains(cut.getKey()) && !cut.getKey().endsWith("]"))
                .findFirst()
                .ifPresent(cut -> notes.add("Warning: " + quoted(cut.getValue()) + " gave the feature "
                        + quoted(cut.getKey()) + ", which has no row of its own." + OR_QUOTE));
        withOwnRow.stream()
                .filter(name -> name.contains(" ")
                        && Stream.of(name.split(" ", -1))
                                .anyMatch(word -> word.matches("x\\d+")
                                        || withOwnRow.contains(word)
                                        || cutFrom.containsKey(word)))
                .findFirst()
                .ifPresent(
                        name -> notes.add(
                                "Warning: " + quoted(name)
                                        + " was taken for one feature. If it is a product, give each of its features a row, with 0 if need be."));
        withOwnRow.stream()
                .filter(name -> name.matches("(?i)total|sum"))
                .forEach(name -> notes.add("Warning: " + quoted(name)
                        + " was taken for a feature. If it adds up the other rows, remove it."));
        orderedFactors.stream()
                .findFirst()
                .ifPresent(
                        name -> notes.add(
                                "Warning: if " + quoted(name + ".L")
                                        + " is a contrast of an ordered factor, ask with its values in model.matrix, and not with 0 or 1."));
        return notes;
    }

    /** {@code refuse} takes the rest of a sentence that the label starts. */
    Monomial read(String label, Function<String, BadInputException> refuse) {
        if (isConstant(label)) {
            return Monomial.ONE;
        } else if (label.chars().anyMatch(Character::isISOControl)) {
            throw refuse.apply("has a control character in it. Remove that.");
        } else if (label.startsWith("#")) {
            throw refuse.apply("may be a comment. If so, remove the row." + OR_QUOTE);
        }
        List<List<String>> readings = names.contains(label) ? List.of() : readings(label);
        if (readings.size() > 1) {
            throw refuse.apply("is a product of features in more than one way. Rename them, with no spaces.");
        }
        firstProduct = firstProduct == null && !readings.isEmpty() ? label : firstProduct;
        var term = Monomial.ONE;
        for (String factor : readings.isEmpty() ? split(label, ':') : readings.getFirst()) {
            term = times(term, factor.strip(), refuse);
        }
        if (List.copyOf(term.powers().values()).equals(List.of(1L))) {
            withOwnRow.addAll(term.powers().keySet());
        } else if (!label.contains("I(")) {
            term.powers().keySet().forEach(name -> cutFrom.putIfAbsent(name, label));
        }
        return term;
    }

    private Monomial times(Monomial term, String factor, Function<String, BadInputException> refuse) {
        if (factor.startsWith("I(") && factor.endsWith(")")) {
            if (factor.contains(" ^ ")) {
                throw refuse.apply(
                        "is how statsmodels writes ^, which in Python is no power. Fit with **, or write it so.");
            }
            Monomial product = term;
            for (String part :
                    factor.substring(2, factor.length() - 1).replace("**", "^").split("\\*", -1)) {
                product = timesPower(product, part.strip(), true, refuse);
            }
            return product;
        }
        for (Pattern function : List.of(NUMPY_POWER, RAW_POLY)) {
            var match = function.matcher(factor);
            if (match.matches()) {
                return timesPower(term, match.group(1).strip() + "^" + match.group(2), true, refuse);
            }
        }
        return timesPower(term, factor, false, refuse);
    }

    /** Within a formula's arithmetic a name is an identifier. Elsewhere it is any text, as a factor's level may be. */
    private Monomial timesPower(
            Monomial term, String factor, boolean arithmetic, Function<String, BadInputException> refuse) {
        var power = POWER.matcher(factor);
        String name = power.matches() ? power.group(1) : factor;
        if (!arithmetic && power.matches()) {
            if (orderedFactors.contains(name)) {
                return term.times(factor, "1", refuse);
            }
            firstPower = firstPower == null ? factor : firstPower;
        }
        if (QUOTED.matcher(name).matches()) {
            name = unquoted(name);
        } else if (name.isEmpty() || name.matches("(?i)na|nan|[-+.\\d]+(e[-+]?\\d+)?")) {
            throw refuse.apply("names no feature. Label each coefficient by its term, as in age or age:income."
                    + (term.equals(Monomial.ONE) ? "" : OR_QUOTE));
        } else if (arithmetic
                ? !IDENTIFIER.matcher(name).matches()
                : CALL.matcher(name).matches()
                        || name.matches("[^\\[]*[*^].*|.*[*^][^]]*")
                        || (power.matches() && name.contains(" ") && !names.contains(name))) {
            throw refuse.apply("is no product of powers of features. Make it a column of your data, and fit on that."
                    + (name.startsWith("poly(") ? " Or fit with poly(..., raw = TRUE)." : arithmetic ? "" : OR_QUOTE));
        }
        return term.times(name, power.matches() ? power.group(2) : "1", refuse);
    }

    /**
     * Up to two ways to cut a label, at spaces, into several names with their powers. A ColumnTransformer writes its prefix
     * once, so {@code poly__a b} is {@code poly__a} times {@code poly__b}.
     */
    private List<List<String>> readings(String label) {
        List<String> words = List.of(label.split(" ", MOST_WORDS));
        if (words.size() == 1) {
            return List.of();
        }
        int mark = words.getFirst().lastIndexOf("__");
        List<String> prefixes = mark < 1 ? List.of("") : List.of("", label.substring(0, mark + 2));
        var upTo = new ArrayList<List<List<String>>>(List.of(List.of(List.of())));
        for (int end = 1; end <= words.size(); end++) {
            var found = new ArrayList<List<String>>();
            for (int start = end == words.size() ? 1 : 0; start < end; start++) {
                for (String prefix : upTo.get(start).isEmpty() ? List.<String>of() : prefixes) {
                    String piece = prefix + String.join(" ", words.subList(start, end));
                    var power = POWER.matcher(piece);
                    if (!piece.isEmpty()
                            && (names.contains(piece) || (power.matches() && names.contains(power.group(1))))) {
                        upTo.get(start)
                                .forEach(before -> found.add(Stream.concat(before.stream(), Stream.of(piece))
                                        .toList()));
                    }
                }
            }
            upTo.add(found.subList(0, Math.min(2, found.size())));
        }
        return upTo.getLast();
    }

    /** Cuts at a character, outside brackets and back quotes. */
    private static List<String> split(String label, char at) {
        var parts = new ArrayList<String>();
        int depth = 0;
        boolean quoted = false;
        int start = 0;
        for (int i = 0; i < label.length(); i++) {
            char c = label.charAt(i);
            quoted ^= c == '`';
            depth += quoted ? 0 : c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
            if (c == at && depth == 0 && !quoted) {
                parts.add(label.substring(start, i));
                start = i + 1;
            }
        }
        parts.add(label.substring(start));
        return parts;
    }
}
