package io.infocommit.internal.prover;

import static io.infocommit.internal.server.store.TestDatabase.race;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.access.Grant;
import io.infocommit.internal.prover.replies.Admission;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What the ledger loads, saves and locks. Its rules are tested without a database, beside the decision. */
class LedgerTest extends StoreSuite {
    private static final String V = "verifier";

    @Test
    void whatOneReplicaRecordsAnotherLoads() {
        StoredPolynomial f = add(Privacy.EXACT);
        String id = one.ledger().open(f, V, new Stock(exact(2), 3), "");

        Admission first = admit(one, f, V, id, points(1, 2, 1, 3, 4, 2));
        Admission again = admit(other, f, V, id, points(3, 2, 1));

        assertThat(first.points()).isEqualTo(points(1, 2, 1, 3));
        assertThat(first.refusal().map(Failure::reason)).contains(Reason.BUDGET_SPENT);
        assertThat(again).isEqualTo(new Admission(points(3, 2, 1), List.of(2L, 1L, 0L), Optional.empty()));
        assertThat(other.ledger().totals("f")).isEqualTo(Map.of(V, 3L));
    }

    @Test
    void racersAtTwoReplicasEachGetAPositionOfTheirOwn() {
        StoredPolynomial f = add(Privacy.EXACT);
        String id = one.ledger().open(f, V, new Stock(exact(4), 10), "");
        assertThat(race(16, i -> admit(replica(i), f, V, id, points(i)).positions()).stream()
                        .flatMap(List::stream))
                .containsExactlyInAnyOrder(0L, 1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L, 9L);
    }

    @Test
    void underACapAPointIsPaidForOnceForEachVerifierAndStoredPolynomial() {
        StoredPolynomial f = add(Privacy.EXACT);
        admit(one, f, V, open(one, f, V, exact(9)), points(1));
        one.caps().set("f", OptionalLong.of(3));
        admit(one, f, V, open(one, f, V, exact(9)), points(2, 3));
        one.commitments().revoke(Optional.empty());

        Admission again = admit(other, f, V, open(other, f, V, exact(9)), points(3, 1, 2, 4));
        admit(other, f, "w", open(other, f, "w", exact(9)), points(1));

        assertThat(again.positions()).containsExactly(0L, 1L, 2L);
        assertThat(again.refusal().map(Failure::reason)).contains(Reason.LEAK_CAP_REACHED);
        assertThat(one.ledger().totals("f")).isEqualTo(Map.of(V, 3L, "w", 1L));

        one.catalog().remove("f", false);
        StoredPolynomial next = add(Privacy.EXACT);
        one.caps().set("f", OptionalLong.of(3));
        assertThat(admit(one, next, V, open(one, next, V, exact(9)), points(1)).points())
                .isEmpty();
    }

    @Test
    void aRefreshNeverEndsTheCommitmentThatItRefreshesAndNeedsItLive() {
        StoredPolynomial f = add(Privacy.EXACT);
        Stock stock = Stock.onePad(exact(9));
        try (var strict = replicaWith(new ProverLimits(1, 0, 9, 0, LIMITS.idle()))) {
            String old = open(strict, f, V, exact(9));
            IntStream.range(0, 3).forEach(_ -> strict.ledger().open(f, V, stock, old));

            assertThat(one.commitments().count()).isEqualTo(2);
            assertThat(admit(one, f, V, old, points(1)).points()).hasSize(1);
            assertThat(reasonOf(() -> one.ledger().open(f, "thief", stock, old)))
                    .isEqualTo(Reason.NOT_PERMITTED);
            one.commitments().release(V, old);
            assertThat(reasonOf(() -> one.ledger().open(f, V, stock, old))).isEqualTo(Reason.COMMITMENT_ENDED);
        }
    }

    @Test
    void theLargestBatchIsRecordedWholeAndOnce() {
        StoredPolynomial f = add(Privacy.EXACT);
        String id = open(one, f, V, exact(4096));
        List<Question> batch = points(LongStream.range(0, 4096).toArray());

        assertThat(race(2, i -> admit(replica(i), f, V, id, batch).points())).containsOnly(batch);
        assertThat(one.ledger().totals("f")).isEqualTo(Map.of(V, 4096L));
    }

    @Test
    void racersAtTwoReplicasGetExactlyTheBudget() {
        StoredPolynomial f = add(Privacy.EXACT);
        for (int round = 0; round < 5; round++) {
            String id = open(one, f, V, exact(5));

            assertThat(admitted(f, List.of(id), 0)).isEqualTo(5);
        }
    }

    @Test
    void racersWithSeveralCommitmentsGetExactlyTheCap() {
        StoredPolynomial f = add(Privacy.EXACT);
        List<String> ids = race(4, i -> open(replica(i), f, V, exact(64)));
        for (int round = 0; round < 5; round++) {
            one.caps().set("f", OptionalLong.of(5L * (round + 1)));

            assertThat(admitted(f, ids, 32 * round)).isEqualTo(5);
        }
    }

