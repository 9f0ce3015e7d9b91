package io.infocommit.internal.input.table;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.form.Monomial;
import io.infocommit.internal.protocol.encoding.Category;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the labels that statistical packages give to terms. Names have spaces and marks in them too, so a label is a
 * product only if it can be cut into factors that are known: features, levels, names in back quotes, and R's {@code I()}.
 */
public final class TermGrammar {
    /** Reading a label takes time that grows faster than its length. */
    static final int LONGEST = 2000;

    static final String CONSTANTS = "\\(?(?:intercept|constant)\\)?|const|constant term|_cons";
    private static final Pattern CONSTANT = Pattern.compile("(?i)1|" + CONSTANTS);
    private static final Pattern POWER = Pattern.compile("(.+?) *(" + Monomial.EXPONENT + ")");
    private static final Pattern QUOTED = Pattern.compile("`([^`]+)`|Q\\(\"([^\"]+)\"\\)|Q\\('([^']+)'\\)");
    private static final Pattern AS_IS = Pattern.compile("\\bI\\(((?:[^()`]|`[^`]*`|\\([^()]*\\))++)\\)");
    private static final Pattern TIMES = Pattern.compile(" *(?<!\\*)\\*(?!\\*) *");
    private static final Pattern JOINT = Pattern.compile(" *[:#&×] *|" + TIMES + "| +");

    /** An identifier, or patsy's label for a level. */
    private static final Pattern FACTOR = Pattern.compile("[\\p{L}_.][\\p{L}\\p{M}\\w.$]*+(?:(?:\\(.*\\))?\\[.*])?");

    /** NumPy's power, and a column of R's raw polynomial. */
    private static final Pattern POWER_CALL =
            Pattern.compile("np\\.power\\(([^,]+), *(\\d+)\\)|poly\\(([^,]+),[^()]*raw *= *T(?:RUE)?[^()]*\\)(\\d+)");

    /** Stata's c.age, within a product. */
    private static final Pattern CONTINUOUS = Pattern.compile("(?<![^#])co?\\.([\\p{L}\\w]+)(?![^#])");

    /** A function of a feature. A factor's level, as in C(region)[T.West] or factor(cyl)6, is none. */
    private static final Pattern CALL =
            Pattern.compile("(?!C\\(.*\\)\\[.*]$|(?:as\\.)?factor\\(.*\\).)[\\p{L}_][\\w.]*\\(.*\\).*");

    private static final String OR_QUOTE = " If the label is one feature's name, put it in `back quotes`.";
    private static final String NO_PRODUCT =
            "is no product of powers of features. Make it a column of your data, and fit on that.";
    private static final int MOST_WORDS = 64;

    private final Predicate<String> isFeature;
    private final Levels levels;

    /** For features that are known beforehand. */
    public TermGrammar(Predicate<String> isFeature, List<Category> categories) {
        this.isFeature = isFeature;
        levels = new Levels(categories, _ -> false);
    }

    /** The features are the names that have a label of their own, or stand inside I(), or multiply that or a level. */
    TermGrammar(List<String> labels, List<Category> categories) {
        var features = new HashSet<String>();
        isFeature = features::contains;
        Function<Category, Pattern> name = category -> Pattern.compile("(?<!\\p{L})" + Pattern.quote(category.name()));
        levels = new Levels(
                categories,
                category -> labels.stream().noneMatch(name.apply(category).asPredicate()));
        for (String label : labels) {
            var factors = new ArrayList<>(List.of(label.split(":", -1)));
            if (factors.stream().noneMatch(part -> isLevel(part) || part.endsWith("]") || matches(AS_IS, part))) {
                factors.clear();
            }
            AS_IS.matcher(asIs(label))
                    .results()
                    .forEach(call -> factors.addAll(List.of(TIMES.split(call.group(1), -1))));
            factors.replaceAll(TermGrammar::base);
            factors.removeIf(factor -> !matches(FACTOR, factor) || fault(factor) != null);
            features.addAll(factors);
        }
        // Shorter names first, since longer labels may be their products.
        labels.stream().sorted(Comparator.comparingInt(String::length)).forEachOrdered(label -> {
            if (matches(QUOTED, label) || (readings(label).isEmpty() && !isConstant(label) && fault(label) == null)) {
                features.add(unquoted(label));
            }
        });
    }

    /** A name without the back quotes of R, or patsy's Q(""). */
    public static String unquoted(String name) {
        var quoted = QUOTED.matcher(name);
        return quoted.matches() ? quoted.replaceFirst("$1$2$3") : name;
    }

    static boolean isConstant(String label) {
        return matches(CONSTANT, label);
    }

    /** The label's term, if it is one, and all of its factors are features. */
    public Optional<Monomial> known(String label) {
        try {
            var term = read(label, BadInputException::new);
            return Optional.of(term).filter(_ -> term.powers().keySet().stream().allMatch(isFeature));
        } catch (BadInputException noTerm) {
            return Optional.empty();
        }
    }

