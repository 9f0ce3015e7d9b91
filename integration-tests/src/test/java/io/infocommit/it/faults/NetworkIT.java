package io.infocommit.it.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.server.store.Postgres;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.SilentHost;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import io.infocommit.v1.ListPolynomialsRequest;
import io.infocommit.v1.ProverServiceGrpc;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.SocketFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hosts that drop packets, and names that move. */
class NetworkIT {
    private Site site;

    @BeforeEach
    void open(@TempDir Path folder) {
        site = new Site(folder);
    }

    @AfterEach
    void close() {
        site.close();
    }

    @Test
    @Slow
    void aHostThatDropsPacketsIsGivenUpAfterFiveSeconds() throws IOException {
        var endpoint = Endpoint.parse(site.own(new SilentHost()).address(), Role.PROVER);
        Peer peer = site.own(new Peer(endpoint, Credentials.load(site.tls("verifier"), Role.VERIFIER)));

        assertThatThrownBy(() -> peer.ask(
                        ProverServiceGrpc.getListPolynomialsMethod(),
                        ListPolynomialsRequest.getDefaultInstance(),
                        Wait.LIMIT))
                .hasMessageContaining("Cannot reach")
                .hasMessageContaining("timed out after 5000 ms");
    }

    @Test
    void aCallAfterCloseIsRefusedAtOnce() {
        new InProcessServers(site).prover();
        var endpoint = Endpoint.parse(site.proverAddress(), Role.PROVER);
        var peer = new Peer(endpoint, Credentials.load(site.tls("verifier"), Role.VERIFIER));
        peer.close();

        assertThatThrownBy(() -> peer.ask(
                        ProverServiceGrpc.getListPolynomialsMethod(),
                        ListPolynomialsRequest.getDefaultInstance(),
                        Wait.LIMIT))
                .hasMessageContaining("has been closed");
    }

    @Test
    @Slow
    void aServerSeesANewOrChangedAddressAtItsNextCall() {
        site.issue(Role.PROVER, "prover", "prover.test");
        new InProcessServers(site).prover();
        site.add("model", Known.MODEL);
        ProcessBuilder initializer = site.command(
                "initializer", "serve", "--prover", site.proverAddress().replace("127.0.0.1", "prover.test"));
        initializer
                .environment()
                .put("INFOCOMMIT_JAVA_OPTS", "-Djdk.net.hosts.file=" + site.write("hosts", "127.0.0.1 localhost\n"));
        site.start(initializer).listening();

        site.run("verifier", "commit", "model").fails(5, "prover.test");
        site.write("hosts", "127.0.0.2 prover.test\n");
        site.run("verifier", "commit", "model").fails(5, "refused");
        site.write("hosts", "127.0.0.1 prover.test\n");
        site.run("verifier", "commit", "model").ok();
    }

    @Test
    void aSilentDatabaseHostLeavesTheNextItsWholeTimeout() throws IOException, SQLException {
        String server = System.getenv("INFOCOMMIT_TEST_POSTGRES");
        assumeTrue(server != null, "Run under .ci/with-postgres, or set INFOCOMMIT_TEST_POSTGRES to a JDBC URL");
        String url = server.replace("//", "//" + site.own(new SilentHost()).address() + ",")
                + "&connectTimeout=1&socketFactory=" + Distant.class.getName();
        var source = new Postgres(url, Optional.empty()).connect().getDataSource();

        try (Connection first = source.getConnection()) {
            Distant.PORTS.clear();
            try (Connection second = source.getConnection()) {
                assertThat(first.isValid(0) && second.isValid(0)).isTrue();
            }
        }
        assertThat(Distant.PORTS).as("the silent host is not tried again").hasSize(1);
        assertThatThrownBy(() -> new Postgres(url, Optional.of("wrong"))
                        .connect()
                        .getDataSource()
                        .getConnection())
                .hasMessageContaining("password authentication failed");
    }

    /** Loopback connects in no time. These sockets need 50 ms of their timeout, as over a network. */
    public static final class Distant extends SocketFactory {
        static final Set<Integer> PORTS = ConcurrentHashMap.newKeySet();

        @Override
        public Socket createSocket() {
            return new Socket() {
                @Override
                public void connect(SocketAddress address, int timeoutMillis) throws IOException {
                    PORTS.add(((InetSocketAddress) address).getPort());
                    if (timeoutMillis < 50) {
                        throw new SocketTimeoutException("Connect timed out");
                    }
                    super.connect(address, timeoutMillis);
                }
            };
        }

        @Override
        public Socket createSocket(String host, int port) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Socket createSocket(String host, int port, InetAddress local, int localPort) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Socket createSocket(InetAddress host, int port) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
            throw new UnsupportedOperationException();
        }
    }
}
