package io.infocommit.internal.input.keyed;

import static io.infocommit.internal.base.Printable.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.meaning.ElementFile;
import io.infocommit.internal.input.source.Headings;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.input.text.TextTable;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.RowCodec;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Turns a table of text into the entries of a keyed table. */
public final class KeyedTableReader {
    /** A salt fails less than half of the time, unless someone has broken SHA-256. */
    private static final int SALTS = 1000;

    private final InputFile file;
    private final TextTable table;
    private final List<String> columns;
    private final int[] sources;
    private final int keyColumn;
    private final List<String> notes = new ArrayList<>();
    private int longest;
    private String longestRow = "";

    /** {@code kept} is the columns to keep, or none for all. The key's is kept in any case. */
    public KeyedTableReader(
            InputFile file, Optional<Charset> charset, String key, List<String> kept, ProgressListener progress) {
        this.file = file;
        table = new TextTable(file, charset, key, _ -> false, progress);
        columns = new ArrayList<>(
                kept.isEmpty() ? table.header() : kept.stream().distinct().toList());
        if (!columns.contains(key)) {
            columns.addFirst(key);
        }
        sources = columns.stream()
                .map(table::requireText)
                .mapToInt(name -> find(name, key))
                .toArray();
        keyColumn = columns.indexOf(key);
        KeyedTableEncoding.checkColumns(columns);
        Findings.skippedColumns(table.header(), columns).ifPresent(notes::add);
    }

    private int find(String name, String key) {
        List<String> header = table.header();
        if (!header.contains(name)) {
            header.forEach(table::requireText);
            throw table.refuse("there is no column " + quoted(name) + ". The first row must be the header, and it has "
                    + Findings.listedHeadings(header) + "."
                    + (name.equals(key) ? "" : " To change the columns, give --columns A,B."));
        } else if (header.indexOf(name) != header.lastIndexOf(name)) {
            throw table.refuse("two columns are called " + Headings.quoted(name)
                    + ". Rename one, or leave both out of --columns.");
        }
        return header.indexOf(name);
    }

    /** Writes the index and the rows to {@code entries}. */
    public KeyedTableEncoding read(ElementFile entries, Path scratch) {
        Field field = entries.field();
        KeyedTableEncoding.checkField(field);
        try (var rows = new KeyedRows(scratch)) {
            readRows(rows);
            for (int salt = 0; salt < SALTS; salt++) {
                var encoding = new KeyedTableEncoding(
                        columns, keyColumn, rows.count(), RowCodec.elements(field, longest), salt);
                encoding.check(field, encoding.entries().coefficients());
                try (var index = new CuckooIndex(encoding, scratch)) {
                    if (index.build(rows, file)) {
                        write(encoding, index, rows, entries);
                        return encoding;
                    }
                }
            }
            throw file.refuse("these keys have no index. Change or remove some of them.");
        }
    }

    private void readRows(KeyedRows rows) {
        long firstPadded = 0;
        for (var next = table.next(); next.isPresent(); next = table.next()) {
            var cells = new ArrayList<String>(sources.length);
            for (int source : sources) {
                cells.add(table.requireText(next.get().get(source)));
            }
            String key = cells.get(keyColumn);
            byte[] row = RowCodec.join(cells);
            check(key, row, rows.count());
            if (row.length > longest) {
                longest = row.length;
                longestRow = quoted(key) + " at line " + table.line();
            }
            firstPadded = firstPadded == 0 && !key.equals(key.strip()) ? table.line() : firstPadded;
            rows.add(table.line(), key.getBytes(UTF_8), row);
        }
        if (rows.count() == 0) {
            throw file.refuse("there is no row under the header. Write one for each key.");
        }
        rows.finish();
        notes.addAll(table.notes());
        if (firstPadded > 0) {
            notes.add("Warning: keys have spaces around them, the first at line " + firstPadded
                    + ". A look-up must have those too.");
        }
        notes.add("The longest row is " + longestRow + ", of " + longest + " bytes. Every row is padded to that.");
    }

    private void check(String key, byte[] row, int before) {
        if (key.isEmpty()) {
            throw table.refuse("this row's key is empty. Give it one, or remove the row.");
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

    /** For the summary, once all is read. */
    public List<String> notes() {
        return notes;
    }
}
