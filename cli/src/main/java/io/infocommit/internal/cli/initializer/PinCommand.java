package io.infocommit.internal.cli.initializer;

import io.infocommit.internal.cli.support.InputFlags;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Role;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "pin", description = "Vouches for a polynomial, as its author, and prints the pin's id.")
@SuppressWarnings("NullAway.Init")
final class PinCommand extends PinsCommand {
    @Mixin
    private PinName which;

    @Parameters(index = "1", paramLabel = "FILE", description = "Its coefficients, or - for standard input.")
    private String file;

    @Mixin
    private InputFlags input;

    @Override
    public Integer call() {
        Pins.Name name = which.get();
        try (var read = input.read(file, store.party().data(Role.INITIALIZER));
                var pins = new Pins(store.engine(Role.INITIALIZER))) {
            read.summary().forEach(report::say);
            Pin pin;
            try (var progress = Progress.of("Pinning")) {
                pin = pins.vouch(name, read.description(), InputFlags.watched(read, progress));
            }
            report.say("Pinned " + name + ". Verifiers can insist on this id with `commit --pin`.");
            report.result(pin.id(), ListCommand.about(new Pins.Entry(name, pin, read.description())));
        }
        return 0;
    }
}
