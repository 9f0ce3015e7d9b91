package io.infocommit.internal.input.keyed;

import static io.infocommit.internal.base.Printable.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.meaning.ElementFile;
import io.infocommit.internal.input.source.Headings;
import io.infocommit.internal.input.table.TextTable;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.RowCodec;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Turns a table of text into the entries of a keyed table. */
public final class KeyedTableReader {
    /** A salt fails less than half of the time, unless someone has broken SHA-256. */
    private static final int SALTS = 1000;

    private final ReadContext context;
    private final TextTable table;
    private final List<String> columns;
    private final int[] sources;
    private final int keyColumn;
    private int longest;

    /** {@code kept} is the columns to keep, or none for all. The key's is kept in any case. Each is named as it was given. */
    public KeyedTableReader(ReadContext context, String key, List<String> kept) {
        this.context = context;
        table = new TextTable(context, cells -> TextTable.columnsCalled(key, cells).length > 0);
        int keySource = find(key, key);
        columns = new ArrayList<>(
                kept.isEmpty() ? table.header() : kept.stream().distinct().toList());
        columns.replaceAll(name -> find(name, key) == keySource ? key : name);
        if (!columns.contains(key)) {
            columns.addFirst(key);
        }
        sources = columns.stream().mapToInt(name -> find(name, key)).toArray();
        keyColumn = columns.indexOf(key);
        KeyedTableEncoding.checkColumns(columns);
        table.skipColumns(i -> IntStream.of(sources).noneMatch(source -> source == i));
    }

    private int find(String name, String key) {
        int[] found = TextTable.columnsCalled(name, table.header());
        if (found.length == 0) {
            throw table.refuse(
                    "there is no column " + quoted(name) + ". The header has " + Findings.listedHeadings(table.header())
                            + "." + (name.equals(key) ? "" : " To change the columns, give --columns A,B."));
        } else if (found.length > 1) {
            throw table.refuse("two columns are called " + Headings.quoted(name)
                    + ". Rename one, or leave both out of --columns.");
        }
        return found[0];
    }

    /** Writes the index and the rows to {@code entries}. */
    public KeyedTableEncoding read(ElementFile entries) {
        Field field = entries.field();
        KeyedTableEncoding.checkField(field);
        try (var rows = new KeyedRows(context.scratch())) {
            readRows(rows);
            for (int salt = 0; salt < SALTS; salt++) {
                var encoding = new KeyedTableEncoding(
                        columns, keyColumn, rows.count(), RowCodec.elements(field, longest), salt);
                encoding.check(field, encoding.entries().coefficients());
                try (var index = new CuckooIndex(encoding, context.scratch())) {
                    if (index.build(rows, context.file())) {
                        write(encoding, index, rows, entries);
                        return encoding;
                    }
                }
            }
            throw context.refuse("these keys have no index. Change or remove some of them.");
        }
    }

    private void readRows(KeyedRows rows) {
        String longestRow = "";
        while (table.next()) {
            List<String> cells = IntStream.of(sources).mapToObj(table::cell).toList();
            String key = cells.get(keyColumn);
            byte[] row = RowCodec.join(cells);
            check(key, row, rows.count());
            if (row.length > longest) {
                longest = row.length;
                longestRow = quoted(key) + " at line " + table.line();
            }
            rows.add(table.line(), key.getBytes(UTF_8), row);
        }
        if (rows.count() == 0) {
            throw context.refuse("there is no row under the header. Write one for each key.");
        }
        rows.finish();
        context.findings()
                .note("The longest row is " + longestRow + ", of " + longest + " bytes. Every row is padded to that.");
    }

    private void check(String key, byte[] row, int before) {
        if (key.isEmpty()) {
            throw table.refuse(
                    "this row's key is empty. Give it one, or remove the row. For a last row of totals, give --skip-footer 1.");
        } else if (row.length > RowCodec.MAX_BYTES) {
            throw table.refuse("the row of " + quoted(key) + " has " + row.length + " bytes, and the limit is "
                    + RowCodec.MAX_BYTES + ". Shorten it, or keep fewer columns with --columns A,B.");
        } else if (before == KeyedTableEncoding.MAX_ROWS) {
            throw table.refuse("this row is past the limit of " + before + ". Split the table.");
        }
    }

    private static void write(KeyedTableEncoding encoding, CuckooIndex index, KeyedRows rows, ElementFile entries) {
        var entry = ByteBuffer.allocate(entries.field().bytes()).order(ByteOrder.LITTLE_ENDIAN);
        for (long slot = 0; slot < encoding.start(0); slot++) {
            entries.append(entry.putLong(0, index.entry(slot)).array());
        }
        for (int row = 0; row < rows.count(); row++) {
            entries.append(RowCodec.pack(entries.field(), rows.row(index.source(row)), encoding.rowElements()));
        }
    }
}
