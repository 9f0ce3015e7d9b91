package io.infocommit.it.simulation;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.initializer.KeyOrder;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.CommitmentSender;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.Queries;
import io.infocommit.internal.prover.Subject;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** The real prover, under the {@link Auditor}'s eye. Each call goes to a random replica. */
record HonestProver(History history, Auditor auditor) implements Prover {
    private <T> T atReplica(BiFunction<ProverState, Runnable, T> handler) {
        return history.anyProver().serve(history::step, handler);
    }

    @Override
    public int describe() {
        return history.anyProver().state().catalog().named(History.NAME).version();
    }

    @Override
    public Sent send(KeyOrder order) {
        return atReplica((state, step) -> {
            var reply = new Received<String>(step) {
                @Override
                public ByteSink open(String id, long length) {
                    auditor.sending(id, order.stock(), order.version());
                    return super.open(id, length);
                }
            };
            var sender = new CommitmentSender(state);
            var subject = new Subject(order.caller(), History.NAME, order.version(), order.terms());
            order.refreshed()
                    .ifPresentOrElse(
                            old -> sender.refresh(subject, order.stock(), old.commitmentId(), reply),
                            () -> sender.commit(subject, order.stock(), reply));
            return new Sent(reply.header(), order.points(), reply.body(), _ -> {});
        });
    }

    @Override
    public Reply evaluate(String verifier, StoredKey key, List<Question> questions) {
        Terms terms = key.terms();
        String id = key.commitmentId();
        // Half of the calls name no version, as those of release 1.0.0 do, so that only the ledger stands in their way.
        var subject = new Subject(
                new Identity(Role.VERIFIER, verifier), key.name(), questions.size() % 2 * key.version(), terms);
        var positions = new ArrayList<Long>();
        var answers = new ArrayList<Answer>();
        try {
            return atReplica((state, step) -> {
                new Queries(state, () -> 1).answer(subject, id, questions, new Received<>(step) {
                    @Override
                    public ByteSink open(List<Long> header, long length) {
                        step.run();
                        positions.addAll(header);
                        return bytes -> {
                            Answer answer = Answer.decode(terms.shape(), bytes);
                            auditor.answered(
                                    verifier,
                                    id,
                                    terms,
                                    questions.get(answers.size()).single(),
                                    answer);
                            answers.add(answer);
                            step.run();
                        };
                    }
                });
                return new Reply(positions, answers, Optional.empty());
            });
        } catch (Failure refusal) {
            return new Reply(positions, answers, Optional.of(refusal));
        }
    }

    @Override
    public void find(String verifier, String commitmentId) {
        var _ = atReplica(
                (state, _) -> state.commitments().find(state.catalog().named(History.NAME), verifier, commitmentId));
    }

    @Override
    public void release(String verifier, String commitmentId) {
        var _ = atReplica((state, _) -> {
            state.commitments().release(verifier, commitmentId);
            return true;
        });
    }
}
