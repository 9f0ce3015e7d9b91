package io.infocommit.internal.protocol.encoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowKeysTest {
    private static final List<String> TWO = List.of("iso", "year");

    private static byte[] key(Layout layout, String typed) {
        return new KeyedTableEncoding(TWO, List.of(0), 1, 1, 0, layout).typedKey(typed);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Zu\u0308rich", " Zürich\t", "\u00a0Zürich\u202f", "\ufeffZürich\u200b", "\u3000Zürich\u200e\r"})
    void keysThatLookAlikeAreOneKeyOnlyInTheNewLayout(String typed) {
        assertThat(key(Layout.CELLS, typed)).isEqualTo("Zürich".getBytes(StandardCharsets.UTF_8));
        assertThat(key(Layout.POINTS, typed)).isEqualTo(typed.getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"zürich", "Zü rich", "Zü\u2003rich", "Zürich,", "\"Zürich\"", "Ｚürich"})
    void caseInnerSpacesCommasAndQuotesCount(String typed) {
        assertThat(key(Layout.CELLS, typed)).isEqualTo(typed.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void aKeyOfSeveralColumnsIsOneCsvRecord() {
        assertThat(RowKeys.cells("USA,2000", TWO)).containsExactly("USA", "2000");
        assertThat(RowKeys.cells(" \"Korea, \"\"Rep.\"\"\" , 2000", TWO)).containsExactly("Korea, \"Rep.\"", "2000");
        assertThat(RowKeys.cells("5\" disk,", TWO)).containsExactly("5\" disk", "");
        assertThat(KeyedTableEncoding.keyOf(List.of("a", "bc"), Layout.CELLS))
                .isNotEqualTo(KeyedTableEncoding.keyOf(List.of("ab", "c"), Layout.CELLS));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"USA", "USA;2000", "USA,2000,", "Korea, Rep.,2000", "\"USA,2000", "USA,\"2000\"x", "a,b,\"", ""})
    void aKeyWithTooFewOrTooManyValuesIsRefusedAndNeverAbsent(String typed) {
        assertThatThrownBy(() -> RowKeys.cells(typed, TWO))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("is not 2 values with commas between, for 'iso,year'");
    }

    @Test
    void anyTextIsReadOrRefusedAndAnyCellsComeBackFromTheirRecord() {
        var random = new Random(1);
        Supplier<String> text = () -> random.ints(random.nextInt(6), 0, 9)
                .mapToObj(i -> "a,\" \n\u00a0e\u0301\u200b".substring(i, i + 1))
                .collect(Collectors.joining());
        for (int i = 0; i < 20_000; i++) {
            List<String> cells = List.of(RowKeys.normalised(text.get()), RowKeys.normalised(text.get()));
            assertThat(RowKeys.cells(RowKeys.record(cells), TWO)).isEqualTo(cells);
            assertThat(RowKeys.normalised(cells.getFirst())).isEqualTo(cells.getFirst());
            try {
                assertThat(RowKeys.cells(text.get(), TWO)).hasSize(2);
            } catch (BadInputException refused) {
                assertThat(refused).hasMessageContaining("is not 2 values");
            }
        }
        assertThat(RowKeys.cells("\"" + "\"\"".repeat(200_000) + "\",1", TWO)).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"New\u00a0York", "New\u2007York", "New\u202fYork"})
    void aNoBreakSpaceInsideIsASpace(String typed) {
        assertThat(RowKeys.normalised(typed)).isEqualTo("New York");
    }
}
