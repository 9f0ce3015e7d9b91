package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.party.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "remove", description = "Deletes an upload at the prover, with all its puts, and then its key.")
final class RemoveCommand extends ClientFlags implements Runnable {
    @Parameters(paramLabel = "NAME", description = "The upload.")
    private String name;

    @Option(names = "--yes", description = "Required, since nothing brings the data back.")
    private boolean yes;

    @Override
    public void run() {
        Names.check("upload", name);
        if (!yes) {
            throw new BadInputException(
                    "This deletes '" + name + "' at the prover for good, and its key. To do that, add --yes.");
        }
        try (var client = open()) {
            client.storage().remove(name);
        }
        report.done("Removed '" + name + "', and its key.", Json.of("name", name));
    }
}
