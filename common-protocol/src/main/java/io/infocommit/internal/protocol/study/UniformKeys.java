package io.infocommit.internal.protocol.study;

import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.KeyMatrices;
import io.infocommit.internal.protocol.Shape;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * The keys of §III-A (at {@code none}) and §III-B (at {@code paper}), where Λ and Θ are uniform matrices. Nobody can
 * check that a verifier drew them fairly, and {@link RowAttack} is what an unfair one does.
 */
public final class UniformKeys {
    private UniformKeys() {}

    public static KeyMatrices draw(HonestProver prover, int c, Entropy entropy) {
        Shape shape = prover.shape();
        return prover.commit(
                entropy.matrix(shape.field(), c, shape.rows()),
                entropy.matrix(shape.field(), shape.thetas(c), shape.cols()));
    }

    /** q⁻ᶜ: the chance that any one lie in v, or in u, passes. */
    public static BigDecimal chance(Field field, int c) {
        return BigDecimal.ONE.divide(new BigDecimal(field.modulus().pow(c)), MathContext.DECIMAL64);
    }
}
