package io.infocommit.internal.cli.initializer;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.initializer.AuthorApi;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.initializer.Version;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.protocol.encoding.Description;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The arguments of {@code withdraw}, and its work, for the initializer's operator and for an author alike. */
public final class WithdrawFlags {
    public static final String DESCRIPTION =
            "Takes a version back for good, with every pin of the same data in the same layout. No key is made or renewed for it again.";

    @Mixin
    private PinName which;

    @Parameters(
            index = "1",
            paramLabel = "PIN",
            description = "The id that `pin` printed, and `list` shows, or the id of a split.")
    private String pin;

    public Pins.Name name() {
        return which.get();
    }

    public String pin() {
        return Ids.join(Ids.parts("pin", pin).stream());
    }

    public void withdraw(AuthorApi initializer, Report report) {
        List<String> withdrawn = initializer.withdraw(name(), pin());
        show(withdrawn, initializer.history(name()).versions(), report);
    }

    public void show(List<String> withdrawn, List<Version> versions, Report report) {
        Pins.Name name = name();
        Optional<Version> current = versions.reversed().stream()
                .filter(version -> version.state() == Standing.State.CURRENT)
                .findFirst();
        report.done(
                "Withdrew " + String.join(" and ", withdrawn) + " from " + name + ". "
                        + current.map(version -> "Version " + version.number() + " is current, with the pin "
                                        + version.id() + ".")
                                .orElse("No version is current, so no key can be made until `pin --update` adds one."),
                Json.of("name", name.polynomial())
                        .with("prover", name.prover())
                        .with("withdrawn", withdrawn)
                        .with("current", current.map(Version::id)));
        List<Description> gone = versions.stream()
                .filter(version -> withdrawn.contains(version.id()))
                .map(Version::description)
                .toList();
        for (Version other : versions) {
            if (!other.isWithdrawn()
                    && gone.stream()
                            .anyMatch(one ->
                                    !one.layout().equals(other.description().layout()))) {
                report.say("Version " + other.number() + " is in the other layout, so its data cannot be compared."
                        + " If that is the same, withdraw " + other.id() + " too.");
            }
        }
    }
}
