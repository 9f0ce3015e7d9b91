package io.infocommit.scheme;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Kernels;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The prover's side of one commitment: f, the secret masks, and the points that it has answered. It has no byte form,
 * since a restored copy would spend the budget twice.
 */
public final class Prover {
    private final Parameters parameters;
    private final io.infocommit.internal.protocol.Polynomial a;
    private final List<Masks> pads;
    private final LeakCap leakCap;

    /** Each distinct point that has been answered, with its position, which picks its pad. It is its own lock. */
    private final Map<Element, Integer> positions = new HashMap<>();

    Prover(Parameters parameters, io.infocommit.internal.protocol.Polynomial a, List<Masks> pads, LeakCap leakCap) {
        this.parameters = parameters;
        this.a = a;
        this.pads = pads;
        this.leakCap = leakCap;
    }

    /**
     * {@return a few words on the arithmetic that this JVM uses, to report beside a timing} It is {@code scalar}, and slower,
     * unless Java runs with {@code --add-modules jdk.incubator.vector}. The words may change.
     */
    public static String kernel() {
        return Kernels.describe();
    }

    /**
     * Eval, the paper's Algorithm 2. A point that was answered before spends nothing, and takes the same work again.
     * A large polynomial is read on all cores.
     *
     * @param x the point
     * @return the answer, from which {@link Key#verify} gets f(x)
     * @throws PrivacyException if x is prohibited, or is new and past the budget or the leak cap. That spends nothing
     * @throws IllegalArgumentException if x is not in the field
     */
    public Answer eval(BigInteger x) {
        Element point = parameters.point(x);
        int pad = parameters.terms().privacy().isMasked() ? parameters.stock().padOf(admit(point)) : 0;
        Masks masks = pads.get(pad);
        return new Answer(
                parameters,
                pad,
                Eval.run(a, masks, List.of(masks.shape().weights(point))).getFirst());
    }

    /** Records the point before any of its answer is computed, and returns its position. */
    private int admit(Element x) {
        if (parameters.terms().prohibits(x)) {
            throw new PrivacyException("The point lies in the prohibited set S, from which the seeds come."
                    + " Ask at a point for which Parameters.prohibits is false.");
        }
        synchronized (positions) {
            return positions.computeIfAbsent(x, _ -> {
                int position = positions.size();
                if (!parameters.stock().has(position)) {
                    throw new PrivacyException("This key's budget of " + position
                            + " distinct points is spent. Commit again, or build the parameters with more queries.");
                }
                leakCap.charge(parameters.terms().pointCost(position + 1L));
                return position;
            });
        }
    }
}
