package io.infocommit.it.guards;

import io.infocommit.internal.initializer.Initializer;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.wire.Address;
import io.infocommit.internal.party.wire.Credentials;
import io.infocommit.internal.party.wire.Endpoint;
import io.infocommit.internal.party.wire.WireLimits;
import io.infocommit.internal.prover.ProverLimits;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.server.ServerOptions;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.it.support.Site;
import io.infocommit.v1.CommitRequest;
import io.infocommit.v1.InitializerServiceGrpc;
import io.infocommit.v1.ProverServiceGrpc;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;

/** A site whose real servers each stand behind a proxy, so that a test can watch every call and alter any. */
record Stage(Site site, Proxy prover, Proxy initializer) implements AutoCloseable {
    static Stage in(Path folder) {
        return in(folder, WireLimits.STALL);
    }

    /** {@code stall} is the initializer's patience. */
    static Stage in(Path folder, Duration stall) {
        var site = new Site(folder);
        Path data = site.data("prover");
        var state = site.own(
                new ProverState(data, new Sqlite(data, Role.PROVER), ProverLimits.DEFAULT, InstantSource.system()));
        var prover = site.own(state.serve(options(site, Role.PROVER, WireLimits.STALL), "initializer"));
        var pins = site.own(new Pins(new Sqlite(site.data("initializer"), Role.INITIALIZER)));
        var initializer = site.own(new Initializer(List.of(Endpoint.parse(site.proverAddress(), Role.PROVER)), false)
                .serve(options(site, Role.INITIALIZER, stall), pins));
        return new Stage(
                site,
                site.own(new Proxy(
                        site,
                        Role.PROVER,
                        ProverServiceGrpc.getServiceDescriptor(),
                        site.proverAddress(),
                        prover.address().toString())),
                site.own(new Proxy(
                        site,
                        Role.INITIALIZER,
                        InitializerServiceGrpc.getServiceDescriptor(),
                        site.initializerAddress(),
                        initializer.address().toString())));
    }

    private static ServerOptions options(Site site, Role role, Duration stall) {
        return new ServerOptions(
                Credentials.load(site.tls(role.toString()), role),
                new Address("127.0.0.1", 0),
                Optional.empty(),
                stall,
                512);
    }

    void reset() {
        prover.reset();
        initializer.reset();
    }

    /** The requests for a key since the last {@link #reset}. */
    List<CommitRequest> commits() {
        return initializer.requests(CommitRequest.class);
    }

    /** Has the prover announce {@code description} for every name. */
    void announce(io.infocommit.v1.Description description) {
        prover.changeReplies(ProverServiceGrpc.getDescribePolynomialMethod(), replies -> {
            var reply = replies.getFirst().toBuilder();
            reply.getPolynomialBuilder().setDescription(description);
            return List.of(reply.build());
        });
    }

    @Override
    public void close() {
        site.close();
    }
}
