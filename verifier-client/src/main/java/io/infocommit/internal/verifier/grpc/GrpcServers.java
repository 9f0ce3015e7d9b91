package io.infocommit.internal.verifier.grpc;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.verifier.InitializerApi;
import io.infocommit.internal.verifier.ProverApi;
import io.infocommit.internal.verifier.Servers;
import io.infocommit.internal.verifier.StorageApi;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One connection to each server that has been called. */
public final class GrpcServers implements Servers {
    private final Supplier<Credentials> loader;
    private final Duration stall;
    private final Map<Endpoint, Peer> open = new HashMap<>();
    private @Nullable Credentials credentials;
    private boolean closed;

    /** The certificates are loaded at the first call, since some work needs none. */
    public GrpcServers(Supplier<Credentials> loader, Duration stall) {
        if (stall.compareTo(Duration.ofMillis(1)) < 0 || stall.compareTo(Duration.ofDays(1)) > 0) {
            throw new BadInputException("The stall limit must be from a millisecond to a day, not " + stall + ".");
        }
        this.loader = loader;
        this.stall = stall;
    }

    @Override
    public ProverApi prover(Endpoint endpoint) {
        return new GrpcProver(peer(endpoint), endpoint, stall);
    }

    @Override
    public InitializerApi initializer(Endpoint endpoint) {
        return new GrpcInitializer(peer(endpoint), stall);
    }

    @Override
    public StorageApi storage(Endpoint endpoint) {
        return new GrpcStorage(peer(endpoint), endpoint, stall);
    }

    private synchronized Peer peer(Endpoint endpoint) {
        if (closed) {
            throw new BadInputException("This verifier has been closed. Build a new one.");
        }
        if (credentials == null) {
            credentials = loader.get();
        }
        Credentials own = credentials;
        return open.computeIfAbsent(endpoint, _ -> new Peer(endpoint, own));
    }

    @Override
    public synchronized void close() {
        closed = true;
        open.values().forEach(Peer::close);
    }
}
