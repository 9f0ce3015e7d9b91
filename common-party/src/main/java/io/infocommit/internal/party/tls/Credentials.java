package io.infocommit.internal.party.tls;

import io.grpc.netty.shaded.io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.shaded.io.netty.handler.ssl.ClientAuth;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContext;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContextBuilder;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.remedy.Remedy;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;

/** A party's folder of certificates: {@code ca.pem}, {@code cert.pem} with any intermediates, and {@code key.pem}. */
public final class Credentials {
    private final Identity identity;
    private final List<X509Certificate> chain;
    private final PrivateKey key;
    private final TrustedCa authority;
    private final Expiry expiry;

    private Credentials(Path folder, Role role) throws IOException {
        for (String file : List.of("ca.pem", "cert.pem", "key.pem")) {
            if (Files.notExists(folder.resolve(file))) {
                throw new BadInputException(
                        Printable.of(folder.resolve(file).toString()) + " does not exist.",
                        role == Role.AUTHOR ? Remedy.MAKE_AUTHOR.with() : Remedy.MAKE_CERTIFICATES.with(role));
            }
        }
        Path certificate = folder.resolve("cert.pem");
        List<X509Certificate> roots = certificates(folder.resolve("ca.pem"));
        authority = new TrustedCa(roots);
        chain = certificates(certificate);
        expiry = Expiry.of(chain, roots);
        try {
            identity = Identity.of(chain.getFirst());
            if (identity.role() != role) {
                throw new Failure(
                        Reason.WRONG_IDENTITY,
                        "This is the certificate of " + identity + ".",
                        Remedy.NAME_CERTIFICATES.with(role));
            }
            authority.checkOwn(chain, role);
        } catch (Failure e) {
            throw e.at(Printable.of(certificate.toString())).as(Reason.BAD_INPUT);
        }
        key = PrivateKeyReader.read(folder.resolve("key.pem"), chain.getFirst().getPublicKey());
    }

    /** Reads {@code folder}, and refuses at once what a peer would refuse with less to say. */
    public static Credentials load(Path folder, Role role) {
        try {
            return new Credentials(folder, role);
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    /** Has the JDK build its tables for P-256 now, and not at the first signature. */
    public static void prepareP256() {
        try {
            var generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(256);
            var _ = generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has P-256", e);
        }
    }

    /** Has Netty unpack and start BoringSSL now, and not at the first connection. */
    public static void loadBoringSsl() {
        var _ = GrpcSslContexts.forClient();
    }

    /** Whose certificate is in {@code folder}. It needs no private key. */
    public static Identity holderOf(Path folder) throws IOException {
        return Identity.of(certificates(folder.resolve("cert.pem")).getFirst());
    }

    private static List<X509Certificate> certificates(Path file) throws IOException {
        byte[] pem = Files.readAllBytes(file);
        try {
            var found = CertificateFactory.getInstance("X.509").generateCertificates(new ByteArrayInputStream(pem));
            if (found.isEmpty()) {
                throw new CertificateException("no certificate");
            }
            return found.stream().map(X509Certificate.class::cast).toList();
        } catch (CertificateException e) {
            throw new BadInputException(
                    Printable.of(file.toString()) + " holds no readable certificate. Restore it, if you can.",
                    e,
                    Remedy.RENEW_CERTIFICATE.with());
        }
    }

    public Identity identity() {
        return identity;
    }

    public Expiry expiry() {
        return expiry;
    }

    /** TLS for a server, which demands a certificate from the CA and reports those that it turns away. */
    public SslContext forServer(Consumer<Failure> rejections) {
        return build(GrpcSslContexts.configure(SslContextBuilder.forServer(key, chain))
                .clientAuth(ClientAuth.REQUIRE)
                .trustManager(authority.trusting(null, rejections)));
    }

    /** TLS for a client, whose handshake fails, before it has sent anything, unless {@code server} answers. */
    public SslContext forClient(Endpoint server, Consumer<Failure> rejections) {
        return build(GrpcSslContexts.forClient()
                .keyManager(key, chain)
                .trustManager(authority.trusting(server, rejections)));
    }

    /** Refuses to go on with a certificate that has run out since it was loaded. */
    public void checkCurrent() {
        TrustedCa.checkCurrent(chain);
    }

    private static SslContext build(SslContextBuilder builder) {
        try {
            // Netty passes the key through a store in memory. The default kind would stretch its empty password, twice.
            return builder.keyStoreType("JKS").protocols("TLSv1.3").build();
        } catch (SSLException e) {
            throw new Failure(Reason.BAD_INPUT, "TLS cannot use these certificates. Use P-256 or RSA keys.", e);
        }
    }
}
