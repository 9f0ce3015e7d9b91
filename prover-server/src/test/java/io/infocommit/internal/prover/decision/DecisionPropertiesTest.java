package io.infocommit.internal.prover.decision;

import static io.infocommit.internal.prover.decision.Book.KEYED;
import static io.infocommit.internal.prover.decision.Book.NO_CAP;
import static io.infocommit.internal.prover.decision.Book.PLAIN;
import static io.infocommit.internal.prover.decision.Book.TABLE;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Privacy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded histories of batches, renewals and lists under one cap, against the ledger's invariants. */
class DecisionPropertiesTest {
    @ParameterizedTest
    @CsvSource({"EXACT, false", "EXACT, true", "PAPER, false"})
    void everyHistoryKeepsTheInvariants(Privacy privacy, boolean keyed) {
        var refusals = new HashSet<Reason>();
        for (int seed = 0; seed < 150; seed++) {
            try {
                new History(privacy, keyed, new Random(seed), refusals).run();
            } catch (AssertionError e) {
                throw new AssertionError("With the seed " + seed, e);
            }
        }
        assertThat(refusals).as("the kinds of refusal that were met").hasSize(keyed || !privacy.hasBudget() ? 3 : 4);
    }

    /** It counts what the verifier has learned from the answers alone. */
    private static final class History {
        private final Privacy privacy;
        private final boolean keyed;
        private final Random random;
        private final Set<Reason> refusals;
        private final long cap;
        private final Book book;

        /** For each commitment, the position of each question that it has answered. */
        private final List<Map<Long, Long>> commitments = new ArrayList<>();

        private int stock;

        History(Privacy privacy, boolean keyed, Random random, Set<Reason> refusals) {
            this.privacy = privacy;
            this.keyed = keyed;
            this.random = random;
            this.refusals = refusals;
            cap = random.nextInt(4) == 0 ? NO_CAP : privacy.hasBudget() ? random.nextInt(12) : random.nextInt(9, 150);
            book = new Book(keyed ? KEYED : PLAIN, privacy, cap, privacy.hasBudget() ? 1 : 0);
        }

        void run() {
            commit();
            for (int step = 0; step < 25; step++) {
                switch (random.nextInt(12)) {
                    case 0, 1 -> commit();
                    case 2 -> book.list(random.longs(30, 0, 20).toArray());
                    case 3, 4 -> book.listed = Optional.empty();
                    default ->
                        ask(LongStream.generate(this::question)
                                .limit(random.nextInt(8))
                                .toArray());
                }
                assertThat(book.account.learned()).isEqualTo(revealed(commitments));
                assertThat(isWithinCap(commitments)).isTrue();
            }
        }

        private long question() {
            if (keyed) {
                return random.nextLong(12);
            }
            return random.nextInt(20) == 0 ? book.prohibited(random.nextInt(6)) : random.nextInt(20);
        }

        private void commit() {
            int points = privacy.hasBudget() ? random.nextInt(1, 14) : 0;
            commitments.add(new HashMap<>());
            boolean affordable = isWithinCap(commitments);
            assertThat(book.commit(points).isEmpty()).isEqualTo(affordable);
            if (affordable) {
                stock = points;
            } else {
                commitments.removeLast();
            }
        }

        private void ask(long[] xs) {
            Decision decision = book.ask(xs);
            Map<Long, Long> answered = commitments.getLast();
            int count = decision.positions().size();
            for (int i = 0; i < count; i++) {
                assertThat(brokenRule(xs[i])).isEmpty();
                answered.putIfAbsent(xs[i], answered.size() * width());
                assertThat(decision.positions().get(i)).isEqualTo(answered.get(xs[i]));
            }
            assertThat(book.recorded.values()).containsExactlyInAnyOrderElementsOf(answered.values());
            assertThat(decision.refusal().isPresent()).isEqualTo(count < xs.length);
            decision.refusal().ifPresent(refusal -> {
                assertThat(brokenRule(xs[count])).contains(refusal.reason());
                refusals.add(refusal.reason());
            });
        }

        /** The first rule that an answer to x would break. */
        private Optional<Reason> brokenRule(long x) {
            var answered = new HashMap<>(commitments.getLast());
            answered.putIfAbsent(x, answered.size() * width());
            var after = new ArrayList<>(commitments);
            after.set(after.size() - 1, answered);
            if (book.listed
                    .filter(list -> keyed || !list.contains(Long.toString(x)))
                    .isPresent()) {
                return Optional.of(Reason.POINT_NOT_ALLOWED);
            }
            if (book.batch(x).getFirst() instanceof Request.Value value && book.terms.prohibits(value.point())) {
                return Optional.of(Reason.POINT_PROHIBITED);
            }
            if (!isWithinCap(after)) {
                return Optional.of(Reason.LEAK_CAP_REACHED);
            }
            return privacy.hasBudget() && answered.size() * width() > stock
                    ? Optional.of(Reason.BUDGET_SPENT)
                    : Optional.empty();
        }

        private long width() {
            return keyed ? TABLE.pointsPerQuery() : 1;
        }

        private boolean isWithinCap(List<Map<Long, Long>> all) {
            return revealed(all) <= cap;
        }

        /** The field elements, or the look-ups. */
        private long revealed(List<Map<Long, Long>> all) {
            if (!privacy.hasBudget()) {
                long c = book.terms.c();
                return all.stream()
                        .mapToLong(one -> c * c + (long) one.size() * one.size())
                        .sum();
            }
            List<Long> asked =
                    all.stream().flatMap(one -> one.keySet().stream()).toList();
            return cap == NO_CAP && !keyed
                    ? asked.size()
                    : asked.stream().distinct().count();
        }
    }
}
