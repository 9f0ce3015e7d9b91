package io.infocommit.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class LoggingTest {
    @Test
    void anEventIsOnePrintableLineAndLibrariesAreQuiet() {
        var lines = logged(false, () -> {
            LoggerFactory.getLogger(Main.class).warn("Γ of {}", "a\nb\u001b", new IllegalStateException("c\nd"));
            LoggerFactory.getLogger(Main.class).debug("detail");
            LoggerFactory.getLogger("com.zaxxer.hikari").error("pool");
            Logger.getLogger("io.grpc.internal").severe("channel");
        });
        assertThat(lines).hasSize(1);
        assertThat(lines.getFirst())
                .matches("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z WARN Γ of a.*IllegalStateException: c.*d")
                .doesNotContain("\u001b");
    }

    @Test
    void verboseLetsLibrariesSpeakButNotOfFramesOrDatabaseUrls() {
        var lines = logged(true, () -> {
            LoggerFactory.getLogger(Main.class).debug("detail");
            Logger.getLogger("io.grpc.internal").warning("channel");
            LoggerFactory.getLogger("io.grpc.netty.shaded.io.netty").debug("frame");
            Logger.getLogger("org.postgresql.Driver").warning("password");
        });
        assertThat(lines)
                .map(line -> line.split(" ", 2)[1])
                .containsExactly("DEBUG detail", "WARN io.grpc.internal: channel");
    }

    private static List<String> logged(boolean verbose, Runnable events) {
        var captured = new ByteArrayOutputStream();
        var original = System.err;
        System.setErr(new PrintStream(captured, true, UTF_8));
        try {
            Logging.begin(verbose);
            events.run();
        } finally {
            System.setErr(original);
            Logging.begin(false);
        }
        return captured.toString(UTF_8).lines().toList();
    }
}
