package io.infocommit.scheme;

import static io.infocommit.scheme.Examples.F;
import static io.infocommit.scheme.Examples.X;
import static io.infocommit.scheme.Examples.goldilocks;
import static io.infocommit.scheme.Examples.numbers;
import static io.infocommit.scheme.PrivacyLevel.EXACT;
import static io.infocommit.scheme.PrivacyLevel.NONE;
import static io.infocommit.scheme.PrivacyLevel.PAPER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SchemeTest {
    @ParameterizedTest
    @CsvSource({
        "97, 1, 2",
        "97, 6, 2",
        "babybear, 50, 128",
        "goldilocks, 1000, 128",
        "bls12-381, 65, 128",
        "2^512-569, 9, 256"
    })
    void everyLevelGivesHornersValueThroughTheByteForms(String field, int d, int bits) throws WrongAnswerException {
        var random = new Random(d);
        for (PrivacyLevel level : PrivacyLevel.values()) {
            var builder = Parameters.builder(field, d).privacy(level).soundnessBits(bits);
            Parameters parameters = (level == EXACT ? builder.queries(3) : builder).build();
            BigInteger q = parameters.modulus();
            List<BigInteger> f = Stream.generate(() -> new BigInteger(600, random).mod(q))
                    .limit(d)
                    .toList();
            Commitment commitment = (level == PAPER
                            ? Polynomial.of(parameters, f, Long.MAX_VALUE)
                            : Polynomial.of(parameters, f))
                    .commit();
            Key key = Key.fromSecretBytes(commitment.key().toSecretBytes());

            assertThat(key.parameters()).isEqualTo(parameters).hasSameHashCodeAs(parameters);
            assertThat(parameters.privacy()).isEqualTo(level);
            assertThat(parameters.soundnessBits()).isGreaterThanOrEqualTo(bits);
            for (BigInteger x : numbers(0, 5, -1)) {
                byte[] answer = commitment.prover().eval(x).toBytes();
                assertThat(key.verify(x, Answer.fromBytes(key.parameters(), answer)))
                        .isEqualTo(f.reversed().stream()
                                .reduce(
                                        BigInteger.ZERO,
                                        (sum, a) -> sum.multiply(x).add(a).mod(q)));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void anAnswerPassesOnlyAtItsOwnPoint(PrivacyLevel level) throws WrongAnswerException {
        Commitment commitment = Examples.commitment(level);
        Answer answer = commitment.prover().eval(X);

        assertThat(commitment.key().verify(X, answer)).isEqualTo(102);
        assertThatThrownBy(() -> commitment.key().verify(BigInteger.TWO, answer))
                .isInstanceOf(WrongAnswerException.class);
    }

    @Test
    void anAnswerForOtherParametersIsWrong() {
        var other = Parameters.builder("bn254", F.size()).queries(2).build();
        Answer answer = Polynomial.of(other, F).commit().prover().eval(X);

        assertThatThrownBy(() -> Examples.commitment(EXACT).key().verify(X, answer))
                .isInstanceOf(WrongAnswerException.class)
                .hasMessageContaining("other parameters");
    }

    @ParameterizedTest
    @EnumSource(names = {"EXACT", "PAPER"})
    void eachKeyHasMasksOfItsOwnEvenForTheSameSeeds(PrivacyLevel level) throws WrongAnswerException {
        Polynomial f = Examples.polynomial(level);
        List<BigInteger> seeds = seeds(f.commit().key().parameters());
        Commitment one = f.commitWithSeeds(seeds);
        Answer answer = one.prover().eval(X);

        assertThat(one.key().verify(X, answer)).isEqualTo(102);
        assertThatThrownBy(() -> f.commitWithSeeds(seeds).key().verify(X, answer))
                .isInstanceOf(WrongAnswerException.class);
        assertThat(f.commit().prover().eval(X).toBytes())
                .isNotEqualTo(f.commit().prover().eval(X).toBytes());
    }

    /** At this level a key has no masks, so only its seeds can differ. */
    @Test
    void seedsAreFreshUnlessTheCallerGivesItsOwnRandomness() {
        Polynomial f = Examples.polynomial(NONE);

        assertThat(f.commit().key().toSecretBytes())
                .isNotEqualTo(f.commit().key().toSecretBytes());
        assertThat(Examples.commitment(EXACT).key().toSecretBytes())
                .isEqualTo(Examples.commitment(EXACT).key().toSecretBytes());
    }

    @Test
    void seedsMustBeDistinctAndInS() {
        Parameters parameters = goldilocks(EXACT).queries(2).build();
        Polynomial f = Polynomial.of(parameters, F);
        BigInteger first = parameters.seedRangeFirst();
        var seeds = new ArrayList<>(seeds(parameters));

        isRefused(() -> f.commitWithSeeds(seeds.subList(1, seeds.size())), "seeds, not");
        for (BigInteger outside : List.of(first.subtract(BigInteger.ONE), first.add(parameters.seedRangeSize()))) {
            seeds.set(0, outside);
            isRefused(() -> f.commitWithSeeds(seeds), "must lie in");
        }
        seeds.set(0, seeds.getLast());
        isRefused(() -> f.commitWithSeeds(seeds), "distinct");
    }

    private static List<BigInteger> seeds(Parameters parameters) {
        return IntStream.range(0, 2 * parameters.c())
                .mapToObj(i -> parameters.seedRangeFirst().add(BigInteger.valueOf(i)))
                .toList();
    }

    @Test
    void aNumberOutsideTheFieldIsNeitherReducedNorQuoted() {
        var parameters = Parameters.builder("97", 3).privacy(NONE).build();
        Commitment commitment = Polynomial.of(parameters, numbers(96, -96, 0)).commit();
        Answer answer = commitment.prover().eval(BigInteger.ZERO);

        assertThatThrownBy(() -> Polynomial.of(parameters, numbers(1, 2, 12345)))
                .hasMessageStartingWith("Coefficient 2 is not in the field")
                .hasMessageNotContaining("12345");
        isRefused(() -> commitment.prover().eval(BigInteger.valueOf(-97)), "Reduce it");
        isRefused(() -> commitment.key().verify(BigInteger.valueOf(97), answer), "Reduce it");
    }

    @Test
    void aBadSettingIsRefusedInTheLibrarysOwnWords() {
        isRefused(() -> Parameters.builder("91", 6).build(), "not an odd prime");
        isRefused(() -> Parameters.builder("97", 0).build(), "from 1 to");
        isRefused(() -> Parameters.builder("97", 6).build(), "use the field goldilocks.");
        isRefused(() -> goldilocks(EXACT).queries(0).build(), "queries must be from 1 to");
        isRefused(() -> goldilocks(PAPER).soundness(BigInteger.TWO, 1).build(), "more often than not");
        isRefused(() -> goldilocks(PAPER).queries(5).build(), "Leave out queries.");
        isRefused(() -> goldilocks(NONE).soundness(BigInteger.TEN, 2).build(), "Leave out r.");
        isRefused(
                () -> goldilocks(EXACT)
                        .soundness(BigInteger.TEN, 2)
                        .soundnessBits(9)
                        .build(),
                "not both");
        isRefused(() -> Parameters.builder("bn254", 1 << 30).queries(1 << 20).build(), "fewer queries");
        isRefused(
                () -> Polynomial.of(goldilocks(EXACT).build(), numbers(1, 2, 3, 4, 5, 6, 7)), "6 coefficients, not 7");
        isRefused(() -> Polynomial.of(goldilocks(NONE).build(), F, 5), "Leave out maxLeak");
        isRefused(() -> Polynomial.of(goldilocks(PAPER).build(), F, -1), "0 or more");
    }

    @Test
    void rAndCGiveThePapersBound() {
        Parameters parameters =
                goldilocks(PAPER).soundness(BigInteger.valueOf(1024), 2).build();

        assertThat(parameters.c()).isEqualTo(2);
        assertThat(parameters.soundnessBits()).isBetween(18.99, 19.0);
        assertThat(parameters.queries()).isEmpty();
    }

    private static void isRefused(ThrowingCallable call, String words) {
        assertThatThrownBy(call)
                .isExactlyInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(words);
    }
}
