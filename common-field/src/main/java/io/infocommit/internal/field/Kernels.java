package io.infocommit.internal.field;

/**
 * Chooses the kernel, once: the vector kernel where the JVM has {@code jdk.incubator.vector} and the processor has
 * vectors to gain from, and otherwise the scalar one.
 */
public final class Kernels {
    static final Kernel CHOSEN = choose();

    private Kernels() {}

    /** A few words for a log, such as "vector, 512 bits" or "scalar". */
    public static String describe() {
        return CHOSEN.describe();
    }

    private static Kernel choose() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return new ScalarKernel();
        }
        try {
            // By name, so that no class which mentions the module is loaded without it.
            return (Kernel) Class.forName(Kernels.class.getPackageName() + ".VectorKernel")
                    .getDeclaredMethod("whereFaster")
                    .invoke(null);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("The vector kernel does not fit this JVM's Vector API.", e);
        }
    }
}
