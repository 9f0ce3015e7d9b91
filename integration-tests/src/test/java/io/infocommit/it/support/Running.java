package io.infocommit.it.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real process, with its output in files. Closing it kills it. */
public final class Running implements AutoCloseable {
    private final Process process;
    private final Path out;
    private final Path err;

    Running(ProcessBuilder builder, Path logs) throws IOException {
        out = Files.createTempFile(logs, "out", ".txt");
        err = Files.createTempFile(logs, "err", ".txt");
        process =
                builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    }

    public Process process() {
        return process;
    }

    public String out() {
        return read(out);
    }

    public String err() {
        return read(err);
    }

    private static String read(Path file) {
        return new String(Unchecked.get(() -> Files.readAllBytes(file)), StandardCharsets.UTF_8);
    }

    /** Waits until a server is ready. */
    public Running listening() {
        Wait.until("the server listens", () -> out().endsWith("\n") || !process.isAlive());
        assertThat(out()).as("the server's output, after: %s", err()).startsWith("listening on ");
        return this;
    }

    public String address() {
        return listening().out().strip().substring("listening on ".length());
    }

    /** Where a server that was given --metrics serves them. */
    public String metricsAddress() {
        Matcher line = Pattern.compile("Metrics on (\\S+)").matcher(listening().err());
        assertThat(line.find()).as(err()).isTrue();
        return line.group(1);
    }

    /** Closes standard input, and waits for the end. */
    public Result finish() {
        boolean ended = Unchecked.get(() -> {
            process.getOutputStream().close();
            return process.waitFor(Wait.LIMIT);
        });
        assertThat(ended).as("the process has ended, after: %s", err()).isTrue();
        return new Result(process.exitValue(), out(), err());
    }

    /** SIGTERM. */
    public Result terminate() {
        process.destroy();
        return finish();
    }

    /** kill -9. */
    @Override
    public void close() {
        // The id of a process that has ended may by now be a stranger's, whose children are not ours to kill.
        if (process.isAlive()) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            Unchecked.get(() -> process.destroyForcibly().waitFor());
        }
    }
}
