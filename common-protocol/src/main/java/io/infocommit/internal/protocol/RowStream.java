package io.infocommit.internal.protocol;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.PackedMatrix;
import io.infocommit.internal.field.Vector;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * What the prover sends to the initializer. For each i in turn: the coefficients in row i of H, row i of R if there is
 * one, and the masked entries in row i of B. An instance reads that a block of rows at a time, checking every element.
 */
public final class RowStream implements AutoCloseable {
    /** Γ is reduced once for each block, so shorter blocks cost more; longer ones fall out of the cache. */
    private static final int BLOCK_ROWS = 128;

    private static final int BLOCK_BYTES = 8 << 20;

    private final Shape shape;
    private final ByteSource source;
    private final Consumer<PackedMatrix> observer;
    private final Arena arena = Arena.ofConfined();
    private final PackedMatrix aBuffer;
    private final PackedMatrix rBuffer;
    private final PackedMatrix bBuffer;
    private int first;
    private int count;

    public RowStream(Shape shape, ByteSource source) {
        this(shape, source, _ -> {});
    }

    /** {@code observer} sees each block of A before the reader does. */
    RowStream(Shape shape, ByteSource source, Consumer<PackedMatrix> observer) {
        this.observer = observer;
        this.shape = shape;
        this.source = source;
        int rows = blockRows(shape);
        this.aBuffer = PackedMatrix.allocate(shape.field(), rows, shape.cols(), arena);
        this.rBuffer = PackedMatrix.allocate(shape.field(), rows, shape.k(), arena);
        this.bBuffer = PackedMatrix.allocate(shape.field(), rows, shape.uSize(), arena);
    }

    /** The stream's length. At {@code none} it is just the d coefficients. */
    public static long bytes(Shape shape) {
        return shape.d() * shape.field().bytes() + shape.maskBytes();
    }

    public Shape shape() {
        return shape;
    }

    static long bufferBytes(Shape shape) {
        return (long) blockRows(shape)
                * (shape.cols() + shape.k() + shape.uSize())
                * shape.field().bytes();
    }

    private static int blockRows(Shape shape) {
        int fit = BLOCK_BYTES / (shape.cols() * shape.field().bytes());
        return Math.clamp(fit, 1, Math.min(BLOCK_ROWS, shape.rows()));
    }

    /** A block ends where B's rows change their length, which is also where R ends. */
    private static int rowsFrom(Shape shape, int first) {
        int end = first < shape.fullyMaskedRows() ? shape.fullyMaskedRows() : shape.rows();
        return Math.min(blockRows(shape), end - first);
    }

    public static void write(Polynomial a, Masks masks, ByteSink out) {
        a.requireShape(masks.shape());
        write(a::coefficients, masks, out);
    }

    /** The same, for part i of a split. */
    public static void writePart(int i, Polynomial f, Polynomial p, Masks masks, ByteSink out) {
        f.requireShape(masks.shape());
        p.requireShape(masks.shape());
        write(arena -> Parts.part(i, masks.shape().field(), f.coefficients(arena), p.coefficients(arena)), masks, out);
    }

    private static void write(Function<Arena, ByteSource> source, Masks masks, ByteSink out) {
        Shape shape = masks.shape();
        try (Arena arena = Arena.ofConfined()) {
            ByteSource coefficients = source.apply(arena);
            var aRow = PackedMatrix.allocate(shape.field(), 1, shape.s(), arena);
            var bBuffer = PackedMatrix.allocate(shape.field(), blockRows(shape), shape.k(), arena);
            for (int first = 0; first < shape.rows(); first += rowsFrom(shape, first)) {
                PackedMatrix b = masks.bRows(first, rowsFrom(shape, first), bBuffer);
                for (int i = first; i < first + b.rows(); i++) {
                    MemorySegment row =
                            aRow.block(0, 0, 1, shape.coefficientsInRow(i)).bytes();
                    coefficients.read(row);
                    writeUnlessEmpty(row, out);
                    if (i < shape.k()) {
                        out.write(masks.r().row(i));
                    }
                    writeUnlessEmpty(b.row(i - first), out);
                }
            }
        }
    }

    private static void writeUnlessEmpty(MemorySegment bytes, ByteSink out) {
        if (bytes.byteSize() > 0) {
            out.write(bytes);
        }
    }

    /** Reads the next block, unless the last row has been read. */
    boolean next() {
        first += count;
        count = rowsFrom(shape, first);
        for (int i = 0; i < count; i++) {
            int coefficients = shape.coefficientsInRow(first + i);
            int end = shape.corner() + coefficients;
            aBuffer.block(i, 0, 1, shape.corner()).bytes().fill((byte) 0);
            read(aBuffer.block(i, shape.corner(), 1, coefficients).bytes());
            aBuffer.block(i, end, 1, shape.cols() - end).bytes().fill((byte) 0);
            read(rRow(i));
            read(b().row(i));
        }
        if (count > 0 && first >= shape.corner()) {
            observer.accept(a().block(0, shape.corner(), count, shape.s()));
        }
        return count > 0;
    }

    private void read(MemorySegment into) {
        if (into.byteSize() > 0) {
            source.read(into);
            shape.field().check(into);
        }
    }

    /** The index of the block's first row. */
    int first() {
        return first;
    }

    /** The block of A in its place in H, among zeros. The caller may write over it. */
    PackedMatrix a() {
        return aBuffer.block(0, 0, count, shape.cols());
    }

    /** Row i of the block of R, which is empty past R's end. */
    Vector r(int i) {
        return Vector.decode(shape.field(), rRow(i));
    }

    private MemorySegment rRow(int i) {
        return rBuffer.block(i, 0, 1, first < shape.k() ? shape.k() : 0).bytes();
    }

    /** The block of B, without the zeros that end its rows. */
    PackedMatrix b() {
        return bBuffer.block(0, 0, count, shape.maskedInRow(first));
    }

    @Override
    public void close() {
        arena.close();
    }
}
