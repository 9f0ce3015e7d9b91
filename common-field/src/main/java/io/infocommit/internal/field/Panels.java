package io.infocommit.internal.field;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A matrix laid out for M·x: cut into panels of 8 rows (16 for 4-byte elements), each stored column after column, with
 * zeros filling the last. A vector's lanes are then different rows, so M·x reads straight through and never sums across
 * lanes. The layout is the same on every processor, and is read fastest from a multiple of 64 bytes.
 *
 * @param bytes what {@link #layOut} wrote
 */
public record Panels(Field field, long size, int cols, MemorySegment bytes) {
    /** These share one read of a batch's weights. It is even, because the kernel's loops take two vectors at a time. */
    private static final int PANELS_PER_PART = 8;

    public Panels {
        if (bytes.byteSize() != bytes(field, size, cols)) {
            throw new BadInputException("The panels of " + size + " elements take " + bytes(field, size, cols)
                    + " bytes, not " + bytes.byteSize() + ".");
        }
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
        int height = height(field);
        int panels = Math.toIntExact(Math.ceilDiv(size, (long) height * cols));
        // With a panel for a row, a column of M is a narrow block.
        var flat = PackedMatrix.over(field, bytes, 0, panels, cols * height);
        return SparseWeights.products(
                        xs,
                        panels * height,
                        j -> flat.block(0, j * height, panels, height).elements())
                .orElseGet(() -> timesDense(xs, panels))
                .columns(0, (int) Math.ceilDiv(size, cols));
    }

    private Matrix timesDense(Matrix xs, int panels) {
        int height = height(field);
        var products = new LeftProducts(xs, panels * height);
        Workers.run(bytes, xs.height(), Math.ceilDiv(panels, PANELS_PER_PART), part -> {
            int first = part * PANELS_PER_PART;
            int count = Math.min(PANELS_PER_PART, panels - first);
            products.fill(first * height, stack(first, count), count);
        });
        return products.matrix();
    }

    /** The elements row after row, as {@link #layOut} took them. The arena holds one panel for it. */
    public ByteSource elements(Arena arena) {
        var rows = PackedMatrix.allocate(field, height(field), cols, arena);
        var next = new AtomicInteger();
        return ByteSource.ofBlocks(() -> {
            stack(next.getAndIncrement(), 1).transposeInto(rows);
            return rows.bytes();
        });
    }

    /** Some panels, one under another. Each is the transpose of its rows. */
    private PackedMatrix stack(int first, int count) {
        return PackedMatrix.over(field, bytes, (long) first * height(field) * cols, count * cols, height(field));
    }
}
