package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Failure;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Each common flag also comes from the environment: {@code --tls} from {@code INFOCOMMIT_TLS}, and so on. */
public final class Environment {
    public static final String PREFIX = "INFOCOMMIT_";

    private Environment() {}

    /** What the user typed, or else the variable {@code INFOCOMMIT_name}, unless that is empty. */
    public static Optional<String> or(@Nullable String typed, String name) {
        if (typed != null && typed.isEmpty()) {
            throw new BadInputException(flag(name) + " is empty. Give it a value, or leave it out.");
        }
        return Optional.ofNullable(typed)
                .or(() -> Optional.ofNullable(System.getenv(PREFIX + name)).filter(value -> !value.isEmpty()));
    }

    /** The same, parsed. A refusal says where the value came from. */
    public static <T> Optional<T> or(@Nullable String typed, String name, Function<String, T> parse) {
        Optional<String> text = or(typed, name);
        try {
            return text.map(parse);
        } catch (BadInputException e) {
            throw Failure.of(e).at(typed == null ? PREFIX + name : flag(name));
        }
    }

    private static String flag(String name) {
        return "--" + name.toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
