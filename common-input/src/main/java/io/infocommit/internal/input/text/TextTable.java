package io.infocommit.internal.input.text;

import static io.infocommit.internal.base.Printable.quoted;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.protocol.encoding.RowCodec;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** A table under a header, whose cells are text, exactly as CSV has them. Nothing below the header is a comment. */
public final class TextTable {
    private static final String DELIMITERS = ",;\t|";
    private static final int LONGEST_CELL = 1 << 20;
    private static final int MAX_TITLES = 10;

    /** Follows the file. If the parser does not give it back as a row of its own, a quote never closed. */
    private static final String END = "\ud800";

    private final InputFile file;
    private final Iterator<CsvRecord> records;
    private final List<String> header;
    private final char delimiter;
    private final Predicate<List<String>> isTitle;
    private final Map<Long, String> titles = new LinkedHashMap<>();
    private List<String> lastRow = List.of();
    private long line;
    private long emptyRows;
    private long firstBrokenRow;

    /**
     * The delimiter is the first under which the header has the column {@code known}, or else the one that splits it most.
     * The header may follow a few rows that {@code isTitle} accepts.
     */
    public TextTable(
            InputFile file,
            Optional<Charset> charset,
            String known,
            Predicate<List<String>> isTitle,
            ProgressListener progress) {
        this.file = file;
        this.isTitle = isTitle;
        Function<Character, List<String>> headerBy = candidate -> {
            try {
                return header(parse(charset, candidate, ProgressListener.SILENT));
            } catch (CsvParseException notThisOne) {
                return List.of();
            }
        };
        delimiter = DELIMITERS
                .chars()
                .mapToObj(c -> (char) c)
                .min(Comparator.comparingInt(c -> {
                    List<String> names = headerBy.apply(c);
                    return names.contains(known) ? Integer.MIN_VALUE : -names.size();
                }))
                .orElseThrow();
        records = parse(charset, delimiter, progress);
        header = parsing(() -> header(records));
        if (header.isEmpty()) {
            throw file.refuse("this file has no table. Write a header, and rows under it.");
        }
    }

    /** Splits names that a user has typed, as in {@code price,"net, in euros"}. */
    public static List<String> split(String typed) {
        try {
            return typed.isEmpty()
                    ? List.of("")
                    : CsvReader.builder().ofSingleCsvRecord(typed).getFields();
        } catch (CsvParseException e) {
            throw new BadInputException(
                    quoted(typed) + " is no list of names. Write A,B, with quotes around a name that has a comma.", e);
        }
    }

    /** The columns' names, without the empty ones that a spreadsheet leaves at the end. */
    public List<String> header() {
        return header;
    }

    /** The rows above the header, by their lines. */
    public Map<Long, String> titles() {
        return Collections.unmodifiableMap(titles);
    }

    public char delimiter() {
        return delimiter;
    }

    /** The line at which the last row began. */
    public long line() {
        return line;
    }

    /** Refuses the last row. */
    public BadInputException refuse(String why) {
        return file.refuse(line, why);
    }

    /** The next row, which has a cell for each column. */
    public Optional<List<String>> next() {
        Optional<List<String>> row;
        // A line of spaces is too short to be a row.
        do {
            row = parsing(() -> nextFilled(records));
        } while (header.size() > 1
                && row.isPresent()
                && row.get().size() == 1
                && row.get().getFirst().isBlank());
        if (row.isPresent() && (row.get().size() < header.size() || width(row.get()) > header.size())) {
            int found = Math.min(row.get().size(), Math.max(width(row.get()), header.size()));
            throw refuse("this row has " + found + (found == 1 ? " cell" : " cells") + ", and the header has "
                    + header.size()
                    + ". Give each row one for each column, with quotes around a cell that holds the separator.");
        }
        return row;
    }

    /** Refuses a cell of the last row that matters, if it did not decode. */
    public String requireText(String cell) {
        if (!RowCodec.isUnicode(cell)) {
            String place = "the cell in column " + (lastRow.indexOf(cell) + 1);
            throw refuse(file.mention(cell.replace(Decoding.NOT_TEXT, TextCursor.UNDECODED), place)
                    + " did not decode. Give the file's --charset, such as windows-1252.");
        }
        return cell;
    }

    /** For the summary, once all rows are read. */
    public List<String> notes() {
        var notes = new ArrayList<String>();
        if (emptyRows > 0) {
            notes.add("Skipped " + emptyRows + (emptyRows == 1 ? " empty row." : " empty rows."));
        }
        if (firstBrokenRow > 0) {
            notes.add("Cells in quotes run over several lines, the first from line " + firstBrokenRow + ".");
        }
        return notes;
    }

    private List<String> header(Iterator<CsvRecord> from) {
        emptyRows = 0;
        firstBrokenRow = 0;
        List<String> first = nextFilled(from).orElse(List.of());
        // Excel's hint at the delimiter.
        List<String> names =
                String.join(",", first).matches("(?i)sep=.") ? nextFilled(from).orElse(List.of()) : first;
        titles.clear();
        while (!names.isEmpty() && titles.size() < MAX_TITLES && isTitle.test(names.subList(0, width(names)))) {
            titles.put(line, names.getFirst().strip());
            names = nextFilled(from).orElse(List.of());
        }
        return List.copyOf(names.subList(0, width(names)));
    }

    private Optional<List<String>> nextFilled(Iterator<CsvRecord> from) {
        while (from.hasNext()) {
            CsvRecord record = from.next();
            List<String> cells = record.getFields();
            if (cells.getLast().endsWith(END)) {
                line = record.getStartingLineNumber();
                if (!cells.equals(List.of(END))) {
                    throw new CsvParseException("A quote never closes.");
                }
            } else if (width(cells) > 0) {
                line = record.getStartingLineNumber();
                if (firstBrokenRow == 0
                        && cells.stream().anyMatch(cell -> cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)) {
                    firstBrokenRow = line;
                }
                lastRow = cells;
                return Optional.of(cells);
            } else if (cells.size() > 1) {
                emptyRows++;
            }
        }
        return Optional.empty();
    }

    private static int width(List<String> cells) {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    private <T> T parsing(Supplier<T> step) {
        try {
            return step.get();
        } catch (CsvParseException e) {
            if (e.getCause() instanceof BadInputException || e.getCause() instanceof UncheckedIOException) {
                throw (RuntimeException) e.getCause();
            }
            throw file.refuse(
                    Math.max(1, line),
                    "in this row or the next, a quote does not close at its cell's end, or a cell has over "
                            + LONGEST_CELL
                            + " characters. Put a cell that holds a quote in quotes, and double the quote.");
        }
    }

    private Iterator<CsvRecord> parse(Optional<Charset> charset, char delimiter, ProgressListener progress) {
        return CsvReader.builder()
                .fieldSeparator(delimiter)
                .maxBufferSize(LONGEST_CELL)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .ofCsvRecord(new WithEnd(Decoding.exactly(file, charset, progress)))
                .iterator();
    }

    private static final class WithEnd extends FilterReader {
        private final Reader end = Reader.of("\n" + END);

        WithEnd(Reader text) {
            super(text);
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            int count = in.read(into, offset, length);
            return count < 0 ? end.read(into, offset, length) : count;
        }
    }
}
