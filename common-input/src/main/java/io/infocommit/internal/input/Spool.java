package io.infocommit.internal.input;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Ntt;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Packed elements in a working file: written in order through a buffer, or by degree through a mapping. */
final class Spool implements AutoCloseable {
    private static final int BUFFER_ELEMENTS = 1 << 14;

    private final Field field;
    private final int width;
    private final Scratch scratch;
    private final byte[] buffer;
    private int buffered;
    private boolean inOrder = true;
    private long count;

    Spool(Field field, Path folder) {
        this.field = field;
        width = field.bytes();
        buffer = new byte[BUFFER_ELEMENTS * width];
        scratch = new Scratch(folder);
    }

    long count() {
        return count;
    }

    /** Adds the element that {@code packed} starts with to the one at {@code index}. */
    void add(long index, byte[] packed) {
        if (inOrder && index == count) {
            if (buffered == buffer.length) {
                flush();
            }
            System.arraycopy(packed, 0, buffer, buffered, width);
            buffered += width;
            count++;
            return;
        }
        count = Math.max(count, index + 1);
        var slot = elements().asSlice(index * width, width);
        var sum = MemorySegment.ofArray(packed).asSlice(0, width);
        if (!isZero(slot)) {
            var element = field.decode(slot.toArray(JAVA_BYTE)).plus(field.decode(sum.toArray(JAVA_BYTE)));
            sum = MemorySegment.ofArray(element.encode());
        }
        slot.copyFrom(sum);
    }

    void reverse() {
        var elements = elements();
        var word = ValueLayout.JAVA_INT;
        for (long low = 0, high = (count - 1) * width; low < high; low += width, high -= width) {
            for (int offset = 0; offset < width; offset += Integer.BYTES) {
                int moved = elements.get(word, low + offset);
                elements.set(word, low + offset, elements.get(word, high + offset));
                elements.set(word, high + offset, moved);
            }
        }
    }

    /** Pads with zeros to d values f(ωⁱ), and replaces them by the coefficients of f. */
    void interpolate(long d) {
        count = d;
        Ntt.interpolate(field, elements());
    }

    /** Ends the writing, and gives a fresh pass over the elements at each call. */
    Supplier<ByteSource> finish() {
        flush();
        return () -> scratch.bytes(count * width);
    }

    @Override
    public void close() {
        scratch.close();
    }

    private MemorySegment elements() {
        flush();
        inOrder = false;
        return scratch.map(count * width);
    }

    private void flush() {
        if (buffered > 0) {
            scratch.append(buffer, buffered);
            buffered = 0;
        }
    }

    private static boolean isZero(MemorySegment element) {
        for (long offset = 0; offset < element.byteSize(); offset += Integer.BYTES) {
            if (element.get(ValueLayout.JAVA_INT, offset) != 0) {
                return false;
            }
        }
        return true;
    }
}
