package io.infocommit.internal.initializer;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.Vouch;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AuthorsTest extends PinsSuite {
    private static final Identity ANN = Identity.parse(Role.AUTHOR, "ann@" + "a".repeat(64));
    private static final Identity OTHER_ANN = Identity.parse(Role.AUTHOR, "ann@" + "c".repeat(64));
    private static final Identity ANY_ANN = new Identity(Role.AUTHOR, "ann");
    private static final Identity BOB = Identity.parse(Role.AUTHOR, "bob@" + "b".repeat(64));

    private Vouching as(Identity author) {
        return new Vouching(one, Optional.of(author));
    }

    private Pin insisting(Identity author, long base, String pinId) {
        PinPolicy policy = policy(pinId, true, Optional.of(author));
        return policy.confirm(match(policy, base));
    }

    @Test
    void anAuthorTouchesNoOtherName() {
        String id = pin(2);
        var own = new Pins.Name("prover", "g");
        other.authors().allow(own, ANN);
        other.authors().allow(new Pins.Name("other", "f"), ANN);

        assertThat(Stream.<Runnable>of(
                        () -> vouch(as(ANN), 3, true), () -> as(ANN).withdraw(NAME, id), () -> as(ANN).history(NAME)))
                .allMatch(reach -> reasonOf(reach) == Reason.NOT_PERMITTED);
        assertThat(reasonOf(() -> as(ANN).withdraw(own, id))).isEqualTo(Reason.UNKNOWN_POLYNOMIAL);
        assertThat(one.standing(NAME, id)).isEqualTo(Standing.CURRENT);
    }

    @Test
    void anAllowedKeyIsTheOnlyOneUntilAnotherIsNamed() {
        other.authors().allow(NAME, ANN);

        assertThat(other.authors().allow(NAME, ANY_ANN)).isEqualTo(ANN);
        assertThat(reasonOf(() -> vouch(as(OTHER_ANN), 2, false))).isEqualTo(Reason.NOT_PERMITTED);
        assertThat(one.authors().namesOf(OTHER_ANN)).isEmpty();
        assertThat(reasonOf(() -> other.authors().deny(NAME, OTHER_ANN))).isEqualTo(Reason.UNKNOWN_POLYNOMIAL);

        other.authors().allow(NAME, OTHER_ANN);
        assertThat(vouch(as(OTHER_ANN), 2, false).vouches())
                .containsExactly(new Vouch(Optional.of(OTHER_ANN), Optional.of(now)));
        assertThat(reasonOf(() -> vouch(as(ANN), 2, false))).isEqualTo(Reason.NOT_PERMITTED);
    }

    @Test
    void anAuthorWhoIsDeniedWhileItStreamsPinsNothing() {
        other.authors().allow(NAME, ANN);

        assertThat(reasonOf(() -> as(ANN).vouch(new AuthorApi.Submission(NAME, DESCRIPTION, "", false), () -> {
                    other.authors().deny(NAME, ANY_ANN);
                    return coefficients(2);
                })))
                .isEqualTo(Reason.NOT_PERMITTED);
        assertThat(one.list()).isEmpty();
    }

    @Test
    void aNameWithAnAuthorTakesNoPinOnFirstUseUntilItIsUnpinned() {
        PinPolicy begun = policy("", false, Optional.empty());
        one.authors().allow(NAME, ANN);

        assertThat(reasonOf(() -> match(begun, 2))).isEqualTo(Reason.PIN_RACE_LOST);
        assertThat(refusal(2, "", false)).isEqualTo(Reason.NOT_PINNED);

        assertThat(one.unpin(NAME)).containsExactly(ANN);
        assertThat(committed(2, "", false).pin().vouched()).isFalse();
    }

    @Test
    void aVerifierThatInsistsOnAnAuthorGetsOnlyThatAuthorsVersions() {
        assertThat(reasonOf(() -> insisting(ANY_ANN, 2, "")))
                .as("and no first use")
                .isEqualTo(Reason.WRONG_AUTHOR);
        other.authors().allow(NAME, ANN);
        other.authors().allow(NAME, BOB);
        String first = vouch(as(ANN), 2, false).id();
        String second = vouch(as(BOB), 3, true).id();

        assertThat(reasonOf(() -> insisting(OTHER_ANN, 2, ""))).isEqualTo(Reason.WRONG_AUTHOR);
        assertThat(reasonOf(() -> insisting(ANY_ANN, 3, first))).isEqualTo(Reason.WRONG_AUTHOR);
        assertThat(insisting(ANY_ANN, 2, first).id()).isEqualTo(first);

        now = now.plusSeconds(1);
        assertThat(vouch(as(ANN), 3, true).id()).isEqualTo(second);
        assertThat(insisting(ANY_ANN, 3, first).isBy(ANN)).isTrue();
        assertThat(insisting(BOB, 3, first).isBy(BOB)).isTrue();
    }
}
