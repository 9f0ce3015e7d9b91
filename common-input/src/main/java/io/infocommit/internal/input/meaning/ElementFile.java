package io.infocommit.internal.input.meaning;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Ntt;
import io.infocommit.internal.input.source.WorkingFile;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.Table;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;

/** Packed elements in a working file: written in order through a buffer, or by degree through a mapping. */
public final class ElementFile implements AutoCloseable {
    private static final int BUFFER_ELEMENTS = 1 << 14;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final Field field;
    private final int width;
    private final WorkingFile scratch;
    private final byte[] buffer;
    private final MemorySegment zero;
    private int buffered;
    private boolean inOrder = true;
    private long count;

    public ElementFile(Field field, Path folder) {
        this.field = field;
        width = field.bytes();
        buffer = new byte[BUFFER_ELEMENTS * width];
        zero = MemorySegment.ofArray(new byte[width]);
        scratch = new WorkingFile(folder);
    }

    public Field field() {
        return field;
    }

    public long count() {
        return count;
    }

    /** Adds an element of one word to the one at {@code index}. It is the path of nearly every number of a long list. */
    void add(long index, long word) {
        if (!inOrder || index != count) {
            byte[] packed = new byte[Long.BYTES];
            WORDS.set(packed, 0, word);
            add(index, Arrays.copyOf(packed, width));
            return;
        }
        if (buffered + Long.BYTES > buffer.length) {
            flush();
        }
        WORDS.set(buffer, buffered, word);
        buffered += width;
        count++;
    }

    /** Adds a packed element to the one at {@code index}. */
    void add(long index, byte[] packed) {
        if (inOrder && index == count) {
            append(packed);
            return;
        }
        count = Math.max(count, index + 1);
        var slot = elements(index, 1);
        var sum = MemorySegment.ofArray(packed);
        if (slot.mismatch(zero) >= 0) {
            var element = field.decode(slot.toArray(JAVA_BYTE)).plus(field.decode(sum.toArray(JAVA_BYTE)));
            sum = MemorySegment.ofArray(element.encode());
        }
        slot.copyFrom(sum);
    }

    /** Appends a few packed elements, while all have come in order. */
    public void append(byte[] packed) {
        if (buffered + packed.length > buffer.length) {
            flush();
        }
        System.arraycopy(packed, 0, buffer, buffered, packed.length);
        buffered += packed.length;
        count += packed.length / width;
    }

    public void reverse() {
        var elements = elements(0, count);
        for (long low = 0, high = (count - 1) * width; low < high; low += width, high -= width) {
            for (int offset = 0; offset < width; offset += Integer.BYTES) {
                int moved = elements.get(JAVA_INT, low + offset);
                elements.set(JAVA_INT, low + offset, elements.get(JAVA_INT, high + offset));
                elements.set(JAVA_INT, high + offset, moved);
            }
        }
    }

    /** Turns a table's entries into coefficients. By cell they are that already, and by points they are padded values f(ωⁱ). */
    public void layOut(Table table) {
        if (table.layout() == Layout.POINTS) {
            count = table.coefficients();
            Ntt.interpolate(field, elements(0, count));
        }
    }

    /** A fresh pass over the elements. */
    public ByteSource read() {
        flush();
        return scratch.bytes(count * width);
    }

    @Override
    public void close() {
        scratch.close();
    }

    private MemorySegment elements(long first, long size) {
        flush();
        inOrder = false;
        return scratch.map(first * width, size * width);
    }

    private void flush() {
        scratch.append(buffer, buffered);
        buffered = 0;
    }
}
