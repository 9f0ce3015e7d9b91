package io.infocommit.internal.input.table;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.ProseHints;
import io.infocommit.internal.input.context.Purpose;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.form.ListReader;
import io.infocommit.internal.input.source.TextCursor;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Text with no brackets or other marks of a form, which is a list or a table. */
public final class DelimitedText {
    private static final Pattern COMMON_FACTOR = Pattern.compile("^\\s*[\\d.]+e[-+]\\d+ *\\*\\s*$");
    private static final Pattern MATLAB_SIZE = Pattern.compile("^\\s*\\w+ = (\\d{1,4}×\\d{1,4})\\b");
    private static final Pattern ENDS_IN_COMMA = Pattern.compile("^[^#]*,\\s*(#|$)");

    /** A comma outside quotes that no digit comes before, and no space after. */
    private static final Pattern TIGHT_COMMA = Pattern.compile("^(?:\"[^\"]*+\"|[^\",]|(?<=\\d),|,\\s)*+,.");

    /** A comma that is not between digits, or is beside another mark in a way that a decimal comma never is. */
    private static final Pattern SEPARATING_COMMA =
            Pattern.compile("(?<!\\d),|,(?!\\d)|,\\d+[.,]|\\.(\\d{1,2}|\\d{4,}),");

    private static final String SAY_HEADER = "Give --header if it is one, or --no-header if it is not.";

    private final ReadContext context;
    private final Sample sample;
    private final TableLayout layout;
    private final List<String> names;
    private final List<Row> data;
    private final Row first;

    public DelimitedText(ReadContext context) {
        this.context = context;
        sample = Sample.of(context);
        boolean undelimited = sample.delimiter() == CsvRows.BLANKS || sample.delimiter() == CsvRows.NONE;
        for (var row : sample.rows()) {
            var size = MATLAB_SIZE.matcher(row.typed());
            if (size.find() || row.shows(COMMON_FACTOR)) {
                String what = "this is MATLAB's " + (size.hasMatch() ? "size, " + size.group(1) + "," : "factor");
                throw context.refuse(
                        row.line(), what + " for the numbers below, which it shortened. Print with mat2str.");
            } else if (context.options().decimalComma() && undelimited && row.shows(TIGHT_COMMA)) {
                throw row.refuse("has a comma that marks no decimals. Quote its cell, or leave out --decimal-comma.");
            }
        }
        layout = new TableLayout(context, sample);
        names = layout.names;
        data = layout.data;
        first = data.getFirst();
    }

    public void read() {
        var header = layout.header();
        // An empty line between a column's header and its numbers may be the first entry.
        boolean gap = names.size() == 1 && first.width() == 1 && first.gap() > 0;
        if (header != null && gap && context.purpose() == Purpose.VALUES) {
            context.findings().foundEmptyRow(header.line() + 1);
        }
        // In "coefficients, high to low" the comma does not separate names.
        boolean isPhrase = header != null && first.width() != names.size() && ProseHints.sayHighFirst(header.typed());
        boolean oneName = names.size() <= 1 || (data.size() == 1 && isPhrase);
        var text = context.open(true).skipToLine(first.line());
        if (context.options().column().isEmpty() && oneName && isList()) {
            try {
                readList(text, header);
            } catch (BadInputException e) {
                // No footer passes for a number, so a long list needs no pass to look for one.
                Footer.requireNone(context);
                throw e;
            }
        } else {
            Footer.requireNone(context);
            readTable(text, header);
        }
    }

    private void readList(TextCursor text, @Nullable Row header) {
        boolean coefficients = context.request().wantsCoefficients();
        if (header != null) {
            var column = Column.of(0, header.cell(0), data);
            if (coefficients && (Column.isDegreeName(column.name()) || column.isDescribedAsDegrees())) {
                throw header.refuse("is the only column. Add the coefficients, or give --column 1 if these are they.");
            }
            layout.skipTitle(header);
        } else if (first.width() == 1 && data.size() > 1 && data.equals(sample.rows())) {
            // Above one column, pandas writes the header 0, and a year may head a column of entries.
            boolean mayBeHeader = coefficients ? first.cell(0).equals("0") : context.purpose() == Purpose.VALUES;
            if (mayBeHeader && context.options().header().isEmpty()) {
                context.findings().note("There is no header, so line " + first.line() + " is row 0. " + SAY_HEADER);
            }
        }
        var cells = data.stream().flatMap(row -> row.cells().stream());
        new ListReader(text, context, cells.limit(Sample.MAX_ROWS)).read(TextCursor.END);
    }

    private void readTable(TextCursor text, @Nullable Row header) {
        // A header that names each cell shows that the commas separate. "price, net" may be one name.
        boolean named = header != null && names.size() > 1 && !header.typed().contains(", ");
        boolean split = sample.delimiter() == ',' && data.stream().anyMatch(row -> row.width() > 1);
        boolean mayBeDecimals = split && !named && data.stream().noneMatch(row -> row.shows(SEPARATING_COMMA));
        String doubt = "the commas may separate cells. If they mark decimals, give --decimal-comma. ";
        if (mayBeDecimals && (names.size() == 1 || (context.options().column().isEmpty() && header == null))) {
            throw context.refuse(first.line(), doubt + "For a table, name each column, and give --column.");
        }
        var columns = new Columns(context, names, data);
        boolean isFirst = columns.chosen.index() == 0;
        if (mayBeDecimals && isFirst && context.options().comma().isEmpty()) {
            throw columns.refuse(doubt + "If they do not, give --decimal-point.");
        }
        if (header != null) {
            context.findings().hints.heading(columns.chosen.name(), header.line());
            names.forEach(name -> context.findings().hints.heedOrder(name, header.line()));
        }
        new TableReader(context, columns, new CsvRows(context, text, sample.delimiter(), CsvRows.Dialect.COMMENTED))
                .read();
        // The first row is data if it is a term's, or if another column counts from it.
        boolean vouched =
                !columns.terms().isEmpty() || !columns.others(Column::countsUp).isEmpty();
        if (header == null && context.options().header().isEmpty() && !vouched) {
            throw first.refuse("may be a header, though it has numbers. " + SAY_HEADER);
        }
    }

    /** One line of numbers is a list, and so are one column, and lines that end in commas. */
    private boolean isList() {
        if (data.size() == 1 || data.stream().allMatch(row -> row.width() <= 1)) {
            return true;
        }
        // A spreadsheet's spare column also ends each row in a comma. A column of places or degrees gives it away.
        int width = first.width();
        boolean grid = data.stream().allMatch(row -> row.width() == width && row.shows(ENDS_IN_COMMA));
        boolean tight = width == 2 && data.size() > 2 && !first.typed().contains(", ");
        var columns = IntStream.range(0, width).mapToObj(i -> Column.of(i, "", data));
        boolean numbered = columns.anyMatch(c -> c.numbersRows() || (tight && c.index() == 0 && c.disagreesWithRows()));
        return !(grid && numbered) && data.stream().limit(data.size() - 1L).allMatch(row -> row.shows(ENDS_IN_COMMA));
    }
}
