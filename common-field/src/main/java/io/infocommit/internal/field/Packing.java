package io.infocommit.internal.field;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** Moves elements between their packed form and arrays of words. Positions and counts are in elements. */
final class Packing {
    static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(LITTLE_ENDIAN);
    static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(LITTLE_ENDIAN);

    /** As many elements as stay in the nearest cache between a copy and its use. */
    static final int PIECE = 1024;

    private Packing() {}

    static void read(Field field, MemorySegment packed, long from, long[] into, int at, int count) {
        if (field.bytes() == Integer.BYTES) {
            int[] narrow = new int[count];
            MemorySegment.copy(packed, INT, from * Integer.BYTES, narrow, 0, count);
            for (int i = 0; i < count; i++) {
                into[at + i] = Integer.toUnsignedLong(narrow[i]);
            }
        } else {
            MemorySegment.copy(packed, LONG, from * field.bytes(), into, at * field.words(), count * field.words());
        }
    }

    static void write(Field field, long[] elements, int from, MemorySegment into, long at, int count) {
        if (field.bytes() == Integer.BYTES) {
            int[] narrow = new int[count];
            for (int i = 0; i < count; i++) {
                narrow[i] = (int) elements[from + i];
            }
            MemorySegment.copy(narrow, 0, into, INT, at * Integer.BYTES, count);
        } else {
            MemorySegment.copy(elements, from * field.words(), into, LONG, at * field.bytes(), count * field.words());
        }
    }
}
