package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Progress;
import io.infocommit.internal.cli.support.Report;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "fetch", description = "Gets an archive at `none` back, byte for byte.")
@SuppressWarnings("NullAway.Init")
final class FetchCommand extends ClientCommand {
    @Parameters(paramLabel = "NAME", description = "The archive.")
    private String name;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE",
            description = "It appears, or is replaced, only once all of the data is verified.")
    private Path out;

    @Override
    public Integer call() {
        if (out.toString().equals("-")) {
            throw new BadInputException("Nothing can be shown before all of it is verified. Give --out a file.");
        }
        long length;
        try (var client = open(false);
                var progress = Progress.of("Fetching")) {
            length = client.fetch(name, out, progress);
        }
        report.done(
                "Wrote " + out + ": " + Report.count(length, "byte") + ", verified.",
                Json.object("name", name, "path", out, "length", length));
        return 0;
    }
}
