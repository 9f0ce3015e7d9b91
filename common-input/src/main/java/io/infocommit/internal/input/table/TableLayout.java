package io.infocommit.internal.input.table;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.input.context.Purpose;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.number.NumberSyntax;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which of a sample's rows are titles, which is the header, and where the numbers start. */
final class TableLayout {
    /** A word that is a number, or an operator, makes a line more likely a damaged entry than a header. */
    private static final Pattern HOLDS_NUMBER =
            Pattern.compile("(?i)[*^]|(^|[\\s=:~<>])[-+−]?\\d|^\\s*(?!a\\d\\s*$)(?=.*\\d)[a-f\\d]{2,}\\s*$");

    private final ReadContext context;
    private final char delimiter;
    private final List<Row> rows;
    private final boolean headerDeclared;
    private final String asked;

    /** Its index, or −1. */
    private int header = -1;

    /** The columns' names, which are none if there is no header. */
    final List<String> names = new ArrayList<>();

    final List<Row> data;

    TableLayout(ReadContext context, Sample sample) {
        this.context = context;
        delimiter = sample.delimiter();
        rows = sample.rows();
        headerDeclared = context.options().header().orElse(false);
        asked = context.options().column().orElse("");
        boolean mayHaveHeader = context.options().header().orElse(true);
        data = rows.subList(mayHaveHeader && !rows.isEmpty() ? findHeader() : 0, rows.size());
        if (data.isEmpty()) {
            throw context.nothingFound();
        } else if (header >= 0) {
            names.addAll(omitsRowNames(header) ? List.of("") : List.of());
            names.addAll(rows.get(header).cells());
        }
    }

    @Nullable
    Row header() {
        return header < 0 ? null : rows.get(header);
    }

    /** Accounts for a row above the numbers. */
    void skipTitle(Row row) {
        if (!headerDeclared && (row.width() == 0 || NumberSyntax.isMissing(row.cell(0)))) {
            throw row.refuse(NumberSyntax.fault(row.cell(0)));
        }
        context.findings().foundTitle(row.typed().strip(), row.line());
    }

    /** Gives the index of the first row of data. */
    private int findHeader() {
        header = namedHeader();
        int firstNumbers = header >= 0 ? header + 1 : firstRowOfNumbers();
        if (firstNumbers == rows.size()) {
            String fix =
                    context.purpose() == Purpose.POINTS ? "Write one to a line." : "For any file, use --format bytes.";
            String why = "is no number, and no " + context.purpose() + " follow. " + fix;
            throw header >= 0 ? context.nothingFound() : rows.getFirst().refuse(why);
        }
        header = header >= 0 ? header : unnamedHeader(firstNumbers);
        header = header < 0 && isHeaderOfNumbers(firstNumbers) ? firstNumbers : header;
        int firstData = header >= 0 ? header + 1 : firstNumbers;
        var titles = rows.subList(0, header >= 0 ? header : firstData);
        // Above a header, a lone "" is an empty row and not a missing number.
        titles.stream().filter(row -> header < 0 || row.width() > 0).forEach(this::skipTitle);
        if (header < 0 && !titles.isEmpty()) {
            requireHeading(titles.getLast(), firstData);
        } else if (firstData < firstNumbers && !rows.get(firstData).has(String::isEmpty)) {
            String fix = "Fill its number in. If it is the real header, give --column NAME; if a remark, put # first.";
            throw rows.get(firstData).refuse("stands under the header, but holds no number. " + fix);
        }
        return firstData;
    }

    /** The last of the first run of rows that name a known column. pandas' header of column numbers is one too. */
    private int namedHeader() {
        int found = -1;
        for (int i = 0; i < rows.size() && (found < 0 || found == i - 1); i++) {
            var row = rows.get(i);
            var next = rows.get(Math.min(i + 1, rows.size() - 1));
            // Words are only a header where there is one for each column. Otherwise they are a title.
            boolean fits = delimiter != CsvRows.BLANKS || row.width() == next.width();
            boolean byName = !asked.isEmpty() && !Row.isNumeric(asked) && Column.position(asked) < 0;
            boolean known = row.has(context.purpose()::isNamed) || row.has(Column::isDegreeName);
            boolean named = byName ? row.has(this::isAsked) : known && !row.has(Row::isNumeric);
            if ((fits && named) || (isPandasHeader(row) && !next.cell(0).isEmpty())) {
                found = i;
            } else if (found < 0 && !row.has(cell -> !Row.isNumeric(cell))) {
                break;
            }
        }
        return found;
    }

