package io.infocommit.internal.verifier.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MaxAgeTest {
    @ParameterizedTest
    @CsvSource({
        "1s, 1s",
        "90s, 90s",
        "120s, 2m",
        "60m, 1h",
        "36h, 36h",
        "48h, 2d",
        "never, never",
        "999999999999d, never"
    })
    void itIsShownInItsLargestUnit(String typed, String shown) {
        assertThat(MaxAge.parse(typed)).hasToString(shown).isEqualTo(MaxAge.parse(shown));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "10", "0s", "-1d", "1.5h", "1M", "1w", "1h30m", "9999999999999999999d"})
    void whatIsAmbiguousOrNoTimeIsRefused(String typed) {
        assertThatThrownBy(() -> MaxAge.parse(typed)).isInstanceOf(BadInputException.class);
    }
}
