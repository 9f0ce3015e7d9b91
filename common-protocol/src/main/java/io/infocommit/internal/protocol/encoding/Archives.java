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

    private Archives() {}

    public static Description describe(Field field, long length) {
        var archive = new ArchiveEncoding(length);
        return new Description(field, coefficients(field, length), archive);
    }

    /** The d coefficients of a file. It reads exactly the archive's length from {@code fileBytes}. */
    public static ByteSource pack(Description description, ByteSource fileBytes) {
        return new Packer(description, fileBytes);
    }

    /** Takes the d coefficients, in pieces of whole elements, and writes exactly the archive's length. */
    public static ByteSink unpack(Description description, ByteSink fileBytes) {
        return new Unpacker(description, fileBytes);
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

    private static long length(Description description) {
        return description
                .fileLength()
                .orElseThrow(() -> new BadInputException(
                        "This is " + description + ", not an archive.", Remedy.ADD_AS_ARCHIVE.with()));
    }

    /** Room for a block of the file, and for a whole word at its last coefficient. */
    private static MemorySegment fileBlock(int payload) {
        return Arena.ofAuto().allocate((long) BLOCK * payload + Long.BYTES);
    }

    private static final class Packer implements ByteSource {
        private final ByteSource file;
        private final int width;
        private final int payload;
        private final MemorySegment bytes;
        private final MemorySegment elements;
        private MemorySegment ready = MemorySegment.NULL;
        private long bytesLeft;
        private long elementsLeft;

        Packer(Description description, ByteSource file) {
            this.file = file;
            bytesLeft = length(description);
            elementsLeft = description.d();
            width = description.field().bytes();
            payload = payload(description.field());
            bytes = fileBlock(payload);
            elements = Arena.ofAuto().allocate((long) BLOCK * width);
        }

        @Override
        public void read(MemorySegment into) {
            for (long done = 0; done < into.byteSize(); ) {
                if (ready.byteSize() == 0) {
                    packBlock();
                }
                long size = Math.min(ready.byteSize(), into.byteSize() - done);
                MemorySegment.copy(ready, 0, into, done, size);
                ready = ready.asSlice(size);
                done += size;
            }
        }

        private void packBlock() {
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
            ready = elements.asSlice(0, count * width);
            elementsLeft -= count;
            bytesLeft -= size;
        }
    }

    private static final class Unpacker implements ByteSink {
        private final ByteSink file;
        private final int width;
        private final int payload;
        private final MemorySegment bytes;
        private long bytesLeft;
        private long elementsLeft;

        Unpacker(Description description, ByteSink file) {
            this.file = file;
            bytesLeft = length(description);
            elementsLeft = description.d();
            width = description.field().bytes();
            payload = payload(description.field());
            bytes = fileBlock(payload);
        }

        @Override
        public void write(MemorySegment elements) {
            long count = elements.byteSize() / width;
            if (elements.byteSize() % width != 0 || count > elementsLeft) {
                throw new BadInputException("The data is not the archive's coefficients: it has another length.");
            }
            elementsLeft -= count;
            for (long first = 0; first < count; first += BLOCK) {
                unpackBlock(elements.asSlice(first * width), Math.min(BLOCK, count - first));
            }
        }

        private void unpackBlock(MemorySegment elements, long count) {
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
            file.write(bytes.asSlice(0, size));
        }

        private static int bitsIn(MemorySegment segment, long from, long to) {
            int bits = 0;
            for (long i = from; i < to; i++) {
                bits |= segment.get(JAVA_BYTE, i);
            }
            return bits;
        }
    }
}
