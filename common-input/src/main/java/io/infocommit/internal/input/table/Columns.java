package io.infocommit.internal.input.table;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.Purpose;
import io.infocommit.internal.input.context.ReadContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Which column of a table holds the numbers, and what the others are. */
final class Columns {
    /** pandas and R leave the index's name empty, and pandas calls it "Unnamed: 0" when it has read it back. */
    private static final String INDEX = "(?i)|unnamed: 0|index|idx|id|row|no\\.?|term|order|monomial";

    private final ReadContext context;
    private final Purpose purpose;
    private final List<String> names;
    final Row first;
    final List<Column> all = new ArrayList<>();
    final Column chosen;

    /** {@code names} is empty where there is no header. */
    Columns(ReadContext context, List<String> names, List<Row> sample) {
        this.context = context;
        this.names = names;
        purpose = context.purpose();
        first = sample.getFirst();
        for (int i = 0; i < (names.isEmpty() ? first.width() : names.size()); i++) {
            all.add(Column.of(i, names.isEmpty() ? "" : names.get(i), sample));
        }
        if (purpose == Purpose.COEFFICIENTS && runAcross(sample)) {
            throw refuse("the degrees run across this table, not down it. Write one row for each, under the header"
                    + " degree,coefficient, or write an expression such as 5*x^2 + 3.");
        }
        chosen = context.options().column().map(this::find).orElseGet(this::onlyFit);
    }

    boolean hasHeader() {
        return !names.isEmpty();
    }

    List<Column> others(Predicate<Column> filter) {
        return where(column -> column.index() != chosen.index() && filter.test(column));
    }

    /** The column of degrees, if there is one. */
    List<Column> degrees() {
        var found = others(column -> purpose == Purpose.COEFFICIENTS && isDegree(column));
        if (found.size() > 1) {
            throw refuse("column " + found.getLast().label() + " and another could be the degrees. Keep one.");
        }
        return found;
    }

    /** The columns that label each row by its term. One after the numbers, with gaps, is more likely remarks. */
    List<Column> terms() {
        return others(c -> (!c.cells().contains("") || c.index() < chosen.index()) && isTerms(c));
    }

    /** The columns that repeat the modulus in each row. */
    List<Column> moduli() {
        return others(column -> column.name().matches("(?i)mod|modulus|prime") && column.repeatsANumber());
    }

    /** Whether a column numbers the rows, and so must count up. In a table of entries, its name must say so too. */
    boolean isCounter(Column column) {
        boolean counts = column.countsUp() || (isIndex(column) && column.hasNumber());
        return counts && (purpose != Purpose.VALUES || column.name().matches("(?i)|unnamed: 0|index|idx|[ijkn]"));
    }

    String orderInDoubt(Column column) {
        if (purpose == Purpose.VALUES) {
            return "column " + column.label()
                    + " does not count the rows from 0, and entries are asked for by row. Sort the"
                    + " table, or take the rows as they come with " + choices(List.of(chosen));
        }
        return "column " + column.label() + " may hold degrees, and does not count up from 0. Name it 'degree' in a"
                + " header. Or, if each degree has a row and they are in order, give --order low-first or high-first.";
    }

    BadInputException refuse(String why) {
        return context.refuse(first.line(), why);
    }

    /** Whether the table lies on its side, with a row of degrees or terms and a row of coefficients. */
    private boolean runAcross(List<Row> rows) {
        var top = hasHeader() ? names : first.cells();
        boolean terms = top.stream().anyMatch(TermLabels::isTerm)
                && top.stream().noneMatch(cell -> Column.isDegreeName(cell) || isNoLabel(cell));
        boolean degrees = rows.stream().anyMatch(row -> Column.isDegreeName(row.cell(0)) && row.has(Row::isNumeric));
        return hasHeader() ? terms && rows.size() == 1 : degrees || (terms && rows.size() == 2);
    }

    private Column find(String asked) {
        var index = Column.choose(names, all.size(), asked, this::refuse).findFirst();
        return all.get(
                index.orElseThrow(() -> refuse("there is no column " + quoted(asked) + ". Give " + choices(all))));
    }

    private Column onlyFit() {
        if (!hasHeader()) {
            throw first.refuse("starts rows of several cells. For a table, give --column N (from 1), and --header if"
                    + " this row names the columns. For one list, put it in [ ], with no separators within numbers.");
        }
        var named = where(column -> purpose.isNamed(column.name()));
        // A column that is named for the purpose stays in the running even if it is empty, so no other is taken for it.
        var fits = purpose == Purpose.POINTS && named.size() == 1 ? named : where(c -> named.contains(c) || fits(c));
        if (fits.isEmpty()) {
            throw refuse("no column looks like the " + purpose + ". Give " + choices(all));
        } else if (fits.size() > 1) {
            String asList = " If the row is one list with no gaps, put # before the line above it, and give --order.";
            String fix = choices(fits) + (all.get(0).cells().size() == 1 ? asList : "");
            throw refuse("more than one column could be the " + purpose + ". Give " + fix);
        }
        return fits.getFirst();
    }

    private boolean fits(Column column) {
        boolean hasNumber = column.cells().stream().anyMatch(isTerms(column) ? Columns::isNoLabel : Row::isNumeric);
        return hasNumber && !isIndex(column) && !isDegree(column);
    }

    /** Among labels, 1 is the constant term's. */
    private static boolean isNoLabel(String cell) {
        return Row.isNumeric(cell) && !cell.equals("1");
    }

    private boolean isTerms(Column column) {
        boolean units = column.name().matches("(?i)units?");
        return purpose == Purpose.COEFFICIENTS && !units && TermLabels.areLabels(column.cells());
    }

    private boolean isDegree(Column column) {
        // Beside a column that is plainly the degrees, "power (kW)" is something else.
        boolean plainly = names.stream().anyMatch(Column::isDegreeName);
        boolean named = plainly ? Column.isDegreeName(column.name()) : column.isDescribedAsDegrees();
        boolean terms = column.cells().stream().anyMatch(TermLabels::isTerm);
        return named && !terms && (purpose == Purpose.COEFFICIENTS || column.numbersRows());
    }

    private boolean isIndex(Column column) {
        String name = column.name();
        if (name.isEmpty() || purpose == Purpose.POINTS) {
            // A table is asked by index, so there a column of that name may well be the points.
            return name.isEmpty() ? hasHeader() && column.index() == 0 : name.equalsIgnoreCase("unnamed: 0");
        }
        return name.matches(INDEX) || (name.matches("(?i)[ijkn]") && column.numbersRows());
    }

    /** The flags that choose these columns, as the end of a sentence. A number that is also a name would choose another. */
    private String choices(List<Column> columns) {
        var labels = columns.stream().map(Column::label).filter(label -> !names.contains(label));
        var flags = labels.limit(Findings.MAX_LISTED).map(label -> "--column " + label);
        return String.join(" or ", flags.toList()) + (columns.size() > Findings.MAX_LISTED ? " or another." : ".");
    }

    private List<Column> where(Predicate<Column> filter) {
        return all.stream().filter(filter).toList();
    }
}
