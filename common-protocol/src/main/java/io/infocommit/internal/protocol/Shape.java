package io.infocommit.internal.protocol;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.Vector;
import java.math.BigInteger;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The sizes of a commitment's matrices. A has rows of s coefficients, R is k × k, and H and B are rows × cols.
 * Only {@code exact} has a k above zero. Before B is added, H has one of two forms:
 *
 * <pre>
 * for points: A from the top left, plus (Y − Xˢ)·R      with slots:  R  0
 *             in max(s, k + 1) rows of s + k                         0  A
 * </pre>
 *
 *
 * @param slots m, where questions are vectors and there is an R. Otherwise 0. See {@link RTerm}
 */
public record Shape(Field field, long d, Privacy privacy, int s, int k, int slots) {
    public Shape {
        if (s != side(field, d) || k < 0 || (k > 0) != privacy.hasBudget() || slots < 0 || (slots > 0 && slots >= k)) {
            throw new IllegalArgumentException(
                    "s = " + s + " and k = " + k + " do not fit d = " + d + " at " + privacy);
        }
    }

    public static Shape of(Field field, long d, Privacy privacy, int k) {
        return new Shape(field, d, privacy, side(field, d), k, 0);
    }

    /** The same, for vector questions. */
    public Shape withSlots(int m) {
        return new Shape(field, d, privacy, s, k, m);
    }

    RTerm rTerm() {
        return slots == 0 ? new RTerm.Vanishing(this) : new RTerm.Slots(this);
    }

    /** The row and the column of H at which A begins. */
    int corner() {
        return slots == 0 ? 0 : k;
    }

    /** The shape of A alone. */
    public static Shape unmasked(Field field, long d) {
        return of(field, d, Privacy.NONE, 0);
    }

    /** s: the least integer from ⌈√d⌉ up with gcd(s, q − 1) = 1, so that x ↦ xˢ is one-to-one. */
    public static int side(Field field, long d) {
        BigInteger order = field.modulus().subtract(BigInteger.ONE);
        int s = ceilSqrt(d);
        while (!order.gcd(BigInteger.valueOf(s)).equals(BigInteger.ONE)) {
            s++;
        }
        return s;
    }

    /** Exact for every d up to 2³², far below where a double's square root could round across a whole number. */
    public static int ceilSqrt(long d) {
        if (d < 1 || d > 1L << 32) {
            throw new BadInputException("A polynomial has from 1 to 2^32 coefficients, not " + d + ".");
        }
        return (int) Math.ceil(Math.sqrt((double) d));
    }

    public int rows() {
        return slots == 0 ? Math.max(s, k + 1) : k + s;
    }

    public int cols() {
        return s + k;
    }

    /** The length of u, which is empty where there is no B. */
    public int uSize() {
        return privacy.isMasked() ? cols() : 0;
    }

    /** The number of θs that go with c λs. */
    public int thetas(int c) {
        return privacy.isMasked() ? c : 0;
    }

    /** B is masked across the whole of this many rows, and below them in its first k columns. */
    int fullyMaskedRows() {
        return privacy.fullyMaskedRows(s, k);
    }

    /** The masked entries that begin row i of B. */
    public int maskedInRow(int i) {
        return i < fullyMaskedRows() ? cols() : k;
    }

    /** The coefficients in row i of H. */
    public int coefficientsInRow(int i) {
        return i < corner() ? 0 : Math.clamp(d - (long) (i - corner()) * s, 0, s);
    }

    /** For each point, a row <b>x</b> = (1, x, x², …) of length cols. At the θs this is Θ. */
    public Matrix columnWeights(List<Element> points) {
        return new Matrix(field, points.stream().map(this::columnWeights).toList());
    }

    /** For each point, a row <b>y</b> = (1, xˢ, x²ˢ, …) of length rows. At the λs this is Λ. */
    public Matrix rowWeights(List<Element> points) {
        return new Matrix(field, points.stream().map(this::rowWeights).toList());
    }

    /** The question "f(x)?". */
    public Weights weights(Element x) {
        return new Weights(columnWeights(x), rowWeights(x));
    }

    /** The question "yᵀ·A·x?", for vectors of up to s elements. With slots, that of this position goes before each. */
    public Weights weights(Vector x, Vector y, long position) {
        // With slots, H is square, so one e serves both.
        Vector e = Vector.units(field, cols(), slot(position).toArray());
        return new Weights(e.plusAt(corner(), x), e.plusAt(corner(), y));
    }

    /** The same, for the unit vectors of a row and a column of A. */
    public Weights cellWeights(int row, int column, long position) {
        IntFunction<Vector> unit = i -> Vector.units(
                field,
                cols(),
                IntStream.concat(slot(position), IntStream.of(corner() + i)).toArray());
        return new Weights(unit.apply(column), unit.apply(row));
    }

    /** The index of a position's slot, if there are slots. */
    private IntStream slot(long position) {
        if (position < 0) {
            throw new IllegalArgumentException("No slot has the position " + position + ".");
        }
        return slots == 0 ? IntStream.empty() : IntStream.of(k - slots + (int) (position % slots));
    }

    public List<Weights> weights(List<Element> points) {
        return points.stream().map(this::weights).toList();
    }

    public Vector columnWeights(Element x) {
        return Vector.powers(x, cols());
    }

    public Vector rowWeights(Element x) {
        return Vector.powers(x.pow(s), rows());
    }

    /** v and u. */
    public long answerBytes() {
        return ((long) rows() + uSize()) * field.bytes();
    }

    /** R, and the masked entries of B. */
    public long maskBytes() {
        long full = fullyMaskedRows();
        return ((long) k * k + full * cols() + (rows() - full) * k) * field.bytes();
    }

    /** Γ and Ω. */
    public long keyBytes(int c) {
        return ((long) c * cols() + (long) thetas(c) * rows()) * field.bytes();
    }
}
