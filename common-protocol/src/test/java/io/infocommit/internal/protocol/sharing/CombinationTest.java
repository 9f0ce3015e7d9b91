package io.infocommit.internal.protocol.sharing;

import static io.infocommit.internal.protocol.encoding.DealingEncoding.FIELD;
import static io.infocommit.internal.protocol.sharing.Dealer.combine;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import io.infocommit.internal.protocol.sharing.Combination.FalseSharesException;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CombinationTest {
    private static final byte[] SECRET = {0, 0, 7, -1, 0};

    private final Random random = new Random(1);
    private final Dealer dealer = Dealer.of(SECRET, 3, 6, random);

    private static Share plus(Share share, Vector error) {
        return new Share(share.header(), share.number(), share.values().map(values -> values.plusAt(0, error)));
    }

    private static Share changed(Share share) {
        return plus(share, Vector.units(FIELD, 1, 0));
    }

    @Test
    void everyLengthComesBackExactly() throws FalseSharesException {
        for (int length = 1; length <= PackedSecret.MOST_BYTES; length++) {
            byte[] secret = new byte[length];
            if (length % 3 > 0) {
                random.nextBytes(secret);
                secret[0] = 0;
            }
            Vector packed = PackedSecret.pack(secret, Entropy.of(random));
            assertThat(packed.size()).isBetween(DealingEncoding.LEAST_ELEMENTS, DealingEncoding.MOST_ELEMENTS);
            assertThat(PackedSecret.unpack(packed).orElseThrow()).isEqualTo(secret);
            if (length % 7 == 2) {
                assertThat(combine(Dealer.of(secret, 2, 2, random).shares(2)).secret())
                        .isEqualTo(secret);
            }
        }
        for (int length : List.of(0, 1025)) {
            assertThatThrownBy(() -> PackedSecret.pack(new byte[length], Entropy.of(random)))
                    .isInstanceOf(BadInputException.class);
        }
    }

    @Test
    void everyThresholdIsEnoughAndOneFewerIsNot() throws FalseSharesException {
        for (int t = 2; t <= DealingEncoding.MOST_HOLDERS; t++) {
            List<Share> all = Dealer.of(SECRET, t, 64, random).shares(64);
            Collections.shuffle(all, random);
            List<Share> fewer = all.subList(0, t - 1);

            assertThat(combine(all.subList(0, t)).secret()).isEqualTo(SECRET);
            assertThatThrownBy(() -> combine(fewer))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("needs " + t);
        }
    }

    @Test
    void everySubsetOfEnoughSharesGivesTheSecret() throws FalseSharesException {
        List<Share> all = dealer.shares(6);
        for (int mask = 1; mask < 64; mask++) {
            List<Share> some = BitSet.valueOf(new long[] {mask}).stream()
                    .mapToObj(all::get)
                    .toList();
            if (some.size() < 3) {
                assertThatThrownBy(() -> combine(some)).hasMessageContaining("Add " + (3 - some.size()) + " more");
            } else {
                assertThat(combine(some).secret()).isEqualTo(SECRET);
                assertThat(combine(some).falseShare()).isEmpty();
            }
        }
    }

    @Test
    void anHonestMistakeIsBadInputThatNamesTheShares() {
        Share other = Dealer.of(SECRET, 3, 6, random).share(3);

        assertThatThrownBy(() -> combine(List.of(dealer.share(1), dealer.share(2), dealer.share(1))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("s2 is the same share as s0");
        assertThatThrownBy(() -> combine(List.of(dealer.share(1), other, dealer.share(2))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("different dealings: s0, s2 against s1");
        assertThatThrownBy(() -> combine(Collections.nCopies(66, other))).hasMessageContaining("not 66");
    }

    static Stream<UnaryOperator<Share>> falsehoods() {
        return Stream.of(
                CombinationTest::changed,
                share -> new Share(share.header(), share.number() % 3 + 1, share.values()),
                share -> new Share(share.header(), 64, share.values()),
                share -> new Share(share.header(), 255, share.values()),
                share -> new Share(new Share.Header(share.header().dealing(), 2, 6), share.number(), share.values()),
                share -> new Share(new Share.Header(share.header().dealing(), 9, 6), share.number(), share.values()),
                share ->
                        new Share(share.header(), share.number(), share.values().map(values -> values.slice(0, 5))),
                // Its writer has packed a secret of its own, and calls that the share at 0.
                share -> new Share(
                        share.header(), 0, Optional.of(PackedSecret.pack(new byte[5], Entropy.of(new Random(2))))));
    }

    @ParameterizedTest
    @MethodSource("falsehoods")
    void oneFalseShareGivesNothingAmongJustEnoughAndIsNamedAmongMore(UnaryOperator<Share> falsify)
            throws FalseSharesException {
        for (int count = 3; count <= 6; count++) {
            for (int wrong = 0; wrong < count; wrong++) {
                List<Share> shares = dealer.shares(count);
                shares.set(wrong, falsify.apply(shares.get(wrong)));
                if (count == 3) {
                    assertThatThrownBy(() -> combine(shares))
                            .isInstanceOf(FalseSharesException.class)
                            .hasMessageContaining("changed on purpose");
                } else {
                    assertThat(combine(shares).secret()).isEqualTo(SECRET);
                    assertThat(combine(shares).falseShare()).hasValue(wrong);
                }
            }
        }
    }

    @Test
    void theMajoritysDealingCounts() throws FalseSharesException {
        List<Share> shares = dealer.shares(3);
        shares.addFirst(Dealer.of(new byte[99], 2, 2, random).share(1));

        assertThat(combine(shares).secret()).isEqualTo(SECRET);
        assertThat(combine(shares).falseShare()).hasValue(0);
    }

    @Test
    void aShareThatClaimsAThresholdOfOneIsNoSecret() {
        Share own = dealer.share(1);
        var alone = new Share(
                new Share.Header(own.header().dealing(), 1, 6),
                1,
                Optional.of(PackedSecret.pack(new byte[5], Entropy.of(random))));

        assertThatThrownBy(() -> combine(List.of(alone))).isInstanceOf(FalseSharesException.class);
        assertThatThrownBy(() -> combine(List.of(alone, dealer.share(2)))).isInstanceOf(FalseSharesException.class);
    }

    @Test
    void twoFalseSharesGiveNothing() {
        List<Share> shares = dealer.shares(6);
        shares.set(0, changed(shares.get(0)));
        shares.set(4, changed(shares.get(4)));

        assertThatThrownBy(() -> combine(shares))
                .isInstanceOf(FalseSharesException.class)
                .hasMessageContaining("changed on purpose");
    }

    /** Among holders 1, 2 and 3, the weight of the last at 0 is 1. */
    @Test
    void aHolderWhoKnowsThePackedSecretCanPassAnotherButNotBesideEnoughTrueShares() throws FalseSharesException {
        Vector packed = PackedSecret.pack(SECRET, Entropy.of(random));
        List<Share> shares = Dealer.ofPacked(packed, 3, 4, random).shares(4);
        shares.set(
                2,
                plus(
                        shares.get(2),
                        PackedSecret.pack(new byte[5], Entropy.of(random)).minus(packed)));

        assertThat(combine(shares.subList(0, 3)).secret()).isEqualTo(new byte[5]);
        assertThatThrownBy(() -> combine(shares)).isInstanceOf(FalseSharesException.class);
    }

    /** The length, the secret, the hash, the padding, and an element's eighth byte. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 30, 46, 7})
    void whateverIsWrongWithThePackedSecretGivesOneMessageAndMoreThanEnoughBlameTheDealer(int at) {
        byte[] packed = PackedSecret.pack(SECRET, Entropy.of(random)).encode();
        packed[at] ^= 1;
        List<Share> shares = Dealer.ofPacked(Vector.decode(FIELD, MemorySegment.ofArray(packed)), 3, 5, random)
                .shares(5);

        assertThatThrownBy(() -> combine(shares.subList(0, 3)))
                .hasMessageContaining("of s0, s1, s2 was changed on purpose, unless the dealer cheated");
        assertThatThrownBy(() -> combine(shares.subList(0, 4)))
                .isInstanceOf(FalseSharesException.class)
                .hasMessageContaining("The dealer is at fault");
        shares.set(1, changed(shares.get(1)));
        assertThatThrownBy(() -> combine(shares)).hasMessageContaining("changed on purpose");
    }
}
