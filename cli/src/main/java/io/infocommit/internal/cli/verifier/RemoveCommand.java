package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.folders.ReadCache;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.Removal;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "remove", description = "Deletes an upload at the prover, with all its puts, and then its key.")
final class RemoveCommand extends ClientFlags implements Callable<Integer> {
    @Parameters(paramLabel = "NAME", description = "The upload.")
    private String name;

    @Option(names = "--yes", description = "Required, since nothing brings the data back.")
    private boolean yes;

    @Option(
            names = "--since",
            paramLabel = "N",
            description = "Only put N and all later ones, even if the prover has lost them. The name takes new puts.")
    private @Nullable Integer since;

    @Option(names = "--lost-key", description = "Even without the newest copy of the upload's key.")
    private boolean lostKey;

    @Override
    public Integer call() throws IOException {
        Names.check("upload", name);
        if (since != null && lostKey) {
            throw new BadInputException("Only the key says which put is which. Give --since or --lost-key, not both.");
        }
        if (!yes) {
            throw new BadInputException((since == null
                            ? "This deletes '" + name + "' at the prover for good, and its key."
                            : "This deletes put " + since + " of '" + name + "' and all later ones for good.")
                    + " To do that, add --yes.");
        }
        try (var client = open()) {
            var removal = new Removal(client.storage(), name);
            if (since == null) {
                removal.all(lostKey);
                ReadCache.delete(party.data(Role.VERIFIER), name);
                report.done("Removed '" + name + "', and its key.", Json.of("name", name));
                return 0;
            }
            UploadKey key = removal.since(since);
            report.done(
                    "'" + name + "' keeps " + new UploadReport(key).range() + ". The next put sends what it lacks.",
                    Json.of("name", name).with("last_put", key.lastPut()));
            if (!key.puts().isEmpty()) {
                report.say(UploadReport.copyAdvice(client.keys().named(name)));
            }
        }
        return 0;
    }
}
