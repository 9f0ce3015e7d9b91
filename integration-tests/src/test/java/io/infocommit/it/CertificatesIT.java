package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.infocommit.internal.cli.certs.Party;
import io.infocommit.internal.cli.certs.Validity;
import io.infocommit.internal.party.Role;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Unchecked;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Organisations that share no private key, certificates from OpenSSL, and certificates that are wrong. */
class CertificatesIT {
    private static final Validity PAST =
            new Validity(Instant.parse("2020-01-01T00:00:00Z"), Instant.parse("2021-01-01T00:00:00Z"));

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
    void threeOrganisationsShareOnlyRequestsAndCertificatesAndThenRenewThem() throws IOException {
        Path trust = site.folder().resolve("trust");
        Path vendor = site.folder().resolve("vendor");
        Path buyer = site.folder().resolve("buyer");
        site.run("certs", "ca", "--out", trust).ok();
        site.add("model", Known.MODEL, "--data", vendor.resolve("data"), "--allow", "buyer");
        Object[] query = {
            "verifier",
            "query",
            "model",
            "--tls",
            buyer.resolve("tls"),
            "--data",
            buyer.resolve("data"),
            "--prover",
            "vendor=" + site.proverAddress(),
            "--initializer",
            "trust=" + site.initializerAddress(),
            3,
            4
        };
        var certificates = new HashSet<String>();
        var pins = new HashSet<String>();
        for (int round = 0; round < 2; round++) {
            certificates.addAll(List.of(
                    exchange(trust, "initializer", trust),
                    exchange(vendor, "prover", trust),
                    exchange(buyer, "verifier", trust)));
            Running prover = site.start(
                    "prover",
                    "serve",
                    "--tls",
                    vendor.resolve("tls"),
                    "--data",
                    vendor.resolve("data"),
                    "--trust-initializer",
                    "trust");
            Running initializer = site.start(
                    "initializer",
                    "serve",
                    "--tls",
                    trust.resolve("tls"),
                    "--data",
                    trust.resolve("data"),
                    "--prover",
                    "vendor=" + site.proverAddress());
            prover.listening();
            initializer.listening();
            if (round == 0) {
                Object[] commit = query.clone();
                commit[1] = "commit";
                commit[commit.length - 2] = "--queries";
                commit[commit.length - 1] = 1;
                site.run(commit).ok();
            }
            // The second round must renew the key from the first, under its pin.
            query[query.length - 1] = 4 + round;

            assertThat(site.run(query).values()).containsExactly("102", round == 0 ? "659" : "2378");
            assertThat(initializer.err()).contains("for verifier 'buyer'");
            pins.add(site.run("initializer", "list", "--data", trust.resolve("data"))
                    .ok()
                    .out());
            prover.terminate().ok();
            initializer.terminate().ok();
        }
        assertThat(certificates).hasSize(6);
        assertThat(pins).hasSize(1);
    }

