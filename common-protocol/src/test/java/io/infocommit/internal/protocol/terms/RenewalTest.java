package io.infocommit.internal.protocol.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.quicktheories.QuickTheory.qt;
import static org.quicktheories.generators.SourceDSL.integers;
import static org.quicktheories.generators.SourceDSL.longs;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Parties;
import io.infocommit.internal.protocol.Privacy;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RenewalTest {
    private static final Field SMALL = Field.parse("101");

    private static Terms usual(String field, long d, Privacy privacy) {
        return TermsRequest.DEFAULT.choose(Parties.description(Field.parse(field), d), privacy);
    }

    private static List<Element> firstPoints(Terms terms, int count) {
        return LongStream.range(0, count)
                .mapToObj(terms.description().field()::element)
                .toList();
    }

    private static Terms small(int first, int size) {
        var range = new ProhibitedSet(BigInteger.valueOf(first), BigInteger.valueOf(size));
        return new Terms(Parties.description(SMALL, 9), Privacy.PAPER, 2, range, 0);
    }

    private static Terms renewed(Terms old, List<Element> waiting) {
        return Renewal.terms(Stock.onePad(old), waiting);
    }

    private static long cleared(Terms terms, List<Element> points) {
        return points.stream().takeWhile(x -> !terms.prohibits(x)).count();
    }

    @ParameterizedTest
    @EnumSource
    void nothingChangesForAFewPointsOutsideS(Privacy privacy) {
        Terms old = usual("goldilocks", 4096, privacy);
        assertThat(renewed(old, firstPoints(old, 3))).isEqualTo(old);
        assertThat(renewed(old, List.of())).isEqualTo(old);
    }

    @ParameterizedTest
    @CsvSource({
        "goldilocks, 6, 100, 100",
        "goldilocks, 6, 2000, 256",
        "goldilocks, 268435456, 2000, 1024",
        "1000003, 6, 2000, 256",
        "1019, 6, 200, 17"
    })
    void theBudgetGrowsWithThePointsAsFarAsTheFieldAllowsAndSoundnessHolds(
            String field, long d, int waiting, int budget) {
        Terms old = new TermsRequest(
                        OptionalInt.of(16),
                        OptionalInt.empty(),
                        Optional.empty(),
                        OptionalInt.empty(),
                        Optional.empty())
                .choose(Parties.description(Field.parse(field), d), Privacy.EXACT);
        Terms renewed = renewed(old, firstPoints(old, waiting));
        assertThat(renewed.budget()).isEqualTo(budget);
        assertThat(renewed.c()).isEqualTo(old.c());
        assertThat(renewed.soundnessBits())
                .isCloseTo(old.soundnessBits(), within(0.01))
                .isGreaterThanOrEqualTo(old.soundnessBits());
        assertThat(renewed.seedRange().first()).isEqualTo(old.seedRange().first());
        assertThat(renewed(renewed, firstPoints(old, 1))).isEqualTo(renewed);
    }

    @Test
    void aRepeatedPointTakesNoMoreBudget() {
        Terms old = usual("goldilocks", 6, Privacy.EXACT);
        assertThat(renewed(old, Collections.nCopies(100, Field.GOLDILOCKS.one())))
                .isEqualTo(old);
    }

    @Test
    void aSetThatGrowsAtTheFieldsEndDoesNotWrap() {
        Terms middle = usual("1000003", 6, Privacy.EXACT);
        BigInteger size = middle.seedRange().size();
        var atTheEnd = new ProhibitedSet(BigInteger.valueOf(1_000_003).subtract(size), size);
        var old = new Terms(middle.description(), Privacy.EXACT, middle.c(), atTheEnd, middle.budget());
        assertThat(renewed(old, firstPoints(old, 200)).seedRange().end()).isEqualTo(1_000_003);
    }

    @Test
    void sClearsAsManyPointsAsAnyPlaceCouldAndMovesOnlyForThat() {
        qt().withFixedSeed(1)
                .withExamples(400)
                .forAll(integers().between(0, 51), integers().between(4, 50), longs().all())
                .checkAssert((first, size, seed) -> {
                    List<Element> points = new Random(seed)
                            .longs(12, 0, 101)
                            .mapToObj(SMALL::element)
                            .toList();
                    long best = IntStream.rangeClosed(0, 101 - size)
                            .mapToLong(at -> cleared(small(at, size), points))
                            .max()
                            .orElseThrow();
                    Terms old = small(first, size);
                    Terms renewed = renewed(old, points);
                    assertThat(cleared(renewed, points)).isPositive().isEqualTo(best);
                    assertThat(renewed.seedRange().size()).isEqualTo(size.intValue());
                    assertThat(renewed.equals(old)).isEqualTo(cleared(old, points) == best);
                });
    }

    @Test
    void aSetTooLargeToMoveIsRefused() {
        assertThatThrownBy(() -> renewed(small(0, 51), List.of(SMALL.element(50))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("too large to move");
    }
}
