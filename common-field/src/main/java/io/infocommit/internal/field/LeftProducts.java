package io.infocommit.internal.field;

import java.util.List;
import java.util.stream.Stream;

/** yᵀ·M for a batch of ys, while it is worked out. Threads may fill different columns at once. */
final class LeftProducts {
    private final Field field;
    private final Kernel.FromLeft ys;
    private final long[][] products;

    LeftProducts(Matrix ys, int cols) {
        field = ys.field();
        this.ys = Kernels.CHOSEN.fromLeft(ys);
        products = new long[ys.height()][cols * field.words()];
    }

    /** Fills the columns from {@code first} on, from a part of M as {@link Kernel.FromLeft} takes it. */
    void fill(int first, PackedMatrix stack, int layers) {
        List<Sums> sums = Stream.generate(() -> new Sums(field, layers * stack.cols()))
                .limit(products.length)
                .toList();
        ys.times(stack, layers, sums);
        for (int p = 0; p < products.length; p++) {
            sums.get(p).reduce(products[p], first);
        }
    }

    Matrix matrix() {
        return Matrix.of(field, products);
    }
}
