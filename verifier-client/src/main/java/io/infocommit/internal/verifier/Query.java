package io.infocommit.internal.verifier;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** A list of questions on its way to verified values. */
public final class Query implements Pending<Element> {
    private final Peers peers;
    private final List<Question> questions;
    private final List<Question> resolved;
    /** The first question whose value has not been taken. */
    private int next;

    public Query(Peers peers, Description description, List<Question> questions) {
        this.peers = peers;
        this.questions = questions;
        resolved = questions.stream().map(description.encoding()::resolve).toList();
    }

    /** Random points outside S, by default enough of them for the key's soundness. */
    public static List<Question> auditPoints(Terms terms, OptionalInt rounds) {
        return Stream.generate(() -> Question.of(terms.auditPoint(Entropy.system())))
                .limit(rounds.orElseGet(terms::auditRounds))
                .toList();
    }

    /** Audits with a key that needs no renewal and cannot move, such as a segment's. Returns the number of points. */
    public static int audit(Peers peers, StoredKey key, OptionalInt rounds) {
        List<Question> points = auditPoints(key.terms(), rounds);
        var query = new Query(peers, key.description(), points);
        while (!query.waiting().isEmpty()) {
            query.ask(key, points.size(), _ -> true);
        }
        return points.size();
    }

    @Override
    public List<Question> waiting() {
        return resolved.subList(next, resolved.size());
    }

    /** A batch ends before a point in S. */
    @Override
    public void ask(StoredKey key, int most, Receiver<Element> receiver) {
        Terms terms = key.terms();
        long allowed = waiting().stream()
                .limit(Math.min(most, key.segment() > 0 ? WireLimits.AUDIT_POINTS : WireLimits.batchPoints(terms)))
                .takeWhile(question -> !terms.prohibits(question))
                .count();
        if (allowed == 0) {
            throw new Failure(
                    Reason.POINT_PROHIBITED,
                    "The point is in this key's prohibited set, which only a renewal moves.",
                    Remedy.ALLOW_RENEWAL.with());
        }
        int end = next + (int) allowed;
        // A recorded point is free to ask again, so it is safe to retry.
        var _ = peers.retrying(key, () -> evaluate(key, end, receiver));
    }

    /** Returns whether the receiver took every value. */
    private boolean evaluate(StoredKey key, int end, Receiver<Element> receiver) {
        int first = next;
        try (var call = peers.prover(key.prover()).evaluate(key, questions.subList(first, end))) {
            var answers = new VerifiedAnswers(key, call);
            for (; next < end; next++) {
                Element value = answers.next(resolved.get(next), next - first, 0);
                if (next == first) {
                    receiver.admitted(key, answers.positions(), end - first);
                }
                if (next + 1 == end) {
                    call.expectEnd();
                }
                if (!receiver.take(value)) {
                    return false;
                }
            }
            return true;
        }
    }
}
