package io.infocommit.internal.protocol;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.PackedMatrix;
import io.infocommit.internal.field.Vector;

/** Algorithm 1, at the initializer: Γ = Λ·H and Ω = B·Θᵀ, where H is A, plus the {@link RTerm}, plus B. */
public final class Commit {
    private Commit() {}

    /**
     * Makes the key for any Λ (of width rows) and Θ (of width cols), a block of rows at a time. A service must take
     * them from seeds: a verifier who chose them freely could read a row of A, as in the paper's Example 1.
     */
    public static KeyMatrices run(Matrix lambda, Matrix theta, RowStream block) {
        Shape shape = block.shape();
        Field field = shape.field();
        Matrix gamma = Matrix.zeros(field, lambda.height(), shape.cols());
        Matrix omega = Matrix.zeros(field, theta.height(), shape.rows());
        // The R term of a row also takes the row of R above it, which may lie in the block before.
        Vector rAbove = Vector.zeros(field, 0);
        try (block) {
            while (block.next()) {

                // A's rows become H's in place.
                PackedMatrix h = block.a();
                PackedMatrix b = block.b();
                for (int i = 0; i < h.rows(); i++) {
                    Vector r = block.r(i);
                    shape.rTerm().addRow(h, i, block.first() + i, r, rAbove);
                    h.add(i, 0, Vector.decode(field, b.row(i)));
                    rAbove = r;
                }
                gamma = gamma.plusAt(0, h.timesFromLeft(lambda.columns(block.first(), h.rows())));
                omega = omega.plusAt(block.first(), b.times(theta.columns(0, b.cols())));
            }
        }
        return new KeyMatrices(shape, lambda, theta, gamma, omega);
    }
}
