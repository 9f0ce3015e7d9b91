package io.infocommit.internal.field;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A few vectors on the heap, as the rows of a matrix: a key's Λ or Γ, or the weights of a batch of points. */
public record Matrix(Field field, List<Vector> rows) {
    public Matrix {
        rows = List.copyOf(rows);
        for (Vector row : rows) {
            field.requireSame(row.field());
            if (row.size() != rows.getFirst().size()) {
                throw new IllegalArgumentException("A matrix's rows differ in size.");
            }
        }
    }

    static Matrix of(Field field, long[][] rows) {
        return new Matrix(
                field, Arrays.stream(rows).map(row -> new Vector(field, row)).toList());
    }

    public static Matrix zeros(Field field, int height, int width) {
        return of(field, new long[height][width * field.words()]);
    }

    /** Reads {@code height} rows of {@code width} elements from the start of {@code packed}, and checks them. */
    public static Matrix decode(Field field, int height, int width, MemorySegment packed) {
        long rowBytes = (long) width * field.bytes();
        List<Vector> rows = new ArrayList<>();
        for (int i = 0; i < height; i++) {
            rows.add(Vector.decode(field, packed.asSlice(i * rowBytes, rowBytes)));
        }
        return new Matrix(field, rows);
    }

    public int height() {
        return rows.size();
    }

    public Vector row(int i) {
        return rows.get(i);
    }

    /** The {@code count} columns from {@code first} on. */
    public Matrix columns(int first, int count) {
        return new Matrix(
                field, rows.stream().map(row -> row.slice(first, count)).toList());
    }

    /** This matrix, with {@code other} added to the columns from {@code first} on. */
    public Matrix plusAt(int first, Matrix other) {
        if (other.height() != height()) {
            throw new IllegalArgumentException("The heights " + height() + " and " + other.height() + " differ.");
        }
        List<Vector> sum = new ArrayList<>();
        for (int i = 0; i < height(); i++) {
            sum.add(row(i).plusAt(first, other.row(i)));
        }
        return new Matrix(field, sum);
    }

    public Matrix plus(Matrix other) {
        return plusAt(0, other);
    }

    public Matrix negated() {
        return new Matrix(field, rows.stream().map(Vector::negated).toList());
    }

    /** M·x. */
    public Vector times(Vector x) {
        requireWidth(x.field(), x.size());
        return SparseWeights.products(new Matrix(field, List.of(x)), height(), this::column)
                .map(product -> product.row(0))
                .orElseGet(() -> timesDense(x));
    }

    private Vector column(int j) {
        return Vector.of(field, rows.stream().map(row -> row.get(j)).toList());
    }

    private Vector timesDense(Vector x) {
        var sums = new Sums(field, height());
        for (int i = 0; i < height(); i++) {
            row(i).addDot(x, sums, i);
        }
        long[] product = new long[height() * field.words()];
        sums.reduce(product, 0);
        return new Vector(field, product);
    }

    void requireWidth(Field expected, int width) {
        expected.requireSame(field);
        if (height() > 0 && row(0).size() != width) {
            throw new IllegalArgumentException(row(0).size() + " weights do not fit " + width + " entries.");
        }
    }
}
