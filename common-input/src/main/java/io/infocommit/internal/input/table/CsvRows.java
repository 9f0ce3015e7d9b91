package io.infocommit.internal.input.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.source.TextCursor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of every kind of table. FastCSV parses those that have quotes. */
final class CsvRows {
    /** The delimiter that stands for any run of spaces and tabs. */
    static final char BLANKS = ' ';

    /** The delimiter of a single column. */
    static final char NONE = '\0';

    /** Markdown's code fence, or the edge of the box that a database's shell draws. */
    static final Pattern FRAME = Pattern.compile("(?m)(?:```\\w*|\\+-[-+]*\\+)\\h*$");

    /** What a table may have beside CSV. */
    enum Dialect {
        EXACT,
        /** Spaces around cells. */
        PADDED,
        /** Those, comments, and text after a cell's quotes, as in {@code "Big" Joe}. It is for tables of numbers. */
        COMMENTED
    }

    final char delimiter;
    private final ReadContext context;
    private final TextCursor text;

    private final Dialect dialect;
    private final int longest;
    private final Pattern quotedOrSpare;
    private final Pattern leavesQuoteOpen;
    private final CsvReader.CsvReaderBuilder parser;

    /** The current row so far. */
    private final StringBuilder typed = new StringBuilder();

    private boolean complete = true;

    /** The numbers of cells that lines would have if quotes were only characters. */
    private final IntSummaryStatistics literalCounts = new IntSummaryStatistics();

    private @Nullable Row firstSpanning;
    private @Nullable Row previous;

    CsvRows(ReadContext context, TextCursor text, char delimiter, Dialect dialect) {
        this.context = context;
        this.text = text;
        this.delimiter = delimiter;
        this.dialect = dialect;
        longest = dialect == Dialect.COMMENTED ? TextCursor.REACH : 1 << 20;
        parser = CsvReader.builder().fieldSeparator(delimiter).allowUnclosedQuote(false);
        String pad = delimiter == BLANKS ? "" : delimiter == '\t' ? " *+" : "[ \t]*+";
        String quoted = "(?<![^" + delimiter + "])" + pad + "(?:(\"(?:[^\"]++|\"\")*+\")" + pad + "|(\".*))";
        // A remark after a row has a space on both sides of its hash, unlike "item #3".
        quotedOrSpare = Pattern.compile(quoted + "|(?<=[ \t])(# .*)" + (delimiter == BLANKS ? "| (?= )" : ""));
        leavesQuoteOpen = Pattern.compile(
                "(?:(?:\"(?:[^\"]++|\"\")*+\"|(?!\"))[^%s]*+[%<s])*+\"(?:[^\"]++|\"\")*+".formatted(delimiter));
    }

    /** The next row, or null at the end. */
    @Nullable
    Row next() {
        Row row = read();
        if (row != null && !complete) {
            throw row.refuse("has a quote that never closes at its cell's end, or over " + longest + " characters. "
                    + "Give --no-quotes if quotes are only characters. If not, double each one within a quoted cell.");
        } else if (row == null && firstSpanning != null && literalCounts.getMin() == literalCounts.getMax()) {
            throw firstSpanning.refuse("is joined to the next by a quote, but each line is a whole row too. Give"
                    + " --quotes if quotes enclose cells, or --no-quotes if they are only characters.");
        }
        previous = row;
        return row;
    }

    /** The first rows. It refuses nothing: a row that is too long, or whose quote never closes, is the last. */
    List<Row> sample() {
        var rows = new ArrayList<Row>();
        int length = 0;
        for (Row row; rows.size() < Sample.MAX_ROWS && length < 2 * TextCursor.REACH && (row = read()) != null; ) {
            rows.add(row);
            length += row.typed().length();
        }
        return rows;
    }

    private @Nullable Row read() {
        for (long gap = 0; complete && text.peek() != TextCursor.END; ) {
            long line = text.line();
            boolean atFrame = "`+".indexOf(text.peek()) >= 0 && text.sees(FRAME);
            if (atFrame || (dialect == Dialect.COMMENTED && text.atComment())) {
                skipComment();
                continue;
            }
            typed.setLength(0);
            String first = takeLine();
            List<String> cells = cells(dialect == Dialect.EXACT ? first : tidy(first));
            var _ = text.takeLineEnd();
            int width = cells.size();
            while (width > 0 && cells.get(width - 1).isEmpty()) {
                width--;
            }
            // A row of nothing but "" is how programs write a missing value in a single column.
            if ((width > 0 && !first.isBlank())
                    || (dialect == Dialect.COMMENTED && first.strip().equals("\"\""))) {
                var row = new Row(context.file(), line, typed.toString(), cells.subList(0, width), cells.size(), gap);
                countLiterally(row);
                return row;
            }
            gap = gap == 0 && !first.contains("#") ? line : gap;
        }
        return null;
    }

    /** Where rows start with text, "#1 seller,5" may be one of them. */
    private void skipComment() {
        String rest = text.restOfLine();
        boolean isRowLike = rest.matches("#[^\\s#].*") && rest.indexOf(delimiter) > 0;
        if (isRowLike && previous != null && !previous.startsWithNumber()) {
            throw text.refuseRest("may be a row or a comment. Put its first cell in quotes, or a space after the #.");
        }
        text.skipLine();
    }

    private String takeLine() {
        String line = text.takeLine(longest);
        complete &= typed.append(line).length() < longest;
        return line;
    }

    /** The line without its remark or the padding around quoted cells, neither of which CSV has. */
    private String tidy(String line) {
        String spaced = delimiter == BLANKS ? line.replace('\t', ' ') : line;
        if (spaced.indexOf(' ') < 0 && (delimiter == '\t' || spaced.indexOf('\t') < 0)) {
            return spaced;
        }
        String tidied = quotedOrSpare.matcher(spaced).replaceAll(part -> {
            if (part.group(3) == null || dialect != Dialect.COMMENTED) {
                return "$1$2$3";
            }
            typed.setLength(part.start());
            text.foundComment(part.group(3));
            return "";
        });
        return delimiter == BLANKS ? tidied.strip() : tidied;
    }

    private List<String> cells(String line) {
        boolean quoted = line.contains("\"") && context.options().quotes().orElse(true);
        var cells = quoted ? parse(line) : split(line);
        if (dialect != Dialect.EXACT) {
            cells.replaceAll(String::strip);
        }
        return cells;
    }

    private List<String> split(String line) {
        return Arrays.asList(line.split(delimiter == '|' ? "\\|" : String.valueOf(delimiter), -1));
    }

    /** Parses a row that starts with this line, and goes on while a quote is open. */
    private List<String> parse(String line) {
        int length = typed.length();
        for (String last = line; complete && leavesQuoteOpen.matcher(last).matches(); last = '"' + takeLine()) {
            complete = text.peek() != TextCursor.END;
            typed.append(text.takeLineEnd());
        }
        try {
            return new ArrayList<>(
                    parser.ofSingleCsvRecord(line + typed.substring(length)).getFields());
        } catch (CsvParseException textAfterQuotes) {
            complete &= dialect == Dialect.COMMENTED && typed.length() == length;
            return split(line);
        }
    }

    private void countLiterally(Row row) {
        // Any other row without a quote is the same in both readings, even if it is ragged.
        if ((previous == null || row.typed().contains("\""))
                && context.options().quotes().isEmpty()) {
            var lines = row.typed().lines().filter(line -> !line.isEmpty());
            lines.forEach(line -> literalCounts.accept(split(line).size()));
            firstSpanning = firstSpanning == null && row.typed().lines().count() > 1 ? row : firstSpanning;
        }
    }
}
