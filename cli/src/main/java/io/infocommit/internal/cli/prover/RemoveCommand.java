package io.infocommit.internal.cli.prover;

import io.infocommit.internal.cli.support.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "remove", description = "Deletes a polynomial, with its access and commitments.")
@SuppressWarnings("NullAway.Init")
final class RemoveCommand extends StateCommand {
    @Parameters(paramLabel = "NAME", description = "The polynomial.")
    private String name;

    @Override
    public Integer call() {
        try (var state = openExisting()) {
            state.catalog().remove(name);
            report.done(
                    "Removed '" + name
                            + "', with its access and cap: adding it again needs its --allow and --max-leak. What verifiers have learned under that name still counts.",
                    Json.object("name", name));
        }
        return 0;
    }
}