    private boolean isAsked(String cell) {
        return !asked.isEmpty() && Column.isCalled(cell, asked);
    }

    private static boolean isPandasHeader(Row row) {
        var columns = IntStream.range(0, row.width());
        return row.width() > 1 && columns.allMatch(i -> row.cell(i).equals(i == 0 ? "" : Integer.toString(i - 1)));
    }

    /** R's write.table quotes the rows' names, and has no cell for them in the header. */
    private boolean omitsRowNames(int index) {
        var row = rows.get(index);
        var next = rows.get(index + 1);
        boolean quoted = row.typed().matches("\".*\"") && next.typed().startsWith("\"");
        return quoted && delimiter != ',' && row.width() + 1 == next.width();
    }

    private int firstRowOfNumbers() {
        // Between spaces, a title's words may include a number.
        boolean byFirstCell = delimiter == CsvRows.BLANKS && rows.stream().anyMatch(Row::startsWithNumber);
        Predicate<Row> startsAsData = row -> row.startsWithNumber() || TermLabels.startsRow(row.typed());
        var above = rows.stream().takeWhile(row -> !(byFirstCell ? startsAsData.test(row) : row.has(Row::isNumeric)));
        return (int) above.count();
    }

    /**
     * The first row above the numbers that is wide enough. Taking the last would turn a damaged first entry into the
     * header, and drop it. Above a single column, an empty row sets a title apart.
     */
    private int unnamedHeader(int firstNumbers) {
        if (firstNumbers > 0 && omitsRowNames(firstNumbers - 1)) {
            return firstNumbers - 1;
        }
        var data = rows.get(firstNumbers);
        int needed = data.cells().stream().map(Row::isNumeric).toList().lastIndexOf(true) + 1;
        int found = -1;
        for (int i = firstNumbers - 1; i >= 0; i--) {
            var row = rows.get(i);
            found = (delimiter == CsvRows.BLANKS ? row.width() == data.width() : row.width() >= needed) ? i : found;
            if (needed == 1 && (row.gap() > 0 || (row.width() == 0 && found >= 0))) {
                break;
            }
        }
        if (found >= 0 && !headerDeclared) {
            requireHeading(rows.get(found), firstNumbers);
        }
        return found;
    }

    /** Whether a flag makes the first row of numbers the header: {@code --column 2022} does if it is no position. */
    private boolean isHeaderOfNumbers(int index) {
        var row = rows.get(index);
        boolean isPosition = Column.position(asked) >= 1 && Column.position(asked) <= row.width();
        boolean isHeader = headerDeclared || (!isPosition && row.has(this::isAsked));
        var above = isHeader && index > 0 && row.gap() == 0 ? rows.get(index - 1) : row;
        if (above.width() + 1 == row.width() && !above.typed().endsWith("" + delimiter)) {
            throw above.refuse("may be a title, or a header that lacks a name. Put # before a title, or name every"
                    + " column. If commas below it mark decimals, give --decimal-comma.");
        }
        return isHeader;
    }

    /** Refuses a line just above the numbers that may be a damaged one of them. */
    private void requireHeading(Row row, int firstNumbers) {
        int width = rows.get(firstNumbers).width();
        // One line of numbers is complete in itself, and a table's header has its other cells to vouch for it.
        boolean continues = width == 1 || (firstNumbers + 1 < rows.size() && row.width() < width);
        boolean noWord = width == 1 && !row.cell(0).matches("(?s)\\p{L}.*");
        if (noWord || row.has(NumberSyntax::isMissing) || (continues && row.shows(HOLDS_NUMBER))) {
            throw row.refuse("is neither a number nor a header. Mend it, or put # before it if it is a title.");
        }
    }
}
