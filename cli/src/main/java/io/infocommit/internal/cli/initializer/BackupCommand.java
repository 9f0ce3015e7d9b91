package io.infocommit.internal.cli.initializer;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.StoreFlags;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "backup",
        description = "Copies the pins to a folder to serve from. It works while serving. Guard the copy like f.")
@SuppressWarnings("NullAway.Init")
final class BackupCommand implements Callable<Integer> {
    @Parameters(paramLabel = "DIR", description = "A new or empty folder.")
    private Path folder;

    @Mixin
    private StoreFlags store;

    @Mixin
    private Report report;

    @Override
    public Integer call() throws IOException {
        try (var pins = new Pins(store.existing(Role.INITIALIZER, Reason.BAD_INPUT))) {
            pins.backUp(folder);
        }
        report.done(
                "Backed up. To restore, run `infocommit initializer serve --data " + folder + "`.",
                Json.object("folder", folder));
        return 0;
    }
}
