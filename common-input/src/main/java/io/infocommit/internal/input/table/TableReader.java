package io.infocommit.internal.input.table;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.Purpose;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.number.DecimalConvention;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.WorkingFile;
import io.infocommit.internal.input.text.CsvRows;
import io.infocommit.internal.input.text.TextCursor;
import io.infocommit.internal.protocol.encoding.Description;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One column of a table, by its degrees where the table has them. */
final class TableReader {
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub)?totals?:?|sum:?|average:?|mean:?");
    private static final String NOT_DATA = "or put # before a line that is not data.";

    private final ReadContext context;
    private final Findings findings;
    private final Columns columns;
    private final TextCursor text;
    private final char delimiter;
    private final CsvRows rows;
    private final int chosen;
    private final DecimalConvention convention;
    private final Numeral number;
    private final Numeral label;

    /** The index of the column of degrees or of terms, or −1. */
    private final int source;

    private final @Nullable TermLabels terms;
    private final boolean byDegree;
    private final List<Column> moduli;
    private final List<Column> counters;
    /** A bit for each degree that came out of order. It is in a file, since there can be 2^32. */
    private final WorkingFile seen;

    /** The degrees below this came first, and in order. */
    private long inOrder;

    private long count;
    private long firstLabel;

    TableReader(ReadContext context, Columns columns, TextCursor text, char delimiter) {
        this.context = context;
        this.columns = columns;
        this.text = text;
        this.delimiter = delimiter;
        findings = context.findings();
        rows = new CsvRows(text, delimiter);
        chosen = columns.chosen.index();
        var sample = columns.chosen.cells().stream();
        convention = new DecimalConvention(context.options().decimalComma(), delimiter == ';', sample);
        number = context.newNumeral();
        number.inColumn(chosen);
        label = context.newNumeral();
        seen = new WorkingFile(context.scratch());
        boolean hasDegrees = !columns.degrees().isEmpty();
        var sources = hasDegrees ? columns.degrees() : columns.terms();
        var from = sources.isEmpty() ? null : sources.getFirst();
        source = from == null ? -1 : from.index();
        terms = hasDegrees || from == null ? null : new TermLabels(from.cells(), text::refuse);
        byDegree = hasDegrees || (terms != null && !terms.counted);
        if (from != null && byDegree) {
            findings.foundDegrees();
            if (!Column.isDegreeName(from.name())) {
                findings.note("The degrees were taken from column " + from.label() + ".");
            }
        }
        moduli = columns.moduli();
        boolean byIndex = context.options().column().isEmpty() && context.purpose() == Purpose.VALUES;
        boolean mustCount = findings.orderIsAssumed() || byIndex;
        counters = columns.others(column -> mustCount && column.index() != source && columns.isCounter(column));
    }

    void read() {
        findings.foundForm("column " + columns.chosen.label() + " of a table");
        accountForOtherColumns();
        long emptyRow = 0;
        boolean warned = byDegree;
        BadInputException total = null;
        try (seen) {
            while (rows.next()) {
                if (!rows.complete()) {
                    throw text.refuseRest("has a quote that never closes, or over 65536 characters.");
                } else if (rows.isComment()) {
                    requireComment();
                } else if (rows.isEmpty()) {
                    emptyRow = emptyRow == 0 ? text.line() : emptyRow;
                } else {
                    if (emptyRow != 0 && !warned) {
                        findings.foundEmptyRow(emptyRow, columns.all.size() == 1);
                        warned = true;
                    }
                    readRow();
                    total = isTotal() ? text.refuseRest("looks like a total. Remove it, or rename it.") : null;
                }
            }
        }
        if (total != null) {
            throw total;
        } else if (terms != null) {
            terms.finish(findings, columns::refuse);
        }
        convention.finish(false, findings::note);
    }

    private void accountForOtherColumns() {
        for (var column : columns.others(other -> other.index() != source && !moduli.contains(other))) {
            if (findings.orderIsAssumed() && !context.purpose().isNamed(column.name()) && column.disagreesWithRows()) {
                throw columns.refuse(columns.orderInDoubt(column));
            }
            var cells = column.cells().stream().filter(Row::isNumeric);
            cells.forEach(cell -> findings.foundKey(column.name(), cell, text.line()));
            findings.skipped("column", column.label());
            if (column.hasNumber() && !column.numbersRows()) {
                findings.foundOtherColumn(column.name().isEmpty() ? "" + (column.index() + 1) : column.name());
            }
        }
    }

    private void readRow() {
        // Cells that are missing from the end shift nothing, but only a header and a real delimiter show where they
        // are.
        int width = columns.all.size();
        boolean mayBeShort = delimiter != CsvRows.BLANKS && (rows.count() >= width || columns.hasHeader());
        if (rows.width() > width || (rows.width() < width && !mayBeShort)) {
            String has = "has " + rows.width() + (rows.width() == 1 ? " cell" : " cells") + ", but the table has ";
            throw text.refuseRest(has + width + ". Quote a cell that holds the separator, " + NOT_DATA);
        } else if (count == 0 && !columns.hasHeader() && rows.cell(chosen).matches("\\p{L}\\D*")) {
            throw text.refuseRest("has no number in column " + (chosen + 1) + ". If it is the header, give --header.");
        }
        for (int i = 0; i < moduli.size(); i++) {
            findings.foundField(rows.cell(moduli.get(i).index()), text.line());
        }
        long degree = terms != null ? terms.degree(rows.cell(source), count) : byDegree ? position(source) : count;
        convention.read(number, rows.chars(), startOf(chosen), rows.to(chosen), text.line());
        for (int i = 0; i < counters.size(); i++) {
            requireCounting(counters.get(i));
        }
        if (byDegree && degree < 0) {
            throw label.refuse("is not a degree from 0 to 2^32 - 1.");
        } else if (byDegree && !isNew(degree)) {
            throw text.refuse("column " + (source + 1) + " has a degree that an earlier row has too. Keep one.");
        }
        context.sink().add(byDegree ? degree : count, number);
        count++;
    }

    private boolean isNew(long degree) {
        if (degree == count && inOrder == count) {
            inOrder++;
            return true;
        }
        return degree >= inOrder && seen.setBit(degree);
    }

    private int startOf(int column) {
        if (column >= rows.width() || rows.from(column) == rows.to(column)) {
            throw text.refuseRest("has no number in column " + (column + 1) + ". Write 0 for zero, " + NOT_DATA);
        }
        return rows.from(column);
    }

    private void requireCounting(Column column) {
        long position = position(column.index());
        if (count == 0 && position == 1) {
            firstLabel = 1;
            findings.note("Warning: column " + column.label() + " counts from 1, but the first row is number 0.");
        } else if (position != firstLabel + count) {
            throw text.refuse(columns.orderInDoubt(column));
        }
    }

    /** A cell as a degree or a row's number, or a negative number if it can be neither. */
    private long position(int column) {
        label.inColumn(column);
        if (label.scan(rows.chars(), startOf(column), text.line()) != rows.to(column)) {
            // A spreadsheet may format the degree 2 as 2,00.
            var alone = new DecimalConvention(context.options().decimalComma(), false, Stream.empty());
            alone.read(label, rows.chars(), rows.from(column), rows.to(column), text.line());
        }
        label.requireWhole();
        boolean fits = label.isWord() && Long.compareUnsigned(label.magnitude(), Description.MAX_COEFFICIENTS) < 0;
        return !fits ? -1 : label.negative() ? -label.magnitude() : label.magnitude();
    }

    /** Where rows start with text, "#1 seller,5" may be one of them. */
    private void requireComment() {
        String typed = text.restOfLine();
        boolean rowLike = chosen != 0 && typed.matches("#[^\\s#].*") && typed.indexOf(delimiter) > 0;
        if (rowLike && !columns.all.getFirst().cells().stream().allMatch(Row::isNumeric)) {
            throw text.refuseRest("may be a row or a comment. Put its first cell in quotes, or a space after the #.");
        }
    }

    private boolean isTotal() {
        boolean possible = chosen != 0 && "tsgam".indexOf(rows.chars()[rows.from(0)] | ' ') >= 0;
        return possible && TOTAL.matcher(rows.cell(0)).matches();
    }
}
