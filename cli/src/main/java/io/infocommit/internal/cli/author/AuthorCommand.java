package io.infocommit.internal.cli.author;

import io.infocommit.internal.cli.initializer.PinFlags;
import io.infocommit.internal.cli.initializer.VersionReport;
import io.infocommit.internal.cli.initializer.WithdrawFlags;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.initializer.Version;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.remedy.Remedy;
import java.util.LinkedHashMap;
import java.util.List;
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
        flags.connect(
                report,
                initializer -> {
                    // A refusal comes before a long file is read.
                    var _ = initializer.history(pin.name());
                    pin.pin(Role.AUTHOR, () -> initializer, flags.scratch(), report);
                },
                three -> three.pin(pin));
    }

    @Command(description = "Shows this author's names, and their pins that are not retired.")
    void list(
            @Mixin AuthorFlags flags,
            @Mixin Report report,
            @Option(names = "--for", paramLabel = "PROVER", description = "Only this prover's. Default: all.")
                    Optional<String> prover) {
        prover.ifPresent(name -> Names.check("prover", name));
        var all = new LinkedHashMap<Pins.Name, List<Version>>();
        flags.connect(
                report,
                initializer -> initializer.list().forEach((name, history) -> all.put(name, history.versions())),
                three -> all.putAll(three.list()));
        all.keySet().removeIf(name -> !name.prover().equals(prover.orElse(name.prover())));
        all.forEach((name, versions) -> {
            versions.forEach(version -> new VersionReport(version).print(report));
            if (versions.isEmpty()) {
                report.say(name + " has no pin yet.");
            }
        });
        if (all.isEmpty()) {
            report.say(Report.WORDING.explain(
                    "This author is allowed no name" + (prover.isPresent() ? " of that prover." : "."),
                    List.of(Remedy.ALLOW_AUTHOR.with("NAME", prover.orElse("PROVER"), "AUTHOR"))));
        }
    }

    @Command(description = WithdrawFlags.DESCRIPTION)
    void withdraw(@Mixin AuthorFlags flags, @Mixin Report report, @Mixin WithdrawFlags withdraw) {
        flags.connect(report, initializer -> withdraw.withdraw(initializer, report), three -> three.withdraw(withdraw));
    }
}
