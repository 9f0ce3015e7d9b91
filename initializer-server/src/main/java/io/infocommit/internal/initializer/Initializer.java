package io.infocommit.internal.initializer;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.PartyServer;
import io.infocommit.internal.server.ServerOptions;
import java.util.List;

/**
 * What an initializer will do.
 *
 * @param provers the only parties that it calls
 * @param pinnedOnly whether it refuses a polynomial that its author has not vouched for
 * @param keyMemory the bytes that the keys under way may hold together
 */
public record Initializer(List<Endpoint> provers, boolean pinnedOnly, long keyMemory) {
    public Initializer {
        provers = List.copyOf(provers);
        if (provers.stream().map(prover -> prover.identity().name()).distinct().count() < provers.size()) {
            throw new BadInputException(
                    "A prover is named twice. Replicas of one prover share a host name.",
                    Remedy.NAME_EACH_PROVER.with());
        }
    }

    public Initializer(List<Endpoint> provers, boolean pinnedOnly) {
        this(provers, pinnedOnly, Runtime.getRuntime().maxMemory() / 4);
    }

    public PartyServer serve(ServerOptions options, Pins pins) {
        return PartyServer.start(options, pins.database(), (calls, _) -> {
            var service = new InitializerService(this, options, pins, calls);
            return new PartyServer.Service(List.of(service.definition()), () -> {}, service::close);
        });
    }
}
