package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "audit", description = "Asks at random points: can the prover still obtain all of the data?")
@SuppressWarnings("NullAway.Init")
final class AuditCommand extends ClientCommand {
    @Parameters(paramLabel = "NAME", description = "The polynomial.")
    private String name;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            description = "The number of points. Default: enough for the key's soundness.")
    private @Nullable Integer rounds;

    @Override
    public Integer call() {
        int passed;
        try (var client = open(true);
                var progress = Progress.of("Auditing")) {
            passed = client.audit(name, rounds == null ? OptionalInt.empty() : OptionalInt.of(rounds), progress);
        }
        report.result(
                "'" + name + "' passed its audit, at " + Report.count(passed, "random point") + ".",
                Json.object("name", name, "passed", true, "rounds", passed));
        return 0;
    }
}
