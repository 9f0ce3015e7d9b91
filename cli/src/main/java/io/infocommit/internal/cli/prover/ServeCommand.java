package io.infocommit.internal.cli.prover;

import io.infocommit.internal.cli.support.ServeFlags;
import io.infocommit.internal.cli.support.StoreFlags;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.prover.ProverLimits;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.server.ServerOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Serves queries to verifiers, and commitments to one initializer.")
final class ServeCommand implements Callable<Integer> {
    @Option(
            names = "--trust-initializer",
            paramLabel = "NAME[@KEY]",
            description = "The one party that may see f. Default: initializer.")
    private String initializer = Role.INITIALIZER.toString();

    @Mixin
    private ServeFlags serve;

    @Mixin
    private StoreFlags store;

    @Option(
            names = "--max-commitments",
            paramLabel = "N",
            description = "For one verifier and polynomial. One more ends the least recently used. Default: 16.")
    private int commitments = ProverLimits.DEFAULT.commitments();

    @Option(
            names = "--max-mask-bytes",
            paramLabel = "N",
            description =
                    "Likewise for their masks, though two commitments are always kept. A stock above 4096 must fit it alone. Default: 1073741824.")
    private long maskBytes = ProverLimits.DEFAULT.maskBytes();

    @Option(
            names = "--max-queries",
            paramLabel = "N",
            description = "The largest `commit --queries` for one key. Default: 1048576.")
    private int queries = ProverLimits.DEFAULT.queries();

    @Option(
            names = "--idle-days",
            paramLabel = "N",
            description = "An unused commitment ends after this long. Default: 30.")
    private int idleDays = (int) ProverLimits.DEFAULT.idle().toDays();

    @Override
    public Integer call() throws InterruptedException {
        var _ = Identity.parse(Role.INITIALIZER, initializer);
        var limits = new ProverLimits(
                commitments, maskBytes, queries, ProverLimits.DEFAULT.diskReserve(), Duration.ofDays(idleDays));
        ServerOptions options = serve.options(store.party().credentials(Role.PROVER));
        Path data = store.party().data(Role.PROVER);
        try (var state = new ProverState(data, store.engine(Role.PROVER), limits, InstantSource.system())) {
            serve.runUntilStopped(state.serve(options, initializer), data, state::close);
        }
        return 0;
    }
}
