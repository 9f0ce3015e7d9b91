package io.infocommit.internal.field;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Products with weights that are a sum of a few unit vectors. M·x is then a sum of so many columns of M, and yᵀ·M of so many
 * rows, so nothing is multiplied, and the rest of M is not read. Other weights are told apart by their first few elements.
 */
final class SparseWeights {
    /** A cell, and its slot. */
    private static final int MOST_ONES = 2;

    private SparseWeights() {}

    /** The product for each row of {@code weights}, if all are sparse. {@code line} gives M's columns or rows, of this size. */
    static Optional<Matrix> products(Matrix weights, int size, IntFunction<Vector> line) {
        var ones = new ArrayList<List<Integer>>();
        for (Vector row : weights.rows()) {
            Optional<List<Integer>> found = ones(row);
            if (found.isEmpty()) {
                return Optional.empty();
            }
            ones.add(found.get());
        }
        Field field = weights.field();
        return Optional.of(new Matrix(
                field,
                ones.stream()
                        .map(each -> each.stream()
                                .map(line::apply)
                                .reduce(Vector::plus)
                                .orElseGet(() -> Vector.zeros(field, size)))
                        .toList()));
    }

    private static Optional<List<Integer>> ones(Vector weights) {
        long[] words = weights.words();
        int n = weights.field().words();
        var ones = new ArrayList<Integer>();
        for (int i = 0; i < words.length; i++) {
            if (words[i] != 0) {
                if (words[i] != 1 || i % n != 0 || ones.size() == MOST_ONES) {
                    return Optional.empty();
                }
                ones.add(i / n);
            }
        }
        return Optional.of(ones);
    }
}
