package io.infocommit.internal.cli.initializer;

import io.infocommit.internal.cli.support.Environment;
import io.infocommit.internal.cli.support.ServeFlags;
import io.infocommit.internal.cli.support.StoreFlags;
import io.infocommit.internal.initializer.Initializer;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.server.ServerOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Serves commitments, for the named provers only.")
final class ServeCommand implements Callable<Integer> {
    @Option(
            names = "--prover",
            paramLabel = "[NAME[@KEY]=]ADDR",
            description = "A prover to call. Repeatable. Default: prover=localhost:7702.")
    private List<String> provers = new ArrayList<>();

    @Option(names = "--pinned-only", description = "Refuse polynomials that nobody has vouched for.")
    private boolean pinnedOnly;

    @Mixin
    private ServeFlags serve;

    @Mixin
    private StoreFlags store;

    @Override
    public Integer call() throws InterruptedException {
        List<Endpoint> endpoints = Environment.or(
                        provers.isEmpty() ? null : String.join(",", provers),
                        "PROVER",
                        list -> Arrays.stream(list.split(",", -1))
                                .map(text -> Endpoint.parse(text.strip(), Role.PROVER))
                                .toList())
                .orElseGet(() -> List.of(Endpoint.usual(Role.PROVER)));
        var initializer = new Initializer(endpoints, pinnedOnly);
        ServerOptions options = serve.options(store.party().credentials(Role.INITIALIZER));
        try (var pins = new Pins(store.engine(Role.INITIALIZER))) {
            serve.runUntilStopped(
                    initializer.serve(options, pins), store.party().data(Role.INITIALIZER), pins::close);
        }
        return 0;
    }
}
