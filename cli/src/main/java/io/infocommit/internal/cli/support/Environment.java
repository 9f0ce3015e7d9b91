package io.infocommit.internal.cli.support;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Each common flag also comes from the environment: {@code --tls} from {@code INFOCOMMIT_TLS}, and so on. */
public final class Environment {
    public static final String PREFIX = "INFOCOMMIT_";

    private Environment() {}

    /** What the user typed, or else the variable {@code INFOCOMMIT_name}, unless that is empty. */
    public static Optional<String> or(@Nullable String typed, String name) {
        return Optional.ofNullable(typed)
                .or(() -> Optional.ofNullable(System.getenv(PREFIX + name)).filter(value -> !value.isEmpty()));
    }
}
