package io.infocommit.internal.protocol.sharing;

import static io.infocommit.internal.protocol.encoding.DealingEncoding.FIELD;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import java.math.BigInteger;
import java.util.List;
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
     * By Lagrange, what the polynomials of least degree through these points are at any z that is none of them. In the barycentric
     * form, the weight of point i is Π(z − xₘ) / ((z − xᵢ)·Π(xᵢ − xₘ)), where only the second product leaves out m = i.
     */
    static IntFunction<Vector> interpolate(List<Integer> xs, List<Vector> values) {
        List<Element> denominators = xs.stream().map(x -> differences(x, xs)).toList();
        return z -> {
            Element numerator = differences(z, xs);
            return IntStream.range(0, xs.size())
                    .mapToObj(i -> values.get(i)
                            .times(numerator.times(denominators
                                    .get(i)
                                    .times(element(z - xs.get(i)))
                                    .inverse())))
                    .reduce(Vector::plus)
                    .orElseThrow();
        };
    }

    /** Π(z − x), over each x but z itself. */
    private static Element differences(int z, List<Integer> xs) {
        BigInteger product = BigInteger.ONE;
        for (int x : xs) {
            product = product.multiply(BigInteger.valueOf(x == z ? 1 : z - x));
        }
        return FIELD.element(product.mod(FIELD.modulus()));
    }

    private static Element element(int n) {
        return FIELD.element(BigInteger.valueOf(n).mod(FIELD.modulus()));
    }
}
