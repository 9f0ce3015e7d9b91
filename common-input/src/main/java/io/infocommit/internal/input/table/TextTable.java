package io.infocommit.internal.input.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.input.context.ReadContext;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table of text under a header: a keyed table, a model's terms, or points. Nothing below the header is a comment. */
public final class TextTable {
    private static final int MAX_TITLES = 20;

    /** What psql, sqlcmd and Markdown draw under a header. */
    private static final Pattern RULE = Pattern.compile("(?=.*--)[-+:,;|\\h]+");

    /** Excel keeps the leading zeros of a cell that is written so. */
    public static final Pattern EXCEL_TEXT = Pattern.compile("=\"([^\"]*)\"");

    private final ReadContext context;
    private final Start start;
    private final CsvRows rows;
    private final List<String> header;

    /** 1 where each row starts with a bar, as in Markdown, and otherwise 0. */
    private final int margin;

    private Row row;

    /** The first rows under one delimiter, and which of them would be the header. */
    private record Start(Sample sample, int index) {
        Row header() {
            return sample.rows().get(index);
        }

        List<Row> titles() {
            return sample.rows().subList(0, index);
        }

        /** Rows that could be data are titles only if an empty row sets them apart. */
        boolean hasOnlyTitlesAbove() {
            return header().gap() > 0
                    || titles().stream().allMatch(row -> row.width() < header().width() || isComment(row));
        }
    }

    /**
     * The header is the first row that {@code isHeader} accepts, under any delimiter. Failing that, it is the first that is
     * no plain title, under the delimiter that splits it most.
     */
    public TextTable(ReadContext context, Predicate<List<String>> isHeader) {
        this.context = context;
        Footer.skip(context);
        List<Start> starts = ",;\t|"
                .chars()
                .mapToObj(
                        delimiter -> Sample.split(context, context.preview(), (char) delimiter, CsvRows.Dialect.PADDED))
                .flatMap(sample -> IntStream.range(
                                0, Math.min(MAX_TITLES + 1, sample.rows().size()))
                        .mapToObj(i -> new Start(sample, i)))
                .toList();
        start = starts.stream()
                .filter(one -> isHeader.test(one.header().cells()) && one.hasOnlyTitlesAbove())
                .findFirst()
                .or(() -> starts.stream()
                        .filter(one -> one.titles().stream().allMatch(TextTable::isPlainTitle))
                        .filter(one -> !isPlainTitle(one.header()))
                        .min(Comparator.comparingInt(one -> -one.header().width())))
                .or(() -> starts.stream().findFirst())
                .orElseThrow(() -> context.file().refuse("this file has no table. Write a header, and rows under it."));
        row = start.header();
        margin = row.typed().startsWith("| ") && delimiter() == '|' ? 1 : 0;
        header = row.cells().subList(margin, row.width());
        var text = context.open();
        var top = new CsvRows(context, text, delimiter(), CsvRows.Dialect.PADDED);
        IntStream.rangeClosed(0, start.index()).forEach(_ -> top.next(() -> {}));
        if (RULE.matcher(text.restOfLine()).matches()) {
            text.skipLine();
        }
        // Spaces in a cell are its own, unless the header has them after its delimiters too.
        boolean padded = row.typed().replaceAll("\"[^\"]*\"", "").contains(delimiter() + " ");
        rows = new CsvRows(context, text, delimiter(), padded ? CsvRows.Dialect.PADDED : CsvRows.Dialect.EXACT);
        titles().forEach(title -> context.findings().skippedTitle(title.typed().strip(), title.line()));
        Footer.requireNone(context);
    }

    /** Or Excel's hint at the delimiter. */
    private static boolean isComment(Row row) {
        return row.cell(0).matches("(?si)#.*|sep=.?") && !Row.isNumeric(row.cell(1));
    }

    private static boolean isPlainTitle(Row row) {
        return isComment(row) || (row.width() == 1 && !row.cell(0).matches("(?s).*[,;|\\t].*"));
    }

    /** Splits names that a user has typed, as in {@code price,"net, in euros"}. */
    public static List<String> split(String typed) {
        try {
            return typed.isEmpty()
                    ? List.of("")
                    : CsvReader.builder()
                            .allowUnclosedQuote(false)
                            .ofSingleCsvRecord(typed)
                            .getFields();
        } catch (CsvParseException e) {
            throw new BadInputException(
                    Printable.quoted(typed)
                            + " is no list of names. Write A,B, with quotes around a name that has a comma.",
                    e);
        }
    }

    /** The columns of exactly this name or, if there are none, those that differ from it only in case. */
    public static int[] columnsCalled(String name, List<String> header) {
        String bare = name.strip();
        Predicate<String> same = header.contains(bare) ? bare::equals : bare::equalsIgnoreCase;
        return IntStream.range(0, header.size())
                .filter(i -> same.test(header.get(i)))
                .toArray();
    }

    /** The columns' names, without spaces around them, or the empty ones that a spreadsheet leaves at the end. */
    public List<String> header() {
        return header;
    }

    List<Row> titles() {
        return start.titles().stream().filter(title -> !isComment(title)).toList();
    }

    public char delimiter() {
        return start.sample().delimiter();
    }

    /** Moves to the next row, from the header at first. */
    public boolean next() {
        Row next = rows.next(() -> {});
        // A line of spaces is too short to be a row.
        while (next != null
                && header.size() > 1
                && next.count() == 1
                && next.typed().isBlank()) {
            next = rows.next(() -> {});
        }
        row = next == null ? row : next;
        return next != null;
    }

    /** A cell of the row, which must have one for each column. */
    public String cell(int column) {
        if (row.count() < margin + header.size() || row.width() > margin + header.size()) {
            throw row.refuseWidth(margin + header.size());
        }
        String cell = row.cell(margin + column);
        return cell.startsWith("=") && EXCEL_TEXT.matcher(cell).matches() ? cell.substring(2, cell.length() - 1) : cell;
    }

    /** The line at which the row began. */
    public long line() {
        return row.line();
    }

    public BadInputException refuse(String why) {
        return context.file().refuse(line(), why);
    }

    /** Tells the summary of the columns that are not {@code read}. */
    public void skipColumnsBut(int... read) {
        IntStream.range(0, header.size())
                .filter(i -> IntStream.of(read).noneMatch(one -> one == i))
                .forEach(i -> context.findings().skipped("column", new Column(i, header.get(i), List.of()).label()));
    }
}
