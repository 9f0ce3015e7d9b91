package io.infocommit.internal.cli.initializer;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "backup",
        description = "Copies the pins to a folder to serve from. It works while serving. Guard the copy like f.")
@SuppressWarnings("NullAway.Init")
final class BackupCommand extends PinsCommand {
    @Parameters(paramLabel = "DIR", description = "A new or empty folder.")
    private Path folder;

    @Override
    public Integer call() throws IOException {
        try (var pins = new Pins(store.existing(Role.INITIALIZER, Reason.BAD_INPUT))) {
            pins.backUp(folder);
        }
        report.done(
                "Backed up. To restore, run `infocommit initializer serve --data " + folder + "`.",
                Json.object("path", folder));
        return 0;
    }
}
