package io.infocommit.internal.field;

import java.util.List;

/** The two loops that do all of the O(d) arithmetic. Neither reduces: they add plain integers to {@link Sums}. */
interface Kernel {
    /** M·x: adds row i of m, times the weights, to sum i. */
    void times(PackedMatrix m, Vector weights, Sums sums);

    /** Prepares each row y of {@code ys}, once for all the matrices that it will multiply. */
    FromLeft fromLeft(Matrix ys);

    /** Prepared ys. Any number of threads may use them. */
    interface FromLeft {
        /**
         * yᵀ·M: adds each y, times each column, to that y's sum for the column. The stack is {@code layers} matrices,
         * one under another, and the sums of each follow those of the one above.
         */
        void times(PackedMatrix stack, int layers, List<Sums> sums);
    }

    String describe();
}
