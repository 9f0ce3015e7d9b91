package io.infocommit.internal.prover.replies;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.prover.files.Mappings;
import io.infocommit.internal.server.ReplyStream;
import io.infocommit.internal.server.admission.Gate;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;

/** Queues calls for the processors, and sends each the answers to the points that it is admitted. */
public final class Evaluator {
    private static final int TURNS = Runtime.getRuntime().availableProcessors();

    private final IntSupplier runningCalls;

    /** Eval already uses all cores, so more at once would only add to the memory in use. */
    private final Semaphore turns = new Semaphore(TURNS, true);

    /** Calls queue here before they are charged, so that one which has been charged soon gets its first answer. */
    private final Gate backlog = new Gate(4 * TURNS, "Too many calls are waiting for the prover's processors.");

    /** What one call is answered from. There are pads for each of the key's commitments, and so none at {@code none}. */
    public record Source(Encoding encoding, Shape shape, Mappings.Reader a, List<Pads> pads) {
        /** The answers that each point gets. */
        public int parts() {
            return Math.max(1, pads.size());
        }
    }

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
        try (var turn = enter(source, reply::checkAlive)) {
            Admission admission = admit.apply(turn.evaluation::begin);
            int count = admission.points().size();
            ByteSink out = reply.open(
                    shape.privacy().hasBudget() ? admission.positions() : List.of(),
                    shape.answerBytes() * count * source.parts());
            for (int from = 0; from < count; ) {
                Collection<Answer> answers = turn.evaluation.next(admission, from, reply::checkAlive);
                turn.leaveQueue();
                for (Answer answer : answers) {
                    out.write(MemorySegment.ofArray(answer.encode()));
                }
                from += answers.size() / source.parts();
            }
            if (admission.refusal().isPresent()) {
                throw admission.refusal().get();
            }
        }
    }

    /** Waits for a place in the queue, which a call must have before it is charged. */
    public Turn enter(Source source, Runnable checkAlive) {
        var turn = new Turn(source, checkAlive);
        try {
            checkAlive.run();
            return turn;
        } catch (RuntimeException e) {
            turn.close();
            throw e;
        }
    }

    /** One call's place in the queue, and its use of Eval. */
    public final class Turn implements AutoCloseable {
        private final Source source;
        private final Runnable checkAlive;
        private final Evaluation evaluation;
        private final Gate.Place place = backlog.enter();

        private Turn(Source source, Runnable checkAlive) {
            this.source = source;
            this.checkAlive = checkAlive;
            evaluation = new Evaluation(source, turns, this::groupSize);
        }

        public Source source() {
            return source;
        }

        /** How many points the call may hold the answers of at once, as things are now. */
        public int groupSize() {
            int answers = new EvalLimits(source.shape(), Runtime.getRuntime().maxMemory())
                    .groupSize(Math.max(1, runningCalls.getAsInt()), TURNS);
            return Math.max(1, answers / source.parts());
        }

        /** The answers to all of these points, which the ledger has recorded. */
        public List<Answer> all(Admission recorded) {
            var answers = new ArrayList<Answer>();
            while (answers.size() < recorded.points().size() * source.parts()) {
                answers.addAll(evaluation.next(recorded, answers.size() / source.parts(), checkAlive));
            }
            return answers;
        }

        /** For before the first answer is sent, since a slow reader must not keep its place. */
        public void leaveQueue() {
            place.leave();
        }

        @Override
        public void close() {
            try (place) {
                evaluation.close();
            }
        }
    }
}
