package io.infocommit.internal.verifier;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.call.Replies;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.WrongAnswerException;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.keys.KeyCache;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** One run through a list of questions, in order: asks in batches, verifies each answer, and renews where it must. */
final class Query {
    private static final Set<Reason> CURED_BY_RENEWAL =
            Set.of(Reason.BUDGET_SPENT, Reason.COMMITMENT_ENDED, Reason.POINT_PROHIBITED);

    private final Servers servers;
    private final Settings settings;
    private final KeyCache cache;
    private final Renewer renewer;
    private final List<Question> questions;
    private final List<Question> points;
    private StoredKey held;

    /** The first question without a verified value. */
    private int next;

    Query(
            Servers servers,
            Settings settings,
            KeyCache cache,
            Renewer renewer,
            StoredKey held,
            List<Question> questions) {
        this.servers = servers;
        this.settings = settings;
        this.cache = cache;
        this.renewer = renewer;
        this.held = held;
        this.questions = questions;
        points = questions.stream().map(held.description().encoding()::resolve).toList();
    }

    StoredKey run(Consumer<Element> verified, ProgressListener renewals) {
        while (next < questions.size()) {
            Optional<Failure> refusal = ask(questions.size(), verified);
            if (refusal.isPresent()) {
                // The value goes to the caller after the lock is let go, since a caller may take its time.
                verified.accept(cache.locked(held.name(), slot -> renewAndAsk(slot, refusal.get(), renewals)));
            }
        }
        return held;
    }

    /**
     * Gets the next value under the key's lock: from another's renewal, an early refresh, or at most one renewal of its own.
     * A new key answers before it is stored, since others read the stored key without the lock, and could spend it first.
     */
    private Element renewAndAsk(KeyCache.Slot slot, Failure firstRefusal, ProgressListener listener) {
        var value = new ArrayList<Element>();
        Optional<Failure> refusal = Optional.of(firstRefusal);
        StoredKey stored = slot.key();
        if (!stored.isForSamePolynomialAs(held)) {
            throw new Failure(
                    Reason.POLYNOMIAL_CHANGED,
                    "The key for '" + held.name() + "' was replaced by one for another polynomial. Ask again.");
        }
        if (!stored.commitmentId().equals(held.commitmentId())) {
            refusal = askWith(stored, value);
        }
        if (refusal.isPresent() && refusal.get().reason() == Reason.BUDGET_SPENT) {
            refusal = askEarlyRefresh(slot, value) ? Optional.empty() : refusal;
        }
        if (refusal.isPresent() && settings.renewals() != Settings.Renewals.NEVER) {
            StoredKey old = held;
            StoredKey made = renewer.cure(old, refusal.get().reason(), points.subList(next, points.size()), listener);
            try {
                refusal = askWith(made, value);
            } finally {
                renewer.maker().replace(slot, Optional.of(old), made);
            }
        }
        if (refusal.isPresent()) {
            throw refusal.get();
        }
        return value.getFirst();
    }

    /** Whether there was an early refresh, and it answered. If it has ended meanwhile, the spent key is refreshed again. */
    private boolean askEarlyRefresh(KeyCache.Slot slot, List<Element> value) {
        StoredKey spent = held;
        Optional<StoredKey> early = renewer.early().take(spent);
        boolean ended = early.isEmpty();
        try {
            ended = ended || askWith(early.get(), value).isPresent();
        } finally {
            if (ended) {
                held = spent;
            } else {
                renewer.adopt(slot, spent, early.get());
            }
        }
        return !ended;
    }

    private Optional<Failure> askWith(StoredKey key, List<Element> value) {
        held = key;
        return ask(next + 1, value::add);
    }

    /** Asks one batch, of questions before {@code end}. Returns a refusal that a renewal would cure, and throws any other. */
    private Optional<Failure> ask(int end, Consumer<Element> verified) {
        Terms terms = held.terms();
        if (terms.prohibits(points.get(next))) {
            return Optional.of(new Failure(
                    Reason.POINT_PROHIBITED,
                    "The point is in this key's prohibited set, which only a renewal moves.",
                    Remedy.ALLOW_RENEWAL.with()));
        }
        int most = Math.min(end, next + WireLimits.batchPoints(terms));
        int batchEnd = IntStream.range(next, most)
                .filter(i -> terms.prohibits(points.get(i)))
                .findFirst()
                .orElse(most);
        try {
            // A recorded point is free to ask again, so it is safe to retry.
            return settings.retries().of(() -> {
                evaluate(batchEnd, verified);
                return Optional.empty();
            });
        } catch (Failure failure) {
            if (next < batchEnd && terms.privacy().isMasked() && CURED_BY_RENEWAL.contains(failure.reason())) {
                return Optional.of(failure);
            }
            throw failure;
        }
    }

    private void evaluate(int end, Consumer<Element> verified) {
        int first = next;
        ProverApi prover = servers.prover(settings.reach(held.prover()));
        try (var answers = prover.evaluate(held, questions.subList(first, end))) {
            List<Long> positions = answers.positions();
            while (next < end) {
                Answer answer = answers.next();
                Element value = verify(position(positions, next - first), answer);
                if (next == first) {
                    refreshAhead(positions, end);
                }
                if (next + 1 == end) {
                    answers.expectEnd();
                }
                next++;
                verified.accept(value);
            }
        }
    }

    /**
     * A position is trusted only to pick a key and a slot. Every pad's key is for the same f, and no slot adds to a value,
     * so a wrong one just fails Verify. One below zero would pick an entry of R that the prover chose.
     */
    private long position(List<Long> positions, int i) {
        if (positions.isEmpty() && held.pads().size() == 1) {
            return 0;
        }
        if (i >= positions.size() || !held.stock().has(positions.get(i))) {
            throw Replies.malformed(held.prover(), "an answer with no position in this key's stock");
        }
        return positions.get(i);
    }

    /** Algorithms 3 and 4, with the weights of what we asked. */
    private Element verify(long position, Answer answer) {
        VerificationKey pad = held.pads().get(held.stock().padOf(position));
        try {
            return pad.verify(
                    held.description().encoding().weights(held.terms().shape(), points.get(next), position), answer);
        } catch (WrongAnswerException e) {
            throw new Failure(
                    Reason.WRONG_ANSWER,
                    "The answer of " + held.prover().identity() + " failed verification: it is not from the committed '"
                            + held.name() + "'. Do not rely on this prover.",
                    e);
        }
    }

    /** Starts the next stock if this one will run out. It follows a batch's first verified answer, and so no wrong one. */
    private void refreshAhead(List<Long> positions, int end) {
        if (positions.isEmpty() || !positions.stream().allMatch(held.stock()::has)) {
            return;
        }
        long left = held.stock().points() - 1 - Collections.max(positions);
        int waiting = questions.size() - next - positions.size();
        // A batch that stops short of a stock that is left has met a cap or a ban, which no refresh cures.
        boolean needed = waiting > left && (left == 0 || next + positions.size() == end);
        boolean early = switch (settings.renewals()) {
            case NEVER -> false;
            case AS_NEEDED -> needed;
            case AHEAD -> needed || left <= held.stock().points() / 2;
        };
        if (early) {
            renewer.early().start(held, waiting - left);
        }
    }
}
