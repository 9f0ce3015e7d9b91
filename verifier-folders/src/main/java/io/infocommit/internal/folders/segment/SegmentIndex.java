package io.infocommit.internal.folders.segment;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.verifier.keys.UploadKey;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipException;

/**
 * What one segment says: the entries that it holds, and the paths that have gone since the segments before it.
 *
 * <p>A segment has a copy of its index at each end, and the key says where. So nothing is searched for, and no one damaged row has the
 * same byte of both.
 */
public record SegmentIndex(List<Entry> entries, List<String> removed) {
    /** Reads the index, and nothing else of the segment. The channel throws a {@link Failure} for a row that has failed. */
    public static SegmentIndex read(SeekableByteChannel segment, int number, UploadKey.Index where) {
        try {
            SegmentIndex index = where.offsets().isEmpty()
                    ? CentralDirectory.read(segment, number)
                    : decode(
                            fromEitherCopy(segment, where),
                            number,
                            where.offsets().getFirst() + where.length());
            long length = segment.size();
            require(index.entries.stream().allMatch(entry -> isValid(entry, length))
                    && index.removed.stream().allMatch(StoredPaths::isValid));
            return index;
        } catch (IOException
                | BufferUnderflowException
                | IndexOutOfBoundsException
                | DateTimeException
                | ArithmeticException e) {
            throw new Failure(
                    Reason.BAD_STATE,
                    "Segment " + number
                            + " is what the key says, but is no part of a folder. Restore the key from a copy.",
                    e);
        }
    }

    /** Where one copy fails, it goes on from the same place in the next. */
    private static ByteBuffer fromEitherCopy(SeekableByteChannel segment, UploadKey.Index where) throws IOException {
        ByteBuffer index = ByteBuffer.allocate(where.length()).order(ByteOrder.LITTLE_ENDIAN);
        int copies = where.offsets().size();
        for (int copy = 0, failuresHere = 0; index.hasRemaining(); ) {
            try {
                require(segment.position(where.offsets().get(copy) + index.position())
                                .read(index)
                        > 0);
                failuresHere = 0;
            } catch (Failure e) {
                if (e.exitCode() != Reason.WRONG_ANSWER.exitCode() || ++failuresHere == copies) {
                    throw e;
                }
                copy = (copy + 1) % copies;
            }
        }
        return index.flip();
    }

    /** Stored offsets count from {@code start}, the end of the first copy. */
    private static SegmentIndex decode(ByteBuffer records, int number, long start) throws ZipException {
        var index = new SegmentIndex(new ArrayList<>(), new ArrayList<>());
        while (records.hasRemaining()) {
            byte[] record = Records.next(records);
            if (Records.isEntry(record)) {
                Entry entry = Records.entry(record);
                require(!entry.hasContent() || entry.offset() >= 0);
                index.entries.add(entry.hasContent() ? entry.at(number, Math.addExact(start, entry.offset())) : entry);
            } else {
                index.removed.add(Records.path(record));
            }
        }
        return index;
    }

    private static boolean isValid(Entry entry, long segmentLength) {
        Attributes it = entry.attributes();
        return StoredPaths.isValid(entry.path())
                && it.isStorable()
                && (it.isFolder() || !entry.path().isEmpty())
                && it.size() >= 0
                && (!entry.hasContent() || it.size() <= segmentLength - entry.offset());
    }

    static void require(boolean holds) throws ZipException {
        if (!holds) {
            throw new ZipException("The index is not valid.");
        }
    }
}
