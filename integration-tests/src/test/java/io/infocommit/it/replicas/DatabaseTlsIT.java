package io.infocommit.it.replicas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.grpc.util.CertificateUtils;
import io.infocommit.internal.cli.certs.Authority;
import io.infocommit.internal.cli.certs.Party;
import io.infocommit.internal.cli.certs.Validity;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Postgres;
import io.infocommit.internal.server.store.Schema;
import io.infocommit.it.support.Slow;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the real driver throws when TLS fails. The server is a stand-in that goes no further than the handshake. */
class DatabaseTlsIT {
    @TempDir
    static Path folder;

    @BeforeAll
    static void makeCertificates() throws IOException {
        Authority.openOrCreate(folder.resolve("ca"))
                .issue(new Party(Role.PROVER, "db"), folder.resolve("db"), Validity.days(1));
        Authority.openOrCreate(folder.resolve("other"));
        Files.writeString(folder.resolve("garbage.pem"), "no certificate");
    }

    @ParameterizedTest
    @CsvSource({
        "db/cert.pem, missing.pem, BAD_STATE, root certificate",
        "db/cert.pem, garbage.pem, BAD_STATE, root certificate",
        "db/cert.pem, other/ca.pem, BAD_STATE, PKIX",
        "ca/ca.pem, ca/ca.pem, BAD_STATE, could not be verified",
        "db/cert.pem, ca/ca.pem, DATABASE_UNAVAILABLE, Try again"
    })
    @Slow
    void aServerThatCannotBeTrustedIsNotTakenForAnOutage(String presented, String trusted, Reason reason, String words)
            throws IOException, GeneralSecurityException {
        SSLContext tls = presenting(folder.resolve(presented));
        try (var server = new ServerSocket(0, 8, InetAddress.ofLiteral("127.0.0.1"))) {
            Thread.ofVirtual().start(() -> shakeHands(server, tls));
            var engine = new Postgres(
                    "jdbc:postgresql://127.0.0.1:" + server.getLocalPort()
                            + "/prover?user=u&sslmode=verify-full&sslrootcert=" + folder.resolve(trusted),
                    Optional.empty());

            Failure failure = catchThrowableOfType(
                    Failure.class, () -> Database.open(engine, new Schema(Role.PROVER, List.of())));

            assertThat(failure).hasMessageContaining(words);
            assertThat(failure.reason()).isEqualTo(reason);
            assertThat(failure.fixes().contains(Remedy.NAME_DATABASE_CA.with())).isEqualTo(reason == Reason.BAD_STATE);
        }
    }

    /** PostgreSQL answers the 8 bytes of an SSLRequest with an S, and then TLS starts. */
    private static void shakeHands(ServerSocket server, SSLContext tls) {
        while (!server.isClosed()) {
            try (var socket = server.accept()) {
                socket.getInputStream().skipNBytes(8);
                socket.getOutputStream().write('S');
                var secure = (SSLSocket) tls.getSocketFactory().createSocket(socket, null, true);
                secure.getInputStream().skipNBytes(8);
            } catch (IOException _) {
                // The client has refused the certificate, or the test is over.
            }
        }
    }

    private static SSLContext presenting(Path certificate) throws IOException, GeneralSecurityException {
        var store = KeyStore.getInstance("JKS");
        store.load(null, null);
        try (var chain = Files.newInputStream(certificate);
                var key = Files.newInputStream(certificate.resolveSibling("key.pem"))) {
            store.setKeyEntry(
                    "server",
                    CertificateUtils.getPrivateKey(key),
                    new char[0],
                    CertificateUtils.getX509Certificates(chain));
        }
        var keys = KeyManagerFactory.getInstance("SunX509");
        keys.init(store, new char[0]);
        var tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        return tls;
    }
}
