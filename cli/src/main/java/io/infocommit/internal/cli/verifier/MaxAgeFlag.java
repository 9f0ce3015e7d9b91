package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.verifier.keys.MaxAge;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A max-age for one run of a command that gives values. */
final class MaxAgeFlag {
    @Option(
            names = "--max-age",
            paramLabel = "AGE",
            description = "For a key that follows, in place of its own max-age for this run: such as 10m, or never.")
    private @Nullable String maxAge;

    Optional<MaxAge> get() {
        return Optional.ofNullable(maxAge).map(MaxAge::parse);
    }
}
