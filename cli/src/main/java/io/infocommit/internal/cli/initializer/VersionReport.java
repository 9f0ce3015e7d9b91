package io.infocommit.internal.cli.initializer;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.initializer.Version;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.Vouch;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** How a pin is shown. */
public record VersionReport(Version version) {
    public void print(Report report) {
        report.result(line(), object());
    }

    private String line() {
        var columns = new ArrayList<>(List.of(
                version.name().polynomial(),
                version.name().prover(),
                version.id(),
                version.isWithdrawn() ? "withdrawn" : version.pin().kind(),
                version.description() + Report.versionColumn(version.number())));
        version.vouches().stream()
                .filter(vouch -> vouch.author().isPresent())
                .forEach(vouch -> columns.add("by " + vouch));
        if (version.state() == Standing.State.REPLACED) {
            columns.add("replaced");
        }
        return String.join("\t", columns);
    }

    Json object() {
        Optional<Vouch> vouch = version.pin().vouch();
        return Report.about(version.name().polynomial(), version.description())
                .with("prover", version.name().prover())
                .with("pin", version.id())
                .with("vouched", vouch.isPresent())
                .with("version", version.number())
                .with("author", vouch.flatMap(Vouch::author).map(Identity::asFlag))
                .with("vouched_at", vouch.flatMap(Vouch::time))
                .with("state", version.state());
    }
}
