package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.input.Sample.Row;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Delimited text with no brackets: finds its titles and header, and whether the rest is a list or a table. */
final class Sheet {
    /** A word that is a number, or an operator, makes a line more likely a damaged entry than a header. */
    private static final Pattern HOLDS_NUMBER =
            Pattern.compile("(?i)[*^]|(^|[\\s=:~<>])[-+−]?\\d|^(?!a\\d$)(?=.*\\d)[a-f\\d]{2,}$");

    private final Reading reading;
    private final Sample sample;
    private final List<Row> rows;

    private Sheet(Reading reading, Sample sample) {
        this.reading = reading;
        this.sample = sample;
        rows = sample.rows();
    }

    static void read(Reading reading) {
        var sample = Sample.of(reading.file());
        // In a single column, the spaces of a heading do not separate cells.
        var numbers = sample.rows().stream()
                .filter(row -> Sample.isNumeric(row.cell(0)))
                .toList();
        if (sample.delimiter() == Rows.BLANKS
                && !numbers.isEmpty()
                && numbers.stream().allMatch(row -> row.width() == 1)) {
            sample = Sample.of(reading.file(), Rows.NONE);
        }
        new Sheet(reading, sample).read();
    }

    private void read() {
        int named = namedHeader();
        int firstData = named >= 0 ? named + 1 : firstRowOfNumbers();
        if (firstData == rows.size()) {
            throw noNumbers();
        }
        int header = named >= 0 ? named : unnamedHeader(firstData);
        var data = rows.subList(header >= 0 ? header + 1 : firstData, rows.size());
        var titles = rows.subList(0, header >= 0 ? header : firstData);
        // Above a header, a lone "" is an empty row and not a missing number.
        titles.stream().filter(row -> header < 0 || row.width() > 0).forEach(this::skipTitle);
        if (header < 0 && !titles.isEmpty()) {
            requireHeading(titles.getLast(), data);
        }
        if (header >= 0 && header + 1 < firstData && !data.getFirst().cells().contains("")) {
            throw refuse(
                    data.getFirst(),
                    "stands under the header, but holds no number. If it is the real header, name"
                            + " its column with --column NAME. Otherwise mend it, or put # before it.");
        }
        var names = header >= 0 ? rows.get(header).cells() : List.<String>of();
        var text = reading.newText();
        while (text.line() < data.getFirst().line()) {
            text.skipLine();
        }
        // In "coefficients, high to low" the comma does not separate names.
        boolean oneName = names.size() <= 1
                || (data.size() == 1
                        && data.getFirst().width() != names.size()
                        && Remarks.sayHighFirst(rows.get(header).typed()));
        if (names.size() == 1) {
            heedGapUnder(rows.get(header), data);
        }
        if (reading.request().column().isEmpty() && oneName && isList(data)) {
            if (header >= 0) {
                Columns.requireUsable(reading, rows.get(header), data);
                skipTitle(rows.get(header));
            }
            FlintReader.warnIfRespaced(data, reading);
            new ListReader(text, reading).readBare();
        } else {
            var columns = new Columns(reading, names, data);
            if (header >= 0) {
                long line = rows.get(header).line();
                reading.remarks().heading(columns.name(columns.chosen()), line);
                names.forEach(name -> reading.remarks().heedOrder(name, line));
            }
            new TableReader(reading, columns, sample.delimiter()).read(text);
        }
    }

    /** An empty line between a column's header and its numbers may be the first entry. */
    private void heedGapUnder(Row header, List<Row> data) {
        if (reading.request().purpose() == Reading.Purpose.VALUES
                && data.getFirst().afterGap()
                && data.getFirst().width() == 1) {
            reading.foundEmptyRow(header.line() + 1, true);
        }
    }

    /** The last of the first run of rows that name a known column. pandas' header of column numbers is one too. */
    private int namedHeader() {
        int found = -1;
        for (int i = 0; i < rows.size() && (found < 0 || found == i - 1); i++) {
            var row = rows.get(i);
            if ((namesColumn(row) && fitsNextRow(i)) || (i + 1 < rows.size() && isPandasHeader(i))) {
                found = i;
            } else if (found < 0 && row.cells().stream().allMatch(Sample::isNumeric)) {
                break;
            }
        }
        return found;
    }

    private boolean namesColumn(Row row) {
        var column = reading.request().column();
        if (column.isPresent() && !Sample.isNumeric(column.orElseThrow())) {
            return row.cells().stream().anyMatch(cell -> Columns.sameName(cell, column.orElseThrow()));
        }
        return !row.hasNumber() && row.cells().stream().anyMatch(cell -> Columns.isKnown(reading, cell));
    }

