package io.infocommit.internal.input.keyed;

import static io.infocommit.internal.base.Printable.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.input.source.WorkingFile;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** A keyed table's rows, in the file's order. They wait in working files, and the heap holds 8 bytes for each. */
final class KeyedRows implements AutoCloseable {
    private static final int ROW_BITS = 31;
    private static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG.withOrder(ByteOrder.LITTLE_ENDIAN);

    /** Each row's key, and then the row. */
    private final WorkingFile records;
    /** Three longs for each row: its line, and where its key and it end among the records. */
    private final WorkingFile heads;

    private MemorySegment recordBytes = MemorySegment.NULL;
    private MemorySegment headWords = MemorySegment.NULL;
    private long size;
    private int count;

    KeyedRows(Path folder) {
        records = new WorkingFile(folder);
        heads = new WorkingFile(folder);
    }

    int count() {
        return count;
    }

    void add(long line, byte[] key, byte[] row) {
        records.room(key.length + row.length).put(key).put(row);
        size += key.length + row.length;
        heads.room(3 * Long.BYTES).putLong(line).putLong(size - row.length).putLong(size);
        count++;
    }

    /** Ends the adding. */
    void finish() {
        recordBytes = records.map(0, size);
        headWords = heads.map(0, 3L * count * Long.BYTES);
    }

    /** For a message. The byte between two cells is the only one that is not UTF-8. */
    static String shown(byte[] key) {
        return quoted(new String(key, UTF_8).replace('\ufffd', ','));
    }

    byte[] key(int i) {
        return bytes(i == 0 ? 0 : head(i - 1, 2), head(i, 1));
    }

    byte[] row(int i) {
        return bytes(head(i, 1), head(i, 2));
    }

    private byte[] bytes(long from, long to) {
        return recordBytes.asSlice(from, to - from).toArray(ValueLayout.JAVA_BYTE);
    }

    private long head(int i, int which) {
        return headWords.getAtIndex(WORD, 3L * i + which);
    }

    /** The rows by their ranks, and then by their keys, so that the file's order leaves no trace. It refuses a repeated key. */
    long[] order(IntUnaryOperator rank, InputFile file) {
        long[] order = new long[count];
        Arrays.setAll(order, i -> (Integer.toUnsignedLong(rank.applyAsInt(i)) << ROW_BITS) + i);
        Arrays.sort(order);
        // Few rows share a rank, so an insertion sort orders those.
        for (int i = 1; i < count; i++) {
            long row = order[i];
            int at = i;
            for (;
                    at > 0 && order[at - 1] >>> ROW_BITS == row >>> ROW_BITS && isAfter(order[at - 1], row, file);
                    at--) {
                order[at] = order[at - 1];
            }
            order[at] = row;
        }
        Arrays.setAll(order, i -> order[i] & Integer.MAX_VALUE);
        return order;
    }

    private boolean isAfter(long rankedEarlier, long rankedLater, InputFile file) {
        int earlier = (int) rankedEarlier & Integer.MAX_VALUE;
        int later = (int) rankedLater & Integer.MAX_VALUE;
        int comparison = Arrays.compareUnsigned(key(earlier), key(later));
        if (comparison == 0) {
            String why = "the key " + shown(key(later)) + " is at line " + head(earlier, 0) + " too.";
            throw file.refuse(head(later, 0), why + " Keep one row for each key.");
        }
        return comparison > 0;
    }

    @Override
    public void close() {
        try (heads) {
            records.close();
        }
    }
}
