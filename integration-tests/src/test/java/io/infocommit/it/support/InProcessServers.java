package io.infocommit.it.support;

import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.initializer.Initializer;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Address;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.prover.ProverLimits;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.server.PartyServer;
import io.infocommit.internal.server.ServerOptions;
import io.infocommit.internal.server.store.Sqlite;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;

/** A site's two servers inside the test's process, on real sockets and TLS, so that their limits and clock can be set. */
public final class InProcessServers {
    private final Site site;
    private ProverLimits limits = ProverLimits.DEFAULT;
    private InstantSource clock = InstantSource.system();
    private Duration stall = WireLimits.STALL;
    private String trusted = "initializer";
    private Optional<String> certificate = Optional.empty();
    private int mostCalls = 512;
    private Optional<String> listen = Optional.empty();
    private Optional<Address> metrics = Optional.empty();

    public InProcessServers(Site site) {
        this.site = site;
    }

    /** Starts both, with the defaults. */
    public static void serve(Site site) {
        var servers = new InProcessServers(site);
        servers.prover();
        servers.initializer();
    }

    public InProcessServers metricsOn(String address) {
        metrics = Optional.of(Address.parse(address));
        return this;
    }

    public InProcessServers trusting(String initializer) {
        trusted = initializer;
        return this;
    }

    /** Serves with the certificate in this folder, and not the role's own. */
    public InProcessServers presenting(String folder) {
        certificate = Optional.of(folder);
        return this;
    }

    public InProcessServers limits(ProverLimits limits) {
        this.limits = limits;
        return this;
    }

    public InProcessServers clock(InstantSource clock) {
        this.clock = clock;
        return this;
    }

    public InProcessServers stall(Duration stall) {
        this.stall = stall;
        return this;
    }

    public InProcessServers mostCalls(int mostCalls) {
        this.mostCalls = mostCalls;
        return this;
    }

    /** Leaves the site's own address to a proxy. */
    public InProcessServers listenOn(String address) {
        listen = Optional.of(address);
        return this;
    }

    public ProverState prover() {
        Path data = site.data("prover");
        var state = site.own(new ProverState(data, new Sqlite(data, Role.PROVER), limits, clock));
        site.own(state.serve(options(Role.PROVER, site.proverAddress()), trusted));
        return state;
    }

    public PartyServer initializer() {
        return initializerIn("initializer");
    }

    /** With its state in this party's folder. */
    public PartyServer initializerIn(String party) {
        return initializer(new Initializer(List.of(Endpoint.parse(site.proverAddress(), Role.PROVER)), false), party);
    }

    public PartyServer initializer(Initializer initializer) {
        return initializer(initializer, "initializer");
    }

    private PartyServer initializer(Initializer initializer, String party) {
        var pins = site.own(new Pins(new Sqlite(site.data(party), Role.INITIALIZER)));
        return site.own(initializer.serve(options(Role.INITIALIZER, site.initializerAddress()), pins));
    }

    private ServerOptions options(Role role, String address) {
        return new ServerOptions(
                Credentials.load(site.tls(certificate.orElse(role.toString())), role),
                Report.WORDING,
                Address.parse(listen.orElse(address)),
                metrics,
                stall,
                mostCalls);
    }
}
