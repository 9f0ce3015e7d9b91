package io.infocommit.internal.protocol.encoding;

import static io.infocommit.internal.field.Field.GOLDILOCKS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.OptionalInt;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DescriptionTest {
    private static final Field SMALL = Field.parse("97");
    private static final Description PLAIN = new Description(SMALL, 6, new CoefficientsEncoding());
    private static final Description TABLE = new Description(SMALL, 8, new TableEncoding(5, OptionalInt.of(1)));
    private static final Description MODEL = new Description(GOLDILOCKS, 3, model(4, 2, -150, 250));

    @Test
    void aKeyedTableThatNoFileCouldGiveIsRefused() {
        List<String> columns = List.of("k", "v");
        assertRefused(
                () -> new KeyedTableEncoding(columns, List.of(2), 1, 1, 0, Layout.POINTS),
                "none of the table's columns");
        assertRefused(() -> new KeyedTableEncoding(columns, List.of(0), 0, 1, 0, Layout.POINTS), "rows, not 0");
        assertRefused(
                () -> new KeyedTableEncoding(columns, List.of(0), 1, 0, 0, Layout.POINTS), "at least one element");
        assertRefused(
                () -> new KeyedTableEncoding(List.of("k", "k"), List.of(0), 1, 1, 0, Layout.POINTS), "Two columns");
        assertRefused(
                () -> new KeyedTableEncoding(List.of("k".repeat(20_000)), List.of(0), 1, 1, 0, Layout.POINTS),
                "whose names take");
        assertRefused(
                () -> new Description(
                        GOLDILOCKS, 256, new KeyedTableEncoding(columns, List.of(0), 1, 148, 0, Layout.POINTS)),
                "at most 1024 bytes");
    }

    @Test
    void aNegativePointIsQMinusItsSize() {
        assertThat(PLAIN.question(new BigDecimal("-3"))).isEqualTo(SMALL.element(94));
        assertThat(PLAIN.question(new BigDecimal("96.0"))).isEqualTo(SMALL.element(96));
        assertThat(PLAIN.question(new BigDecimal("0e999999999"))).isEqualTo(SMALL.zero());
        assertThat(PLAIN.answer(SMALL.element(94))).isEqualTo(new BigDecimal(94));
    }

    @ParameterizedTest
    @ValueSource(strings = {"97", "-97", "2.505", "1e999999999", "1e-999999999", "100e2147483647"})
    void everyEncodingRefusesAPointThatItCannotTakeExactly(String asked) {
        for (var description : List.of(PLAIN, TABLE, MODEL)) {
            assertRefused(() -> description.question(new BigDecimal(asked)), new BigDecimal(asked).toString());
        }
    }

    @Test
    void aTablesIndexIsAPowerOfTheRootFromTheLeastNonResidue() {
        // 5 is the least non-residue modulo 97, and 5^(96/8) = 64.
        assertThat(TABLE.point(TABLE.question(BigDecimal.ONE))).isEqualTo(SMALL.element(64));
        assertThat(TABLE.point(TABLE.question(new BigDecimal(4)))).isEqualTo(SMALL.element(96));
        assertThat(TABLE.answer(SMALL.element(49))).isEqualTo(new BigDecimal("-4.8"));
        assertThat(TABLE.answer(SMALL.element(48))).isEqualTo(new BigDecimal("4.8"));
    }

    @Test
    void bothSidesRefuseAnIndexPastTheEntries() {
        assertRefused(() -> TABLE.question(new BigDecimal(5)), "from 0 to 4");
        assertRefused(() -> TABLE.question(new BigDecimal(-1)), "from 0 to 4");
        assertRefused(() -> TABLE.point(SMALL.element(5)), "from 0 to 4");
    }

    @Test
    void aModelScalesItsQuestionAndItsAnswer() {
        var question = MODEL.question(new BigDecimal("-1.500"));
        assertThat(MODEL.point(question)).isEqualTo(GOLDILOCKS.zero().minus(GOLDILOCKS.element(150)));
        assertThat(MODEL.answer(question).toPlainString()).isEqualTo("-0.00000150");
    }

    @Test
    void bothSidesRefuseAPointOutsideTheModelsRange() {
        assertRefused(() -> MODEL.question(new BigDecimal("2.51")), "from -1.50 to 2.50");
        assertRefused(() -> MODEL.question(new BigDecimal("0.001")), "2 decimals");
        assertRefused(() -> MODEL.point(GOLDILOCKS.element(251)), "from -1.50 to 2.50");
        assertRefused(() -> MODEL.point(GOLDILOCKS.zero().minus(GOLDILOCKS.element(151))), "-1.51");
    }

    @Test
    void numbersThatDisagreeMakeNoDescription() {
        assertRefused(() -> new Description(SMALL, 0, new CoefficientsEncoding()), "from 1 to 2^32");
        assertRefused(() -> new Description(SMALL, (1L << 32) + 1, new CoefficientsEncoding()), "from 1 to 2^32");
        assertRefused(() -> new Description(GOLDILOCKS, 1, new ArchiveEncoding(8)), "There are 2 coefficients");
        assertRefused(() -> new ArchiveEncoding(-1), "-1 bytes");
        assertRefused(() -> new TableEncoding(0, OptionalInt.empty()), "from 1 to 2^32");
        assertRefused(() -> new TableEncoding(1, OptionalInt.of(-1)), "KEEP_WITHIN($DECIMALS");
        assertRefused(() -> new Description(SMALL, 16, new TableEncoding(8, OptionalInt.empty())), "There are 8");
        assertRefused(
                () -> new Description(SMALL, 64, new TableEncoding(33, OptionalInt.empty())), "USE($FIELD goldilocks)");
        assertRefused(() -> new Description(GOLDILOCKS, 4096, new BlobEncoding()), "bls12-381");
        assertRefused(() -> new Description(Field.BLS12_381, 4095, new BlobEncoding()), "There are 4096");
        assertRefused(() -> model(0, 151, 0, 1), "KEEP_WITHIN($INPUT_DECIMALS");
        assertRefused(() -> model(0, 0, 1, 0), "empty");
        assertRefused(() -> new Description(SMALL, 2, model(0, 0, -49, 0)), "wraps");
        assertRefused(() -> new Description(SMALL, 1L << 32, model(0, 1, 0, 1)), "limit is 1000");
    }

    @Test
    void onlyTablesAndModelsRestrictPoints() {
        assertThat(List.of(PLAIN, TABLE, MODEL, Archives.describe(GOLDILOCKS, 1)))
                .filteredOn(Description::restrictsPoints)
                .containsExactly(TABLE, MODEL);
    }

    private static ModelEncoding model(int decimals, int inputDecimals, long low, long high) {
        return new ModelEncoding(decimals, inputDecimals, BigInteger.valueOf(low), BigInteger.valueOf(high));
    }

    private static void assertRefused(ThrowingCallable action, String words) {
        assertThatThrownBy(action)
                .isInstanceOf(BadInputException.class)
                .asString()
                .contains(words);
    }
}
