package io.infocommit.it.guards;

import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Site;
import io.infocommit.v1.CommitRequest;
import io.infocommit.v1.InitializerServiceGrpc;
import io.infocommit.v1.ProverServiceGrpc;
import io.infocommit.v1.RefreshRequest;
import io.infocommit.v1.StorageServiceGrpc;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A site whose real servers each stand behind a proxy, so that a test can watch every call and alter any. */
record ProxiedSite(Site site, GrpcProxy prover, GrpcProxy initializer) implements AutoCloseable {
    static ProxiedSite in(Path folder) {
        return in(folder, WireLimits.STALL);
    }

    /** {@code stall} is the initializer's patience. */
    static ProxiedSite in(Path folder, Duration stall) {
        var site = new Site(folder);
        String prover = "127.0.0.1:" + Site.freePort();
        String initializer = "127.0.0.1:" + Site.freePort();
        new InProcessServers(site).listenOn(prover).prover();
        new InProcessServers(site).listenOn(initializer).stall(stall).initializer();
        return new ProxiedSite(
                site,
                site.own(new GrpcProxy(
                        site,
                        Role.PROVER,
                        List.of(ProverServiceGrpc.getServiceDescriptor(), StorageServiceGrpc.getServiceDescriptor()),
                        site.proverAddress(),
                        prover)),
                site.own(new GrpcProxy(
                        site,
                        Role.INITIALIZER,
                        List.of(InitializerServiceGrpc.getServiceDescriptor()),
                        site.initializerAddress(),
                        initializer)));
    }

    void reset() {
        prover.reset();
        initializer.reset();
    }

    /** The requests for a key since the last {@link #reset}. */
    List<CommitRequest> commits() {
        return initializer.requests(CommitRequest.class);
    }

    List<RefreshRequest> refreshes() {
        return initializer.requests(RefreshRequest.class);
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
