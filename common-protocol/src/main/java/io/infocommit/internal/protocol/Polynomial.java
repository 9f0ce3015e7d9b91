package io.infocommit.internal.protocol;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.Panels;
import io.infocommit.internal.field.Vector;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** f as the matrix A, with A[i][j] = a[i·s + j], stored in panels. Any number of threads may use one. */
public final class Polynomial {

    private final Panels panels;

    private Polynomial(Field field, long d, MemorySegment laidOut) {

        this.panels = new Panels(field, d, Shape.side(field, d), laidOut);
    }

    /** What {@link #layOut} writes. */
    public static long bytes(Field field, long d) {
        return Panels.bytes(field, d, Shape.side(field, d));
    }

    /** The stored form is read a panel at a time, so a reader of coefficients is up to this many bytes ahead. */
    public static long panelBytes(Field field, long d) {
        return Panels.bytes(field, 1, Shape.side(field, d));
    }

    /** Turns exactly d coefficients into A's stored form, in O(√d) memory. It refuses an element of q or more. */
    public static void layOut(Field field, long d, ByteSource coefficients, ByteSink out) {
        Panels.layOut(field, d, Shape.side(field, d), coefficients, out);
    }

    /** A view of A's stored form. It is fastest outside the heap, from an address that is a multiple of 64. */
    public static Polynomial over(Field field, long d, MemorySegment laidOut) {
        return new Polynomial(field, d, laidOut);
    }

    /** A polynomial in memory, a₀ first. */
    public static Polynomial of(Vector coefficients) {
        Field field = coefficients.field();
        int d = coefficients.size();
        MemorySegment laidOut = Arena.ofAuto().allocate(bytes(field, d), 64);
        layOut(field, d, ByteSource.of(MemorySegment.ofArray(coefficients.encode())), ByteSink.into(laidOut));
        return over(field, d, laidOut);
    }

    public ByteSource coefficients(Arena arena) {
        return panels.elements(arena);
    }

    /** A·x for each row x, leaving out A's last rows where they are all zero. */
    Matrix times(Matrix xs) {
        return panels.times(xs);
    }

    void requireShape(Shape shape) {
        if (!panels.field().equals(shape.field()) || panels.size() != shape.d()) {
            throw new IllegalArgumentException("The masks were made for another polynomial.");
        }
    }

    @Override
    public String toString() {
        return "Polynomial[d=" + panels.size() + "]";
    }
}
