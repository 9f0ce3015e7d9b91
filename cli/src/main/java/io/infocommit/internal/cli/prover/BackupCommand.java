package io.infocommit.internal.cli.prover;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "backup",
        description = "Writes a folder to serve from, with the totals and without commitments. It works while serving.")
@SuppressWarnings("NullAway.Init")
final class BackupCommand extends StateCommand {
    @Parameters(paramLabel = "DIR", description = "A new or empty folder.")
    private Path folder;

    @Override
    public Integer call() throws IOException {
        try (var state = open(store.existing(Role.PROVER, Reason.BAD_INPUT));
                var progress = Progress.of("Copying")) {
            state.backUp(folder, progress);
        }
        report.done(
                "Backed up. To restore, run `infocommit prover serve --data " + folder + "`.",
                Json.object("path", folder));
        return 0;
    }
}
