package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.protocol.Shape;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/** Where an archive's {@code length} bytes lie among the rows of A. */
public record ArchiveRows(Shape shape, long length) {
    private static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    public ArchiveRows(Description description) {
        this(
                Shape.unmasked(description.field(), description.d()),
                description
                        .fileLength()
                        .orElseThrow(() -> new BadInputException("This is " + description + ", not an archive.")));
    }

    /** The rows that have any coefficient. */
    public int count() {
        return (int) Math.ceilDiv(shape.d(), shape.s());
    }

    /** The archive's bytes in a full row. */
    public int rowBytes() {
        return shape.s() * Archives.payload(shape.field());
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
        return bytes / Archives.payload(shape.field()) * shape.field().bytes();
    }

    /** Copies the {@link #bytesIn} bytes that the coefficients of row i hold. It judges nothing: a damaged row gives damaged bytes. */
    public void unpack(int i, MemorySegment coefficients, MemorySegment into) {
        int width = shape.field().bytes();
        int payload = Archives.payload(shape.field());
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
