package io.infocommit.internal.input.table;

import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.source.TextCursor;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The lines below a table that are not its rows: totals, a database's count of rows, and notes. */
public final class Footer {
    private static final int MAX_LINES = 100;
    /** With this many rows and significant digits in all, a sum is hardly chance, as 10 + 20 + 30 = 60 may be. */
    private static final int CONVINCING = 6;

    private static final String SUM = "(?iu:total(?:s|e|es|t)?|sum(?:m?[ae])?|somme|soma|(?:eind)?totaal|razem"
            + "|(?:ins)?gesamt\\p{L}*|итого|всего|合计|总计|合計|総計|합계)";
    private static final String END_OF_CELL = "[ :\"*]*+(?:[,;|\\t].*|(?<= )[-\\d].*)?";

    /** Only empty cells and numbers, such as pandas' index, may stand before the word for a total. */
    private static final Pattern TOTAL = Pattern.compile("[-\\d.,;|\"*\\h]*+(?:(?i:grand |sub[- ]?)?" + SUM
            + "(?i: \\([^)]*\\)| g[eé]n[eé]ral| result)?)" + END_OF_CELL
            + "|[,;|\"\\h]*+(?:(?i:average|avg|mean|median|overall)|All)" + END_OF_CELL);

    /** Total income ends a report's section, so it need not be the sum of all rows. In a model it is a term. */
    private static final Pattern ANY_TOTAL = Pattern.compile(TOTAL + "|[-\\d.,;|\"*\\h]*+Total [a-z ]+" + END_OF_CELL);
    /** Total Sales may be a sum, and Total Recall a film. Only their numbers tell. */
    private static final Pattern NAMES_SUM = Pattern.compile("(?:.*[\\h\",;|])?" + SUM + "(?:[\\h\",;|:].*)?");

    /** These belong to a footer that starts above them. */
    private static final Pattern STATISTIC = Pattern.compile("(?i)[,;|\"\\h]*+(?:count|min|max)(imum)?" + END_OF_CELL);

    /** As psql, MySQL, sqlcmd, SQL*Plus, pandas and reports end. 10 Row House is an address. */
    private static final Pattern REMARK = Pattern.compile(
            "(?i)[\"\\h]*+(?:[(\\[]\\d+ \\p{L}.*[)\\]]"
                    + "|\\d+ (?:row|record)(?:s\\b|\\b(?! (?!in\\b|found|\\w+ed\\b)\\p{L})).*"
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
        DoubleStream numbers(Pattern cells) {
            return cells.matcher(text)
                    .results()
                    .map(cell -> cell.group(1).replaceAll("[\"\\h\\p{Sc}]|,(?=\\d{3}\\b)|\\.(?=.*,)", ""))
                    .map(cell -> cell.replace(',', '.'))
                    .mapToDouble(cell -> cell.matches("-?\\d*\\.?\\d+") ? Double.parseDouble(cell) : 0);
        }
    }

    /** A cell that may be a total, and the numbers other than 0 that stand above it. */
    private record Sum(double total, DoubleSummaryStatistics parts) {
        double ratio() {
            return total / parts.getSum();
        }

        /** Where signs are mixed, a sum does not grow with the rows, so only its digits count. */
        boolean isExact() {
            boolean equal = Math.abs(total) < 1e12 && Math.abs(ratio() - 1) < 1e-13 && parts.getCount() > 2;
            long rows = parts.getMin() > 0 ? parts.getCount() : 0;
            return equal
                    && rows + BigDecimal.valueOf(total).stripTrailingZeros().precision() >= CONVINCING;
        }
    }

    private final ReadContext context;
    private final Pattern total;
    /** The last lines that are not empty. */
    private final List<Line> lines;

    private Footer(ReadContext context) {
        this.context = context;
        total = context.request().wantsModel() ? TOTAL : ANY_TOTAL;
        var last = new ArrayDeque<Line>();
        allLines().forEach(line -> {
            last.add(line);
            if (last.size() > 2 * MAX_LINES) {
                last.remove();
            }
        });
        lines = List.copyOf(last);
    }

