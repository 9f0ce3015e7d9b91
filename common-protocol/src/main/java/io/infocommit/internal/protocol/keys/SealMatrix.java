package io.infocommit.internal.protocol.keys;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.terms.Terms;
import java.lang.foreign.MemorySegment;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The initializer's secret W for one commitment, by which it knows the verifier's seeds again without keeping them. The
 * verifier keeps the seal W·(1, λ₁…λ_c, θ₁…θ_c).
 *
 * <p>W is uniform, t × (2c + 1), with q⁻ᵗ ≤ 2⁻¹²⁸. Thanks to the leading 1, other seeds give a vector that is no multiple
 * of this one, so their seal is uniform even to one who holds this seal. W is drawn apart from the seeds, and says nothing
 * of them.
 */
public final class SealMatrix {
    private static final int SECURITY_BITS = 128;

    private final Matrix w;

    private SealMatrix(Matrix w) {
        this.w = w;
    }

    /** t, the elements of a seal. */
    public static int height(Field field) {
        int t = 1;
        while (field.modulus().pow(t).bitLength() <= SECURITY_BITS) {
            t++;
        }
        return t;
    }

    public static SealMatrix draw(Terms terms, Entropy entropy) {
        Field field = terms.description().field();
        return new SealMatrix(entropy.matrix(field, height(field), 2 * terms.c() + 1));
    }

    public static SealMatrix decode(Terms terms, byte[] packed) {
        Field field = terms.description().field();
        int width = 2 * terms.c() + 1;
        if (packed.length != height(field) * width * field.bytes()) {
            throw new BadInputException("A seal's matrix has the wrong length.");
        }
        return new SealMatrix(Matrix.decode(field, height(field), width, MemorySegment.ofArray(packed)));
    }

    /** Reads a seal, which is absent where there are no bytes. */
    public static Optional<Vector> decodeSeal(Field field, byte[] packed) {
        if (packed.length != 0 && packed.length != height(field) * field.bytes()) {
            throw new BadInputException("A seal over " + field + " takes " + height(field) * field.bytes()
                    + " bytes, not " + packed.length + ".");
        }
        return packed.length == 0 ? Optional.empty() : Optional.of(Vector.decode(field, MemorySegment.ofArray(packed)));
    }

    public byte[] encode() {
        return Vector.encode(w.rows());
    }

    public Vector seal(Seeds seeds) {
        return w.times(Vector.of(
                w.field(),
                Stream.of(List.of(w.field().one()), seeds.lambdas(), seeds.thetas())
                        .flatMap(List::stream)
                        .toList()));
    }

    /** The comparison never stops early, or over a small field its time would let a seal be guessed element by element. */
    public boolean accepts(Seeds seeds, Vector seal) {
        return MessageDigest.isEqual(seal(seeds).encode(), seal.encode());
    }

    @Override
    public String toString() {
        return "SealMatrix[t=" + w.height() + "]";
    }
}
