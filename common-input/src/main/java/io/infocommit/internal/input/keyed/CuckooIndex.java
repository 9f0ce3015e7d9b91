package io.infocommit.internal.input.keyed;

import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.input.source.WorkingFile;
import io.infocommit.internal.protocol.encoding.KeyHash;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** Gives each row one of its key's two buckets, under one salt. It reads nothing of a row but its key. */
final class CuckooIndex implements AutoCloseable {
    /** For each row in the file's order: its two buckets, its tag and its rank, as ints. */
    private static final int FIELDS = 4;

    private final KeyedTableEncoding table;
    private final WorkingFile scratch;
    private final MemorySegment hashes;

    /** For each bucket, 0 or the number of its row, from 1. */
    private final MemorySegment buckets;

    private long[] order = {};

    CuckooIndex(KeyedTableEncoding table, Path folder) {
        this.table = table;
        scratch = new WorkingFile(folder);
        long hashBytes = table.rows() * FIELDS * Integer.BYTES;
        MemorySegment both = scratch.map(0, hashBytes + table.start(0) * Integer.BYTES);
        hashes = both.asSlice(0, hashBytes);
        buckets = both.asSlice(hashBytes);
    }

    /** Whether every key finds its own row under this salt. */
    boolean build(KeyedRows rows, InputFile file) {
        for (int i = 0; i < rows.count(); i++) {
            var hash = KeyHash.of(table.salt(), rows.key(i));
            int[] fields = {(int) hash.bucket(table, 0), (int) hash.bucket(table, 1), hash.tag(), hash.rank()};
            MemorySegment.copy(fields, 0, hashes, ValueLayout.JAVA_INT, (long) i * FIELDS * Integer.BYTES, FIELDS);
        }
        order = rows.order(i -> hashes.getAtIndex(ValueLayout.JAVA_INT, (long) i * FIELDS + 3), file);
        return IntStream.range(0, rows.count()).allMatch(this::insert)
                && IntStream.range(0, rows.count()).allMatch(this::isFound);
    }

    /** A walk that can end visits no row more than twice. */
    private boolean insert(int row) {
        int homeless = row;
        for (long step = 0; step <= 2L * row + 1 && homeless >= 0; step++) {
            int bucket = field(homeless, (int) (step % 2));
            int evicted = rowAt(bucket);
            buckets.setAtIndex(ValueLayout.JAVA_INT, bucket, homeless + 1);
            homeless = evicted;
        }
        return homeless < 0;
    }

    /** A row in the second half is hidden by another with its tag in the first. */
    private boolean isFound(int row) {
        int first = rowAt(field(row, 0));
        return first == row || first < 0 || field(first, 2) != field(row, 2);
    }

    /** Which of the file's rows has this number in the table. */
    int source(int row) {
        return (int) order[row];
    }

    long entry(long bucket) {
        int row = rowAt(bucket);
        return row < 0 ? 0 : KeyHash.entry(field(row, 2), row);
    }

    private int rowAt(long bucket) {
        return buckets.getAtIndex(ValueLayout.JAVA_INT, bucket) - 1;
    }

    private int field(int row, int which) {
        return hashes.getAtIndex(ValueLayout.JAVA_INT, order[row] * FIELDS + which);
    }

    @Override
    public void close() {
        scratch.close();
    }
}
