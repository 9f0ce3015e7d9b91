package io.infocommit.internal.field;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.BiConsumer;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel on the Vector API. A lane holds eight bytes of a row, whatever the field: two 4-byte elements, one 8-byte
 * element, or one word of a wider one.
 *
 * <p>A word of a weight is three limbs of 22 bits. A limb times half a lane is below 2⁵⁴, so an accumulator holds 1,024
 * such products before it must go to {@link Sums}.
 *
 * <p>The loops call no helper, because a vector that crosses a call which was not inlined becomes an object. Every
 * long factor is masked or shifted in the loop, because that lets the compiler use the fast 32-bit multiplication.
 */
final class VectorKernel implements Kernel {
    static final int PRODUCTS_PER_ACCUMULATOR = 1024;

    static final VectorSpecies<Long> SPECIES = LongVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();
    static final int LIMB_BITS = 22;
    static final long LIMB = (1L << LIMB_BITS) - 1;
    static final long HALF = 0xFFFF_FFFFL;

    private final boolean hasFma;

    VectorKernel(boolean hasFma) {
        this.hasFma = hasFma;
    }

    /**
     * Called by name from {@link Kernels}. Two lanes are slower than the scalar kernel's whole words, and only HotSpot's
     * optimising compiler turns the Vector API into vector instructions.
     */
    static Kernel whereFaster() {
        var vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        boolean optimises = vm.getVMOption("UseCompiler").getValue().equals("true")
                && vm.getVMOption("TieredStopAtLevel").getValue().equals("4");
        return LANES >= 4 && optimises
                ? new VectorKernel(vm.getVMOption("UseFMA").getValue().equals("true"))
                : new ScalarKernel();
    }

    /** Without the instruction, Java computes each fused multiply-add in {@code BigDecimal}. */
    boolean usesDoubles(Matrix ys) {
        return hasFma && DownColumnsInDoubles.suits(ys);
    }

    @Override
    public FromLeft fromLeft(Matrix ys) {
        BiConsumer<ColumnStrips, List<Sums>> loops =
                usesDoubles(ys) ? new DownColumnsInDoubles(ys)::add : oneAfterAnother(ys);
        return (stack, layers, sums) -> {
            var strips = new ColumnStrips(stack, layers);
            loops.accept(strips, sums);
            ScalarKernel.timesFromLeft(stack, layers, strips.columns(), ys, sums);
        };
    }

    private static BiConsumer<ColumnStrips, List<Sums>> oneAfterAnother(Matrix ys) {
        List<DownColumns> each = ys.rows().stream().map(DownColumns::new).toList();
        return (strips, sums) -> {
            for (int p = 0; p < each.size(); p++) {
                each.get(p).add(strips, sums.get(p));
            }
        };
    }

    @Override
    public void times(PackedMatrix m, Vector weights, Sums sums) {
        int columns = wholeVectors(m);
        AlongRows.add(m, columns, weights, sums);
        ScalarKernel.times(m, columns, weights, sums);
    }

    /**
     * The columns that the vector loops take, leaving the rest to the scalar kernel. They take none from the heap,
     * because loops that have met both kinds of memory are compiled to be slower on both.
     */
    static int wholeVectors(PackedMatrix m) {
        int group = m.field().bytes() == Integer.BYTES ? 2 * LANES : LANES;
        return m.bytes().isNative() ? m.cols() - m.cols() % group : 0;
    }

    @Override
    public String describe() {
        return "vector, " + SPECIES.vectorBitSize() + " bits" + (hasFma ? "" : ", no FMA");
    }
}
