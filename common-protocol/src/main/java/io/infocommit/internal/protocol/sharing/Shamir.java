package io.infocommit.internal.protocol.sharing;

import static io.infocommit.internal.protocol.encoding.DealingEncoding.FIELD;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Shamir's polynomials, one for each element of a packed secret. */
public final class Shamir {
    private Shamir() {}

    /** A, row after row. Row l is element l, then t − 1 uniform coefficients. The rest is zero. */
    public static Vector deal(DealingEncoding dealing, Vector packed, Entropy entropy) {
        int s = dealing.side();
        Vector a = Vector.zeros(FIELD, s * s);
        for (int l = 0; l < dealing.elements(); l++) {
            a = a.plusAt(l * s, packed.slice(l, 1)).plusAt(l * s + 1, entropy.vector(FIELD, dealing.threshold() - 1));
        }
        return a;
    }

    /**
     * The value at 0, if the n points (xᵢ, yᵢ) lie on polynomials of degree below t. With wᵢ = yᵢ / Π(xᵢ − xₘ) over m ≠ i, they do
     * just if Σ wᵢ·xᵢᵏ = 0 for each k < n − t, and by Lagrange that value is Σ wᵢ·Π(0 − xₘ). The xs are distinct, from 1 to 64.
     */
    static Optional<Vector> atZero(List<Integer> xs, List<Vector> ys, int t) {
        List<Vector> w = scaled(ys, i -> differences(xs.get(i), xs, i).inverse());
        List<Vector> terms = w;
        for (int k = 0; k < xs.size() - t; k++) {
            if (!sum(terms).equals(Vector.zeros(FIELD, ys.getFirst().size()))) {
                return Optional.empty();
            }
            terms = scaled(terms, i -> FIELD.element(xs.get(i)));
        }
        return Optional.of(sum(scaled(w, i -> differences(0, xs, i))));
    }

    private static List<Vector> scaled(List<Vector> vectors, IntFunction<Element> factor) {
        return IntStream.range(0, vectors.size())
                .mapToObj(i -> vectors.get(i).times(factor.apply(i)))
                .toList();
    }

    private static Vector sum(List<Vector> vectors) {
        return vectors.stream().reduce(Vector::plus).orElseThrow();
    }

    /** Π(z − xₘ) over m ≠ i. No factor is above 2⁶ in size, so ten at a time fit a long. */
    private static Element differences(int z, List<Integer> xs, int i) {
        BigInteger product = BigInteger.ONE;
        for (int first = 0; first < xs.size(); first += 10) {
            long some = 1;
            for (int m = first; m < Math.min(first + 10, xs.size()); m++) {
                some *= m == i ? 1 : z - xs.get(m);
            }
            product = product.multiply(BigInteger.valueOf(some));
        }
        return FIELD.element(product.mod(FIELD.modulus()));
    }
}
