package io.infocommit.internal.input.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.text.TextCursor;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of every kind of table. FastCSV parses those that have quotes, and is handed one line at a time. */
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
    private Iterator<CsvRecord> records;

    // The current row so far, the line end that follows it, and what the parser has yet to read of them.
    private final StringBuilder typed = new StringBuilder();
    private String lineEnd = "";
    private Reader unread = Reader.nullReader();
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
        records = parser();
        String pad = delimiter == BLANKS ? "" : delimiter == '\t' ? " *+" : "[ \t]*+";
        String quoted = "(?<![^" + delimiter + "])" + pad + "(?:(\"(?:[^\"]++|\"\")*+\")" + pad + "|(\".*))";
        // A remark after a row has a space on both sides of its hash, unlike "item #3".
        quotedOrSpare = Pattern.compile(quoted + "|(?<=[ \t])(# .*)" + (delimiter == BLANKS ? "| (?= )" : ""));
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
        for (int length = 0;
                rows.size() < Sample.MAX_ROWS && length < 2 * TextCursor.REACH && read() instanceof Row row; ) {
            rows.add(row);
            length += row.typed().length();
        }
        return rows;
    }

    private @Nullable Row read() {
        for (long gap = 0; complete && text.peek() != TextCursor.END; ) {
            long line = text.line();
            if ((dialect == Dialect.COMMENTED && text.atComment()) || atFrame()) {
                skipComment();
                continue;
            }
            typed.setLength(0);
            String first = takeLine();
            List<String> cells = cells(dialect == Dialect.EXACT ? first : tidy(first, line));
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
        if (previous != null
                && !previous.startsWithNumber()
                && rest.matches("#[^\\s#].*")
                && rest.indexOf(delimiter) > 0) {
            throw text.refuseRest("may be a row or a comment. Put its first cell in quotes, or a space after the #.");
        }
        text.skipLine();
    }

    private boolean atFrame() {
        return "`+".indexOf(text.peek()) >= 0 && text.sees(FRAME);
    }

    private String takeLine() {
        String line = text.takeLine(longest);
        complete &= typed.append(line).length() < longest;
        lineEnd = text.takeLineEnd();
        return line;
    }

    /** The line without its remark or the padding around quoted cells, neither of which CSV has. */
    private String tidy(String line, long number) {
        String spaced = delimiter == BLANKS ? line.replace('\t', ' ') : line;
        if (spaced.indexOf(' ') < 0 && (delimiter == '\t' || spaced.indexOf('\t') < 0)) {
            return spaced;
        }
        String tidied = quotedOrSpare.matcher(spaced).replaceAll(part -> {
            if (part.group(3) == null || dialect != Dialect.COMMENTED) {
                return "$1$2$3";
            }
            typed.setLength(part.start());
            text.foundComment(part.group(3), number);
            return "";
        });
        return delimiter == BLANKS ? tidied.strip() : tidied;
    }

    private List<String> cells(String line) {
        boolean quoted = line.contains("\"") && context.options().quotes().orElse(true);
        var cells = quoted ? parse(line).orElseGet(() -> split(line)) : split(line);
        if (dialect != Dialect.EXACT) {
            cells.replaceAll(String::strip);
        }
        return cells;
    }

    private List<String> split(String line) {
        return Arrays.asList(line.split(delimiter == '|' ? "\\|" : String.valueOf(delimiter), -1));
    }

    private Optional<List<String>> parse(String line) {
        int length = typed.length();
        unread = Reader.of(line + lineEnd);
        try {
            return Optional.of(new ArrayList<>(records.next().getFields()));
        } catch (CsvParseException e) {
            if (e.getCause() instanceof BadInputException || e.getCause() instanceof UncheckedIOException) {
                throw (RuntimeException) e.getCause();
            }
            complete &= dialect == Dialect.COMMENTED && typed.length() == length;
            records = parser();
            return Optional.empty();
        }
    }

    private void countLiterally(Row row) {
        literalCounts.accept(row.count());
        if (row.typed().contains("\"") && context.options().quotes().isEmpty()) {
            var lines = row.typed().lines().filter(line -> !line.isEmpty());
            lines.forEach(line -> literalCounts.accept(split(line).size()));
            firstSpanning = firstSpanning == null && row.typed().lines().count() > 1 ? row : firstSpanning;
        }
    }

    private Iterator<CsvRecord> parser() {
        return CsvReader.builder()
                .fieldSeparator(delimiter)
                .allowUnclosedQuote(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .ofCsvRecord(new RowText())
                .iterator();
    }

    /** The parser reads past a row's first line only while a quote is open. */
    private final class RowText extends Reader {
        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            int count = unread.read(into, offset, length);
            complete &= count >= 0 || text.peek() != TextCursor.END;
            if (count >= 0 || !complete) {
                return count;
            }
            typed.append(lineEnd);
            unread = Reader.of(takeLine() + lineEnd);
            return unread.read(into, offset, length);
        }

        @Override
        public void close() {}
    }
}
