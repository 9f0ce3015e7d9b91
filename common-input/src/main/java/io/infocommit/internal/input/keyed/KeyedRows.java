package io.infocommit.internal.input.keyed;

import static io.infocommit.internal.base.Printable.quoted;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.input.source.WorkingFile;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** A keyed table's rows, in the file's order. They wait in working files, and the heap holds 8 bytes for each. */
final class KeyedRows implements AutoCloseable {
    /** A record is its line, its key's length, its row's length, the key, and the row. */
    private static final int HEAD = Long.BYTES + 2 * Short.BYTES;

    private static final int ROW_BITS = 31;

    private final WorkingFile records;
    private final WorkingFile starts;
    private final ByteBuffer recordBuffer = ByteBuffer.allocate(1 << 18).order(ByteOrder.nativeOrder());
    private final ByteBuffer startBuffer = ByteBuffer.allocate(1 << 18).order(ByteOrder.nativeOrder());
    private MemorySegment recordBytes = MemorySegment.NULL;
    private MemorySegment startWords = MemorySegment.NULL;
    private long size;
    private int count;

    KeyedRows(Path folder) {
        records = new WorkingFile(folder);
        starts = new WorkingFile(folder);
    }

    int count() {
        return count;
    }

    void add(long line, byte[] key, byte[] row) {
        if (recordBuffer.remaining() < HEAD + key.length + row.length) {
            flush();
        }
        recordBuffer
                .putLong(line)
                .putShort((short) key.length)
                .putShort((short) row.length)
                .put(key)
                .put(row);
        startBuffer.putLong(size);
        size += HEAD + key.length + row.length;
        count++;
    }

    /** Ends the adding. */
    void finish() {
        flush();
        recordBytes = records.map(size);
        startWords = starts.map((long) count * Long.BYTES);
    }

    private void flush() {
        records.append(recordBuffer.array(), recordBuffer.position());
        starts.append(startBuffer.array(), startBuffer.position());
        recordBuffer.clear();
        startBuffer.clear();
    }

    /** For a message. The byte between two cells is the only one that is not UTF-8. */
    static String shown(byte[] key) {
        return quoted(new String(key, UTF_8).replace('\ufffd', ','));
    }

    long line(int i) {
        return recordBytes.get(ValueLayout.JAVA_LONG_UNALIGNED, start(i));
    }

    byte[] key(int i) {
        return recordBytes.asSlice(start(i) + HEAD, length(i, 0)).toArray(JAVA_BYTE);
    }

    byte[] row(int i) {
        return recordBytes.asSlice(start(i) + HEAD + length(i, 0), length(i, 1)).toArray(JAVA_BYTE);
    }

    private long start(int i) {
        return startWords.getAtIndex(ValueLayout.JAVA_LONG, i);
    }

    private int length(int i, int which) {
        return recordBytes.get(ValueLayout.JAVA_SHORT_UNALIGNED, start(i) + Long.BYTES + (long) which * Short.BYTES);
    }

    /** The rows by their ranks, and then by their keys, so that the file's order leaves no trace. It refuses a repeated key. */
    long[] order(IntUnaryOperator rank, InputFile file) {
        long[] order = new long[count];
        Arrays.setAll(order, i -> (Integer.toUnsignedLong(rank.applyAsInt(i)) << ROW_BITS) + i);
        Arrays.sort(order);
        for (int from = 0, to = 1; from < count; from = to++) {
            while (to < count && order[to] >>> ROW_BITS == order[from] >>> ROW_BITS) {
                to++;
            }

            sortTies(order, from, to, file);
        }
        return order;
    }

    /** Drops the ranks from a run that shares one. */
    private void sortTies(long[] order, int from, int to, InputFile file) {
        for (int i = from; i < to; i++) {
            int row = (int) (order[i] % (1L << ROW_BITS));
            int at = i;
            for (; at > from; at--) {
                int before = (int) order[at - 1];
                int comparison = Arrays.compareUnsigned(key(before), key(row));
                if (comparison == 0) {
                    throw file.refuse(
                            line(row),
                            "the key " + shown(key(row)) + " is at line " + line(before)
                                    + " too. Keep one row for each key.");
                } else if (comparison < 0) {
                    break;
                }
                order[at] = before;
            }
            order[at] = row;
        }
    }

    @Override
    public void close() {
        try (starts) {
            records.close();
        }
    }
}
