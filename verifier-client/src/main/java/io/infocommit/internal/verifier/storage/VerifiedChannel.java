package io.infocommit.internal.verifier.storage;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.RowCheck;
import io.infocommit.internal.protocol.encoding.ArchiveRows;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.Function;

/**
 * An archive's bytes, of which none is given out before its row has passed. A read that starts in a row that failed throws a
 * {@link Failure}, and the other rows can still be read. While reads are sequential, each call fetches twice as much as the last.
 */
public final class VerifiedChannel implements SeekableByteChannel {
    private static final int MOST_WINDOW_BYTES = 8 << 20;

    private final Peers peers;
    private final StoredKey key;
    private final RowCheck check;
    private final ArchiveRows rows;
    private final Function<Failure, IOException> reporter;

    /** The bytes of the rows from {@code first} to just below {@code end}, where {@code passed} has their offset from {@code first}. */
    private byte[] window = new byte[0];

    private final BitSet passed = new BitSet();
    private int first;
    private int end;
    private long position;
    private volatile boolean open = true;

    /** {@code reporter} turns the failure of a {@link #read} into what it throws. */
    VerifiedChannel(Peers peers, StoredKey key, Function<Failure, IOException> reporter) {
        this.reporter = reporter;
        this.peers = peers;
        this.key = key;
        check = key.rows()
                .orElseThrow(() -> new Failure(
                        Reason.NOT_PERMITTED,
                        "The key for '" + key.name()
                                + "' cannot check a part of the data. Only a key that an archive's owner makes can, and not one from release 1.0.0.",
                        Remedy.FETCH_WHOLE.with(key.name(), key.description().field())));
        rows = new ArchiveRows(key.description());
    }

    @Override
    public synchronized int read(ByteBuffer into) throws IOException {
        checkOpen();
        if (!into.hasRemaining() || position >= rows.length()) {
            return into.hasRemaining() ? -1 : 0;
        }
        try {
            MemorySegment bytes = verified(position, Math.min(into.remaining(), rows.length() - position));
            into.put(bytes.asByteBuffer());
            position += bytes.byteSize();
            return (int) bytes.byteSize();
        } catch (Failure | BadInputException e) {
            throw reporter.apply(Failure.of(e));
        }
    }

    /** Writes a range that lies within the archive, and leaves the position alone. */
    public synchronized void copy(long offset, long length, ByteSink out) {
        Objects.checkFromIndexSize(offset, length, rows.length());
        for (long done = 0; done < length; ) {
            MemorySegment bytes = verified(offset + done, length - done);
            out.write(bytes);
            done += bytes.byteSize();
        }
    }

    /** From one to {@code most} bytes at {@code offset}. */
    private MemorySegment verified(long offset, long most) {
        int row = (int) (offset / rows.rowBytes());
        if (row < first || row >= end) {
            boolean sequential = row >= end && row - end < end - first;
            int needed = (int) ((offset + most - 1) / rows.rowBytes()) - row + 1;
            load(row, Math.max(needed, sequential ? 2 * (end - first) : 0));
        }
        if (!passed.get(row - first)) {
            throw key.wrong("row " + row);
        }
        long at = offset - (long) first * rows.rowBytes();
        long soundBytes = (long) passed.nextClearBit(row - first) * rows.rowBytes();
        return MemorySegment.ofArray(window).asSlice(at, Math.min(most, soundBytes - at));
    }

    private void load(int row, int wanted) {
        int count = Math.min(Math.clamp(MOST_WINDOW_BYTES / rows.rowBytes(), 1, wanted), rows.count() - row);
        // The window is empty until the call has ended well.
        first = row;
        end = row;
        if (window.length < count * rows.rowBytes()) {
            window = new byte[count * rows.rowBytes()];
        }
        var buffer = MemorySegment.ofArray(new byte[(int) rows.packedBytes(row, 1)]);
        end = peers.retrying(key, () -> {
            passed.clear();
            peers.storage(key.prover()).readRows(StorageApi.Archive.of(key), row, count, received -> {
                for (int i = row; i < row + count; i++) {
                    MemorySegment coefficients = buffer.asSlice(0, rows.packedBytes(i, 1));
                    received.read(coefficients);
                    if (check.accepts(i, coefficients)) {
                        rows.unpack(
                                i,
                                coefficients,
                                MemorySegment.ofArray(window).asSlice((long) (i - row) * rows.rowBytes()));
                        passed.set(i - row);
                    }
                }
            });
            return row + count;
        });
    }

    /** Its size, whether or not it is open. */
    public long length() {
        return rows.length();
    }

    @Override
    public long size() throws ClosedChannelException {
        checkOpen();
        return length();
    }

    @Override
    public synchronized long position() throws ClosedChannelException {
        checkOpen();
        return position;
    }

    @Override
    public synchronized VerifiedChannel position(long next) throws ClosedChannelException {
        checkOpen();
        if (next < 0) {
            throw new IllegalArgumentException("A position cannot be negative.");
        }
        position = next;
        return this;
    }

    @Override
    public int write(ByteBuffer bytes) {
        throw new NonWritableChannelException();
    }

    @Override
    public VerifiedChannel truncate(long size) {
        throw new NonWritableChannelException();
    }

    private void checkOpen() throws ClosedChannelException {
        if (!open) {
            throw new ClosedChannelException();
        }
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void close() {
        open = false;
    }
}
