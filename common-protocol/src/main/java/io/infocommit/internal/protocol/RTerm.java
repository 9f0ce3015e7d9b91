package io.infocommit.internal.protocol;

import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.PackedMatrix;
import io.infocommit.internal.field.Vector;
import java.lang.foreign.MemorySegment;

/**
 * What R adds to H at {@code exact}. It hides the places where B does not, and adds nothing to the value of a question.
 * Both kinds are ours, not the paper's. At the other levels R is empty.
 */
sealed interface RTerm {
    /** Adds row {@code row} of this term to row i of a block of H, given that row of R and the one above it. */
    void addRow(PackedMatrix h, int i, int row, Vector r, Vector rAbove);

    /** v, plus this term times each row of x. */
    Matrix addTimes(Matrix v, PackedMatrix r, Matrix x);

    /** Γ, plus Λ times what the rows of R from {@code first} on give to this term. It may write over them. */
    Matrix addFromLeft(Matrix gamma, Matrix lambda, int first, PackedMatrix r);

    /** Makes the entries of R's row zero that must be. */
    default Vector zeroSlotDiagonal(int row, Vector r) {
        return r;
    }

    /** For points: (Y − Xˢ)·R, which vanishes at each (xˢ, x). Y·R is R moved down a row, and Xˢ·R is R moved s columns right. */
    record Vanishing(Shape shape) implements RTerm {
        @Override
        public void addRow(PackedMatrix h, int i, int row, Vector r, Vector rAbove) {
            h.add(i, 0, rAbove);
            h.add(i, shape.s(), r.negated());
        }

        @Override
        public Matrix addTimes(Matrix v, PackedMatrix r, Matrix x) {
            return v.plusAt(1, r.times(x.columns(0, shape.k())))
                    .plusAt(0, r.times(x.columns(shape.s(), shape.k())).negated());
        }

        @Override
        public Matrix addFromLeft(Matrix gamma, Matrix lambda, int first, PackedMatrix r) {
            return gamma.plusAt(0, r.timesFromLeft(lambda.columns(first + 1, r.rows())))
                    .plusAt(
                            shape.s(),
                            r.timesFromLeft(lambda.columns(first, r.rows())).negated());
        }
    }

    /**
     * For vectors: R itself, in the corner above A, with zeros for its last m diagonal entries. A question's slot picks one
     * of those, so that (e, y)ᵀ·H·(e, x) gains only that zero, while the rest of R's row and column hide the answer. That works
     * once for each slot. The initializer makes them zero whatever the prover sent, or the prover could add to any value.
     */
    record Slots(Shape shape) implements RTerm {
        @Override
        public void addRow(PackedMatrix h, int i, int row, Vector r, Vector rAbove) {
            h.add(i, 0, zeroSlotDiagonal(row, r));
        }

        @Override
        public Matrix addTimes(Matrix v, PackedMatrix r, Matrix x) {
            return v.plusAt(0, r.times(x.columns(0, shape.k())));
        }

        @Override
        public Matrix addFromLeft(Matrix gamma, Matrix lambda, int first, PackedMatrix r) {
            for (int i = 0; i < r.rows(); i++) {
                r.row(i)
                        .copyFrom(MemorySegment.ofArray(
                                zeroSlotDiagonal(first + i, Vector.decode(shape.field(), r.row(i)))
                                        .encode()));
            }
            return gamma.plusAt(0, r.timesFromLeft(lambda.columns(first, r.rows())));
        }

        @Override
        public Vector zeroSlotDiagonal(int row, Vector r) {
            return row < shape.k() - shape.slots() || row >= shape.k()
                    ? r
                    : r.plusAt(row, r.slice(row, 1).negated());
        }
    }
}
