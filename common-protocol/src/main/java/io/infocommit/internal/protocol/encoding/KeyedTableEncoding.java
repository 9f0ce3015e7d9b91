package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * Rows of text that are found by key. It is a table whose entries are a cuckoo index, in two halves, and then the rows,
 * each of {@code rowElements} entries. {@link KeyHash} says what the index holds, and {@link RowCodec} what a row does.
 */
public record KeyedTableEncoding(List<String> columns, int keyColumn, long rows, int rowElements, int salt)
        implements Encoding.Keyed, Encoding.Scattered {
    public static final long MAX_ROWS = 100_000_000;

    /** The names go with every call. */
    public static final int MAX_HEADER_BYTES = 16 << 10;

    public KeyedTableEncoding {
        columns = List.copyOf(columns);
        checkColumns(columns);
        if (keyColumn < 0 || keyColumn >= columns.size()) {
            throw new BadInputException("The keys are in none of the table's columns.");
        }
        if (rows < 1 || rows > MAX_ROWS) {
            throw new BadInputException("A keyed table has from 1 to " + MAX_ROWS + " rows, not " + rows + ".");
        }
        if (rowElements < 1 || salt < 0) {
            throw new BadInputException("A keyed table's rows take at least one element, and its salt is 0 or more.");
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

    /** The table that holds all this. */
    public TableEncoding entries() {
        return new TableEncoding(start(rows), OptionalInt.empty());
    }

    @Override
    public String keyName() {
        return columns.get(keyColumn);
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
                Map.entry("points_per_lookup", pointsPerQuery()));
    }

    @Override
    public void check(Field field, long d) {
        checkField(field);
        if (rowElements > RowCodec.elements(field, RowCodec.MAX_BYTES)) {
            throw new BadInputException("A row has at most " + RowCodec.MAX_BYTES + " bytes.");
        }
        entries().check(field, d);
    }

    @Override
    public Element point(Element question) {
        return entries().point(question);
    }

    /** Two entries of the index, and a row. */
    @Override
    public int pointsPerQuery() {
        return 2 + rowElements;
    }

    /** Any element of a row pays for all of it. */
    @Override
    public Purchase purchase(Question question) {
        long entry = question.single().toBigInteger().longValueExact();
        return entry < start(0)
                ? new Purchase("index " + entry, true)
                : new Purchase("row " + (entry - start(0)) / rowElements, false);
    }

    @Override
    public long pointCount() {
        return start(rows);
    }

    @Override
    public Stream<BigInteger> pointsBetween(Field field, BigInteger low, BigInteger end) {
        return entries().pointsBetween(field, low, end);
    }

    @Override
    public String toString() {
        return "a table of " + rows + (rows == 1 ? " row" : " rows") + " keyed by " + Printable.quoted(keyName());
    }

    /** By another column, a verifier's row keys would all be verified as absent. */
    @Override
    public boolean admitsSuccessor(Encoding next) {
        return next instanceof Keyed table && table.keyName().equals(keyName());
    }
}
