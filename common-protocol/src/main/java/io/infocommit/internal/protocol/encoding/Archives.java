package io.infocommit.internal.protocol.encoding;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/** Any file as coefficients: each holds ⌊(bits(q) − 1)/8⌋ bytes, little-endian, and the last is padded with zeros. */
public final class Archives {
    private static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    /** The coefficients converted at a time. */
    private static final int BLOCK = 1 << 14;

    // An instance is one pass, in either direction.
    private final int width;
    private final int payload;

    /** Room for a block of the file, and for a whole word at its last coefficient. */
    private final MemorySegment bytes;

    private long bytesLeft;
    private long elementsLeft;

    private Archives(Description description) {
        bytesLeft = description
                .fileLength()
                .orElseThrow(() -> new BadInputException(
                        "This is " + description + ", not an archive.", Remedy.ADD_AS_ARCHIVE.with()));
        elementsLeft = description.d();
        width = description.field().bytes();
        payload = payload(description.field());
        bytes = Arena.ofAuto().allocate((long) BLOCK * payload + Long.BYTES);
    }

    public static Description describe(Field field, long length) {
        var archive = new ArchiveEncoding(length);
        return new Description(field, coefficients(field, length), archive);
    }

    /** The d coefficients of a file. It reads exactly the archive's length from {@code fileBytes}. */
    public static ByteSource pack(Description description, ByteSource fileBytes) {
        var pass = new Archives(description);
        MemorySegment elements = Arena.ofAuto().allocate((long) BLOCK * pass.width);
        return ByteSource.ofBlocks(() -> pass.packBlock(fileBytes, elements));
    }

    /** Takes the d coefficients, in pieces of whole elements, and writes exactly the archive's length. */
    public static ByteSink unpack(Description description, ByteSink fileBytes) {
        var pass = new Archives(description);
        return elements -> pass.unpackPiece(elements, fileBytes);
    }

    static long coefficients(Field field, long length) {
        if (payload(field) == 0) {
            throw new BadInputException(
                    "The field " + field + " cannot hold a byte, which takes a q of at least 257.",
                    Remedy.RAISE.with(Setting.FIELD));
        }
        long d = Math.max(1, Math.ceilDiv(length, payload(field)));
        if (d > Description.MAX_COEFFICIENTS) {
            throw new BadInputException(
                    length + " bytes need more than 2^32 coefficients over " + field + ", unless you split the file.",
                    Remedy.RAISE.with(Setting.FIELD));
        }
        return d;
    }

    static int payload(Field field) {
        return (field.bits() - 1) / Byte.SIZE;
    }

    /** Returns the part of {@code elements} that the next block of the file fills. */
    private MemorySegment packBlock(ByteSource file, MemorySegment elements) {
        if (elementsLeft == 0) {
            throw new IllegalStateException("Read past the archive's last coefficient.");
        }
        long count = Math.min(BLOCK, elementsLeft);
        long size = Math.min(count * payload, bytesLeft);
        file.read(bytes.asSlice(0, size));
        bytes.asSlice(size, count * payload - size).fill((byte) 0);
        // Nothing writes an element's top bytes, so they stay zero.
        if (width == Long.BYTES) {
            long mask = (1L << (Byte.SIZE * payload)) - 1;
            for (long i = 0; i < count; i++) {
                elements.setAtIndex(WORD, i, bytes.get(WORD, i * payload) & mask);
            }
        } else {
            for (long i = 0; i < count; i++) {
                MemorySegment.copy(bytes, i * payload, elements, i * width, payload);
            }
        }
        elementsLeft -= count;
        bytesLeft -= size;
        return elements.asSlice(0, count * width);
    }

    private void unpackPiece(MemorySegment elements, ByteSink file) {
        long count = elements.byteSize() / width;
        if (elements.byteSize() % width != 0 || count > elementsLeft) {
            throw new BadInputException("The data is not the archive's coefficients: it has another length.");
        }
        elementsLeft -= count;
        for (long first = 0; first < count; first += BLOCK) {
            file.write(unpackBlock(elements.asSlice(first * width), Math.min(BLOCK, count - first)));
        }
    }

    private MemorySegment unpackBlock(MemorySegment elements, long count) {
        long excess = 0;
        if (width == Long.BYTES) {
            for (long i = 0; i < count; i++) {
                long element = elements.getAtIndex(WORD, i);
                bytes.set(WORD, i * payload, element);
                excess |= element >>> (Byte.SIZE * payload);
            }
        } else {
            for (long i = 0; i < count; i++) {
                MemorySegment.copy(elements, i * width, bytes, i * payload, payload);
                excess |= bitsIn(elements, i * width + payload, (i + 1) * width);
            }
        }
        if (excess != 0) {
            throw new BadInputException("A coefficient of the archive holds more than " + payload + " bytes.");
        }
        long size = Math.min(count * payload, bytesLeft);
        if (bitsIn(bytes, size, count * payload) != 0) {
            throw new BadInputException("The archive's padding is not zero.");
        }
        bytesLeft -= size;
        return bytes.asSlice(0, size);
    }

    private static int bitsIn(MemorySegment segment, long from, long to) {
        int bits = 0;
        for (long i = from; i < to; i++) {
            bits |= segment.get(JAVA_BYTE, i);
        }
        return bits;
    }
}
