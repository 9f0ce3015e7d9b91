package io.infocommit.internal.input.table;

import static io.infocommit.internal.input.source.Headings.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.form.Monomial;
import io.infocommit.internal.input.number.DecimalConvention;
import io.infocommit.internal.input.number.NumberSyntax;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.protocol.encoding.Category;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table with a row for each term of a model in several features: its label, and its coefficient. */
public final class TermTable {
    /** More than the largest model has. */
    private static final int MAX_ROWS = 1 << 22;

    private static final String ONE_TO_A_ROW = " If the terms run across, transpose the table, so that each has a row.";
    private static final Predicate<String> TERMS = Pattern.compile(
                    "(?i)(term|feature|variable|name|parameter|parm|label)s?")
            .asMatchPredicate();
    private static final Predicate<String> COEFFICIENTS =
            Pattern.compile("(?i)coef.*|(estimate|value|weight|param)s?").asMatchPredicate();

    private final ReadContext context;
    private final TextTable table;
    private final List<String> header;
    private final boolean hasHeader;
    private final int termColumn;
    private final int numberColumn;

    private record Term(long line, String label, String number) {}

    public TermTable(ReadContext context) {
        this.context = context;
        table = new TextTable(
                context,
                cells -> context.options().header().orElse(true)
                        && cells.size() > 1
                        && cells.stream().anyMatch(TERMS.or(COEFFICIENTS))
                        && cells.stream().noneMatch(cell -> Row.isNumeric(cell) || NumberSyntax.isMissing(cell)));
        header = table.header();
        hasHeader = context.options().header().orElseGet(this::startsWithHeader);
        for (Row title : table.titles()) {
            if (!hasHeader) {
                throw context.file()
                        .refuseHeading(
                                title.line(),
                                title.cell(0),
                                "is a title, or a term with no coefficient. Put # before a title.");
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

    /** {@code sink} takes each term, and says whether it is new. */
    public void read(List<Category> categories, boolean noIntercept, BiPredicate<Monomial, Numeral> sink) {
        context.findings().foundForm("a table of terms");
        List<Term> terms = readRows();
        var grammar = new TermGrammar(terms.stream().map(Term::label).toList(), categories);
        var convention = new DecimalConvention(
                context.options().comma(),
                table.delimiter() == ';',
                terms.stream().limit(Sample.MAX_ROWS).map(Term::number));
        var number = Numeral.in(context.file());
        number.inColumn(numberColumn);
        for (Term term : terms) {
            Function<String, BadInputException> refuse =
                    why -> context.file().refuse(term.line(), "the term " + quoted(term.label()) + " " + why);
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
        if (!noIntercept && terms.stream().map(Term::label).noneMatch(TermGrammar::isConstant)) {
            throw context.file()
                    .refuse(
                            "there is no constant term. Add it as a row called (Intercept), or give --no-intercept if the fit has none.");
        }
    }

    private List<Term> readRows() {
        int[] others = IntStream.range(0, header.size())
                .filter(i -> i != termColumn && i != numberColumn)
                .toArray();
        IntStream.of(others).forEach(other -> context.findings().foundOtherColumn("number:" + (other + 1)));
        table.skipColumnsBut(termColumn, numberColumn);
        if (hasHeader) {
            context.findings()
                    .note("Line " + table.line() + " is the header, and the coefficients are in column "
                            + quoted(header.get(numberColumn)) + ".");
        }
        var terms = new ArrayList<Term>();
        for (boolean more = !hasHeader || table.next(); more; more = table.next()) {
            if (terms.size() == MAX_ROWS) {
                throw table.refuse("this row is past the limit of " + MAX_ROWS + " terms. Fit a smaller model.");
            } else if (table.cell(termColumn).length() > TermGrammar.LONGEST_LABEL) {
                throw table.refuse(
                        "this label has over " + TermGrammar.LONGEST_LABEL + " characters. Rename its features.");
            }
            IntStream.of(others).forEach(i -> context.findings().foundKey(header.get(i), table.cell(i), table.line()));
            terms.add(new Term(
                    table.line(),
                    table.cell(termColumn).strip(),
                    table.cell(numberColumn).strip()));
        }
        return terms;
    }

    /** pandas heads a Series with 0. Any other number there, however mangled, or NA, is a coefficient. */
    private boolean startsWithHeader() {
        String first = header.getFirst();
        String second = header.get(Math.min(1, header.size() - 1));
        return first.isEmpty()
                || (second.equals("0") && (first.equals("index") || TERMS.test(first)))
                || !(second.matches("[-+−]?\\.?\\d.*")
                        || Row.isNumeric(header.getLast())
                        || NumberSyntax.isMissing(header.getLast()));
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
                    + Findings.listedHeadings(header) + " or its number from 1." + ONE_TO_A_ROW);
        }
        return fits[0];
    }

    private IntStream named(Predicate<String> name) {
        return IntStream.range(0, header.size()).filter(i -> hasHeader && name.test(header.get(i)));
    }
}
