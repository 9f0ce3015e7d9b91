package io.infocommit.internal.cli.support;

import picocli.CommandLine.Option;

/** {@code --json}. */
public final class JsonFlag {
    @Option(names = "--json", description = "Print a JSON object on each line. Field elements are decimal strings.")
    private boolean json;

    public boolean on() {
        return json
                || Environment.or(null, "JSON")
                        .filter(value -> !value.matches("(?i)0|false|no|off"))
                        .isPresent();
    }
}
