package io.infocommit.internal.input.table;

import static io.infocommit.internal.input.source.Headings.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.InputOptions;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.form.Monomial;
import io.infocommit.internal.input.number.NumberSyntax;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.Headings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A table with a row for each term of a model in several features: its label, and its coefficient. */
public final class TermTable {
    /** More than the largest model has. */
    private static final int MAX_ROWS = 1 << 22;

    private static final String ONE_TO_A_ROW = " If the terms run across, transpose the table, so that each has a row.";
    private static final String TERMS = "(?i)(term|feature|variable|name|parameter|parm|label)s?";
    private static final String COEFFICIENTS = "(?i)coef.*|(estimate|value|weight|param)s?";

    private static final String RATIOS = "(?i)a?OR|IRR|HR|exp\\W.*|(odds|(incidence.?)?rate|risk|hazard).?ratios?";

    private final ReadContext context;
    private final TextTable table;
    private final List<String> header;
    private final boolean hasHeader;
    private final int termColumn;
    private final int numberColumn;

    private record Term(long line, String label, String number) {}

    public TermTable(ReadContext context) {
        this.context = context;
        Optional<Boolean> declared = context.options().header();
        table = new TextTable(context, cells -> declared.orElse(true) && namesColumns(cells));
        header = table.header();
        hasHeader = declared.orElseGet(this::startsWithHeader);
        for (Row title : table.titles) {
            if (!hasHeader) {
                String why = "is a title, or a term with no coefficient. Put # before a title.";
                throw context.file().refuseHeading(title.line(), title.cell(0), why);
            }
            context.findings().foundTitle(title.typed().strip(), title.line());
        }
        for (String name : header) {
            if (hasHeader && TermGrammar.isConstant(name) && !Row.isNumeric(name)) {
                throw table.refuse(quoted(name) + " is a term, but stands in the header." + ONE_TO_A_ROW);
            }
        }
        termColumn = named(TERMS).findFirst().orElse(0);
        numberColumn = numberColumn();
    }

    private static boolean namesColumns(List<String> cells) {
        return cells.size() > 1
                && cells.stream().anyMatch(cell -> cell.matches(TERMS + "|" + COEFFICIENTS))
                && cells.stream().noneMatch(TermTable::isCoefficient);
    }

    private static boolean isCoefficient(String cell) {
        return Row.isNumeric(cell) || NumberSyntax.isMissing(cell);
    }

    /** {@code sink} takes each term, and says whether it is new. */
    public void read(InputOptions.Features flags, BiPredicate<Monomial, Numeral> sink) {
        context.findings().foundForm("a table of terms");
        List<Term> terms = readRows();
        var grammar = new TermGrammar(terms.stream().map(Term::label).toList(), flags.categories());
        var sample = terms.stream().limit(Sample.MAX_ROWS).map(Term::number);
        var convention = context.convention(table.delimiter() == ';', sample);
        var number = Numeral.in(context.file());
        number.inColumn(numberColumn);
        for (Term term : terms) {
            Function<String, BadInputException> refuse =
                    why -> context.refuse(term.line(), "the term " + quoted(term.label()) + " " + why);
            Monomial monomial = grammar.read(term.label(), refuse);
            if (term.number().isEmpty() || NumberSyntax.isMissing(term.number())) {
                throw refuse.apply("has no number in column " + (numberColumn + 1)
                        + " for its coefficient. Fit again without that term, or write 0.");
            }
            convention.read(number, term.number(), term.line());
            if (!sink.test(monomial, number)) {
                throw refuse.apply("is one that an earlier row has too. Keep one, or add the two up.");
            }
        }
        convention.finish(false, context.findings()::note);
        if (!flags.noIntercept() && terms.stream().map(Term::label).noneMatch(TermGrammar::isConstant)) {
            throw context.refuse("there is no constant term. Add a row (Intercept), or give --no-intercept.");
        }
    }

    private List<Term> readRows() {
        List<Integer> others = table.skipColumns(i -> i != termColumn && i != numberColumn);
        others.forEach(other -> context.findings().otherColumns.add("number:" + (other + 1)));
        if (hasHeader) {
            String where = ", and the coefficients are in column " + quoted(header.get(numberColumn));
            context.findings().note("Line " + table.line() + " is the header" + where + ".");
        }
        var terms = new ArrayList<Term>();
        for (boolean more = !hasHeader || table.next(); more; more = table.next()) {
            String label = table.cell(termColumn).strip();
            if (terms.size() == MAX_ROWS) {
                throw table.refuse("this row is past the limit of " + MAX_ROWS + " terms. Fit a smaller model.");
            } else if (label.length() > TermGrammar.LONGEST) {
                throw table.refuse("this label has over " + TermGrammar.LONGEST + " characters. Rename its features.");
            }
            others.forEach(i -> requireNoLevel(header.get(i), table.cell(i), table::refuse));
            others.forEach(i -> context.findings().foundKey(header.get(i), table.cell(i), table.line()));
            terms.add(new Term(table.line(), label, table.cell(numberColumn).strip()));
        }
        return terms;
    }

    /** SAS keeps a term's level in a column of its own. The table does not show its coding, which is 1, 0 and −1 in LOGISTIC. */
    static void requireNoLevel(String column, String cell, Function<String, BadInputException> refuse) {
        if (!cell.isBlank() && column.matches("(?i:ClassVal)\\d+|Level\\d+")) {
            throw refuse.apply("column " + quoted(column) + " gives a level, which SAS may have coded as 1 and -1. Fit"
                    + " with param=ref, move each level into its label, as in region=West, and give --category.");
        }
    }

    /** pandas heads a Series with 0. Any other number there, however mangled, or NA, is a coefficient. */
    private boolean startsWithHeader() {
        String first = header.getFirst();
        String second = header.get(Math.min(1, header.size() - 1));
        return first.isEmpty()
                || (second.equals("0") && first.matches("index|" + TERMS))
                || !(second.matches("[-+−]?\\.?\\d.*") || isCoefficient(header.getLast()));
    }

    private int numberColumn() {
        int[] fits = context.options()
                .column()
                .map(asked -> Column.choose(hasHeader ? header : List.of(), header.size(), asked, table::refuse))
                .orElseGet(() -> header.size() == 2 ? IntStream.range(0, 2) : named(COEFFICIENTS))
                .filter(i -> i != termColumn)
                .toArray();
        if (fits.length != 1) {
            throw table.refuse("it is not clear which column has the coefficients. Give --column, with one of "
                    + Findings.listed(header, Headings::quoted) + " or its number from 1." + ONE_TO_A_ROW);
        } else if (context.options().column().isEmpty() && named(RATIOS).anyMatch(i -> i == fits[0])) {
            throw table.refuse(quoted(header.get(fits[0])) + " names exponentials of coefficients. Save the fit's own"
                    + " coefficients, or give --column " + (fits[0] + 1) + " if these are they.");
        }
        return fits[0];
    }

    private IntStream named(String pattern) {
        return Column.indices(header, name -> hasHeader && name.matches(pattern));
    }
}
