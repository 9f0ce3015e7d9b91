package io.infocommit.internal.initializer;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Standing;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class WithdrawalTest extends PinsSuite {
    private void pass(int hours) {
        now = now.plus(Duration.ofHours(hours));
    }

    /** Such as "replaced 2", with the age in hours. */
    private String standing(String pinId) {
        Standing standing = other.standing(NAME, pinId);
        return standing.state() + " " + standing.age().toHours() + (standing.repinned() ? " repinned" : "");
    }

    @Test
    void aVersionsAgeCountsFromWhenItStoppedBeingCurrent() {
        String first = pin(2);
        pass(10);
        assertThat(standing(first)).isEqualTo("current 0");
        String second = update(3);
        pass(1);
        update(4);
        pass(1);
        withdraw(second);
        withdraw(first);
        pass(1);

        assertThat(standing(first)).isEqualTo("withdrawn 3");
        assertThat(standing(second)).isEqualTo("withdrawn 2");
        assertThat(reasonOf(() -> standing(Ids.draw()))).isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(reasonOf(() -> other.standing(new Pins.Name("prover", "g"), first)))
                .isEqualTo(Reason.POLYNOMIAL_CHANGED);
    }

    @Test
    void noKeyIsMadeForAWithdrawnVersionAndItsPredecessorIsCurrentAgain() {
        String first = pin(2);
        String wrong = update(3);
        pass(5);
        assertThat(standing(first)).isEqualTo("replaced 5");

        withdraw(wrong);

        assertThat(refusal(3, "", false)).isEqualTo(Reason.WITHDRAWN);
        assertThat(refusal(3, first, true)).isEqualTo(Reason.WITHDRAWN);
        assertThat(standing(first)).isEqualTo("current 0");
        assertThat(update(2)).isEqualTo(first);
        assertThat(committed(2, first, false).id()).isEqualTo(first);
        update(4);
        pass(1);
        assertThat(standing(first)).isEqualTo("replaced 1");
    }

    @Test
    void aRetiredVersionStaysSoAndItsDataBecomesANewVersion() {
        String first = pin(2);
        String wrong = update(3);
        committed(3, first, true);
        pass(1);
        withdraw(wrong);

        assertThat(standing(first)).isEqualTo("replaced 1");
        assertThat(reasonOf(() -> policy(wrong, true, Optional.empty()))).isEqualTo(Reason.WITHDRAWN);
        assertThat(refusal(2, "", false)).as("and no first use").isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(reasonOf(() -> pin(2))).isEqualTo(Reason.NAME_TAKEN);

        String third = update(2);

        assertThat(standing(first)).isEqualTo("replaced 1 repinned");
        assertThat(refusal(2, wrong, false)).isEqualTo(Reason.WITHDRAWN);
        assertThat(refusal(3, wrong, true)).isEqualTo(Reason.WITHDRAWN);
        assertThat(committed(2, wrong, true).id()).isEqualTo(third).isNotEqualTo(first);
    }

    @Test
    void aWithdrawalCoversEveryPinOfItsDataAlsoThroughARetiredOne() {
        String first = pin(2);
        String second = update(3);
        committed(3, "", false);
        String third = update(2);
        update(4);
        String fifth = update(2);
        assertThat(standing(third)).as("it has the newest's data").isEqualTo("current 0");

        assertThat(withdraw(first)).containsExactly(first, third, fifth);

        assertThat(refusal(2, second, true)).isEqualTo(Reason.WITHDRAWN);
        assertThat(newest().number()).isEqualTo(4);
    }

    @Test
    void onlyAnUpdateBringsWithdrawnDataBackAndUnderANewPin() {
        String first = pin(2);
        withdraw(first);
        assertThat(refusal(5, "", false)).as("no first use").isEqualTo(Reason.POLYNOMIAL_CHANGED);
        assertThat(reasonOf(() -> pin(2))).isEqualTo(Reason.WITHDRAWN);

        String again = update(2);

        assertThat(standing(first)).isEqualTo("withdrawn 0 repinned");
        assertThat(committed(2, first, true).id()).isEqualTo(again);
    }

    @Test
    void aPlainPinOfEarlierDataChangesNothing() {
        String first = pin(2);
        String second = update(3);

        assertThat(pin(2)).isEqualTo(first);

        assertThat(standing(first)).isEqualTo("replaced 0");
        assertThat(standing(second)).isEqualTo("current 0");
    }

    @Test
    void aWithdrawalThatOvertakesACommitmentGivesNoKeyAndRetiresNothing() {
        String first = pin(2);
        PinPolicy toFirst = policy(first, false, Optional.empty());
        String wrong = update(3);
        PinPolicy toWrong = policy(first, true, Optional.empty());

        withdraw(wrong);
        assertThat(reasonOf(() -> match(toWrong, 3))).isEqualTo(Reason.PIN_RACE_LOST);
        assertThat(standing(first)).isEqualTo("current 0");

        withdraw(first);
        assertThat(reasonOf(() -> toFirst.confirm(match(toFirst, 2)))).isEqualTo(Reason.PIN_RACE_LOST);
    }
}
