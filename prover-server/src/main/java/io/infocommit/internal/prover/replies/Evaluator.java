package io.infocommit.internal.prover.replies;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.prover.files.Mappings;
import io.infocommit.internal.server.ReplyStream;
import io.infocommit.internal.server.admission.Gate;
import java.lang.foreign.MemorySegment;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Queues calls for the processors, and sends each the answers to the points that it is admitted. */
public final class Evaluator {
    private static final int TURNS = Runtime.getRuntime().availableProcessors();

    private final IntSupplier runningCalls;

    /** Eval already uses all cores, so more at once would only add to the memory in use. */
    private final Semaphore turns = new Semaphore(TURNS, true);

    /** Calls queue here before they are charged, so that one which has been charged soon gets its first answer. */
    private final Gate backlog = new Gate(4 * TURNS, "Too many calls are waiting for the prover's processors.");

    /** What one call is answered from. There are no pads at {@code none}. */
    public record Source(
            Encoding encoding,
            Shape shape,
            Mappings.Reader a,
            @Nullable Pads pads) {}

    public Evaluator(IntSupplier runningCalls) {
        this.runningCalls = runningCalls;
    }

    /**
     * Sends the answers, and then throws the refusal, if there is one. At a level with a budget, the reply's header is
     * the answers' positions.
     *
     * @param admit returns the admission once that is durable. It may tell its argument sooner, so that Eval can start
     */
    public void answer(Source source, Function<Consumer<Admission>, Admission> admit, ReplyStream<List<Long>> reply) {
        Shape shape = source.shape();
        var limits = new EvalLimits(shape, Runtime.getRuntime().maxMemory());
        IntSupplier groupSize = () -> limits.groupSize(Math.max(1, runningCalls.getAsInt()), TURNS);
        try (var place = backlog.enter();
                var evaluation = new Evaluation(source, turns, groupSize)) {
            reply.checkAlive();
            Admission admission = admit.apply(evaluation::begin);
            int count = admission.points().size();
            ByteSink out = reply.open(
                    shape.privacy().hasBudget() ? admission.positions() : List.of(), count * shape.answerBytes());
            for (int from = 0; from < count; ) {
                Collection<Answer> answers = evaluation.next(admission, from, reply::checkAlive);
                // A slow reader must not keep its place.
                place.leave();
                for (Answer answer : answers) {
                    out.write(MemorySegment.ofArray(answer.encode()));
                }
                from += answers.size();
            }
            if (admission.refusal().isPresent()) {
                throw admission.refusal().get();
            }
        }
    }
}
