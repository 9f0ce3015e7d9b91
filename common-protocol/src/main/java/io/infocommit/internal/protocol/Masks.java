package io.infocommit.internal.protocol;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.PackedMatrix;
import io.infocommit.internal.field.Vector;
import java.lang.foreign.MemorySegment;

/**
 * One pad of the prover's secret masks: R and B, uniform, and stored in full.
 *
 * <p>The stored form is three matrices, each row after row: R; the top of B, whose rows are masked all across; and the
 * transpose of the k columns below that, so that they too are a few long rows. The rest of B is zero.
 */
public final class Masks {
    private static final int PIECE_ELEMENTS = 1 << 13;

    private final Shape shape;
    private final MemorySegment stored;
    private final PackedMatrix r;
    private final PackedMatrix top;
    private final PackedMatrix leftTransposed;

    private Masks(Shape shape, MemorySegment stored) {
        if (stored.byteSize() != shape.maskBytes()) {
            throw new BadInputException(
                    "These masks take " + shape.maskBytes() + " bytes, not " + stored.byteSize() + ".");
        }
        int k = shape.k();
        int full = shape.fullyMaskedRows();
        long topStart = (long) k * k;
        long leftStart = topStart + (long) full * shape.cols();
        this.shape = shape;
        this.stored = stored;
        this.r = PackedMatrix.over(shape.field(), stored, 0, k, k);
        this.top = PackedMatrix.over(shape.field(), stored, topStart, full, shape.cols());
        this.leftTransposed = PackedMatrix.over(shape.field(), stored, leftStart, k, shape.rows() - full);
    }

    /** Writes fresh masks in their stored form, every entry of which is uniform, but for the zeros of the slots. */
    public static void draw(Shape shape, Entropy entropy, ByteSink out) {
        long left = shape.maskBytes() / shape.field().bytes();
        for (int row = 0; shape.slots() > 0 && row < shape.k(); row++, left -= shape.k()) {
            out.write(MemorySegment.ofArray(shape.rTerm()
                    .zeroSlotDiagonal(row, entropy.vector(shape.field(), shape.k()))
                    .encode()));
        }
        for (; left > 0; left -= PIECE_ELEMENTS) {
            Vector piece = entropy.vector(shape.field(), (int) Math.min(left, PIECE_ELEMENTS));
            out.write(MemorySegment.ofArray(piece.encode()));
        }
    }

    /** A view of the stored form. It is fastest outside the heap. */
    public static Masks over(Shape shape, MemorySegment stored) {
        return new Masks(shape, stored);
    }

    /** Pad i of several, whose stored forms follow one another. */
    public static Masks pad(Shape shape, MemorySegment pads, int i) {
        return new Masks(shape, pads.asSlice(i * shape.maskBytes(), shape.maskBytes()));
    }

    /** Writes these masks minus {@code base}, in the stored form, for {@link Refresh}. */
    public void writeMinus(Masks base, ByteSink out) {
        Field field = shape.field();
        long piece = (long) PIECE_ELEMENTS * field.bytes();
        for (long at = 0; at < stored.byteSize(); at += piece) {
            long size = Math.min(piece, stored.byteSize() - at);
            Vector difference = Vector.decode(field, stored.asSlice(at, size))
                    .minus(Vector.decode(field, base.stored.asSlice(at, size)));
            out.write(MemorySegment.ofArray(difference.encode()));
        }
    }

    /** The masks of the {@code none} level, which are empty. */
    public static Masks none(Shape shape) {
        return over(shape, MemorySegment.NULL);
    }

    public Shape shape() {
        return shape;
    }

    PackedMatrix r() {
        return r;
    }

    /** B·x for each row x. */
    Matrix bTimes(Matrix xs) {
        return Matrix.zeros(shape.field(), xs.height(), shape.rows())
                .plusAt(0, top.times(xs))
                .plusAt(top.rows(), leftTransposed.timesFromLeft(xs.columns(0, shape.k())));
    }

    /** yᵀ·B for each row y, which is empty at {@code none}. */
    Matrix bTimesFromLeft(Matrix ys) {
        return top.timesFromLeft(ys.columns(0, top.rows()))
                .plusAt(0, leftTransposed.times(ys.columns(top.rows(), leftTransposed.cols())))
                .columns(0, shape.uSize());
    }

    /** The masked entries of some rows of B, all above or all below the end of its top. They may lie in the buffer. */
    PackedMatrix bRows(int first, int count, PackedMatrix buffer) {
        if (first < top.rows()) {
            return top.block(first, 0, count, shape.cols());
        }
        leftTransposed.block(0, first - top.rows(), shape.k(), count).transposeInto(buffer);
        return buffer.block(0, 0, count, shape.k());
    }

    @Override
    public String toString() {
        return "Masks[k=" + shape.k() + "]";
    }
}
