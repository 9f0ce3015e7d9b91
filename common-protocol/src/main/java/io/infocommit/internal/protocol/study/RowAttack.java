package io.infocommit.internal.protocol.study;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.KeyMatrices;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.Terms;
import java.util.List;

/**
 * The paper's Example 1. With Λ = (1, 0, …, 0), Γ is the first row of A + B. At x = 0, u is the first row of B.
 * So Γ − u is the first row of A: s coefficients, for one query.
 *
 * @param lambda the first row of Λ
 * @param gamma the first row of Γ
 * @param u the prover's u at x = 0
 * @param guess the first s entries of Γ − u
 */
public record RowAttack(Vector lambda, Vector gamma, Vector u, Vector guess) {
    /** By a verifier who is trusted to draw a uniform Λ, and picks it instead. */
    public static RowAttack withChosenKey(HonestProver prover, Entropy entropy) {
        Shape shape = prover.shape();
        Matrix firstRowOnly = shape.rowWeights(List.of(shape.field().zero()));
        return with(prover, prover.commit(firstRowOnly, entropy.matrix(shape.field(), 1, shape.cols())));
    }

    /** The same steps with a key made from seeds. Only λ = 0 gives that Λ, and then x = 0 is prohibited. */
    public static RowAttack withSeeds(HonestProver prover, Terms terms, Seeds seeds) {
        if (terms.prohibits(prover.shape().field().zero())) {
            throw new BadInputException("Example 1 asks at x = 0, which lies in this prohibited set.");
        }
        return with(prover, prover.commit(seeds));
    }

    private static RowAttack with(HonestProver prover, KeyMatrices key) {
        Shape shape = prover.shape();
        Vector gamma = key.gamma().row(0);
        Vector u = prover.answer(shape.field().zero()).u();
        return new RowAttack(key.lambda().row(0), gamma, u, gamma.minus(u).slice(0, shape.s()));
    }
}
