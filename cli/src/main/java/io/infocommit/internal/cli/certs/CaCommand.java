package io.infocommit.internal.cli.certs;

import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.cli.support.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "ca", description = "Makes only the CA, unless there is one.")
@SuppressWarnings("NullAway.Init")
final class CaCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private Report report;

    @Option(names = "--out", paramLabel = "DIR", description = "The CA goes in DIR/ca. Default: certs.")
    private Path out = CertsCommand.DEFAULT_FOLDER;

    @Override
    public Integer call() throws IOException {
        CertsCommand.refuseFlagsBefore(spec);
        makeOrKeep(out.resolve(Authority.FOLDER), report);
        return 0;
    }

    static Authority makeOrKeep(Path folder, Report report) throws IOException {
        String verb = Authority.existsIn(folder) ? "kept" : "made";
        var authority = Authority.openOrCreate(folder);
        var until = Issued.day(Authority.expiry(authority.certificate()));
        report.result(
                Printable.of(verb + " " + folder + ": the CA, until " + until
                        + ". Whoever has its key.pem can pose as any party."),
                Json.object("action", verb, "path", folder, "role", "ca", "until", until));
        return authority;
    }
}
