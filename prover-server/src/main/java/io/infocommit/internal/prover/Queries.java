package io.infocommit.internal.prover;

import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.replies.Evaluator;
import io.infocommit.internal.server.ReplyStream;
import java.util.List;
import java.util.function.IntSupplier;

/** Answers a batch of questions: opens the files, has the ledger record the points, and only then sends any answer. */
public final class Queries {
    private final ProverState state;
    private final Evaluator evaluator;

    public Queries(ProverState state, IntSupplier runningCalls) {
        this.state = state;
        evaluator = new Evaluator(runningCalls);
    }

    /** The reply's header is the answers' positions, at a level with a budget. */
    public void answer(Subject subject, String commitmentId, List<Question> questions, ReplyStream<List<Long>> reply) {
        StoredPolynomial polynomial = state.catalog().agreed(subject);
        String verifier = subject.verifier();
        Terms terms = subject.terms();
        // The files come first, so that damage costs the verifier none of its budget or cap.
        try (var a = state.catalog().open(polynomial);
                var pads = terms.privacy().isMasked()
                        ? state.commitments().open(polynomial, verifier, commitmentId, terms)
                        : null) {
            evaluator.answer(
                    new Evaluator.Source(polynomial.description().encoding(), terms.shape(), a, pads),
                    decided -> state.ledger().admit(polynomial, verifier, commitmentId, questions, decided),
                    reply);
        }
    }
}
