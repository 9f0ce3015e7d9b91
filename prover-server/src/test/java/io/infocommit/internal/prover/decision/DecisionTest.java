package io.infocommit.internal.prover.decision;

import static io.infocommit.internal.prover.decision.Book.KEYED;
import static io.infocommit.internal.prover.decision.Book.NO_CAP;
import static io.infocommit.internal.prover.decision.Book.PLAIN;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.remedy.Remedy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DecisionTest {
    private static Failure told(Decision decision) {
        return decision.refusal().orElseThrow();
    }

    @Test
    void aBatchGetsItsLongestAdmissiblePrefixAndARecordedPointIsFree() {
        var book = new Book(PLAIN, Privacy.EXACT, NO_CAP, 3);

        Decision first = book.ask(1, 2, 1, 3, 4, 2);
        Decision again = book.ask(3, 2, 1);

        assertThat(first.positions()).containsExactly(0L, 1L, 0L, 2L);
        assertThat(told(first).reason()).isEqualTo(Reason.BUDGET_SPENT);
        assertThat(again)
                .isEqualTo(new Decision(
                        List.of(2L, 1L, 0L),
                        List.of(new Decision.Used(
                                book.records().commitments().getFirst().stock(), 3, Map.of())),
                        Set.of(),
                        first.account(),
                        Optional.empty()));
        assertThat(book.account.learned()).isEqualTo(3);
    }

    @Test
    void newPointsTakeTheNextPositionsAcrossPadsUpToExactlyTheStock() {
        var book = new Book(PLAIN, Privacy.EXACT, NO_CAP, 5);
        book.ask(7, 8, 7, 9);

        Decision rest = book.ask(9, 1, 8, 2, 3);

        assertThat(rest.positions()).containsExactly(2L, 3L, 1L, 4L);
        assertThat(told(rest).reason()).isEqualTo(Reason.BUDGET_SPENT);
        assertThat(told(rest)).hasMessageContaining("budget of 5 points");
    }

    @Test
    void underACapAPointIsPaidForOnceAcrossCommitments() {
        var book = new Book(PLAIN, Privacy.EXACT, 3, 9);
        book.ask(1, 2, 3);
        assertThat(book.commit(9)).isEmpty();

        Decision again = book.ask(3, 1, 2, 4);

        assertThat(again.positions()).containsExactly(0L, 1L, 2L);
        assertThat(told(again))
                .hasMessage(
                        "Verifier 'v' has learned 3 field elements of 'f', and 1 more would pass its leak cap of 3.");
        assertThat(told(again).fixes()).containsExactly(Remedy.RAISE_OWN_CAP.with("f", 4, "v"));
    }

    @Test
    void withNoCapNoPointIsRememberedPastItsCommitment() {
        var book = new Book(PLAIN, Privacy.EXACT, NO_CAP, 9);
        assertThat(book.ask(1, 2).newlyPaid()).isEmpty();
        book.commit(9);
        assertThat(book.ask(1).account().learned()).isEqualTo(3);
    }

    @Test
    void aCapThatIsLoweredStillLetsThroughWhatIsFreeAndNamesWhoseItIs() {
        var book = new Book(PLAIN, Privacy.EXACT, 5, 9);
        book.ask(1, 2, 3);
        book.setCap(1);
        assertThat(book.commit(9)).isEmpty();

        Decision decision = book.ask(2, 4);

        assertThat(decision.positions()).hasSize(1);
        assertThat(told(decision).fixes()).containsExactly(Remedy.RAISE_OWN_CAP.with("f", 4, "v"));
    }

    @Test
    void theCapIsNamedBeforeTheStockSinceNoRenewalWouldHelp() {
        assertThat(told(new Book(PLAIN, Privacy.EXACT, 2, 2).ask(1, 2, 3)).reason())
                .isEqualTo(Reason.LEAK_CAP_REACHED);
    }

    @Test
    void atPaperAKeyCostsCSquaredAndEachCommitmentsMPointsCostMSquared() {
        var book = new Book(PLAIN, Privacy.PAPER, 9 + 16 + 9 + 4, 0);
        book.commit(0);
        assertThat(book.ask(1).account().learned()).isEqualTo(9 + 1);
        assertThat(book.ask(2, 1, 3, 4).account().learned()).isEqualTo(9 + 16);
        assertThat(book.commit(0)).isEmpty();

        Decision second = book.ask(1, 2, 3);

        assertThat(second.positions()).hasSize(2);
        assertThat(told(second)).hasMessageContaining("learned 38 field elements of 'f', and 5 more");
        assertThat(book.commit(0)).map(Failure::reason).contains(Reason.LEAK_CAP_REACHED);
        assertThat(book.account.learned()).isEqualTo(38);
    }

    @Test
    void aListHoldsEvenForARecordedPoint() {
        var book = new Book(PLAIN, Privacy.EXACT, NO_CAP, 9);
        book.list(1, 2);
        assertThat(book.ask(1, 2, 3, 1).positions()).hasSize(2);

        book.list(3);
        Decision decision = book.ask(3, 1);

        assertThat(decision.positions()).containsExactly(2L);
        assertThat(told(decision).reason()).isEqualTo(Reason.POINT_NOT_ALLOWED);
    }

    @ParameterizedTest
    @EnumSource(names = {"EXACT", "PAPER"})
    void noPointOfTheProhibitedSetIsAnsweredOrChargedAndItsNeighboursAre(Privacy privacy) {
        var book = new Book(PLAIN, privacy, NO_CAP, privacy.hasBudget() ? 9 : 0);
        long size = book.terms.seedRange().size().longValueExact();
        for (long n : new long[] {0, size / 2, size - 1}) {
            Decision decision = book.ask(book.prohibited(n), 3);
            assertThat(decision.positions()).isEmpty();
            assertThat(told(decision).reason()).isEqualTo(Reason.POINT_PROHIBITED);
        }
        assertThat(book.account.learned()).isZero();
        assertThat(book.ask(book.prohibited(-1), book.prohibited(size)).positions())
                .containsExactly(0L, 1L);
    }

    @Test
    void aRowKeyIsChargedOnceEvenWithNoCapAndTakesAWholeRowsPositions() {
        var book = new Book(KEYED, Privacy.EXACT, NO_CAP, 9);
        assertThat(book.ask(7, 8, 7).positions()).containsExactly(0L, 3L, 0L);
        book.commit(8);

        Decision second = book.ask(8, 9, 10);

        assertThat(second.positions()).containsExactly(0L, 3L);
        assertThat(told(second)).hasMessageContaining("budget of 2 look-ups is spent");
        assertThat(second.account().learned()).isEqualTo(3);
    }

    @Test
    void aKeyedTablesRefusalNamesACapForOneMoreLookUp() {
        Failure refusal = told(new Book(KEYED, Privacy.EXACT, 1, 9).ask(0, 1));

        assertThat(refusal).hasMessageContaining("has looked up 1 row key in 'f'");
        assertThat(refusal.fixes()).containsOnly(Remedy.RAISE_OWN_CAP.with("f", 2, "v"));
    }
}
