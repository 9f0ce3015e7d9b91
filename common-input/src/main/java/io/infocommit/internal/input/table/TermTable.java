package io.infocommit.internal.input.table;

import static io.infocommit.internal.input.source.Headings.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.form.Monomial;
import io.infocommit.internal.input.number.DecimalConvention;
import io.infocommit.internal.input.number.NumberSyntax;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.text.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table with a row for each term of a model in several features: its label, and its coefficient. */
public final class TermTable {
    /** More than the largest model has. */
    private static final int MAX_ROWS = 1 << 22;

    /** Matching a label takes time that grows faster than its length. */
    private static final int LONGEST_LABEL = 2000;

    private static final String ONE_TO_A_ROW = " If the terms run across, transpose the table, so that each has a row.";
    private static final Pattern STARTS_AS_NUMBER = Pattern.compile("[-+−]?\\.?\\d.*");
    private static final Pattern TERMS = Pattern.compile("(?i)(term|feature|variable|name|parameter|label)s?");
    private static final Pattern COEFFICIENTS = Pattern.compile("(?i)coef.*|(estimate|value|weight|param)s?");

    private final ReadContext context;
    private final Findings findings;
    private final TextTable table;
    private final List<String> header;
    private final List<String> labels = new ArrayList<>();
    private final List<String> numbers = new ArrayList<>();
    private final List<Long> lines = new ArrayList<>();

    public TermTable(ReadContext context) {
        this.context = context;
        findings = context.findings();
        table = new TextTable(
                context.file(), context.options().charset(), "\n", TermTable::isTitle, context.progress());
        header = table.header().stream().map(String::strip).toList();
    }

    private static boolean isTitle(List<String> row) {
        return row.getFirst().startsWith("#")
                ? row.size() == 1 || !Row.isNumeric(row.get(1).strip())
                : row.size() == 1 && !row.getFirst().matches("(?s).*[,;|\\t].*");
    }

    /** {@code sink} takes each term, and says whether it is new. */
    public void read(BiPredicate<Monomial, Numeral> sink) {
        findings.foundForm("a table of terms");
        int numberColumn = readRows();
        var reader = new FeatureLabels(labels);
        var convention = new DecimalConvention(
                context.options().decimalComma(),
                table.delimiter() == ';',
                numbers.stream().limit(Sample.MAX_ROWS));
        Numeral number = context.newNumeral();
        number.inColumn(numberColumn);
        for (int i = 0; i < labels.size(); i++) {
            String label = labels.get(i);
            long line = lines.get(i);
            Function<String, BadInputException> refuse =
                    why -> context.file().refuse(line, "the term " + quoted(label) + " " + why);
            Monomial term = reader.read(label, refuse);
            String typed = numbers.get(i);
            if (typed.isEmpty() || NumberSyntax.isMissing(typed)) {
                throw refuse.apply("has no number in column " + (numberColumn + 1)
                        + " for its coefficient. Fit again without that term, or write 0.");
            }
            convention.readCell(number, typed, line);
            if (!sink.test(term, number)) {
                throw refuse.apply("is one that an earlier row has too. Keep one, or add the two up.");
            }
        }
        convention.finish(false, findings::note);
        reader.notes().forEach(findings::note);
        table.notes().forEach(findings::note);
    }

    /** Returns the index of the column of coefficients. */
    private int readRows() {
        boolean hasHeader = context.options().header().orElseGet(this::startsWithHeader);
        table.titles().forEach((line, title) -> {
            if (!title.startsWith("#")) {
                if (!hasHeader) {
                    throw context.file()
                            .refuseHeading(
                                    line, title, "is a title, or a term with no coefficient. Put # before a title.");
                }
                findings.foundTitle(title, line);
            }
        });
        for (String name : header) {
            if (hasHeader && FeatureLabels.isConstant(name) && !Row.isNumeric(name)) {
                throw table.refuse(quoted(name) + " is a term, but stands in the header." + ONE_TO_A_ROW);
            }
        }
        int termColumn = hasHeader ? named(TERMS.asMatchPredicate()).findFirst().orElse(0) : 0;
        int numberColumn = numberColumn(termColumn, hasHeader);
        int[] others = IntStream.range(0, header.size())
                .filter(i -> i != termColumn && i != numberColumn)
                .toArray();
        for (int other : others) {
            findings.foundOtherColumn("" + (other + 1));
            findings.skipped(
                    "column", hasHeader && !header.get(other).isEmpty() ? quoted(header.get(other)) : "" + (other + 1));
        }
        if (hasHeader) {
            findings.note("Line " + table.line() + " is the header, and the coefficients are in column "
                    + quoted(header.get(numberColumn)) + ".");
        }
        for (var row = hasHeader ? table.next() : Optional.of(header); row.isPresent(); row = table.next()) {
            if (labels.size() == MAX_ROWS) {
                throw table.refuse("this row is past the limit of " + MAX_ROWS + " terms. Fit a smaller model.");
            }
            for (int other : others) {
                findings.foundKey(header.get(other), row.get().get(other), table.line());
            }
            if (row.get().get(termColumn).length() > LONGEST_LABEL) {
                throw table.refuse("this label has over " + LONGEST_LABEL + " characters. Rename its features.");
            }
            labels.add(table.requireText(row.get().get(termColumn)).strip());
            numbers.add(table.requireText(row.get().get(numberColumn)).strip());
            lines.add(table.line());
        }
        return numberColumn;
    }

    /** pandas heads a Series with 0. Any other number there, however mangled, or NA, is a coefficient. */
    private boolean startsWithHeader() {
        String first = header.getFirst();
        String second = header.get(Math.min(1, header.size() - 1));
        if (first.isEmpty()
                || (second.equals("0")
                        && (first.equals("index") || TERMS.matcher(first).matches()))) {
            return true;
        }
        return !STARTS_AS_NUMBER.matcher(second).matches()
                && !Row.isNumeric(header.getLast())
                && !NumberSyntax.isMissing(header.getLast());
    }

    private int numberColumn(int termColumn, boolean hasHeader) {
        Optional<String> asked = context.options().column();
        int[] fits = (asked.isPresent()
                        ? IntStream.concat(
                                        named(name -> hasHeader && Column.sameName(name, asked.get())),
                                        IntStream.range(0, header.size())
                                                .filter(i -> i + 1 == Column.position(asked.get())))
                                .limit(1)
                        : header.size() == 2 ? IntStream.range(0, 2) : named(COEFFICIENTS.asMatchPredicate()))
                .filter(i -> i != termColumn)
                .toArray();
        if (fits.length != 1) {
            throw table.refuse("it is not clear which column has the coefficients. Give --column, with one of "
                    + Findings.listedHeadings(header) + " or its number from 1." + ONE_TO_A_ROW);
        }
        return fits[0];
    }

    private IntStream named(Predicate<String> name) {
        return IntStream.range(0, header.size()).filter(i -> name.test(header.get(i)));
    }
}
