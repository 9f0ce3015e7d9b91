package io.infocommit.internal.initializer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.protocol.Fingerprint;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The initializer of part 2 of each split. */
class SplitVouchingTest extends PinsSuite {
    private static final Identity ANN = new Identity(Role.AUTHOR, "ann", Optional.of("a".repeat(64)));

    private static Description part(String id, Instant stamp) {
        return DESCRIPTION.with(Optional.of(new Split(id, stamp, List.of("north", "south", "west"), 2)));
    }

    private String pin(Description part, long base, boolean update) {
        return Vouching.asOperator(one)
                .vouch(new AuthorApi.Submission(NAME, part, "", update), () -> coefficients(base))
                .id();
    }

    private void assertRefused(Description part, boolean update, String why) {
        List<Version> before = other.versions(NAME);
        assertThatThrownBy(() -> pin(part, 9, update))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(why);
        assertThat(other.versions(NAME)).isEqualTo(before);
    }

    private Standing.State state(String pinId) {
        return other.standing(NAME, pinId).state();
    }

    @Test
    void aNewSplitNeedsALaterStampEvenThanOneThatIsWithdrawn() {
        String first = pin(part(Ids.draw(), now), 2, false);
        assertRefused(part(Ids.draw(), now), true, "no later");
        assertRefused(part(Ids.draw(), now.minusMillis(1)), true, "no later");

        withdraw(pin(part(Ids.draw(), now.plusMillis(2)), 3, true));
        assertRefused(part(Ids.draw(), now.plusMillis(1)), true, "no later");
        assertThat(state(first)).isEqualTo(Standing.State.CURRENT);
    }

    @Test
    void anIdIsPinnedOnceWhateverItsStampAndEvenOnceItIsRetired() {
        String id = Ids.draw();
        pin(part(id, now), 2, false);
        assertRefused(part(id, now.plusSeconds(1)), true, "no later");

        pin(part(Ids.draw(), now.plusSeconds(1)), 3, true);
        one.retireBefore(newest());
        assertRefused(part(id, now.plusSeconds(2)), true, "no later");
    }

    @Test
    void aStampMayBeADayAheadAndNoMore() {
        Instant limit = now.plus(Duration.ofDays(1));
        assertRefused(part(Ids.draw(), limit.plusMillis(1)), false, "over a day ahead");
        pin(part(Ids.draw(), now), 2, false);
        assertRefused(part(Ids.draw(), limit.plusMillis(1)), true, "over a day ahead");

        assertThat(state(pin(part(Ids.draw(), limit), 3, true))).isEqualTo(Standing.State.CURRENT);
    }

    @Test
    void theStampOfAFirstUseKeepsNoSplitOut() {
        Description provers = part(Ids.draw(), now.plus(Duration.ofDays(1000)));
        Fingerprint.Sum sum = one.start(provers, List.of());
        sum.absorb(coefficients(2));
        String firstUse = one.pinFirstUse(NAME, provers, sum.finish()).id();

        assertThat(state(pin(part(Ids.draw(), now), 3, true))).isEqualTo(Standing.State.CURRENT);
        assertThat(state(firstUse)).isEqualTo(Standing.State.REPLACED);
    }

    @Test
    void anUpdateIsTheFirstPinWhereAllBeforeItWereMissedAndItsRetryChangesNothing() {
        Description later = part(Ids.draw(), now);
        String id = pin(later, 3, true);

        assertThat(pin(later, 3, true)).isEqualTo(id);
        assertThat(other.versions(NAME)).extracting(Version::id).containsExactly(id);
        assertRefused(part(Ids.draw(), now.minusSeconds(1)), true, "no later");
    }

    @Test
    void aSplitIsWithdrawnByItsIdOrByTheThreeIdsWithThisOneInItsPlace() {
        String splitId = Ids.draw();
        String first = pin(part(splitId, now), 2, false);
        String second = pin(part(Ids.draw(), now.plusSeconds(1)), 3, true);

        assertThat(withdraw(splitId)).containsExactly(first);
        assertThat(state(first)).isEqualTo(Standing.State.WITHDRAWN);
        assertThat(reasonOf(() -> withdraw(Ids.join(Stream.of(second, Ids.draw(), second)))))
                .isEqualTo(Reason.UNKNOWN_POLYNOMIAL);
        assertThat(state(second)).isEqualTo(Standing.State.CURRENT);

        assertThat(withdraw(Ids.join(Stream.of(Ids.draw(), second, Ids.draw()))))
                .containsExactly(second);
        assertThat(state(second)).isEqualTo(Standing.State.WITHDRAWN);
    }

    @Test
    void anAuthorWithdrawsASplitOnlyIfItIsAllowedByItsKey() {
        String id = pin(part(Ids.draw(), now), 2, false);
        var ann = new Vouching(one, Optional.of(ANN));
        one.authors().allow(NAME, new Identity(Role.AUTHOR, ANN.name()));

        assertThatThrownBy(() -> ann.withdraw(NAME, id))
                .isInstanceOfSatisfying(
                        Failure.class, e -> assertThat(e.reason()).isEqualTo(Reason.NOT_PERMITTED))
                .hasMessageContaining("allowed only by name");
        assertThat(state(id)).isEqualTo(Standing.State.CURRENT);

        one.authors().allow(NAME, ANN);
        assertThat(ann.withdraw(NAME, id)).containsExactly(id);
    }
}