    /** A request goes to the CA's folder, and two certificates come back. Returns the party's own. */
    private String exchange(Path organisation, String role, Path ca) throws IOException {
        Path tls = organisation.resolve("tls");
        site.run("certs", "request", role, organisation.getFileName(), "--out", tls)
                .ok();
        Path post = Files.createTempDirectory(ca, "post");
        Files.copy(tls.resolve("request.csr"), post.resolve("request.csr"));
        site.run("certs", "sign", post.resolve("request.csr"), "--role", role, "--out", post, "--ca", ca.resolve("ca"))
                .ok();
        assertThat(post.resolve("key.pem")).doesNotExist();
        for (String file : List.of("cert.pem", "ca.pem")) {
            Files.copy(post.resolve(file), tls.resolve(file), StandardCopyOption.REPLACE_EXISTING);
        }
        return Files.readString(tls.resolve("cert.pem"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "genrsa -traditional 2048",
                "ecparam -name prime256v1 -genkey",
                "genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256"
            })
    @Slow
    void certificatesFromOpenSslWithAnIntermediateWork(String makeKey) {
        assumeTrue(site.start(site.shell("command -v openssl")).finish().exitCode() == 0, "Install openssl");
        site.start(site.shell("""
                set -e
                sign() { # NAME SUBJECT ISSUER EXTENSIONS
                  openssl MAKE_KEY > $1.key
                  openssl req -new -key $1.key -subj "$2" |
                    openssl x509 -req -days 1 $3 -extfile <(echo "$4") > $1.pem
                }
                sign root /CN=Root "-signkey root.key" basicConstraints=critical,CA:true
                sign middle /CN=Middle "-CA root.pem -CAkey root.key -set_serial 1" basicConstraints=critical,CA:true
                for role in initializer prover verifier; do
                  sign $role "/O=Example/OU=Unit/OU=$role/CN=$role" "-CA middle.pem -CAkey middle.key -set_serial $RANDOM" subjectAltName=IP:127.0.0.1
                  cat $role.pem middle.pem > certs/$role/cert.pem
                  cp $role.key certs/$role/key.pem
                  cp root.pem certs/$role/ca.pem
                done
                """.replace("MAKE_KEY", makeKey))).finish().ok();
        InProcessServers.serve(site);
        site.add("model", Known.MODEL);

        site.run("verifier", "commit", "model").ok();

        assertThat(site.run("verifier", "query", "model", 3).values()).containsExactly("102");
        assertThat(site.run("certs", "request", "verifier", "again", "--json", "--out", keyAlone())
                        .ok()
                        .out())
                .startsWith("{\"action\":\"made\"")
                .contains("\"name\":\"again\"", "key_sha256");
        String byName = site.proverAddress().replace("127.0.0.1", "localhost");
        site.run("verifier", "list", "--prover", byName).fails(4, "prover 'prover'", "--host localhost");
    }

    @Test
    void aCertificateThatMayNotSignIsNotBlamedOnTheCa() {
        assumeTrue(site.start(site.shell("command -v openssl")).finish().exitCode() == 0, "Install openssl");
        site.start(site.shell("""
                openssl req -new -key certs/verifier/key.pem -subj /OU=verifier/CN=verifier |
                  openssl x509 -req -days 1 -CA certs/ca/ca.pem -CAkey certs/ca/key.pem -set_serial 1 \\
                    -extfile <(echo keyUsage=keyAgreement) -out certs/verifier/cert.pem
                """)).finish().ok();

        site.run("verifier", "list").fails(2, "cannot be used", "digital signatures");
    }

    @ParameterizedTest
    @ValueSource(strings = {"basicConstraints=CA:false", "basicConstraints=CA:true\\nkeyUsage=digitalSignature"})
    void aCaThatMayNotIssueIsNotBlamedOnTheCertificate(String extensions) {
        assumeTrue(site.start(site.shell("command -v openssl")).finish().exitCode() == 0, "Install openssl");
        new InProcessServers(site).prover();
        String remake = """
                openssl x509 -in certs/ca/ca.pem -signkey certs/ca/key.pem -clrext -days 60 \\
                  -extfile <(printf '%s') -out certs/verifier/ca.pem
                """;

        site.start(site.shell(remake.formatted(extensions))).finish().ok();
        site.run("verifier", "list").fails(2, "cannot be checked with ca.pem", "CA:true and keyCertSign");

        site.start(site.shell(remake.formatted("basicConstraints=CA:true\\nkeyUsage=keyCertSign")))
                .finish()
                .ok();
        site.run("verifier", "list").ok();
    }

    @Test
    void aCertificateWithAWeakKeyIsRefusedInPlainWords() {
        assumeTrue(site.start(site.shell("command -v openssl")).finish().exitCode() == 0, "Install openssl");
        site.start(site.shell("""
                openssl req -newkey rsa:512 -nodes -keyout certs/verifier/key.pem -subj /OU=verifier/CN=verifier |
                  openssl x509 -req -days 1 -CA certs/ca/ca.pem -CAkey certs/ca/key.pem -set_serial 1 \\
                    -out certs/verifier/cert.pem
                """)).finish().ok();

        site.run("verifier", "list").fails(2, "cannot be used", "512 bit", "issued again");
    }

    /** A folder with only the verifier's key, to make a request from. */
    private Path keyAlone() {
        return Unchecked.get(() -> Files.copy(
                        site.tls("verifier").resolve("key.pem"),
                        Files.createDirectory(site.tls("again")).resolve("key.pem")))
                .getParent();
    }

    @Test
    void aBadCertificateOfOnesOwnIsNamedBeforeAnyCall() throws IOException {
        site.authority().issue(new Party(Role.VERIFIER, "old"), site.tls("old"), PAST);
        site.run("verifier", "list", "--tls", site.tls("old"))
                .fails(2, "verifier 'old'", "expired at 2021", "certs request");

        site.run("verifier", "list", "--tls", site.tls("prover")).fails(2, "prover 'prover'", "--tls");
        site.run("prover", "serve", "--tls", site.tls("nobody")).fails(2, "infocommit certs");

        Files.copy(
                site.tls("prover").resolve("key.pem"),
                site.tls("verifier").resolve("key.pem"),
                StandardCopyOption.REPLACE_EXISTING);
        site.run("verifier", "list").fails(2, "key.pem", "not the key");
    }

    @Test
    void aVerifierIsWarnedOfItsCertificatesEndAndOfAnExpiredCa() throws IOException {
        new InProcessServers(site).prover();
        assertThat(site.run("verifier", "list").ok().err()).doesNotContain("Warning");
        site.authority().issue(new Party(Role.VERIFIER, "verifier"), site.tls("verifier"), Validity.days(29));
        site.authority().issue(new Party(Role.VERIFIER, "old"), site.tls("old"), PAST);
        Files.writeString(
                site.tls("verifier").resolve("ca.pem"),
                Files.readString(site.tls("old").resolve("cert.pem")),
                StandardOpenOption.APPEND);

        assertThat(site.run("verifier", "list").ok().err())
                .contains("cert.pem expires within 29 days", "certs request", "ca.pem expired at 2021");
    }

    @Test
    void aPeersWrongCertificateIsNamed() throws IOException {
        InProcessServers.serve(site);
        Path other = site.folder().resolve("other");
        site.run("certs", "--out", other).ok();
        Path stranger = other.resolve("verifier");

        site.run("verifier", "list", "--prover", site.initializerAddress())
                .fails(4, "is initializer 'initializer', not prover 'prover'");
        site.run("verifier", "list", "--tls", stranger).fails(4, "prover 'prover'", "not from the CA");

        Files.writeString(
                stranger.resolve("ca.pem"),
                Files.readString(site.tls("prover").resolve("ca.pem")),
                StandardOpenOption.APPEND);
        site.run("verifier", "list", "--tls", stranger).fails(4, "refused the certificate of verifier 'verifier'");
    }

    @Test
    void aServersExpiredCertificateIsNamed() throws IOException {
        Path tls = site.tls("prover");
        site.authority().issue(new Party(Role.PROVER, "prover"), tls, PAST);
        // Our own server would not start with it, but one that was started in time goes on presenting it.
        Server stale = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .useTransportSecurity(
                        tls.resolve("cert.pem").toFile(), tls.resolve("key.pem").toFile())
                .build()
                .start();
        site.own(stale::shutdownNow);

        site.run("verifier", "list", "--prover", "localhost:" + stale.getPort())
                .fails(4, "prover 'prover'", "expired", "certs sign");
    }
}
