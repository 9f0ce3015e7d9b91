package io.infocommit.internal.input.table;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.form.Monomial;
import io.infocommit.internal.protocol.encoding.Category;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the labels that statistical packages give to terms. Names have spaces and marks in them too, so a label is a
 * product only if it can be cut into factors that are known: features, levels, names in back quotes, and R's {@code I()}.
 */
public final class TermGrammar {
    /** Reading a label takes time that grows faster than its length. */
    static final int LONGEST_LABEL = 2000;

    static final String CONSTANTS = "\\(?(?:intercept|constant)\\)?|const|constant term|_cons";
    private static final Pattern CONSTANT = Pattern.compile("(?i)1|" + CONSTANTS);
    private static final Pattern POWER = Pattern.compile("(.+?) *(" + Monomial.EXPONENT + ")");
    private static final Pattern IDENTIFIER = Pattern.compile("[\\p{L}_.][\\p{L}\\p{M}\\w.$]*");
    private static final Pattern QUOTED = Pattern.compile("`([^`]+)`|Q\\(\"([^\"]+)\"\\)|Q\\('([^']+)'\\)");
    private static final Pattern AS_IS = Pattern.compile("\\bI\\(((?:[^()`]|`[^`]*`|\\([^()]*\\))++)\\)");
    private static final Pattern TIMES = Pattern.compile(" *(?<!\\*)\\*(?!\\*) *");
    private static final Pattern JOINT = Pattern.compile(" *[:#&×] *|" + TIMES + "| +");
    private static final Pattern PATSY_LEVEL = Pattern.compile("(?:C\\(.*\\)|[\\p{L}\\w.]+)\\[.*]");

    /** NumPy's power, and a column of R's raw polynomial. */
    private static final Pattern POWER_CALL = Pattern.compile(
            "np\\.power\\(([^,]+), *(\\d+)\\)" + "|poly\\(([^,]+),[^()]*raw *= *T(?:RUE)?[^()]*\\)(\\d+)");

    /** Stata's c.age, within a product. */
    private static final Pattern CONTINUOUS = Pattern.compile("(?<![^#])co?\\.([\\p{L}\\w]+)(?![^#])");

    /** A function of a feature. A factor's level, as in C(region)[T.West] or factor(cyl)6, is none. */
    private static final Pattern CALL =
            Pattern.compile("(?!C\\(.*\\)\\[.*]$|(?:as\\.)?factor\\(.*\\).)[\\p{L}_][\\w.]*\\(.*\\).*");

    private static final String OR_QUOTE = " If the label is one feature's name, put it in `back quotes`.";
    private static final String NO_PRODUCT =
            "is no product of powers of features. Make it a column of your data, and fit on that.";
    private static final int MOST_JOINTS = 64;

    private final Predicate<String> isFeature;
    private final Levels levels;

    /** For a polynomial in one variable, which may have any name that {@code isVariable} accepts. */
    TermGrammar(Predicate<String> isVariable) {
        isFeature = isVariable;
        levels = new Levels(List.of(), List.of());
    }

