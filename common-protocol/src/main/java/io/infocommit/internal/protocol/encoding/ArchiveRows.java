package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.protocol.Shape;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/** Where an archive's bytes lie among the rows of A. */
public final class ArchiveRows {
    private static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private final Shape shape;
    private final long length;
    private final int payload;

    public ArchiveRows(Description description) {
        length = description
                .fileLength()
                .orElseThrow(() -> new BadInputException("This is " + description + ", not an archive."));
        shape = Shape.unmasked(description.field(), description.d());
        payload = Archives.payload(description.field());
    }

    public Shape shape() {
        return shape;
    }

    /** The archive's length in bytes. */
    public long length() {
        return length;
    }

    /** The rows that have any coefficient. */
    public int count() {
        return (int) Math.ceilDiv(shape.d(), shape.s());
    }

    /** The archive's bytes in a full row. */
    public int rowBytes() {
        return shape.s() * payload;
    }

    /** The archive's bytes in row i. */
    public int bytesIn(int i) {
        return Math.clamp(length - (long) i * rowBytes(), 0, rowBytes());
    }

    /** The size of the packed coefficients of {@code rows} rows, from row {@code first} on. */
    public long packedBytes(int first, int rows) {
        return Math.min((long) rows * shape.s(), shape.d() - (long) first * shape.s())
                * shape.field().bytes();
    }

    /** The least that so many bytes of an archive take, as packed coefficients of this field. */
    public long packedSizeOf(long bytes) {
        return bytes / payload * shape.field().bytes();
    }

    /** Copies the {@link #bytesIn} bytes that the coefficients of row i hold. It judges nothing: a damaged row gives damaged bytes. */
    public void unpack(int i, MemorySegment coefficients, MemorySegment into) {
        int width = shape.field().bytes();
        long size = bytesIn(i);
        // A whole word at a time, whose top bytes the next coefficient overwrites.
        int words = width == Long.BYTES ? (int) Math.max(0, (size - Long.BYTES) / payload) : 0;
        for (int j = 0; j < words; j++) {
            into.set(WORD, (long) j * payload, coefficients.getAtIndex(WORD, j));
        }
        for (long j = words; j * payload < size; j++) {
            MemorySegment.copy(coefficients, j * width, into, j * payload, Math.min(payload, size - j * payload));
        }
    }
}
