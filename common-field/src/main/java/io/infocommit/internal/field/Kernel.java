package io.infocommit.internal.field;

/** The two loops that do all of the O(d) arithmetic. Neither sees q: they add plain integers to {@link Sums}. */
interface Kernel {
    /** M·x: adds row i of m, times the weights, to sum i. */
    void times(PackedMatrix m, Vector weights, Sums sums);

    /** yᵀ·M: adds the weights, times column j of m, to sum j. */
    void timesFromLeft(PackedMatrix m, Vector weights, Sums sums);

    String describe();
}
