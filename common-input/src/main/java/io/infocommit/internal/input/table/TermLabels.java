package io.infocommit.internal.input.table;

import static io.infocommit.internal.input.source.Headings.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.form.Monomial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * The labels of a table's rows, where they name terms. Powers, as in {@code (Intercept), x, I(x^2)}, give the degrees.
 * So do subscripts with gaps or out of order, as in {@code a0, a3}. Subscripts that count may count either way, as
 * MATLAB's {@code p1, p2, p3} do, so they leave the degrees to the rows' order. Any other label among them is refused.
 */
public final class TermLabels {
    private static final String CONSTANTS = TermGrammar.CONSTANTS + "|bias|offset";
    private static final String CONSTANT = "(?i)1|one|" + CONSTANTS;
    private static final List<String> ORDINALS = List.of("linear", "quadratic", "cubic", "quartic", "quintic");
    private static final String VARIABLE =
            "[\\p{L}_][\\p{L}\\w.$]*+(?: ++[\\p{L}\\w]++)*+(?: \\(\\p{L}[\\p{L}/]*+\\))?";
    private static final TermGrammar GRAMMAR = new TermGrammar(name -> name.matches(VARIABLE), List.of());

    /** What marks a column as labels. */
    private static final Pattern TERM = Pattern.compile(
            "(?i:" + CONSTANTS + "|quadratic)|(?:I|poly|np\\.power|[bn]s)\\(.*|\\p{L}[\\p{L}\\w.]*+ ?(?:"
                    + Monomial.EXPONENT + ")|c\\.\\w+#.*|(?<factor>\\p{L}\\w*+) ?\\* ?\\k<factor>\\b.*");

    private static final Pattern ROW = Pattern.compile("(\\S++)\\s++[-−]?[\\d.][\\d.,eE+-]*+\\s*");
    private static final String SUBSCRIPT = "[_\\[]?(\\d{1,9})]?";
    private static final String COEFFICIENT = "(?i)(\\p{L}|coef[a-z]*|beta|theta)" + SUBSCRIPT;
    private static final String RELABEL = "Label each row by its power, as in 1, x, x^2, and keep no others.";

    private final Monomial.OneVariable variable = new Monomial.OneVariable();
    private final Function<String, BadInputException> refuse;

    /** Whether the labels only count, and so give no degrees. */
    final boolean counted;

    private final boolean powers;
    private final Pattern subscripted;
    private final String stem;
    private final boolean hasConstant;
    private final boolean hasBareStem;
    private final int step;

    /** Counted subscripts are {@code offset + step·row}. */
    private final long offset;

    private final long least;
    private String first = "";
    private String last = "";

    /** {@code refuse} names the row that is being read. */
    TermLabels(List<String> sample, Function<String, BadInputException> refuse) {
        this.refuse = refuse;
        var others = sample.stream().filter(label -> !label.matches(CONSTANT)).toList();
        var stems = new ArrayList<>(others);
        stems.replaceAll(label -> label.replaceFirst(SUBSCRIPT + "$", ""));
        // The commonest, and of those the first that is shortest: x beside x_sq, and a beside R2.
        Comparator<String> commonest = Comparator.comparingInt(s -> -Collections.frequency(stems, s));
        stem = stems.stream().min(commonest.thenComparingInt(String::length)).orElse("");
        subscripted = Pattern.compile(Pattern.quote(stem) + SUBSCRIPT);
        hasConstant = others.size() < sample.size();
        hasBareStem = others.contains(stem);
        long[] subscripts =
                others.stream().mapToLong(this::subscript).filter(n -> n >= 0).toArray();
        step = subscripts.length > 1 && subscripts[1] < subscripts[0] ? -1 : 1;
        var numbered = sample.stream().filter(label -> subscript(label) >= 0).findFirst();
        offset = numbered.map(label -> subscript(label) - (long) step * sample.indexOf(label))
                .orElse(0L);
        least = LongStream.of(subscripts).min().orElse(1);
        boolean linear = others.size() <= 1 && (hasConstant ? least <= 1 : others.contains("x"));
        powers = linear || others.stream().anyMatch(TermLabels::isTerm);
        counted = !powers && (hasConstant || least > 0 || stem.equals("x") || Column.isRun(subscripts, step));
    }

    static boolean isTerm(String label) {
        return TERM.matcher(label).matches();
    }

    /** Whether a line is a term's label, spaces, and a number. */
    public static boolean startsRow(String line) {
        var row = ROW.matcher(line);
        return row.matches() && (isTerm(row.group(1)) || row.group(1).equals("x"));
    }

    static boolean areLabels(List<String> cells) {
        ToLongFunction<String> count =
                regex -> cells.stream().filter(cell -> cell.matches(regex)).count();
        return cells.stream().anyMatch(TermLabels::isTerm)
                || (cells.contains("x") && count.applyAsLong("x.*") == cells.size())
                || (cells.contains("1") && cells.size() > 1 && count.applyAsLong("\\p{L}.*") == cells.size() - 1)
                || 2 * count.applyAsLong(COEFFICIENT) > cells.size();
    }

    /** The degree of row {@code row}. Where the labels only count, it holds them to that, and gives no degree. */
    long degree(String label, long row) {
        first = row == 0 ? label : first;
        last = label;
        if (powers) {
            int ordinal = ORDINALS.indexOf(label.toLowerCase(Locale.ROOT));
            boolean isWord = ordinal >= 0 || label.matches(CONSTANT);
            return isWord ? ordinal + 1 : variable.degree(GRAMMAR.read(label, why -> refuse(label, why)), refuse);
        } else if ((counted && label.equals(stem + (offset + step * row)))
                || (hasConstant && label.matches(CONSTANT))) {
            return -1;
        }
        long subscript = subscript(label);

        // Beside x, a name such as x_sq may be a power of it.
        boolean derived = hasBareStem && label.startsWith(stem) && label.matches("\\D+");
        if (subscript < 0 ? !(counted && derived) : counted && subscript != offset + step * row) {
            throw refuse(label, "does not show its degree beside the others. " + RELABEL);
        }
        return subscript;
    }

    /** Once all rows are read: refuses counted labels that go against the order, or may. */
    void finish(Findings findings, Function<String, BadInputException> refuseTable) {
        String lowest = findings.isReversed() ? last : first;
        String labels = "the labels " + shown(first) + " to " + shown(last);
        boolean mayLackConstant = least > 0 && (stem.equals("x") || !findings.isReversed());
        if (counted && (hasConstant ? !lowest.matches(CONSTANT) || least > 1 : mayLackConstant)) {
            throw refuseTable.apply(labels + " do not count up from a constant term. " + RELABEL);
        } else if (counted && findings.orderIsAssumed() && (step < 0 || hasConstant || stem.equals("x"))) {
            String fault = step < 0 ? " count down" : " name no powers";
            throw refuseTable.apply(labels + fault + ". Give --order high-first or --order low-first.");
        }
    }

    /** Among labels, 1 is the constant term's, and no number. */
    private static String shown(String label) {
        return label.equals("1") ? "'1'" : quoted(label);
    }

    /** Beside x2, a bare x is x1. */
    private long subscript(String label) {
        var parts = subscripted.matcher(label);
        return label.equals(stem) ? 1 : parts.matches() ? Long.parseLong(parts.group(1)) : -1;
    }

    private BadInputException refuse(String label, String why) {
        return refuse.apply("the label " + quoted(label) + " " + why);
    }
}
