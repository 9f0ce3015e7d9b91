package io.infocommit.internal.cli.initializer;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "unpin", description = "Lets a name take a new polynomial. Keys for the old one cannot be renewed.")
@SuppressWarnings("NullAway.Init")
final class UnpinCommand extends PinsCommand {
    @Mixin
    private PinName which;

    @Override
    public Integer call() {
        Pins.Name name = which.get();
        try (var pins = new Pins(store.existing(Role.INITIALIZER, Reason.UNKNOWN_POLYNOMIAL))) {
            pins.unpin(name);
        }
        report.done(
                "Unpinned " + name + ". A verifier that holds a key needs `commit --accept-change` for the next one.",
                Json.object("name", name.polynomial(), "prover", name.prover()));
        return 0;
    }
}
