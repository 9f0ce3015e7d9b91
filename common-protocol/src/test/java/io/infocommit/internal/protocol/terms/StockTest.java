package io.infocommit.internal.protocol.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Ntt;
import io.infocommit.internal.protocol.Parties;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.encoding.TableEncoding;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StockTest {
    private static final Description LARGE = Parties.description(Field.GOLDILOCKS, 1 << 24);

    private static Stock stock(Description description, int points) {
        return new TermsRequest(
                        OptionalInt.of(points),
                        OptionalInt.empty(),
                        Optional.empty(),
                        OptionalInt.empty(),
                        Optional.empty())
                .stock(description, Privacy.EXACT);
    }

    private static Description table(String field, int entries) {
        var encoding = new TableEncoding(entries, OptionalInt.empty());
        return new Description(Field.parse(field), encoding.coefficients(), encoding);
    }

    /** Row by row, apart from the scan that placed S. */
    private static long rowsInS(Terms terms) {
        Description table = terms.description();
        Element root = Ntt.root(table.field(), table.d());
        return Stream.iterate(table.field().one(), root::times)
                .limit(((Encoding.Scattered) table.encoding()).pointCount())
                .filter(terms::prohibits)
                .count();
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1, 1, 4",
        "96, 32, 3, 4",
        "256, 86, 3, 4",
        "257, 86, 3, 4",
        "5000, 256, 20, 5",
        "1048576, 256, 4096, 6"
    })
    void aLargeStockIsSeveralPadsAndASmallerS(int points, int budget, int pads, int c) {
        Stock stock = stock(LARGE, points);

        assertThat(List.of(
                        stock.points(),
                        stock.terms().budget(),
                        stock.pads(),
                        stock.terms().c()))
                .containsExactly(points, budget, pads, c);
        assertThat(stock.terms().soundnessBits()).isGreaterThanOrEqualTo(128);
        assertThat(stock.terms().seedRange().size().multiply(BigInteger.valueOf(1024L * points)))
                .isLessThanOrEqualTo(LARGE.field().modulus());
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1000, 16",
        "1024, 1000, 32",
        "524288, 1000, 35",
        "1048576, 256, 32",
        "16777216, 256, 86",
        "268435456, 256, 256"
    })
    void aDefaultKeyAnswersAThousandPointsWhereTheyFitInPadsThatFollowFromD(long d, int points, int budget) {
        Stock stock = TermsRequest.DEFAULT.stock(Parties.description(Field.GOLDILOCKS, d), Privacy.EXACT);

        assertThat(List.of(stock.points(), stock.terms().budget())).containsExactly(points, budget);
        assertThat(stock.keyBytes() <= 1 << 20 || stock.pads() == 1).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"65537, 512", "65537, 1024", "786433, 8192", "12289, 256", "7681, 64", "7681, 32"})
    void aLargerDefaultStockProhibitsNoRowAndMakesNoLargeKey(String field, int entries) {
        Stock stock = TermsRequest.DEFAULT.stock(table(field, entries), Privacy.EXACT);

        assertThat(rowsInS(stock.terms())).isZero();
        assertThat(stock.keyBytes()).isLessThanOrEqualTo(1 << 20);
    }

    @Test
    void aFieldTooSmallForThatStillGivesAStock() {
        assertThat(stock(Parties.description(Field.parse("babybear"), 100), 100_000)
                        .terms()
                        .soundnessBits())
                .isGreaterThanOrEqualTo(128);
    }

    @Test
    void onlyPositionsBelowTheStockHaveAPad() {
        Stock stock = stock(LARGE, 600);
        assertThat(LongStream.of(0, 199, 200, 599).mapToInt(stock::padOf)).containsExactly(0, 0, 1, 2);
        assertThat(LongStream.of(-1, 600, 767, Long.MIN_VALUE, 1L << 32)).noneMatch(stock::has);
    }

    @Test
    void aStockOfVeryManyPadsOrAtAnotherLevelCannotExist() {
        assertThatThrownBy(() -> new Stock(stock(LARGE, 1).terms(), 65_537)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> new Stock(TermsRequest.DEFAULT.choose(LARGE, Privacy.PAPER), 1))
                .hasMessageContaining("Only the exact");
    }

    @ParameterizedTest
    @CsvSource({
        "goldilocks, 1, 3",
        "goldilocks, 100, 3",
        "goldilocks, 1048576, 4",
        "bls12-381, 5000, 1",
        "babybear, 1000, 9"
    })
    void noRowOfATableLiesInS(String field, int entries, int c) {
        Terms terms = TermsRequest.DEFAULT.choose(table(field, entries), Privacy.EXACT);

        assertThat(rowsInS(terms)).isZero();
        assertThat(terms.prohibitedEntries()).isZero();
        assertThat(terms.c()).isEqualTo(c);
        assertThat(terms.soundnessBits()).isGreaterThanOrEqualTo(128);
    }

    @Test
    void whereTheRequestLeavesNoGapTheRowsInSAreCounted() {
        Terms terms = new TermsRequest(
                        OptionalInt.empty(), OptionalInt.empty(), Optional.empty(), OptionalInt.of(3), Optional.empty())
                .choose(table("goldilocks", 1 << 17), Privacy.EXACT);
        assertThat(terms.prohibitedEntries()).isPositive().isEqualTo(rowsInS(terms));
    }

    @Test
    void aTablesFullRenewalGrowsByPadsSoThatSStaysClear() {
        Stock old = stock(table("goldilocks", 100), 16);
        List<Element> rows = LongStream.range(0, 100)
                .mapToObj(Field.GOLDILOCKS::element)
                .map(old.terms().description()::point)
                .toList();
        assertThat(Renewal.committed(old, rows.stream().map(Question::of).toList()))
                .isEqualTo(new Stock(old.terms(), 100));
    }

    @ParameterizedTest
    @CsvSource({"16, 1, 16", "16, 100, 100", "16, 9999, 256", "2, 9999, 32", "5000, 9999, 5000"})
    void aRefreshKeepsTheTermsAndGrowsWithThePointsWaiting(int points, int waiting, int next) {
        Stock old = stock(LARGE, points);
        assertThat(Renewal.refreshed(old, waiting)).isEqualTo(new Stock(old.terms(), next));
    }

    @ParameterizedTest
    @CsvSource({"256, 10, true", "16, 800, true", "5000, 6000, true", "2, 32, true", "2, 33, false", "256, 5000, false"
    })
    void anotherSizeKeepsTheTermsUnlessPadsWouldBeTinyOrSInTheWay(int points, int wanted, boolean sameTerms) {
        Stock old = stock(LARGE, points);
        Stock resized = Renewal.resized(old, wanted);

        assertThat(resized.points()).isEqualTo(wanted);
        assertThat(resized.terms().equals(old.terms())).isEqualTo(sameTerms);
        assertThat(resized.terms().soundnessBits())
                .isGreaterThanOrEqualTo(old.terms().soundnessBits());
        assertThat(resized.terms().seedRange().first())
                .isEqualTo(old.terms().seedRange().first());
    }

    @Test
    void aSmallerPadLosesNoSoundness() {
        Stock wanted = stock(LARGE, 5000);
        assertThat(wanted.atMost(7).terms().soundnessBits())
                .isGreaterThanOrEqualTo(wanted.terms().soundnessBits());
    }

    @ParameterizedTest
    @CsvSource({"3, 1000", "10000, 444", "1000000, 60", "100000000, 16"})
    void aDefaultKeyAnswersTheLookUpsThatFitEightyMegabytesOfMasks(long rows, int lookUps) {
        var table = new KeyedTableEncoding(List.of("k"), List.of(0), rows, 15, 0, Layout.CELLS);

        Stock stock = TermsRequest.DEFAULT.stock(
                new Description(Field.GOLDILOCKS, table.carrier().coefficients(), table), Privacy.EXACT);

        assertThat(stock.queries()).isEqualTo(lookUps);
        assertThat(stock.maskBytes() <= 80_000_000).isEqualTo(lookUps > 16);
    }
}
