package io.infocommit.internal.input.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.table.CsvRows.Dialect;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table of text under a header: a keyed table, a model's terms, or points. Nothing below the header is a comment. */
public final class TextTable {
    /** Excel keeps the leading zeros of a cell that is written so. */
    private static final Pattern EXCEL_TEXT = Pattern.compile(" *=\"((?:[^\"]|\"\")*+)\" *");

    /** A formula, or Excel's mark of text before a number. 's-Hertogenbosch, '90s and '68 Comeback are keys as they are. */
    private static final Pattern EXCEL_ONLY =
            Pattern.compile(" *+(?:=[A-Z]++\\(.*\\) *|'(?!\\d\\d(?:s\\b| \\p{L}))[-+]?\\d.*)");
    /** A rule is as wide as each column, but a row may have the same few dashes in each cell. */
    private static final Pattern DASHES = Pattern.compile("--|(---?)(?:[,;|\\t] ?\\1?)++");
    /** What psql, sqlcmd and Markdown draw under a header. */
    private static final Pattern RULE = Pattern.compile("(?=.*(?:--|:-|-:)|\\|.*-)[-+:,;|\\h]+");

    private static final int MAX_TITLES = 20;

    /** The rows above the header, without comments. */
    final List<Row> titles;

    private final ReadContext context;
    private final CsvRows rows;
    private final List<String> header;

    /** 1 where each row starts with a bar, as in Markdown, and otherwise 0. */
    private final int margin;

    private Row row;

    /** The delimiter and the header are the first that fit best. {@code isHeader} knows the names to expect. */
    public TextTable(ReadContext context, Predicate<List<String>> isHeader) {
        this.context = context;
        Footer.skip(context);
        var tops = new ArrayList<Sample>();
        for (char delimiter : ",;\t|".toCharArray()) {
            List<Row> first = new CsvRows(context, context.preview(), delimiter, Dialect.PADDED).sample();
            for (int i = 0; i < first.size() && i <= MAX_TITLES; i++) {
                tops.add(new Sample(delimiter, first.subList(0, i + 1)));
            }
        }
        Sample top = tops.stream()
                .min(Comparator.comparingInt(one -> -fitness(one.rows(), isHeader)))
                .orElseThrow(() -> context.refuse("this file has no table. Write a header, and rows under it."));
        row = top.rows().getLast();
        margin = row.typed().startsWith("| ") && top.delimiter() == '|' ? 1 : 0;
        header = texts(row).subList(margin, row.width());
        titles = top.rows().stream()
                .filter(one -> one.line() < line() && !isComment(one))
                .toList();
        titles.forEach(title -> context.findings().skippedTitle(title.typed().strip(), title.line()));
        // Spaces in a cell are its own, unless the header has them after its delimiters too.
        boolean padded = row.typed().replaceAll("\"[^\"]*\"", "").contains(top.delimiter() + " ");
        var text = context.open(false).skipToLine(line());
        rows = new CsvRows(context, text, top.delimiter(), padded ? Dialect.PADDED : Dialect.EXACT);
        var _ = rows.next();
        String under = text.restOfLine();
        boolean mayBeRow = DASHES.matcher(under).matches() && !(padded && top.delimiter() == '|');
        if (mayBeRow && under.startsWith("---")) {
            throw text.refuseRest("may be a row, or a rule under the header. Quote its first cell, or remove it.");
        } else if (!mayBeRow && RULE.matcher(under).matches()) {
            text.skipLine();
        }
        Footer.requireNone(context);
    }

    /**
     * How well the last of these rows would do as the header. The expected names do best, below narrower rows or an empty
     * one. Failing them, it is the first row that is no plain title, in as many cells as can be.
     */
    private static int fitness(List<Row> top, Predicate<List<String>> isHeader) {
        Row last = top.getLast();
        List<Row> above = top.subList(0, top.size() - 1);
        boolean belowTitles = above.stream().allMatch(row -> row.width() < last.width() || isComment(row));
        if ((belowTitles || last.gap() > 0) && isHeader.test(texts(last))) {
            return Integer.MAX_VALUE;
        }
        Predicate<Row> isPlainTitle =
                row -> isComment(row) || (row.width() == 1 && row.cell(0).matches("[^,;|\\t]*"));
        return above.stream().allMatch(isPlainTitle) && !isPlainTitle.test(last) ? last.width() : 0;
    }

    /** Or Excel's hint at the delimiter. */
    private static boolean isComment(Row row) {
        return row.cell(0).matches("(?si)#.*|sep=.?") && !Row.isNumeric(row.cell(1));
    }

    /** Splits names that a user has typed, as in {@code price,"net, in euros"}. */
    public static List<String> split(String typed) {
        var parser = CsvReader.builder().allowUnclosedQuote(false);
        try {
            return parser.skipEmptyLines(false).ofSingleCsvRecord(typed + "\n").getFields();
        } catch (CsvParseException e) {
            String fix = "Write A,B, with quotes around a name that has a comma.";
            throw new BadInputException(Printable.quoted(typed) + " is no list of names. " + fix, e);
        }
    }

    /** The columns of exactly this name or, if there are none, those that differ from it only in case. */
    public static int[] columnsCalled(String name, List<String> header) {
        String bare = name.strip();
        Predicate<String> same = header.contains(bare) ? bare::equals : bare::equalsIgnoreCase;
        return Column.indices(header, same).toArray();
    }

    /** The columns' names, without spaces around them, or the empty ones that a spreadsheet leaves at the end. */
    public List<String> header() {
        return header;
    }

    public char delimiter() {
        return rows.delimiter;
    }

    /** Moves to the next row, from the header at first. */
    public boolean next() {
        Row next = rows.next();
        row = next == null ? row : next;
        return next != null;
    }

    /** A cell of the row, which must have one for each column. */
    public String cell(int column) {
        if (row.count() < margin + header.size() || row.width() > margin + header.size()) {
            throw row.refuseWidth(margin + header.size());
        }
        return text(row.cell(margin + column));
    }

    /** Whether a spreadsheet would show this text as another. */
    public static boolean isExcels(String typed) {
        return EXCEL_TEXT.matcher(typed).matches() || EXCEL_ONLY.matcher(typed).matches();
    }

    /** A cell that is a key. One that a spreadsheet shows otherwise would be absent for those who look it up. */
    public String key(int column) {
        String typed = row.cell(margin + column);
        if (EXCEL_ONLY.matcher(typed).matches()) {
            throw refuse("the key " + Printable.quoted(typed) + " may be Excel's formula or mark for text. Write only"
                    + " the text that Excel shows, or put the key inside =\"\" to keep it as it is.");
        }
        return cell(column);
    }

    private static List<String> texts(Row row) {
        return row.cells().stream().map(TextTable::text).toList();
    }

    private static String text(String cell) {
        var formula = cell.contains("=\"") ? EXCEL_TEXT.matcher(cell) : null;
        return formula != null && formula.matches() ? formula.group(1).replace("\"\"", "\"") : cell;
    }

    /** The line at which the row began. */
    public long line() {
        return row.line();
    }

    public BadInputException refuse(String why) {
        return context.refuse(line(), why);
    }

    /** Tells the summary of the columns that are not read, and returns them. */
    public List<Integer> skipColumns(IntPredicate unread) {
        var columns = IntStream.range(0, header.size()).filter(unread).boxed().toList();
        columns.forEach(i -> context.findings().skipped("column", new Column(i, header.get(i), List.of()).label()));
        return columns;
    }
}
