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
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;

/** Packed elements in a working file: written in order through a buffer, or by degree through a mapping. */
public final class ElementFile implements AutoCloseable {
    private final Field field;
    private final int width;
    private final WorkingFile scratch;

    private final MemorySegment zero;

    private boolean inOrder = true;
    private long count;

    public ElementFile(Field field, Path folder) {
        this.field = field;
        width = field.bytes();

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
            var packed = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            add(index, Arrays.copyOf(packed.putLong(word).array(), width));
            return;
        }
        ByteBuffer room = scratch.room(Long.BYTES);
        room.putLong(room.position(), word).position(room.position() + width);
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
        scratch.room(packed.length).put(packed);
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

        return scratch.bytes(count * width);
    }

    @Override
    public void close() {
        scratch.close();
    }

    private MemorySegment elements(long first, long size) {

        inOrder = false;
        return scratch.map(first * width, size * width);
    }
}
