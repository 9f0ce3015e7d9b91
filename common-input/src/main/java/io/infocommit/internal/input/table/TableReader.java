package io.infocommit.internal.input.table;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.Purpose;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.number.DecimalConvention;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.WorkingFile;
import io.infocommit.internal.protocol.encoding.Description;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One column of a table, by its degrees where the table has them. */
final class TableReader {
    private final ReadContext context;
    private final Findings findings;
    private final Columns columns;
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
    /** A bit for each degree so far. It is in a file, since there can be 2^32. */
    private final WorkingFile seen;

    private Row row;

    private long count;

    TableReader(ReadContext context, Columns columns, CsvRows rows) {
        this.context = context;
        this.columns = columns;
        this.rows = rows;
        findings = context.findings();
        row = columns.first;
        chosen = columns.chosen.index();
        var sample = columns.chosen.cells().stream();
        convention = context.convention(rows.delimiter == ';', sample);
        number = Numeral.in(context.file());
        number.inColumn(chosen);
        label = Numeral.in(context.file());
        seen = new WorkingFile(context.scratch());
        boolean hasDegrees = !columns.degrees().isEmpty();
        var sources = hasDegrees ? columns.degrees() : columns.terms();
        var from = sources.isEmpty() ? null : sources.getFirst();
        source = from == null ? -1 : from.index();
        terms = hasDegrees || from == null ? null : new TermLabels(from.cells(), this::refuse);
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
        // An empty row is an empty cell, unless another column has something in every row.
        List<Column> filled = columns.others(column -> !column.cells().contains(""));

        try (seen) {
            for (Row next; (next = rows.next()) != null; ) {
                row = next;
                if (row.gap() > 0 && !byDegree && filled.isEmpty()) {
                    findings.foundEmptyRow(row.gap());
                }
                readRow();
            }
        }
        if (terms != null) {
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
            cells.forEach(cell -> findings.foundKey(column.name(), cell, row.line()));
            if (terms != null) {
                column.cells().forEach(cell -> TermTable.requireNoLevel(column.name(), cell, columns::refuse));
            }
            findings.skipped("column", column.label());
            if (column.hasNumber() && !column.numbersRows()) {
                findings.otherColumns.add(column.name().isEmpty() ? "" + (column.index() + 1) : column.name());
            }
        }
    }

    private void readRow() {
        // Cells missing from the end shift nothing, but only a header and a real delimiter show where they are.
        int width = columns.all.size();
        boolean mayBeShort = rows.delimiter != CsvRows.BLANKS && (row.count() >= width || columns.hasHeader());
        if (row.width() > width || (row.width() < width && !mayBeShort)) {
            throw row.refuseWidth(width);
        } else if (count == 0 && !columns.hasHeader() && row.cell(chosen).matches("\\p{L}\\D*")) {
            throw row.refuse("has no number in column " + (chosen + 1) + ". If it is the header, give --header.");
        }
        moduli.forEach(column -> findings.foundField(row.cell(column.index()), row.line()));
        long degree = terms != null ? terms.degree(row.cell(source), count) : byDegree ? position(source) : count;
        convention.read(number, filled(chosen), row.line());
        counters.forEach(this::requireCounting);
        if (byDegree && degree < 0) {
            throw label.refuse("is not a degree from 0 to 2^32 - 1.");
        } else if (byDegree && !seen.setBit(degree)) {
            throw refuse("column " + (source + 1) + " has a degree that an earlier row has too. Keep one.");
        }
        context.sink().accept(number, byDegree ? degree : count);
        count++;
    }

    private String filled(int column) {
        if (row.cell(column).isEmpty()) {
            throw row.refuse("has no number in column " + (column + 1)
                    + ". Write 0 for zero, or put # before a line that is not data.");
        }
        return row.cell(column);
    }

    /** R quotes the names that it gives to rows, and counts them from 1. */
    private void requireCounting(Column column) {
        boolean rowNames = column.name().isEmpty() && columns.first.typed().startsWith("\"1\"");
        if (position(column.index()) != count + (rowNames ? 1 : 0)) {
            throw refuse(columns.orderInDoubt(column));
        }
    }

    /** A cell as a degree or a row's number, or a negative number if it can be neither. */
    private long position(int column) {
        label.inColumn(column);
        // A spreadsheet may format the degree 2 as 2,00.
        context.convention(false, Stream.empty()).read(label, filled(column), row.line());
        label.requireWhole();
        boolean fits = label.isWord() && Long.compareUnsigned(label.magnitude(), Description.MAX_COEFFICIENTS) < 0;
        return !fits ? -1 : label.negative() ? -label.magnitude() : label.magnitude();
    }

    private BadInputException refuse(String why) {
        return context.refuse(row.line(), why);
    }
}
