package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.input.Reading.Purpose;
import io.infocommit.internal.protocol.encoding.Description;
import java.util.regex.Pattern;

/** One column of a table, by its degrees where the table has them. */
final class TableReader {
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub)?totals?:?|sum:?|average:?|mean:?");
    private static final Pattern DECIMAL_COMMA = Pattern.compile(".*\\d,(\\d{1,2}|\\d{4,})");
    private static final Pattern DECIMAL_POINT =
            Pattern.compile("-?(0\\.\\d+|\\d*\\.(\\d{1,2}|\\d{4,})|\\d{4,}\\.\\d+)");

    private final Reading reading;
    private final Columns columns;
    private final byte delimiter;
    private final Numeral number;
    private final Numeral label;
    private final int[] counters;
    private final boolean labelledByText;

    /** Whether 1.234 could mean 1234 here, as it does where decimals follow a comma. */
    private final boolean pointsMayGroup;

    private long count;
    private long firstLabel;

    TableReader(Reading reading, Columns columns, byte delimiter) {
        this.reading = reading;
        this.columns = columns;
        this.delimiter = delimiter;
        number = reading.newNumeral();
        label = reading.newNumeral();
        boolean orderIsAssumed = reading.request().purpose() == Purpose.COEFFICIENTS
                && columns.degree() == Columns.ABSENT
                && reading.order().isEmpty();
        if (orderIsAssumed) {
            columns.requireNoOtherOrder();
        }
        boolean indexIsAssumed = reading.request().purpose() == Purpose.VALUES
                && reading.request().column().isEmpty();
        counters = orderIsAssumed ? columns.counters() : indexIsAssumed ? columns.indexes() : new int[0];
        labelledByText = columns.chosen() != 0 && columns.cells(0).anyMatch(cell -> !Sample.isNumeric(cell));
        pointsMayGroup = columns.cells(columns.chosen()).anyMatch(DECIMAL_COMMA.asMatchPredicate())
                || (delimiter == ';' && columns.cells(columns.chosen()).noneMatch(DECIMAL_POINT.asMatchPredicate()));
    }

    void read(Text text) {
        reading.foundForm(columns.describe(columns.chosen()) + " of a table");
        if (columns.degree() != Columns.ABSENT) {
            reading.foundDegrees();
            if (!DegreeHints.isName(columns.name(columns.degree()))) {
                reading.note("The degrees were taken from " + columns.describe(columns.degree()) + ".");
            }
        }
        columns.modulus().ifPresent(modulus -> reading.foundField(modulus, text.line()));
        var rows = new Rows(text, delimiter);
        long emptyRow = 0;
        boolean warned = columns.degree() != Columns.ABSENT;
        BadInputException total = null;
        try (var degrees = new DegreeSet(reading.scratchFolder())) {
            while (rows.next()) {
                if (rows.isComment()) {
                    requireComment(rows);
                } else if (rows.isEmpty()) {
                    emptyRow = emptyRow == 0 ? rows.line() : emptyRow;
                } else {
                    if (emptyRow != 0 && !warned) {
                        reading.foundEmptyRow(emptyRow, columns.width() == 1);
                        warned = true;
                    }
                    readRow(rows, degrees);
                    total = isTotal(rows)
                            ? rows.refuse("looks like a total, not an entry. Remove it, or rename it.")
                            : null;
                }
            }
        }
        if (total != null) {
            throw total;
        }
    }

    private void readRow(Rows rows, DegreeSet degrees) {
        requireShape(rows);
        rows.read(columns.chosen(), number);
        if (pointsMayGroup && number.mayBeGrouped()) {
            throw number.refuse("may have a decimal point or a thousands separator. Save the table with no thousands"
                    + " separators, and with commas between its cells.");
        }
        if (columns.degree() == Columns.ABSENT) {
            for (int column : counters) {
                requireCounting(rows, column);
            }
            reading.entries().append(number);
        } else {
            rows.read(columns.degree(), label);
            long degree = position();
            if (degree < 0) {
                throw label.refuse("is not a degree from 0 to 2^32 - 1.");
            }
            if (!degrees.add(degree)) {
                throw label.refuse("is a degree that an earlier row has too. Keep one row for each degree.");
            }
            reading.entries().add(degree, number);
        }
        count++;
    }

    /** Cells that are missing from the end shift nothing, but only a header and a real delimiter show where they are. */
    private void requireShape(Rows rows) {
        if (!rows.complete()) {
            throw rows.refuse("has a quote that never closes, or is longer than a row's " + Text.REACH + " bytes.");
        }
        boolean mayBeShort = delimiter != Rows.BLANKS && (columns.hasHeader() || rows.count() >= columns.width());
        if (rows.width() > columns.width() || (rows.width() < columns.width() && !mayBeShort)) {
            throw rows.refuse("has " + rows.width() + (rows.width() == 1 ? " cell" : " cells") + ", but the table has "
                    + columns.width()
                    + ". Write numbers with no thousands separators, and put # before a line that is not data.");
        }
    }

    private void requireCounting(Rows rows, int column) {
        rows.read(column, label);
        long position = position();
        if (count == 0) {
            firstLabel = position == 1 ? 1 : 0;
            if (position == 1) {
                reading.note("Warning: " + columns.describe(column)
                        + " counts from 1, but the first row is taken as number 0.");
            }
        }
        if (position != firstLabel + count) {
            throw reading.file()
                    .refuse(rows.line(), "at " + Printable.quoted(label.typed()) + ", " + columns.orderInDoubt(column));
        }
    }

    /** The label as a degree or a row's number, or a negative number if it can be neither. */
    private long position() {
        label.requireWhole();
        boolean fits = label.isWord() && Long.compareUnsigned(label.magnitude(), Description.MAX_COEFFICIENTS) < 0;
        return !fits ? -1 : label.negative() ? -label.magnitude() : label.magnitude();
    }

    /** Where rows start with text, "#1 seller,5" may be one of them. */
    private void requireComment(Rows rows) {
        String typed = rows.typed();
        if (labelledByText && typed.matches("#[^\\s#].*") && typed.indexOf(delimiter) > 0) {
            throw rows.refuse("may be a row or a comment. Put its first cell in quotes, or a space after the #.");
        }
    }

    private boolean isTotal(Rows rows) {
        return columns.chosen() != 0
                && "tsgam".indexOf(rows.initial(0) | ' ') >= 0
                && TOTAL.matcher(rows.cell(0)).matches();
    }
}