    private int admitted(StoredPolynomial f, List<String> ids, int first) {
        return race(32, i -> admit(replica(i), f, V, ids.get(i % ids.size()), points(first + i))).stream()
                .mapToInt(admission -> admission.points().size())
                .sum();
    }

    @Test
    void theChargesForAKeyAndItsPointsAreSavedAndOutliveTheirPolynomial() {
        StoredPolynomial f = add(Privacy.PAPER);
        Terms terms = TermsRequest.DEFAULT.choose(DESCRIPTION, Privacy.PAPER);
        long cap = (long) terms.c() * terms.c() + 9;
        one.caps().set("f", OptionalLong.of(cap));

        Admission admission = admit(other, f, V, open(one, f, V, terms), points(1, 2, 3, 4));
        one.catalog().remove("f", false);
        StoredPolynomial again = add(Privacy.PAPER);
        one.caps().set("f", OptionalLong.of(cap));

        assertThat(admission.points()).hasSize(3);
        assertThat(admission.refusal().map(Failure::reason)).contains(Reason.LEAK_CAP_REACHED);
        assertThat(reasonOf(() -> open(other, again, V, terms))).isEqualTo(Reason.LEAK_CAP_REACHED);
        assertThat(other.ledger().totals("f")).isEqualTo(Map.of(V, cap));
    }

    @Test
    void accessIsCheckedOnEveryCallEvenForARecordedPoint() {
        StoredPolynomial f = add(Privacy.EXACT, Grant.listed(verifier(V), listed(1, 2)));
        String id = open(one, f, V, exact(9));
        assertThat(admit(one, f, V, id, points(1, 2, 3)).points()).hasSize(2);

        other.access().allow(f, List.of(Grant.listed(verifier(V), listed(3))));
        assertThat(admit(one, f, V, id, points(3, 1)).refusal().map(Failure::reason))
                .contains(Reason.POINT_NOT_ALLOWED);

        other.access().deny(f, V);
        assertThat(reasonOf(() -> admit(one, f, V, id, points(3)))).isEqualTo(Reason.NOT_PERMITTED);
        assertThat(reasonOf(() -> open(one, f, "stranger", exact(9)))).isEqualTo(Reason.NOT_PERMITTED);
    }

    @Test
    void denyingTheLastAllowedVerifierDoesNotReopenAPolynomial() {
        StoredPolynomial f = add(Privacy.EXACT);
        String id = open(one, f, V, exact(9));

        other.access().allow(f, List.of(Grant.any(verifier("bob"))));
        assertThat(reasonOf(() -> admit(one, f, V, id, points(3)))).isEqualTo(Reason.NOT_PERMITTED);
        other.access().deny(f, "bob");
        assertThat(reasonOf(() -> admit(one, f, V, id, points(3)))).isEqualTo(Reason.NOT_PERMITTED);
    }

    @Test
    void pointsCannotBeListedAtNone() {
        StoredPolynomial f = add(Privacy.NONE);
        assertThatThrownBy(() -> one.access().allow(f, List.of(Grant.listed(verifier(V), listed(3)))))
                .hasMessageContaining("cannot be listed");
    }

    @Test
    void aCommitmentIsItsOwnVerifiersUntilItIsRevoked() {
        StoredPolynomial f = add(Privacy.EXACT);
        String id = open(one, f, V, exact(9));

        assertThat(reasonOf(() -> admit(other, f, "thief", id, points(1)))).isEqualTo(Reason.NOT_PERMITTED);
        other.commitments().release("thief", id);
        assertThat(admit(one, f, V, id, points(1)).points()).hasSize(1);

        assertThat(other.commitments().revoke(Optional.empty())).isOne();
        assertThat(reasonOf(() -> admit(one, f, V, id, points(1)))).isEqualTo(Reason.COMMITMENT_ENDED);
        assertThat(one.database().<Long>read(sql -> sql.number("SELECT COUNT(*) FROM positions")))
                .isZero();
        assertThat(one.ledger().totals("f")).isEqualTo(Map.of(V, 1L));
    }

    @Test
    void racingCommitmentsStayWithinTheirLimitAndEndWhenIdle() {
        StoredPolynomial f = add(Privacy.EXACT);

        race(16, i -> open(replica(i), f, V, exact(9)));
        assertThat(one.commitments().count()).isEqualTo(LIMITS.commitments());

        now = now.plus(LIMITS.idle()).plusMillis(1);
        other.commitments().tidy();
        assertThat(one.commitments().count()).isZero();
    }

    @Test
    void theOutcomeIsToldBeforeItIsDurableAndNeverToARefusedCaller() {
        StoredPolynomial f = add(Privacy.EXACT);
        String id = open(one, f, V, exact(3));
        var told = new ArrayList<Admission>();

        assertThat(reasonOf(() -> one.ledger().admit(f, "thief", id, points(1), told::add)))
                .isEqualTo(Reason.NOT_PERMITTED);
        Admission recorded = one.ledger().admit(f, V, id, points(1, 2), decided -> {
            assertThat(other.commitments().find(f, V, id).points()).isZero();
            told.add(decided);
        });

        assertThat(told).containsExactly(recorded);
        assertThat(other.commitments().find(f, V, id).points()).isEqualTo(2);
    }
}
