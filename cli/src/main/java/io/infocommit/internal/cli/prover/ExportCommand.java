package io.infocommit.internal.cli.prover;

import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.InterruptibleProgress;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.prover.uploads.Export;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "export",
        description = "Writes out an upload, with no key: a file as it was, or a folder as ZIP files to open in order.")
final class ExportCommand extends StateFlags implements Callable<Integer> {
    @Parameters(paramLabel = "NAME", description = "The upload.")
    private String name;

    @Option(names = "--owner", required = true, paramLabel = "VERIFIER", description = "Who uploaded it.")
    private String owner;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "Nothing in it is overwritten.")
    private Path out;

    @Override
    public Integer call() throws IOException {
        Export.Result result;
        try (var state = openToRead();
                var progress = new InterruptibleProgress("Exporting")) {
            result = state.export().run(owner, name, out, progress);
        }
        result.written()
                .forEach(file -> report.result(
                        Printable.of(file.toString()),
                        Json.of("name", name).with("owner", owner).with("path", file)));
        result.damage().forEach(damage -> report.say(damage.getMessage()));
        if (!result.damage().isEmpty()) {
            throw new Failure(
                    Reason.POLYNOMIAL_DAMAGED,
                    "Found " + Report.count(result.damage().size(), "damaged segment")
                            + ". What is left of each was written, and `unzip -t` names the files that it spoils.");
        }
        return 0;
    }
}
