package io.infocommit.internal.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntropyTest {
    private static final int DRAWS = 50_000;

    private final Entropy entropy = Entropy.of(new SplittableRandom(1));

    /** These reject almost half of their candidates, where reducing them instead would double some chances. */
    @ParameterizedTest
    @ValueSource(strings = {"5", "4294967311", "ed25519"})
    void elementsFillEachFifthOfTheFieldAlike(String name) {
        Field field = Field.parse(name);
        assertEvenFifths(field, Reference.list(entropy.vector(field, DRAWS)));
        assertEvenFifths(
                field,
                Stream.generate(() -> entropy.element(field)).limit(DRAWS).toList());
    }

    private static void assertEvenFifths(Field field, List<Element> drawn) {
        var fifths = drawn.stream()
                .collect(Collectors.groupingBy(
                        x -> x.toBigInteger()
                                .multiply(BigInteger.valueOf(5))
                                .divide(field.modulus())
                                .intValue(),
                        Collectors.counting()));
        assertThat(fifths).containsOnlyKeys(0, 1, 2, 3, 4);
        assertThat(fifths.values()).allSatisfy(count -> assertThat(count).isCloseTo(DRAWS / 5, within(450L)));
    }

    @Test
    void aRejectedCandidateIsNeverReplacedByACopyOfAKeptOne() {
        assertThat(new HashSet<>(Reference.list(entropy.vector(Field.parse("ed25519"), 5000))))
                .hasSize(5000);
    }

    @Test
    void theOnlyNumberBelowOneIsZero() {
        assertThat(entropy.below(BigInteger.ONE)).isZero();
    }

    @Test
    void theSystemDrawsEveryElementAfreshEvenOnAnInterruptedThread() {
        Vector drawn;
        Thread.currentThread().interrupt();
        try {
            drawn = Entropy.system().vector(Field.GOLDILOCKS, 20_001);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(IntStream.range(0, drawn.size())
                        .mapToObj(drawn::get)
                        .filter(x -> !x.equals(Field.GOLDILOCKS.zero()))
                        .distinct()
                        .count())
                .isEqualTo(20_001);
    }
}
