package io.infocommit.internal.cli.prover;

import io.infocommit.internal.cli.support.Json;
import java.util.OptionalLong;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "limit", description = "Changes a polynomial's leak cap.")
@SuppressWarnings("NullAway.Init")
final class LimitCommand extends StateCommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The polynomial.")
    private String name;

    @Parameters(
            index = "1",
            paramLabel = "N|unlimited",
            description = "The field elements of f that one verifier may ever learn.")
    private String typed;

    @Override
    public Integer call() {
        OptionalLong cap = PolicyFlags.cap(typed);
        try (var state = openExisting()) {
            state.catalog().limit(name, cap);
            report.done(
                    "The leak cap of '" + name + "' is " + PolicyFlags.show(cap) + ".",
                    Json.object("name", name, "max_leak", cap));
        }
        return 0;
    }
}
