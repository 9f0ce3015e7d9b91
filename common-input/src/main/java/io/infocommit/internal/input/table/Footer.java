package io.infocommit.internal.input.table;

import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.text.TextCursor;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The lines below a table that are not its rows: totals, a database's count of rows, and notes. */
public final class Footer {
    private static final int MAX_LINES = 100;
    private static final String SUM = "(?iu:total(?:s|e|es|t)?|sum(?:m?[ae])?|somme|soma|(?:eind)?totaal|razem"
            + "|(?:ins)?gesamt\\p{L}*|итого|всего|合计|总计|合計|総計|합계)";
    private static final String END_OF_CELL = "[ :\"*]*+(?:[,;|\\t].*|(?<= )[-\\d].*)?";

    /** Only empty cells and numbers, such as pandas' index, may stand before the word for a total. */
    private static final Pattern TOTAL = Pattern.compile("[-\\d.,;|\"*\\h]*+(?:(?i:grand |sub[- ]?)?" + SUM
            + "(?i: \\([^)]*\\)| g[eé]n[eé]ral| result)?|Total [a-z ]+)" + END_OF_CELL
            + "|[,;|\"\\h]*+(?:(?i:average|avg|mean|median|overall)|All)" + END_OF_CELL);

    /** Total Sales may be a sum, and Total Recall a film. Only their numbers tell. */
    private static final Pattern NAMES_SUM = Pattern.compile("(?:.*[\\h\",;|])?" + SUM + "(?:[\\h\",;|:].*)?");

    /** These belong to a footer that starts above them. */
    private static final Pattern STATISTIC = Pattern.compile("(?i)[,;|\"\\h]*+(?:count|min|max)(imum)?" + END_OF_CELL);

    /** As psql, MySQL, sqlcmd, SQL*Plus, pandas and reports end. */
    private static final Pattern REMARK = Pattern.compile(
            "(?i)[\"\\h]*+(?:[(\\[]\\d+ \\p{L}.*[)\\]]|\\d+ (?:row|record)s?\\b.*"
                    + "|(?:sources?|notes?|(?:completion )?time|elapsed|dtype|(?:row |record )?count|rows|records): .*"
                    + "|(?:generated|exported|printed|downloaded)(?::| on| at| by| from) .*|end of (?:report|file|data)\\W*|©.*)[\",;|\\h]*");

    private static final Pattern EMPTY = Pattern.compile("[,;|\\h]*+|" + CsvRows.FRAME);
    private static final Pattern TWO_CELLS =
            Pattern.compile("(?!# )[,;|\\h]*+(?:\"[^\"]*+\"|[^,;|\\t]++)[,;|\\t][,;|\\h]*+.+");
    private static final Pattern PADDED = Pattern.compile("(?!# ).*[,;|\\t]");
    private static final Pattern NO_LABEL = Pattern.compile("(?:\"\")?[,;|\\t].*\\d.*");

    /** {@code start} counts the characters before it. */
    private record Line(long number, long start, String text) {
        boolean is(Pattern kind) {
            return kind.matcher(text).matches();
        }

        /** Each cell's number, or 0. It is only for telling a sum, so it need not be exact. */
        double[] numbers(String delimiter) {
            var cells = Pattern.compile("((?:\"[^\"]*+\"|[^%s])*+)(?:[%<s]|$)".formatted(delimiter));
            return cells.matcher(text)
                    .results()
                    .map(cell -> cell.group(1).replaceAll("[\"\\h\\p{Sc}]|,(?=\\d{3}\\b)|\\.(?=.*,)", ""))
                    .map(cell -> cell.replace(',', '.'))
                    .mapToDouble(cell -> cell.matches("-?\\d*\\.?\\d+") ? Double.parseDouble(cell) : 0)
                    .toArray();
        }
    }

    private Footer() {}

