package io.infocommit.internal.input.table;

import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.text.TextCursor;
import java.util.ArrayDeque;
import java.util.List;
import java.util.regex.Pattern;

/** The lines below a table that are not its rows: totals, a database's count of rows, and notes. */
public final class Footer {
    private static final int MAX_LINES = 100;
    private static final String END_OF_CELL = "[ :\"*]*+(?:[,;|\\t].*|(?<= )[-\\d].*)?";

    /** Only empty cells and numbers, such as pandas' index, may stand before the word for a total. */
    private static final Pattern TOTAL =
            Pattern.compile("[-\\d.,;|\"*\\h]*+(?:(?i:(?:grand |sub[- ]?)?(?:total(?:s|e|es|t)?|sum"
                    + "|summe|suma|somme|soma|totaal|gesamt\\p{L}*)(?: \\([^)]*\\)| g[eé]n[eé]ral)?)|Total [a-z ]+|[Ии]того|合计|总计|合計)"
                    + END_OF_CELL + "|[,;|\"\\h]*+(?:(?i:average|mean|overall)|All)" + END_OF_CELL);

    /** As psql, MySQL, sqlcmd, SQL*Plus, pandas and reports end. */
    private static final Pattern REMARK = Pattern.compile(
            "(?i)[\"\\h]*+(?:[(\\[]\\d+ \\p{L}.*[)\\]]|\\d+ (?:row|record)s?\\b.*"
                    + "|(?:sources?|notes?|(?:completion )?time|elapsed|dtype|(?:row |record )?count|rows|records): .*"
                    + "|(?:generated|exported|printed|downloaded)(?::| on| at| by| from) .*|end of (?:report|file|data)\\W*)[\",;|\\h]*");

    private static final Pattern EMPTY = Pattern.compile("[,;|\\h]*+|" + CsvRows.FRAME);
    private static final Pattern TWO_CELLS =
            Pattern.compile("(?!# )[,;|\\h]*+(?:\"[^\"]*+\"|[^,;|\\t]++)[,;|\\t][,;|\\h]*+.+");
    private static final Pattern NO_LABEL = Pattern.compile("(?:\"\")?[,;|\\t].*\\d.*");

    /** {@code start} counts the characters before it. */
    private record Line(long number, long start, String text) {
        boolean is(Pattern kind) {
            return kind.matcher(text).matches();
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
            // One cell and a delimiter may be a row that has only its key.
            if (!isFooter(lines, i) && (!isProse(lines, i) || line.text().matches("(?!# ).*[,;|\\t]"))) {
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
        for (int i = lines.size() - 1; i > 0 && (isFooter(lines, i) || isProse(lines, i)); i--) {
            first = isFooter(lines, i) ? i : first;
        }
        if (first < lines.size()) {
            String fix = "Give --skip-footer %s to leave it out, or --skip-footer %s if it is a row."
                    .formatted(skipped + lines.size() - first, skipped);
            throw context.refuse(lines.get(first).number(), "this line looks like a total or a footer. " + fix);
        }
    }

    /** A spreadsheet's row of sums may have no label, where every row above it has one. */
    private static boolean isFooter(List<Line> lines, int i) {
        Line line = lines.get(i);
        return line.is(TOTAL)
                || line.is(REMARK)
                || (i > 2 && line.is(NO_LABEL) && lines.subList(1, i).stream().noneMatch(row -> row.is(NO_LABEL)));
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
