package io.infocommit.internal.cli.certs;

import io.infocommit.internal.party.Printable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "ca", description = "Makes only the CA, unless there is one.")
@SuppressWarnings("NullAway.Init")
final class CaCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--out", paramLabel = "DIR", description = "The CA goes in DIR/ca. Default: certs.")
    private Path out = CertsCommand.DEFAULT_FOLDER;

    @Override
    public Integer call() throws IOException {
        CertsCommand.refuseFlagsBefore(spec);
        makeOrKeep(out.resolve(Authority.FOLDER), spec);
        return 0;
    }

    static Authority makeOrKeep(Path folder, CommandSpec spec) throws IOException {
        String verb = Authority.existsIn(folder) ? "kept " : "made ";
        var authority = Authority.openOrCreate(folder);
        var until = Issued.day(Authority.expiry(authority.certificate()));
        spec.commandLine()
                .getOut()
                .println(Printable.of(verb + folder + ": the CA, until " + until
                        + ". Whoever has its key.pem can pose as any party."));
        return authority;
    }
}
