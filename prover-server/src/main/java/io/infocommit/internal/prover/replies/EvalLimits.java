package io.infocommit.internal.prover.replies;

import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.WorkingMemory;

/** How many points share one read of A, and what a call that asks for some holds in memory meanwhile. */
public record EvalLimits(Shape shape, long heap) {
    /** Past this many, the kernel is the limit and not the memory. */
    private static final int GROUP = 64;

    /** The products of words that all calls together may make between two answers of one: some seconds of one core. */
    private static final long WORK = 1L << 33;

    /** A question, its point and its position, as objects in lists. */
    private static final int POINT_OVERHEAD_BYTES = 160;

    /** For a call among so many, of which {@code turns} evaluate at once. The Evals share a quarter of the heap. */
    int groupSize(int calls, int turns) {
        long words = Math.ceilDiv(shape.field().bytes(), Long.BYTES);
        // Eval passes twice over a pad.
        long work = (shape.d() + 2 * shape.maskBytes() / shape.field().bytes()) * words * words;
        long byTime = WORK / work / Math.ceilDiv(calls, turns);
        long byMemory = heap / 4 / Math.min(calls, turns) / WorkingMemory.ofEval(shape);
        return Math.clamp(Math.min(byTime, byMemory), 1, largestGroup());
    }

    /** A group's answers wait for a slow reader, each as vectors and then packed. */
    private int largestGroup() {
        return Math.clamp(heap / 32 / (2 * shape.answerBytes()), 1, GROUP);
    }

    /** Each element of a question is held packed, decoded, and in decimal by the ledger and its driver. */
    public long heldBytes(int points, int questionLength) {
        return (long) points
                        * (POINT_OVERHEAD_BYTES
                                + (questionLength == 1 ? 3L : 12L * questionLength)
                                        * shape.field().bytes())
                + Math.min(points, largestGroup()) * 2L * shape.answerBytes();
    }

    /** A row's answers all wait until its key has been checked, even if they are more than a group. */
    public long heldBytesOfLookUps(int lookUps, int pointsEach) {
        return heldBytes(lookUps * pointsEach, 1) + Math.max(0, pointsEach - largestGroup()) * shape.answerBytes();
    }
}
