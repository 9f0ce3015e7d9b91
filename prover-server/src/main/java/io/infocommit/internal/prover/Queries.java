package io.infocommit.internal.prover;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.server.ReplyStream;
import io.infocommit.internal.server.admission.Gate;
import java.lang.foreign.MemorySegment;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.IntSupplier;

/** Answers a batch of questions: opens the files, has the ledger record the points, and only then sends any answer. */
public final class Queries {

    private static final int TURNS = Runtime.getRuntime().availableProcessors();

    private final ProverState state;
    private final IntSupplier runningCalls;

    /** Eval already uses all cores, so more at once would only add to the memory in use. */
    private final Semaphore turns = new Semaphore(TURNS, true);

    /** Calls queue here before they are charged, so that one which has been charged soon gets its first answer. */
    private final Gate backlog = new Gate(4 * TURNS, "Too many calls are waiting for the prover's processors.");

    public Queries(ProverState state, IntSupplier runningCalls) {
        this.state = state;
        this.runningCalls = runningCalls;
    }

    /** The reply's header is the answers' positions, at a level with a budget. */
    public void answer(Subject subject, String commitmentId, List<Question> questions, ReplyStream<List<Long>> reply) {
        StoredPolynomial polynomial = state.catalog().agreed(subject);
        String verifier = subject.verifier();
        Terms terms = subject.terms();
        Shape shape = terms.shape();
        var limits = new EvalLimits(shape, Runtime.getRuntime().maxMemory());
        IntSupplier groupSize = () -> limits.groupSize(Math.max(1, runningCalls.getAsInt()), TURNS);
        // The files come first, so that damage costs the verifier none of its budget or cap.
        try (var a = state.catalog().open(polynomial);
                var pads = shape.privacy().isMasked()
                        ? state.commitments().open(polynomial, verifier, commitmentId, terms)
                        : null;
                var place = backlog.enter();
                var evaluation = new Evaluation(polynomial, shape, a, pads, turns, groupSize)) {
            reply.checkAlive();
            Ledger.Admission admission =
                    state.ledger().admit(polynomial, verifier, commitmentId, questions, evaluation::begin);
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
