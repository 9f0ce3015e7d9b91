package io.infocommit.it.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;

/** What a command did. */
public record Result(int exitCode, String out, String err) {
    public Result ok() {
        assertThat(exitCode).as("the exit code, after: %s", err).isZero();
        return this;
    }

    /** It failed with this code, printed no result, and ended in one line that holds all the fragments. */
    public Result fails(int code, String... fragments) {
        assertThat(out).as("standard output").isEmpty();
        return endsWithError(code, fragments);
    }

    /** The same, whatever it printed before it failed. */
    public Result endsWithError(int code, String... fragments) {
        assertThat(exitCode).as("the exit code, after: %s", err).isEqualTo(code);
        assertThat(err).doesNotContain("Exception", "\tat ");
        assertThat(err.lines().toList().getLast()).startsWith("infocommit: ").contains(fragments);
        return this;
    }

    /** The second column of a query's output. */
    public List<String> values() {
        return ok().out
                .lines()
                .map(line -> line.substring(line.indexOf('\t') + 1))
                .toList();
    }
}
