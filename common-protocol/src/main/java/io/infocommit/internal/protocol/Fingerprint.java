package io.infocommit.internal.protocol;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.PackedMatrix;
import io.infocommit.internal.field.Vector;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A pin's secret: t values pᵀ·A·p′, each for its own uniform p and p′. Another A gives the same value with probability
 * at most 2/q, and t makes (2/q)ᵗ ≤ 2⁻¹²⁸. The values are equations in f, so guard a fingerprint like f.
 */
public final class Fingerprint {
    private static final int SECURITY_BITS = 128;

    private final Probes probes;
    private final Vector values;

    /** Row i of {@code left} is the ith p, and row i of {@code right} is its p′. Both are s long. */
    private record Probes(Shape shape, Matrix left, Matrix right) {}

    private Fingerprint(Probes probes, Vector values) {
        this.probes = probes;
        this.values = values;
    }

    /** t. */
    static int equations(Field field) {
        int t = 1;
        while (field.modulus().pow(t).bitLength() <= SECURITY_BITS + t) {
            t++;
        }
        return t;
    }

    /** Starts the fingerprint of a new pin. */
    public static Sum draw(Field field, long d, Entropy entropy) {
        Shape shape = Shape.unmasked(field, d);
        int t = equations(field);
        return new Sum(new Probes(shape, entropy.matrix(field, t, shape.s()), entropy.matrix(field, t, shape.s())));
    }

    /** Starts a fingerprint with the same p and p′, to compare with this one. */
    public Sum again() {
        return new Sum(probes);
    }

    public boolean matches(Fingerprint other) {
        return probes.equals(other.probes) && values.equals(other.values);
    }

    /** Every p, then every p′, then the values. */
    public byte[] encode() {
        return Vector.encode(Stream.of(probes.left().rows(), probes.right().rows(), List.of(values))
                .flatMap(List::stream)
                .toList());
    }

    public static Fingerprint decode(Field field, long d, byte[] packed) {
        Shape shape = Shape.unmasked(field, d);
        int t = equations(field);
        long half = (long) t * shape.s() * field.bytes();
        long bytes = 2 * half + (long) t * field.bytes();
        if (packed.length != bytes) {
            throw new BadInputException("This pin's fingerprint takes " + bytes + " bytes, not " + packed.length + ".");
        }
        MemorySegment all = MemorySegment.ofArray(packed);
        Matrix left = Matrix.decode(field, t, shape.s(), all);
        Matrix right = Matrix.decode(field, t, shape.s(), all.asSlice(half));
        return new Fingerprint(new Probes(shape, left, right), Vector.decode(field, all.asSlice(2 * half)));
    }

    @Override
    public String toString() {
        return "Fingerprint[t=" + values.size() + "]";
    }

    /** A fingerprint under way. It is fed once, by {@link #absorb} or by {@link #reading}. */
    public static final class Sum {
        private final Probes probes;
        /** Row i is A·p′ for the ith p′, as far as A has come. */
        private Matrix products;

        private int rowsSeen;

        private Sum(Probes probes) {
            this.probes = probes;
            this.products = Matrix.zeros(
                    probes.shape().field(),
                    probes.right().height(),
                    probes.shape().s());
        }

        /** Reads exactly d coefficients, and refuses an element of q or more. */
        public void absorb(ByteSource coefficients) {
            try (var block = reading(probes.shape(), coefficients)) {
                while (block.next()) {
                    // Reading a block adds it.
                }
            }
        }

        /** The prover's stream, whose rows of A are added here as they are read. */
        public RowStream reading(Shape shape, ByteSource source) {
            return new RowStream(shape, source, this::add);
        }

        /** Takes A's next rows. Beyond s × s they hold only zeros. */
        private void add(PackedMatrix rows) {
            int s = probes.shape().s();
            PackedMatrix square = rows.block(0, 0, Math.min(rows.rows(), s - rowsSeen), s);
            products = products.plusAt(rowsSeen, square.times(probes.right()));
            rowsSeen += square.rows();
        }

        public Fingerprint finish() {
            if (rowsSeen < probes.shape().s()) {
                throw new IllegalStateException("The fingerprint has not seen all of the polynomial.");
            }
            List<Element> values = IntStream.range(0, products.height())
                    .mapToObj(i -> probes.left().row(i).dot(products.row(i)))
                    .toList();
            return new Fingerprint(probes, Vector.of(probes.shape().field(), values));
        }
    }
}
