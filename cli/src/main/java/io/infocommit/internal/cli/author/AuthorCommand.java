package io.infocommit.internal.cli.author;

import io.infocommit.internal.cli.initializer.PinFlags;
import io.infocommit.internal.cli.initializer.VersionReport;
import io.infocommit.internal.cli.initializer.WithdrawFlags;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.initializer.AuthorApi;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.remedy.Remedy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code author}, and its commands. */
@Command(
        name = "author",
        description = "Vouches for versions and takes them back, from the author's own machine.",
        addMethodSubcommands = false)
public final class AuthorCommand {
    /** In the order of the help: the names of methods here. */
    public static final List<Object> COMMANDS = List.of("pin", "list", "withdraw");

    @Command(description = "Sends a polynomial to the initializer, vouches for it, and prints the pin's id.")
    void pin(@Mixin AuthorFlags flags, @Mixin Report report, @Mixin PinFlags pin) {
        try (var initializer = flags.connect(report)) {
            // A refusal comes before a long file is read.
            var _ = initializer.history(pin.name());
            pin.pin(Role.AUTHOR, () -> initializer, flags.scratch(), report);
        }
    }

    @Command(description = "Shows this author's names, and their pins that are not retired.")
    void list(
            @Mixin AuthorFlags flags,
            @Mixin Report report,
            @Option(names = "--for", paramLabel = "PROVER", description = "Only this prover's. Default: all.")
                    Optional<String> prover) {
        prover.ifPresent(name -> Names.check("prover", name));
        try (var initializer = flags.connect(report)) {
            Map<Pins.Name, AuthorApi.History> all = initializer.list();
            all.keySet().removeIf(name -> !name.prover().equals(prover.orElse(name.prover())));
            all.forEach((name, history) -> {
                history.versions().forEach(version -> new VersionReport(version).print(report));
                if (history.versions().isEmpty()) {
                    report.say(name + " has no pin yet.");
                }
            });
            if (all.isEmpty()) {
                report.say(Report.WORDING.explain(
                        "This author is allowed no name" + (prover.isPresent() ? " of that prover." : "."),
                        List.of(Remedy.ALLOW_AUTHOR.with("NAME", prover.orElse("PROVER"), "AUTHOR"))));
            }
        }
    }

    @Command(description = WithdrawFlags.DESCRIPTION)
    void withdraw(@Mixin AuthorFlags flags, @Mixin Report report, @Mixin WithdrawFlags withdraw) {
        try (var initializer = flags.connect(report)) {
            withdraw.withdraw(initializer, report);
        }
    }
}