    /** The features are the names that have a label of their own, or stand inside I(), or multiply a level. */
    public TermGrammar(List<String> labels, List<Category> categories) {
        var features = new HashSet<String>();
        isFeature = features::contains;
        levels = new Levels(categories, labels);
        for (String label : labels) {
            Stream<String> inside =
                    AS_IS.matcher(asIs(label)).results().flatMap(call -> TIMES.splitAsStream(call.group(1)));
            List<String> parts = List.of(label.split(":", -1));
            boolean hasLevel =
                    parts.stream().anyMatch(part -> levels.indicator(part).isPresent() || matches(PATSY_LEVEL, part));
            Stream.concat(inside, hasLevel ? parts.stream() : Stream.empty())
                    .map(TermGrammar::base)
                    .filter(name -> (matches(IDENTIFIER, name) || matches(PATSY_LEVEL, name))
                            && fault(name).isEmpty())
                    .forEach(features::add);
        }
        // Shorter names first, since longer labels may be their products.
        labels.stream().sorted(Comparator.comparingInt(String::length)).forEachOrdered(label -> {
            if (matches(QUOTED, label)
                    || (readings(asIs(label)).isEmpty()
                            && !isConstant(label)
                            && fault(label).isEmpty())) {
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

    /** {@code refuse} takes the rest of a sentence that the label starts. */
    public Monomial read(String label, Function<String, BadInputException> refuse) {
        if (isConstant(label)) {
            return Monomial.ONE;
        } else if (label.length() > LONGEST_LABEL || label.chars().anyMatch(Character::isISOControl)) {
            throw refuse.apply("has a control character in it, or over " + LONGEST_LABEL + " characters. Rename it.");
        }
        List<List<String>> readings = readings(asIs(label));
        if (readings.size() != 1) {
            throw refuse.apply(
                    readings.isEmpty()
                            ? fault(label).orElse(NO_PRODUCT)
                            : "is a product of features in more than one way. Put each of them in `back quotes`.");
        }
        var term = Monomial.ONE;
        for (String factor : readings.getFirst()) {
            var call = AS_IS.matcher(factor);
            if (call.matches() && factor.contains(" ^ ")) {
                throw refuse.apply(
                        "is how statsmodels writes ^, which in Python is no power. Fit with **, or write it so.");
            }
            for (String part : call.matches() ? TIMES.split(call.group(1).strip(), -1) : new String[] {factor}) {
                if (!isPower(part) && !matches(IDENTIFIER, base(part))) {
                    throw refuse.apply(NO_PRODUCT);
                }
                String name = levels.indicator(part).isPresent() ? part : base(part);
                String exponent = name.equals(part) ? "1" : part.substring(name.length());
                term = term.times(levels.indicator(unquoted(name)).orElse(unquoted(name)), exponent, refuse);
            }
        }
        return term;
    }

    /** Why a label that is no product is no name either. */
    private Optional<String> fault(String label) {
        String outsideBrackets = label.replaceAll("[(\\[].*?[)\\]]|`.*?`", "_");
        if (label.matches("(?i)|na|nan|[-+.\\d]+(e[-+]?\\d+)?")) {
            return Optional.of("names no feature. Label each coefficient by its term, as in age or age:income.");
        } else if (label.startsWith("#")) {
            return Optional.of("may be a comment. If so, remove the row." + OR_QUOTE);
        } else if (matches(CALL, asIs(label)) && levels.resembled(label).isEmpty()) {
            return Optional.of(
                    NO_PRODUCT + (label.startsWith("poly(") ? " Or fit with poly(..., raw = TRUE)." : OR_QUOTE));
        } else if (outsideBrackets.matches(".*[:*^].*") || matches(POWER, label)) {
            return Optional.of(
                    "may be a product or a power, but not of features that have rows of their own. If it is one,"
                            + " give each of them a row, with 0 if need be." + OR_QUOTE);
        } else if (label.endsWith(".L")) {
            return Optional.of(
                    "may be R's contrast of an ordered factor, which is not 0 or 1. Fit with ordered = FALSE."
                            + OR_QUOTE);
        }
        return levels.resembled(label)
                .map(category -> "may be a level of " + quoted(category)
                        + " that --category does not list. If so, list it." + OR_QUOTE);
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

    private boolean isPower(String factor) {
        Predicate<String> known = name -> isFeature.test(name)
                || matches(QUOTED, name)
                || levels.indicator(name).isPresent();
        return known.test(base(factor)) || levels.indicator(factor).isPresent();
    }

    /**
     * Up to two ways to cut a label into known factors. A ColumnTransformer writes its prefix once, so {@code poly__a b}
     * is {@code poly__a} times {@code poly__b}.
     */
    private List<List<String>> readings(String label) {
        Predicate<String> isFactor = piece -> isPower(piece) || matches(AS_IS, piece);
        if (isFactor.test(label)) {
            return List.of(List.of(label));
        }
        List<MatchResult> joints =
                JOINT.matcher(label).results().limit(MOST_JOINTS).toList();
        int mark =
                label.lastIndexOf("__", joints.isEmpty() ? 0 : joints.getFirst().start());
        List<String> prefixes = mark < 1 ? List.of("") : List.of("", label.substring(0, mark + 2));
        var upTo = new ArrayList<List<List<String>>>(List.of(List.of(List.of())));
        for (int last = 0; last <= joints.size(); last++) {
            int end = last < joints.size() ? joints.get(last).start() : label.length();
            var found = new ArrayList<List<String>>();
            for (int first = last < joints.size() ? 0 : 1; first <= last; first++) {
                for (String prefix : upTo.get(first).isEmpty() ? List.<String>of() : prefixes) {
                    String piece = prefix
                            + label.substring(
                                    first == 0 ? 0 : joints.get(first - 1).end(), end);
                    for (List<String> before : isFactor.test(piece) ? upTo.get(first) : List.<List<String>>of()) {
                        found.add(
                                Stream.concat(before.stream(), Stream.of(piece)).toList());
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
