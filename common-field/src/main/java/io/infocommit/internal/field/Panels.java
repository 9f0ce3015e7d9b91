package io.infocommit.internal.field;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * A matrix laid out for M·x: cut into panels of 8 rows (16 for 4-byte elements), each stored column after column, with
 * zeros filling the last. A vector's lanes are then different rows, so M·x reads straight through and never sums across
 * lanes. The layout is the same on every processor, and is read fastest from a multiple of 64 bytes.
 */
public final class Panels {
    /** These share one read of a batch's weights. It is even, because the kernel's loops take two vectors at a time. */
    private static final int PANELS_PER_PART = 8;

    private final Field field;
    private final MemorySegment bytes;
    private final long size;
    private final int cols;
    private final int height;

    /** A view of what {@link #layOut} wrote. */
    public Panels(Field field, long size, int cols, MemorySegment bytes) {
        if (bytes.byteSize() != bytes(field, size, cols)) {
            throw new BadInputException("The panels of " + size + " elements take " + bytes(field, size, cols)
                    + " bytes, not " + bytes.byteSize() + ".");
        }
        this.field = field;
        this.bytes = bytes;
        this.size = size;
        this.cols = cols;
        this.height = height(field);
    }

    private static int height(Field field) {
        return field.bytes() == Integer.BYTES ? 16 : 8;
    }

    /** What {@code size} elements take, in rows of {@code cols}. */
    public static long bytes(Field field, long size, int cols) {
        long panel = (long) height(field) * cols;
        return Math.ceilDiv(size, panel) * panel * field.bytes();
    }

    /** Turns {@code size} elements, row after row, into panels. It holds one panel at a time, and checks the elements. */
    public static void layOut(Field field, long size, int cols, ByteSource elements, ByteSink out) {
        try (Arena arena = Arena.ofConfined()) {
            var rows = PackedMatrix.allocate(field, height(field), cols, arena);
            var panel = PackedMatrix.allocate(field, cols, height(field), arena);
            long panelBytes = panel.bytes().byteSize();
            for (long left = size * field.bytes(); left > 0; left -= panelBytes) {
                MemorySegment filled = rows.bytes().asSlice(0, Math.min(left, panelBytes));
                elements.read(filled);
                field.check(filled);
                rows.bytes().asSlice(filled.byteSize()).fill((byte) 0);
                rows.transposeInto(panel);
                out.write(panel.bytes());
            }
        }
    }

    /** Row p of the result is M·x, where x is row p of {@code xs}. Each panel is read from memory once for them all. */
    public Matrix times(Matrix xs) {
        xs.requireWidth(field, cols);
        int panels = Math.toIntExact(Math.ceilDiv(size, (long) height * cols));
        var products = new LeftProducts(xs, panels * height);
        Workers.run(bytes, xs.height(), Math.ceilDiv(panels, PANELS_PER_PART), part -> {
            int first = part * PANELS_PER_PART;
            int count = Math.min(PANELS_PER_PART, panels - first);
            products.fill(first * height, stack(first, count), count);
        });
        return products.matrix().columns(0, (int) Math.ceilDiv(size, cols));
    }

    /** The elements row after row, as {@link #layOut} took them. The arena holds one panel for it. */
    public ByteSource elements(Arena arena) {
        var rows = PackedMatrix.allocate(field, height, cols, arena);
        long panelBytes = rows.bytes().byteSize();
        return new ByteSource() {
            private long position;

            @Override
            public void read(MemorySegment into) {
                for (long done = 0; done < into.byteSize(); ) {
                    long at = position % panelBytes;
                    if (at == 0) {
                        stack((int) (position / panelBytes), 1).transposeInto(rows);
                    }
                    long count = Math.min(panelBytes - at, into.byteSize() - done);
                    MemorySegment.copy(rows.bytes(), at, into, done, count);
                    done += count;
                    position += count;
                }
            }
        };
    }

    /** Some panels, one under another. Each is the transpose of its rows. */
    private PackedMatrix stack(int first, int count) {
        return PackedMatrix.over(field, bytes, (long) first * height * cols, count * cols, height);
    }
}
