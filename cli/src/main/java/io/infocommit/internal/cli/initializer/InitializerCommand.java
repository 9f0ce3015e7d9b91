package io.infocommit.internal.cli.initializer;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.cli.support.InputFlags;
import io.infocommit.internal.cli.support.InterruptibleProgress;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.StoreFlags;
import io.infocommit.internal.cli.support.Successor;
import io.infocommit.internal.cli.support.UpdateFlags;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code initializer}, and its commands that work on the stored pins. */
@Command(
        name = "initializer",
        description = "The trusted party: makes keys, and holds each name to one polynomial.",
        addMethodSubcommands = false)
public final class InitializerCommand {
    /** In the order of the help: classes, and the names of methods here. */
    public static final List<Object> COMMANDS = List.of(ServeCommand.class, "pin", "list", "unpin", "backup");

    @Command(description = "Vouches for a polynomial, as its author, and prints the pin's id.")
    void pin(
            @Mixin StoreFlags store,
            @Mixin Report report,
            @Mixin PinName which,
            @Parameters(index = "1", paramLabel = "FILE", description = "Its coefficients, or - for standard input.")
                    String file,
            @Option(
                            names = "--update",
                            description =
                                    "Vouch for the next version. The older one serves on until the prover has this.")
                    boolean update,
            @Mixin InputFlags input,
            @Mixin UpdateFlags inheritance) {
        Pins.Name name = which.get();
        Path scratch = store.party().data(Role.INITIALIZER);
        if (!update && inheritance.isFresh()) {
            throw new BadInputException("--fresh-flags is for an update. Add --update, or leave it out.");
        }
        Successor next = update ? successor(store, name, input, inheritance) : null;
        try (var read = next != null ? next.read(file, scratch) : input.read(file, scratch);
                var pins = new Pins(store.engine(Role.INITIALIZER))) {
            read.summary().forEach(report::say);
            if (next != null) {
                next.notes(read.description()).forEach(report::say);
            }
            Pins.Entry pinned;
            try (var progress = Progress.of("Pinning")) {
                Supplier<ByteSource> coefficients = InputFlags.watched(read, progress);
                pinned = next != null
                        ? pins.vouchForUpdate(name, read.description(), coefficients, next.reading())
                        : pins.vouch(name, read.description(), coefficients, input.reading());
            }
            report.say("Pinned " + name + (update ? " as version " + pinned.version() : "")
                    + ". Verifiers can insist on this id with `commit --pin`.");
            report.result(pinned.pin().id(), about(pinned));
        }
    }

    private static Successor successor(StoreFlags store, Pins.Name name, InputFlags input, UpdateFlags inheritance) {
        try (var pins = new Pins(store.engine(Role.INITIALIZER))) {
            Pins.Entry newest = pins.newest(name);
            return newest.pin().vouched()
                    ? inheritance.successor(input, newest.description(), pins.reading(newest))
                    : inheritance.firstReading(input, newest.description());
        }
    }

    @Command(description = "Shows the pins that are not retired.")
    void list(@Mixin StoreFlags store, @Mixin Report report) {
        List<Pins.Entry> entries = List.of();
        if (!store.isEmpty(Role.INITIALIZER)) {
            try (var pins = Pins.openToRead(store.engine(Role.INITIALIZER))) {
                entries = pins.list();
            }
        }
        for (Pins.Entry entry : entries) {
            Pins.Name name = entry.name();
            Pin pin = entry.pin();
            report.result(
                    String.join(
                            "\t",
                            name.polynomial(),
                            name.prover(),
                            pin.id(),
                            pin.kind(),
                            entry.description() + Report.versionColumn(entry.version())),
                    about(entry));
        }
        if (entries.isEmpty()) {
            report.say(
                    "There are no pins. A first commitment makes one, and so does `infocommit initializer pin NAME FILE`.");
        }
    }

    @Command(
            description =
                    "Forgets all versions of a name, so that it can take any polynomial. Old keys cannot be renewed.")
    void unpin(@Mixin StoreFlags store, @Mixin Report report, @Mixin PinName which) {
        Pins.Name name = which.get();
        try (var pins = new Pins(store.existing(Role.INITIALIZER, Reason.UNKNOWN_POLYNOMIAL))) {
            pins.unpin(name);
        }
        report.done(
                "Unpinned " + name + ". A verifier that holds a key needs `commit --accept-change` for the next one.",
                Json.of("name", name.polynomial()).with("prover", name.prover()));
    }

    @Command(description = "Copies the pins to a folder to serve from. It works while serving. Guard the copy like f.")
    void backup(
            @Mixin StoreFlags store,
            @Mixin Report report,
            @Parameters(paramLabel = "DIR", description = "A new or empty folder.") Path folder)
            throws IOException {
        try (var pins = Pins.openToRead(store.existing(Role.INITIALIZER, Reason.BAD_INPUT));
                var _ = new InterruptibleProgress("Copying")) {
            pins.backUp(folder);
        }
        report.done(
                "Backed up. To restore, run `infocommit initializer serve --data " + folder + "`.",
                Json.of("path", folder));
    }

    private static Json about(Pins.Entry entry) {
        return Report.about(entry.name().polynomial(), entry.description())
                .with("prover", entry.name().prover())
                .with("pin", entry.pin().id())
                .with("vouched", entry.pin().vouched())
                .with("version", entry.version());
    }
}