    /** Words are only a header where there is one for each column. Otherwise they are a title. */
    private boolean fitsNextRow(int index) {
        return sample.delimiter() != Rows.BLANKS
                || index + 1 == rows.size()
                || rows.get(index).width() == rows.get(index + 1).width();
    }

    private boolean isPandasHeader(int index) {
        var row = rows.get(index);
        return row.width() > 1
                && row.cell(0).isEmpty()
                && !rows.get(index + 1).cell(0).isEmpty()
                && IntStream.range(1, row.width()).allMatch(i -> row.cell(i).equals(Integer.toString(i - 1)));
    }

    private int firstRowOfNumbers() {
        // Between spaces, a title's words may include a number.
        boolean byFirstCell =
                sample.delimiter() == Rows.BLANKS && rows.stream().anyMatch(row -> Sample.isNumeric(row.cell(0)));
        int index = 0;
        while (index < rows.size()
                && !(byFirstCell
                        ? Sample.isNumeric(rows.get(index).cell(0))
                        : rows.get(index).hasNumber())) {
            index++;
        }
        return index;
    }

    /**
     * The first row above the numbers that is wide enough. Taking the last would turn a damaged first entry into the
     * header, and drop it. Above a single column, an empty row sets a title apart.
     */
    private int unnamedHeader(int firstData) {
        var data = rows.get(firstData);
        int needed = IntStream.range(0, data.width())
                        .filter(i -> Sample.isNumeric(data.cell(i)))
                        .max()
                        .orElse(0)
                + 1;
        int header = -1;
        for (int i = firstData - 1; i >= 0; i--) {
            var row = rows.get(i);
            if (sample.delimiter() == Rows.BLANKS ? row.width() == data.width() : row.width() >= needed) {
                header = i;
            }
            if (needed == 1 && (row.afterGap() || (row.width() == 0 && header >= 0))) {
                break;
            }
        }
        if (header >= 0) {
            requireHeading(rows.get(header), rows.subList(firstData, rows.size()));
        }
        return header;
    }

    /** Refuses a line just above the numbers that may be a damaged one of them. */
    private void requireHeading(Row row, List<Row> data) {
        String typed = row.typed().strip();
        boolean column = data.getFirst().width() == 1;
        // One line of numbers is complete in itself, and a table's header has its other cells to vouch for it.
        boolean continues =
                column || (data.size() > 1 && row.width() < data.getFirst().width());
        boolean damaged = row.cells().stream().anyMatch(Spelling::isMissing)
                || (column && row.cell(0).codePoints().limit(1).noneMatch(Character::isLetter))
                || (continues && HOLDS_NUMBER.matcher(typed).find());
        if (damaged) {
            throw refuse(row, "is neither a number nor a header. Mend it, or put # before it if it is a title.");
        }
    }

    private void skipTitle(Row row) {
        if (row.width() == 0 || Spelling.isMissing(row.cell(0))) {
            throw refuse(row, Spelling.fault(row.cell(0)));
        }
        reading.foundTitle(row.typed().strip(), row.line());
    }

    private boolean isList(List<Row> data) {
        if (data.size() == 1 || data.stream().allMatch(row -> row.width() <= 1)) {
            return true;
        }
        if (!data.subList(0, data.size() - 1).stream().allMatch(Row::endsInComma)) {
            return false;
        }
        // A spreadsheet's spare column also ends each row in a comma. A column of places or degrees gives it away.
        int width = data.getFirst().width();
        boolean grid = data.stream().allMatch(row -> row.width() == width && row.endsInComma());
        boolean byDegree = width == 2
                && data.size() > 2
                && !data.getFirst().typed().contains(", ")
                && DegreeHints.disagreeWithRows("", data, 0);
        return !grid || !(byDegree || IntStream.range(0, width).anyMatch(column -> Columns.numbersRows(data, column)));
    }

    private BadInputException noNumbers() {
        if (rows.isEmpty() || rows.getLast().cells().stream().anyMatch(cell -> Columns.isKnown(reading, cell))) {
            return reading.nothingFound();
        }
        return refuse(
                rows.getFirst(),
                "is not a number, and no " + reading.request().purpose() + " follow it. Write"
                        + " numbers such as 3, 0, 5. To store any file as it is, use --format bytes.");
    }

    private BadInputException refuse(Row row, String why) {
        // Advice to put # before a term would drop it.
        String fault = Spelling.holdsTerms(row.typed()) ? Spelling.fault(row.typed()) : why;
        return reading.file().refuse(row.line(), Printable.quoted(row.typed()) + " " + fault);
    }
}
