package io.infocommit.internal.cli.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "net price",
                "it's",
                "'",
                "''",
                "a\\",
                "\\'",
                "$1 `x`",
                "a\nb",
                "x --reduce",
                "--header",
                "Größe"
            })
    void anyValueSurvivesBeingStored(String value) {
        Reading reading = Reading.NONE
                .with("--column", value)
                .with("--input-range", List.of(value, "0:1"))
                .with("--values", true);

        assertThat(Reading.parse(reading.toString())).isEqualTo(reading);
    }

    @Test
    void itsTextIsSafeToPasteIntoAShell() {
        assertThat(Reading.NONE.with("--column", "it's $HOME").with("--order", "high-first"))
                .hasToString("--column='it'\\''s $HOME' --order=high-first");
    }
}
