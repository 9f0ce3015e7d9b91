package io.infocommit.internal.cli.initializer;

import io.infocommit.internal.cli.support.InterruptibleProgress;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.StoreFlags;
import io.infocommit.internal.initializer.AuthorApi;
import io.infocommit.internal.initializer.Authors;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.initializer.Version;
import io.infocommit.internal.initializer.Vouching;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.remedy.Remedy;
import java.io.IOException;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code initializer}, and its commands that work on the stored pins. */
@Command(
        name = "initializer",
        description = "The trusted party: makes keys, and holds each name to one polynomial.",
        addMethodSubcommands = false)
public final class InitializerCommand {
    /** In the order of the help: classes, and the names of methods here. */
    public static final List<Object> COMMANDS =
            List.of(ServeCommand.class, "pin", "list", "withdraw", "allow", "deny", "unpin", "backup");

    private static final String AUTHOR = "Its name, or NAME@KEY for only that key.";

    @Command(description = "Vouches for a polynomial, as its author, and prints the pin's id.")
    void pin(@Mixin StoreFlags store, @Mixin Report report, @Mixin PinFlags pin) {
        var opened = new ArrayList<Pins>();
        try {
            Supplier<AuthorApi> initializer = () -> {
                if (opened.isEmpty()) {
                    opened.add(new Pins(store.engine(Role.INITIALIZER)));
                }
                return Vouching.asOperator(opened.getFirst());
            };
            pin.pin(Role.INITIALIZER, initializer, store.party().data(Role.INITIALIZER), report);
        } finally {
            opened.forEach(Pins::close);
        }
    }

    @Command(description = "Shows the pins that are not retired, and who may vouch for each name.")
    void list(@Mixin StoreFlags store, @Mixin Report report) {
        List<Version> versions = List.of();
        List<Authors.Allowed> authors = List.of();
        Optional<String> whyNew = Optional.of("no server has started on it");
        if (!store.isEmpty(Role.INITIALIZER)) {
            try (var pins = Pins.openToRead(store.engine(Role.INITIALIZER))) {
                versions = pins.list();
                authors = pins.authors().list();
                whyNew = pins.emptyStart()
                        .map(time -> "a server started on it at " + time.truncatedTo(ChronoUnit.SECONDS)
                                + ", with no pin and no author");
            }
        }
        versions.forEach(version -> new VersionReport(version).print(report));
        authors.forEach(allowed -> show(allowed.name(), allowed.author(), true, report));
        if (versions.isEmpty()) {
            report.say(
                    "There are no pins. A first commitment makes one, and so does `infocommit initializer pin NAME FILE`.");
        }
        whyNew.ifPresent(
                why -> report.say(
                        "This state is new: " + why
                                + ", so any name may be pinned on first use. If you expected other pins, check --data and --database."));
    }

    @Command(description = WithdrawFlags.DESCRIPTION)
    void withdraw(@Mixin StoreFlags store, @Mixin Report report, @Mixin WithdrawFlags withdraw) {
        try (var pins = new Pins(store.existing(Role.INITIALIZER, Reason.UNKNOWN_POLYNOMIAL))) {
            withdraw.withdraw(Vouching.asOperator(pins), report);
        }
    }

    @Command(
            description =
                    "Lets an author vouch for a name, and withdraw its versions. The name then takes no pin on first use.")
    void allow(
            @Mixin StoreFlags store,
            @Mixin Report report,
            @Mixin PinName which,
            @Parameters(index = "1", paramLabel = "AUTHOR", description = AUTHOR) String typed) {
        Pins.Name name = which.get();
        Identity author = Identity.parse(Role.AUTHOR, typed);
        boolean isNew = store.isEmpty(Role.INITIALIZER);
        try (var pins = new Pins(store.engine(Role.INITIALIZER))) {
            show(name, pins.authors().allow(name, author), true, report);
        }
        if (isNew) {
            report.say("This state is new. If the initializer has served before, check --data.");
        }
    }

    @Command(
            description =
                    "Stops an author from vouching for a name. What it has vouched for stays, until it is withdrawn.")
    void deny(
            @Mixin StoreFlags store,
            @Mixin Report report,
            @Mixin PinName which,
            @Parameters(index = "1", paramLabel = "AUTHOR", description = AUTHOR) String typed) {
        Pins.Name name = which.get();
        Identity author = Identity.parse(Role.AUTHOR, typed);
        try (var pins = new Pins(store.existing(Role.INITIALIZER, Reason.UNKNOWN_POLYNOMIAL))) {
            pins.authors().deny(name, author);
        }
        show(name, author, false, report);
    }

    private static void show(Pins.Name name, Identity author, boolean allowed, Report report) {
        report.done(
                "The author " + author.asFlag() + (allowed ? " may" : " may no longer") + " vouch for " + name + ".",
                Json.of("name", name.polynomial())
                        .with("prover", name.prover())
                        .with("author", author.asFlag())
                        .with("allowed", allowed));
    }

    @Command(
            description =
                    "Forgets all versions and authors of a name, so that it can take any polynomial. Old keys cannot be renewed.")
    void unpin(@Mixin StoreFlags store, @Mixin Report report, @Mixin PinName which) {
        Pins.Name name = which.get();
        List<String> authors;
        try (var pins = new Pins(store.existing(Role.INITIALIZER, Reason.UNKNOWN_POLYNOMIAL))) {
            authors = pins.unpin(name).stream().map(Identity::asFlag).toList();
        }
        report.done(
                "Unpinned " + name + ". A verifier that holds a key needs `commit --accept-change` for the next one.",
                Json.of("name", name.polynomial()).with("prover", name.prover()));
        authors.forEach(author -> report.say(Report.WORDING.explain(
                "It has lost its author " + author + " too, so its first use will pin it.",
                List.of(Remedy.ALLOW_AUTHOR.with(name.polynomial(), name.prover(), author)))));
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
}