    /** {@code refuse} takes the rest of a sentence that the label starts. */
    public Monomial read(String label, Function<String, BadInputException> refuse) {
        if (isConstant(label)) {
            return Monomial.ONE;
        } else if (label.length() > LONGEST || label.chars().anyMatch(Character::isISOControl)) {
            throw refuse.apply("has a control character in it, or over " + LONGEST + " characters. Rename it.");
        }
        List<List<String>> readings = readings(label);
        if (readings.isEmpty()) {
            throw refuse.apply(Objects.requireNonNullElse(fault(label), NO_PRODUCT) + OR_QUOTE);
        } else if (readings.size() > 1) {
            throw refuse.apply("is a product of features in more than one way. Put each of them in `back quotes`.");
        }
        var term = Monomial.ONE;
        for (String factor : readings.getFirst()) {
            var call = AS_IS.matcher(factor);
            if (call.matches() && factor.contains(" ^ ")) {
                throw refuse.apply("is how statsmodels writes ^, which in Python is no power. Use **.");
            }
            for (String part : call.matches() ? TIMES.split(call.group(1).strip(), -1) : new String[] {factor}) {
                if (!isPower(part) && (!matches(FACTOR, base(part)) || part.contains("["))) {
                    throw refuse.apply(NO_PRODUCT);
                }
                String name = isLevel(part) ? part : base(part);
                String exponent = name.equals(part) ? "1" : part.substring(name.length());
                term = term.times(levels.indicator(unquoted(name)).orElse(unquoted(name)), exponent, refuse);
            }
        }
        return term;
    }

    /** Why a label that is no product is no name either, or null if it is one. */
    private @Nullable String fault(String label) {
        Optional<String> category = levels.resembled(label);
        if (label.matches("(?i)|na|nan|[-+.\\d]+(e[-+]?\\d+)?")) {
            return "names no feature. Label each coefficient by its term, as in age or age:income.";
        } else if (label.startsWith("#")) {
            return "may be a comment. If so, remove the row.";
        } else if (matches(CALL, asIs(label)) && category.isEmpty()) {
            return NO_PRODUCT + (label.startsWith("poly(") ? " Or fit with poly(..., raw = TRUE)." : "");
        } else if (label.replaceAll("[(\\[].*?[)\\]]|`.*?`", "_").matches(".*[:*^].*") || matches(POWER, label)) {
            return "may be a product or a power. If so, give each of its features a row, with 0 if need be.";
        } else if (label.endsWith(".L")) {
            return "may be R's contrast of an ordered factor, which is not 0 or 1. Fit with ordered = FALSE.";
        }
        return category.map(name -> "may be a level of " + quoted(name) + ". If so, list it in --category.")
                .orElse(null);
    }

    /** Other packages' ways to mark a power or a factor, as R's I(). */
    private static String asIs(String label) {
        String powers = POWER_CALL.matcher(label).replaceAll("I($1$3^$2$4)");
        return powers.contains("#") ? CONTINUOUS.matcher(powers).replaceAll("I($1)") : powers;
    }

    /** Without its exponent, if it has one. */
    private static String base(String factor) {
        var power = POWER.matcher(factor);
        return power.matches() ? power.group(1) : factor;
    }

    private boolean isLevel(String label) {
        return levels.indicator(label).isPresent();
    }

    private boolean isPower(String factor) {
        String name = base(factor);
        return isFeature.test(name) || matches(QUOTED, name) || isLevel(name) || isLevel(factor);
    }

    /**
     * Up to two ways to cut a label into known factors. A ColumnTransformer writes its prefix once, so {@code poly__a b}
     * is {@code poly__a} times {@code poly__b}.
     */
    private List<List<String>> readings(String typed) {
        String label = asIs(typed);
        Predicate<String> isFactor = piece -> isPower(piece) || matches(AS_IS, piece);
        if (isFactor.test(label)) {
            return List.of(List.of(label));
        }
        // Words are at the even places, and joints at the odd ones.
        List<String> parts = List.of(JOINT.splitWithDelimiters(label, MOST_WORDS));
        int mark = parts.getFirst().lastIndexOf("__");
        List<String> prefixes = mark < 1 ? List.of("") : List.of("", label.substring(0, mark + 2));
        var upTo = new ArrayList<List<List<String>>>(List.of(List.of(List.of())));
        for (int end = 1; end <= parts.size(); end += 2) {
            var found = new ArrayList<List<String>>();
            for (int start = end < parts.size() ? 0 : 2; start < end; start += 2) {
                List<List<String>> before = upTo.get(start / 2);
                for (String prefix : before.isEmpty() ? List.<String>of() : prefixes) {
                    String piece = prefix + String.join("", parts.subList(start, end));
                    if (isFactor.test(piece)) {
                        before.forEach(cut -> found.add(
                                Stream.concat(cut.stream(), Stream.of(piece)).toList()));
                    }
                }
            }
            upTo.add(found.subList(0, Math.min(2, found.size())));
        }
        return upTo.getLast();
    }

    private static boolean matches(Pattern pattern, String text) {
        return pattern.matcher(text).matches();
    }
}
