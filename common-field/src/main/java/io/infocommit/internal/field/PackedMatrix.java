package io.infocommit.internal.field;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * A view of packed elements, row after row, as a matrix. The memory may be a mapped file of any size.
 *
 * @param bytes from the first element to the last, with whatever lies between the rows
 */
public record PackedMatrix(Field field, MemorySegment bytes, int rows, int cols, long stride) {
    private static final int CACHE_LINE = 64;
    /** One part of M·x takes this many rows, which stay in the cache for a whole batch. */
    private static final int ROWS_PER_PART = 16;
    /** One part of yᵀ·M takes about this much of each row, long enough to prefetch, with accumulators that stay in the cache. */
    private static final int BYTES_PER_PART = 2048;

    /** The matrix that begins at element {@code first} of {@code packed}. */
    public static PackedMatrix over(Field field, MemorySegment packed, long first, int rows, int cols) {
        long stride = (long) cols * field.bytes();
        return new PackedMatrix(field, packed.asSlice(first * field.bytes(), rows * stride), rows, cols, stride);
    }

    /** A matrix of zeros, outside the heap. */
    public static PackedMatrix allocate(Field field, int rows, int cols, Arena arena) {
        return over(field, arena.allocate((long) rows * cols * field.bytes(), CACHE_LINE), 0, rows, cols);
    }

    long offset(int i, int j) {
        return i * stride + (long) j * field.bytes();
    }

    /** The view of {@code height} rows and {@code width} columns whose first entry is (i, j). */
    public PackedMatrix block(int i, int j, int height, int width) {
        if (i < 0 || j < 0 || height < 0 || width < 0 || i + height > rows || j + width > cols) {
            throw new IndexOutOfBoundsException("The block does not lie within " + rows + " x " + cols + ".");
        }
        MemorySegment block =
                height == 0 ? bytes.asSlice(0, 0) : bytes.asSlice(offset(i, j), offset(height - 1, width));
        return new PackedMatrix(field, block, height, width, stride);
    }

    /** The memory of row i. */
    public MemorySegment row(int i) {
        return bytes.asSlice(offset(i, 0), offset(0, cols));
    }

    /** A copy of the entries, row after row. */
    Vector elements() {
        long[] words = new long[rows * cols * field.words()];
        for (int i = 0; i < rows; i++) {
            Packing.read(field, row(i), 0, words, i * cols, cols);
        }
        return new Vector(field, words);
    }

    /** Adds {@code addend} to row i from column j on, in place. */
    public void add(int i, int j, Vector addend) {
        MemorySegment entries = block(i, j, 1, addend.size()).bytes;
        long[] sum = Vector.decode(field, entries).plus(addend).words();
        Packing.write(field, sum, 0, entries, 0, addend.size());
    }

    /** Row p of the result is M·x, where x is row p of {@code xs}. */
    public Matrix times(Matrix xs) {
        xs.requireWidth(field, cols);
        return SparseWeights.products(xs, rows, j -> block(0, j, rows, 1).elements())
                .orElseGet(() -> timesDense(xs));
    }

    private Matrix timesDense(Matrix xs) {
        long[][] products = new long[xs.height()][rows * field.words()];
        Workers.run(bytes, xs.height(), Math.ceilDiv(rows, ROWS_PER_PART), part -> {
            int first = part * ROWS_PER_PART;
            PackedMatrix block = block(first, 0, Math.min(ROWS_PER_PART, rows - first), cols);
            for (int p = 0; p < xs.height(); p++) {
                var sums = new Sums(field, block.rows);
                Kernels.CHOSEN.times(block, xs.row(p), sums);
                sums.reduce(products[p], first);
            }
        });
        return Matrix.of(field, products);
    }

    /** Row p of the result is yᵀ·M, where y is row p of {@code ys}. */
    public Matrix timesFromLeft(Matrix ys) {
        ys.requireWidth(field, rows);
        return SparseWeights.products(ys, cols, i -> block(i, 0, 1, cols).elements())
                .orElseGet(() -> timesDenseFromLeft(ys));
    }

    private Matrix timesDenseFromLeft(Matrix ys) {
        var products = new LeftProducts(ys, cols);
        int width = Integer.highestOneBit(BYTES_PER_PART / field.bytes());
        Workers.run(bytes, ys.height(), Math.ceilDiv(cols, width), part -> {
            int first = part * width;
            products.fill(first, block(0, first, rows, Math.min(width, cols - first)), 1);
        });
        return products.matrix();
    }

    /** Copies entry (i, j) to entry (j, i) of {@code target}, which must be that large at least. */
    public void transposeInto(PackedMatrix target) {
        PackedMatrix to = target.block(0, 0, cols, rows);
        int width = field.bytes();
        if (rows >= cols) {
            for (int j = 0; j < cols; j++) {
                copy(bytes, offset(0, j), stride, to.bytes, to.offset(j, 0), width, rows, width);
            }
        } else {
            for (int i = 0; i < rows; i++) {
                copy(bytes, offset(i, 0), width, to.bytes, to.offset(0, i), to.stride, cols, width);
            }
        }
    }

    private static void copy(
            MemorySegment source,
            long from,
            long sourceStep,
            MemorySegment target,
            long to,
            long targetStep,
            int count,
            int width) {
        if (width == Integer.BYTES) {
            for (int i = 0; i < count; i++) {
                target.set(Packing.INT, to + i * targetStep, source.get(Packing.INT, from + i * sourceStep));
            }
            return;
        }
        for (int word = 0; word < width; word += Long.BYTES) {
            for (int i = 0; i < count; i++) {
                long value = source.get(Packing.LONG, from + word + i * sourceStep);
                target.set(Packing.LONG, to + word + i * targetStep, value);
            }
        }
    }
}
