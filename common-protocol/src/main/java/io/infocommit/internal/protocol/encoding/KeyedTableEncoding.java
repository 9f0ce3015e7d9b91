package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.LongStream;

/**
 * Rows of text that are found by key. It is a table whose entries are a cuckoo index, in two halves, and then the rows,
 * each of {@code rowElements} entries. {@link KeyHash} says what the index holds, and {@link RowCodec} what a row does.
 * A verifier names no entry: it sends a key's hash, and each party derives the entries from that.
 *
 * @param layout by points, a key is one cell and matches exactly. By cells, keys are compared once {@link RowKeys#normalised}
 */
public record KeyedTableEncoding(
        List<String> columns, List<Integer> keyColumns, long rows, int rowElements, int salt, Layout layout)
        implements Encoding.Keyed {
    public static final long MAX_ROWS = 100_000_000;

    /** The names go with every call. */
    public static final int MAX_HEADER_BYTES = 16 << 10;

    public KeyedTableEncoding {
        columns = List.copyOf(columns);
        checkColumns(columns);
        keyColumns = List.copyOf(keyColumns);
        checkKey(keyColumns, columns.size(), layout);
        if (rows < 1 || rows > MAX_ROWS) {
            throw new BadInputException("A keyed table has from 1 to " + MAX_ROWS + " rows, not " + rows + ".");
        }
        if (rowElements < 1 || salt < 0) {
            throw new BadInputException("A keyed table's rows take at least one element, and its salt is 0 or more.");
        }
    }

    public static void checkKey(List<Integer> keyColumns, int columns, Layout layout) {
        if (keyColumns.isEmpty() || keyColumns.stream().anyMatch(column -> column < 0 || column >= columns)) {
            throw new BadInputException("The keys are in none of the table's columns.");
        }
        if (keyColumns.stream().distinct().count() < keyColumns.size()) {
            throw new BadInputException("The key names one column twice. Name each once.");
        }
        if (keyColumns.size() > 1 && layout == Layout.POINTS) {
            throw new BadInputException(
                    "In layout 1 a key is one column.", Remedy.USE.with(Setting.LAYOUT, Layout.CELLS.number()));
        }
    }

    public static void checkColumns(List<String> columns) {
        if (columns.size() > RowCodec.MAX_BYTES
                || String.join(",", columns).getBytes(StandardCharsets.UTF_8).length > MAX_HEADER_BYTES) {
            throw new BadInputException(
                    "A keyed table has at most " + RowCodec.MAX_BYTES + " columns, whose names take at most "
                            + MAX_HEADER_BYTES + " bytes.",
                    Remedy.KEEP_FEWER_COLUMNS.with());
        }
        var seen = new HashSet<String>();
        for (String column : columns) {
            if (!seen.add(column)) {
                throw new BadInputException("Two columns are called " + Printable.quoted(column) + ". Rename one.");
            }
        }
    }

    /** An index entry takes 63 bits. */
    public static void checkField(Field field) {
        if (field.bits() < Long.SIZE) {
            throw new BadInputException(
                    "A keyed table needs a field of 64 bits or more, and " + field + " has " + field.bits() + ".",
                    Remedy.USE.with(Setting.FIELD, Field.GOLDILOCKS));
        }
    }

    /** The entries in each half of the index. Cuckoo hashing works below half full, and this keeps it to two fifths. */
    public long half() {
        return rows + rows / 4 + 2;
    }

    /** The first entry of a row. */
    public long start(long row) {
        return 2 * half() + row * rowElements;
    }

    /** The entries of a row. */
    public List<Long> entriesOf(long row) {
        return LongStream.range(start(row), start(row + 1)).boxed().toList();
    }

    @Override
    public Table carrier() {
        return layout.table(start(rows), OptionalInt.empty());
    }

    /** What is hashed for a key of these cells. Two keys are the same if this is. */
    public static byte[] keyOf(List<String> cells, Layout layout) {
        var compared = new ArrayList<>(cells);
        if (layout != Layout.POINTS) {
            compared.replaceAll(RowKeys::normalised);
        }
        return RowCodec.join(compared);
    }

    /** The same for a key as it was typed. It refuses one that has not a value for each column. */
    public byte[] typedKey(String typed) {
        return keyOf(RowKeys.cells(typed, keyNames()), layout);
    }

    /** The same for a row's own key. */
    public byte[] keyOfRow(List<String> row) {
        return keyOf(keyColumns.stream().map(row::get).toList(), layout);
    }

    public List<String> keyNames() {
        return keyColumns.stream().map(columns::get).toList();
    }

    @Override
    public String keyName() {
        return keyColumns.size() == 1 ? keyNames().getFirst() : RowKeys.record(keyNames());
    }

    @Override
    public String kind() {
        return "keyed_table";
    }

    @Override
    public List<Map.Entry<String, ?>> numbers() {
        return List.of(
                Map.entry("key", keyName()),
                Map.entry("columns", columns),
                Map.entry("table_rows", rows),
                Map.entry("points_per_lookup", pointsPerQuery()),
                Map.entry("layout", layout.number()));
    }

    @Override
    public void check(Field field, long d) {
        checkField(field);
        if (rowElements > RowCodec.elements(field, RowCodec.MAX_BYTES)) {
            throw new BadInputException("A row has at most " + RowCodec.MAX_BYTES + " bytes.");
        }
        carrier().check(field, d);
    }

    @Override
    public Question resolve(Question question) {
        throw Description.hasNoPoints();
    }

    @Override
    public Weights weights(Shape shape, Question resolved, long position) {
        return carrier().weights(shape, resolved, position);
    }

    /** What an entry's weights come from. */
    public Question resolveEntry(Field field, long entry) {
        return carrier().resolve(Question.of(field.element(entry)));
    }

    /** Two entries of the index, and a row. */
    @Override
    public int pointsPerQuery() {
        return 2 + rowElements;
    }

    @Override
    public String toString() {
        return "a table of " + rows + (rows == 1 ? " row" : " rows") + " keyed by " + Printable.quoted(keyName());
    }

    /** By another column, a verifier's row keys would all be verified as absent. */
    @Override
    public boolean admitsSuccessor(Encoding next) {
        return next instanceof KeyedTableEncoding table && table.keyNames().equals(keyNames());
    }
}
