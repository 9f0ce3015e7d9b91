package io.infocommit.internal.input.keyed;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.InputOptions;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.meaning.ElementFile;
import io.infocommit.internal.input.source.Headings;
import io.infocommit.internal.input.table.TextTable;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.RowCodec;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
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
    private final List<String> keyNames;
    private final List<Integer> keyColumns;
    private final Layout layout;
    private int longest;

    /** The key's columns are kept in any case. Each is named as it was given. */
    public KeyedTableReader(ReadContext context, InputOptions.Keyed flags, Layout layout) {
        this.context = context;
        this.layout = layout;
        table = new TextTable(context, cells -> hasAll(keyNames(flags.key(), cells), cells));
        keyNames = keyNames(flags.key(), table.header());
        List<Integer> keySources = keyNames.stream().map(this::find).toList();
        var kept = flags.columns().stream().distinct().toList();
        columns = new ArrayList<>(kept.isEmpty() ? table.header() : kept);
        columns.replaceAll(
                name -> keySources.contains(find(name)) ? keyNames.get(keySources.indexOf(find(name))) : name);
        keyNames.reversed().stream().filter(name -> !columns.contains(name)).forEach(columns::addFirst);
        sources = columns.stream().mapToInt(this::find).toArray();
        keyColumns = keyNames.stream().map(columns::indexOf).toList();
        KeyedTableEncoding.checkColumns(columns);
        table.skipColumns(i -> IntStream.of(sources).noneMatch(source -> source == i));
        KeyedTableEncoding.checkKey(keyColumns, columns.size(), layout);
    }

    /** A column whose own name has a comma wins. */
    private static List<String> keyNames(String key, List<String> header) {
        return hasAll(List.of(key), header) || !key.contains(",")
                ? List.of(key)
                : TextTable.split(key).stream().map(String::strip).toList();
    }

    private static boolean hasAll(List<String> names, List<String> header) {
        return names.stream().allMatch(name -> TextTable.columnsCalled(name, header).length > 0);
    }

    private int find(String name) {
        int[] found = TextTable.columnsCalled(name, table.header());
        if (found.length == 0) {
            String header = Findings.listed(table.header(), Headings::quoted);
            String fix = keyNames.contains(name) ? "" : " To change the columns, give --columns A,B.";
            throw table.refuse("there is no column " + quoted(name) + ". The header has " + header + "." + fix);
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
                        columns, keyColumns, rows.count(), RowCodec.elements(field, longest), salt, layout);
                encoding.check(field, encoding.carrier().coefficients());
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
        var cells = new String[sources.length];
        var keyCells = new String[keyColumns.size()];
        while (table.next()) {
            Arrays.setAll(cells, i -> table.cell(sources[i]));
            Arrays.setAll(keyCells, i -> table.key(sources[keyColumns.get(i)]));
            byte[] key = KeyedTableEncoding.keyOf(Arrays.asList(keyCells), layout);
            byte[] row = RowCodec.join(Arrays.asList(cells));

            check(key, row, rows.count());
            if (row.length > longest) {
                longest = row.length;
                longestRow = KeyedRows.shown(key) + " at line " + table.line();
            }
            rows.add(table.line(), key, row);
        }
        if (rows.count() == 0) {
            throw context.refuse("there is no row under the header. Write one for each key.");
        }
        rows.finish();
        context.findings()
                .note("The longest row is " + longestRow + ", of " + longest + " bytes. Every row is padded to that.");
    }

    private void check(byte[] key, byte[] row, int before) {
        // Empty cells join to only the bytes between them.
        if (key.length < keyColumns.size()) {
            throw table.refuse(
                    "this row's key is empty. Give it one, or remove the row. For a last row of totals, give --skip-footer 1.");
        } else if (row.length > RowCodec.MAX_BYTES) {
            throw table.refuse("the row of " + KeyedRows.shown(key) + " has " + row.length + " bytes, and the limit is "
                    + RowCodec.MAX_BYTES + ". Shorten it, or keep fewer columns with --columns A,B.");
        } else if (before == KeyedTableEncoding.MAX_ROWS) {
            throw table.refuse("this row is past the limit of " + before + ". Split the table.");
        }
    }

    private static void write(KeyedTableEncoding encoding, CuckooIndex index, KeyedRows rows, ElementFile entries) {
        var entry = ByteBuffer.allocate(entries.field().bytes()).order(ByteOrder.LITTLE_ENDIAN);
        for (long bucket = 0; bucket < encoding.start(0); bucket++) {
            entries.append(entry.putLong(0, index.entry(bucket)).array());
        }
        for (int row = 0; row < rows.count(); row++) {
            entries.append(RowCodec.pack(entries.field(), rows.row(index.source(row)), encoding.rowElements()));
        }
    }
}
