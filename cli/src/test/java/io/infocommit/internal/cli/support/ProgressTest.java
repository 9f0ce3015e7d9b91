package io.infocommit.internal.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProgressTest {
    @Test
    void drawsLongWorkOnATerminal() {
        assertThat(drawn(80, Duration.ZERO, 10_000_000)).contains("reading", "50%", "5/10 MB");
    }

    @Test
    void drawsWorkOfUnknownSize() {
        assertThat(drawn(80, Duration.ZERO, 0)).contains("reading", "5/? MB");
    }

    @Test
    void drawsNothingWithoutATerminalOrForQuickWork() {
        assertThat(drawn(0, Duration.ZERO, 10_000_000)).isEmpty();
        assertThat(drawn(80, Duration.ofHours(1), 10_000_000)).isEmpty();
    }

    private static String drawn(int columns, Duration delay, long total) {
        var terminal = new ByteArrayOutputStream();
        try (var progress = new Progress("reading", new PrintStream(terminal, true, UTF_8), columns, delay)) {
            progress.update(5_000_000, total);
        }
        return terminal.toString(UTF_8);
    }
}