    /** Ends the text before the lines that {@code --skip-footer} names. Empty lines do not count. */
    public static void skip(ReadContext context) {
        int count = context.options().skipFooter().orElse(0);
        if (count == 0) {
            return;
        }
        List<Line> lines = lastLines(context);
        if (count < 0 || count > MAX_LINES || count >= lines.size()) {
            throw context.refuse("--skip-footer takes from 0 to " + MAX_LINES + " lines, and must leave some.");
        }
        for (int i = lines.size() - count; i < lines.size() && context.options().footerInherited(); i++) {
            Line line = lines.get(i);
            // A row may lack its first cell, or have only its key.
            boolean mayBeRow = lacksLabel(lines, i) && !line.is(TOTAL) && !addsUp(lines, i);
            if (mayBeRow || !(isFooter(lines, i) || (isProse(lines, i) && !line.is(PADDED)))) {
                String fix = "Give --skip-footer N again, with 0 if this file has no footer.";
                throw context.refuse(line.number(), "this line looks like data, and not like a footer. " + fix);
            }
        }
        Line first = lines.get(lines.size() - count);
        context.findings().foundFooter(first.number(), first.start());
    }

    /** Refuses a text that ends in a footer, unless the flag has settled that. */
    static void requireNone(ReadContext context) {
        int skipped = context.options().skipFooter().orElse(0);
        if (context.options().skipFooter().isPresent() && !(context.options().footerInherited() && skipped > 0)) {
            return;
        }
        List<Line> lines = lastLines(context);
        int first = lines.size();
        IntPredicate mayBelong = i -> isProse(lines, i) || lines.get(i).is(STATISTIC);
        for (int i = lines.size() - 1; i > 0 && (isFooter(lines, i) || mayBelong.test(i)); i--) {
            first = isFooter(lines, i) ? i : first;
        }
        if (first < lines.size()) {
            String fix = "Give --skip-footer %s to leave it out, or --skip-footer %s if it is a row."
                    .formatted(skipped + lines.size() - first, skipped);
            throw context.refuse(lines.get(first).number(), "this line looks like a total or a footer. " + fix);
        }
    }

    private static boolean isFooter(List<Line> lines, int i) {
        Line line = lines.get(i);
        // A spreadsheet pads a note with empty cells, so only the empty row above sets it apart.
        boolean isApart = line.number() > lines.get(i - 1).number() + 1;
        boolean isNote = isApart && line.is(PADDED) && line.text().matches(".*\\p{L} .*") && isProse(lines, i);
        boolean isSum = line.is(TOTAL) || lacksLabel(lines, i) || (line.is(NAMES_SUM) && addsUp(lines, i));
        return isNote || isSum || line.is(REMARK);
    }

    /** A spreadsheet's row of sums may have no label, where every row above it has one. */
    private static boolean lacksLabel(List<Line> lines, int i) {
        return i > 2
                && lines.get(i).is(NO_LABEL)
                && lines.subList(1, i).stream().noneMatch(row -> row.is(NO_LABEL));
    }

    /** Whether a cell is the sum of those above it or, where only the last of them are at hand, is more. */
    private static boolean addsUp(List<Line> lines, int i) {
        Line line = lines.get(i);
        var delimiters = Stream.of("\t", ";", "|").filter(line.text()::contains);
        String delimiter = delimiters.findFirst().orElse(",");
        double[] cells = line.numbers(delimiter);
        double[] sums = new double[cells.length];
        for (Line above : lines.subList(1, i)) {
            double[] row = Arrays.copyOf(above.numbers(delimiter), cells.length);
            Arrays.setAll(sums, column -> sums[column] + row[column]);
        }
        var ratios = IntStream.range(0, cells.length).filter(c -> sums[c] != 0).mapToDouble(c -> cells[c] / sums[c]);
        return i > 2 && ratios.anyMatch(ratio -> ratio > 0.99 && (ratio < 1.01 || lines.size() == 2 * MAX_LINES));
    }

    /** Words or a comment, below rows of several cells. */
    private static boolean isProse(List<Line> lines, int i) {
        return !lines.get(i).is(TWO_CELLS) && lines.subList(0, i).stream().anyMatch(row -> row.is(TWO_CELLS));
    }

    private static List<Line> lastLines(ReadContext context) {
        var lines = new ArrayDeque<Line>();
        for (var text = context.preview(); text.peek() != TextCursor.END; text.skipLine()) {
            var line = new Line(text.line(), text.position(), text.restOfLine());
            if (Character.isLetterOrDigit(text.peek()) || !line.is(EMPTY)) {
                lines.add(line);
            }
            if (lines.size() > 2 * MAX_LINES) {
                lines.remove();
            }
            text.moveTo(text.at() + line.text().length());
        }
        return List.copyOf(lines);
    }
}
