package io.infocommit.internal.input.table;

import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.source.TextCursor;
import io.infocommit.internal.input.table.CsvRows.Dialect;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The first rows of delimited text, from which its layout is judged. Readers then hold every row to that layout. */
record Sample(char delimiter, List<Row> rows) {
    static final int MAX_ROWS = 200;
    private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=([,;|\\t])\"?[ \\t]*+(?=[\\r\\n])");
    private static final Pattern QUOTES_AND_REMARKS = Pattern.compile("\"[^\"]*\"|\\s# .*");
    private static final Pattern TAB_BETWEEN_CELLS = Pattern.compile("[^,;\\s] *\\t+ *[^\\s#]");
    private static final Pattern QUOTED_DECIMAL_COMMA = Pattern.compile("\"[-+−]?\\d[\\d.\\h]*+,\\d[^\",]*+\"");

    static Sample of(ReadContext context) {
        var text = context.preview();
        text.skipBlanks();
        var hint = text.take(EXCEL_HINT).orElse(null);
        if (hint != null) {
            return split(context, text, hint.group(1).charAt(0));
        }
        var sample = split(context, context.preview(), delimiterOf(context));
        // In a single column, the spaces of a heading do not separate cells.
        var rows = sample.rows().stream().skip(context.options().header().orElse(false) ? 1 : 0);
        var widths = rows.filter(Row::startsWithNumber).mapToInt(Row::width);
        boolean oneColumn = sample.delimiter() == CsvRows.BLANKS && widths.max().orElse(0) == 1;
        return oneColumn ? split(context, context.preview(), CsvRows.NONE) : sample;
    }

    /** The delimiter that most lines with a digit have. A comma comes last, since it can also be part of a number. */
    private static char delimiterOf(ReadContext context) {
        var text = context.preview();
        var lines = new ArrayList<String>();
        while (lines.size() < MAX_ROWS && text.peek() != TextCursor.END) {
            String line = text.restOfLine(TextCursor.REACH);
            if (!text.atComment() && !line.matches("\\s*+(# .*)?")) {
                lines.add(line);
            }
            if (line.length() == TextCursor.REACH) {
                break;
            }
            text.skipLine();
        }
        var data = lines.stream()
                .map(line -> QUOTES_AND_REMARKS.matcher(line).replaceAll("0"))
                .filter(line -> line.codePoints().anyMatch(Character::isDigit))
                .toList();
        // Tabs also indent, pad after commas, and trail. Between commas, a decimal comma is in quotes.
        boolean tabs = data.stream().anyMatch(TAB_BETWEEN_CELLS.asPredicate());
        boolean commas = !context.options().decimalComma()
                || lines.stream().anyMatch(QUOTED_DECIMAL_COMMA.asPredicate())
                || lines.stream().noneMatch(Pattern.compile("\\d,\\d").asPredicate());
        for (char candidate : ((tabs ? "\t;" : ";") + (commas ? ",|" : "|")).toCharArray()) {
            long count = data.stream().filter(s -> s.indexOf(candidate) >= 0).count();
            if (2 * count > data.size() || (count > 0 && candidate == ',' && 2 * count == data.size())) {
                return candidate;
            }
        }
        return CsvRows.BLANKS;
    }

    private static Sample split(ReadContext context, TextCursor text, char delimiter) {
        return new Sample(delimiter, new CsvRows(context, text, delimiter, Dialect.COMMENTED).sample());
    }
}