    /** Ends the text before the lines that {@code --skip-footer} names. Empty lines do not count. */
    public static void skip(ReadContext context) {
        int count = context.options().skipFooter().orElse(0);
        if (count == 0) {
            return;
        }
        var footer = new Footer(context);
        List<Line> lines = footer.lines;
        if (count < 0 || count > MAX_LINES || count >= lines.size()) {
            throw context.refuse("--skip-footer takes from 0 to " + MAX_LINES + " lines, and must leave some.");
        }
        for (int i = lines.size() - count; i < lines.size() && context.options().footerInherited(); i++) {
            if (footer.mayBeRow(i)) {
                String fix = "Give --skip-footer N again, with 0 if this file has no footer.";
                throw context.refuse(lines.get(i).number(), "this line looks like data, and not like a footer. " + fix);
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
        var footer = new Footer(context);
        List<Line> lines = footer.lines;
        int first = lines.size();
        for (int i = lines.size() - 1; i > 0; i--) {
            if (footer.isFooter(i)) {
                first = i;
            } else if (!footer.isProse(i) && !lines.get(i).is(STATISTIC)) {
                break;
            }
        }
        if (first < lines.size()) {
            String fix = "Give --skip-footer %s to leave it out, or --skip-footer %s if it is a row."
                    .formatted(skipped + lines.size() - first, skipped);
            throw context.refuse(lines.get(first).number(), "this line looks like a total or a footer. " + fix);
        }
    }

    /** A row may lack its first cell, or have only its key. */
    private boolean mayBeRow(int i) {
        boolean isUnlabelled = lacksLabel(i) && !lines.get(i).is(total) && !addsUp(i);
        return isUnlabelled || !(isFooter(i) || (isProse(i) && !lines.get(i).is(PADDED)));
    }

    private boolean isFooter(int i) {
        Line line = lines.get(i);
        // A spreadsheet pads a note with empty cells, so only the empty row above sets it apart.
        boolean isApart = line.number() > lines.get(i - 1).number() + 1;
        boolean isNote = isApart && line.is(PADDED) && line.text().matches(".*\\p{L} .*") && isProse(i);
        boolean isSum = line.is(total) || lacksLabel(i) || (line.is(NAMES_SUM) && addsUp(i));
        return isNote || isSum || line.is(REMARK) || isExactSum(i);
    }

    /** A spreadsheet's row of sums may have no label, where every row above it has one. */
    private boolean lacksLabel(int i) {
        return i > 2
                && lines.get(i).is(NO_LABEL)
                && lines.subList(1, i).stream().noneMatch(row -> row.is(NO_LABEL));
    }

    /** Whether a cell is the sum of those above it or, where only the last of them are at hand, is more. */
    private boolean addsUp(int i) {
        boolean isPart = lines.size() == 2 * MAX_LINES;
        return i > 2 && sums(i, lines.stream()).anyMatch(sum -> sum.ratio() > 0.99 && (sum.ratio() < 1.01 || isPart));
    }

    /** A total under a label of any words. All of a long file is added up only where its last lines allow one. */
    private boolean isExactSum(int i) {
        return lines.get(i).text().matches(".*\\p{L}.*")
                && addsUp(i)
                && sums(i, allLines()).anyMatch(Sum::isExact);
    }

    /** Each cell of line i, with the cells above it in {@code source}, but for the header's. */
    private Stream<Sum> sums(int i, Stream<Line> source) {
        Line line = lines.get(i);
        var delimiters = Stream.of("\t", ";", "|").filter(line.text()::contains);
        String delimiter = delimiters.findFirst().orElse(",");
        var cell = Pattern.compile("((?:\"[^\"]*+\"|[^%s])*+)(?:[%<s]|$)".formatted(delimiter));
        List<Sum> sums = line.numbers(cell)
                .mapToObj(x -> new Sum(x, new DoubleSummaryStatistics()))
                .toList();
        var rows = source.dropWhile(title -> !title.text().contains(delimiter)).skip(1);
        rows.filter(above -> above.number() < line.number()).forEach(above -> {
            double[] row = above.numbers(cell).limit(sums.size()).toArray();
            var filled = IntStream.range(0, row.length).filter(c -> row[c] != 0);
            filled.forEach(c -> sums.get(c).parts().accept(row[c]));
        });
        return sums.stream().filter(sum -> sum.parts().getSum() != 0);
    }

    /** Words or a comment, below rows of several cells. */
    private boolean isProse(int i) {
        return !lines.get(i).is(TWO_CELLS) && lines.subList(0, i).stream().anyMatch(row -> row.is(TWO_CELLS));
    }

    private Stream<Line> allLines() {
        return Stream.of(context.preview()).mapMulti((text, out) -> {
            for (; text.peek() != TextCursor.END; text.skipLine()) {
                var line = new Line(text.line(), text.position(), text.restOfLine());
                if (Character.isLetterOrDigit(text.peek()) || !line.is(EMPTY)) {
                    out.accept(line);
                }
                text.moveTo(text.at() + line.text().length());
            }
        });
    }
}
