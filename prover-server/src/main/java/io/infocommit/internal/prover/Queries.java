package io.infocommit.internal.prover;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.decision.Decision;
import io.infocommit.internal.prover.decision.Request;
import io.infocommit.internal.prover.lookups.LookUps;
import io.infocommit.internal.prover.replies.Evaluator;
import io.infocommit.internal.prover.replies.Pads;
import io.infocommit.internal.server.ReplyStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/** Answers a batch of questions or look-ups: opens the files, has the ledger record the batch, and only then sends any answer. */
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
        if (polynomial.description().encoding() instanceof Encoding.Keyed) {
            throw new Failure(
                    Reason.NOT_PERMITTED,
                    "The prover gives a row of '" + polynomial.name()
                            + "' only by its key, and this verifier asks by number,"
                            + " as release 1.1.0 does. Upgrade infocommit on the verifier's machine. Its key stays good.");
        }
        if (polynomial
                .description()
                .dealing()
                .filter(dealing -> !dealing.areOwn(subject.verifier(), questions))
                .isPresent()) {
            throw new Failure(
                    Reason.POINT_NOT_ALLOWED,
                    "A holder of '" + polynomial.name() + "' may ask only for its own share.");
        }
        withFiles(
                subject,
                polynomial,
                commitmentId,
                source -> evaluator.answer(
                        source,
                        decided ->
                                state.ledger().admit(polynomial, subject.verifier(), commitmentId, questions, decided),
                        reply));
    }

    /** The reply's header is the first position of each look-up, at a level with a budget. */
    public void lookUp(Subject subject, String commitmentId, List<byte[]> hashes, ReplyStream<List<Long>> reply) {
        StoredPolynomial polynomial = state.catalog().agreed(subject);
        String verifier = subject.verifier();
        var lookUps = new LookUps(polynomial.name(), subject.terms(), hashes);
        var books = new LookUps.Books() {
            @Override
            public Set<String> paid(List<String> texts) {
                return state.database().read(sql -> Accounts.paid(sql, polynomial, verifier, texts));
            }

            @Override
            public Decision admit(List<Request> batch, Set<String> prepaid) {
                return state.ledger().admitLookUps(polynomial, verifier, commitmentId, batch, prepaid);
            }
        };
        withFiles(subject, polynomial, commitmentId, source -> {
            try (var turn = evaluator.enter(source, reply::checkAlive)) {
                lookUps.answer(turn, books, reply);
            }
        });
    }

    /** The files come first, so that damage costs the verifier none of its budget or cap. */
    private void withFiles(
            Subject subject, StoredPolynomial polynomial, String commitmentId, Consumer<Evaluator.Source> work) {
        Terms terms = subject.terms();
        List<Terms> parts = terms.privacy().isMasked() ? terms.parts() : List.of();
        var pads = new ArrayList<Pads>();
        try (var a = state.catalog().open(polynomial)) {
            for (Terms part : parts) {
                // A commitment's terms name its part, so none can stand in another's place.
                String id = Ids.parts("commitment", commitmentId, parts.size()).get(pads.size());
                pads.add(state.commitments().open(polynomial, subject.verifier(), id, part));
            }
            work.accept(new Evaluator.Source(polynomial.description().encoding(), terms.shape(), a, pads));
        } catch (Failure e) {
            if (e.reason() == Reason.COMMITMENT_ENDED && parts.size() > 1) {
                // No part answers alone, so a key's three commitments end together.
                state.commitments().release(subject.verifier(), commitmentId);
            }
            throw e;
        } finally {
            pads.forEach(Pads::close);
        }
    }
}
