package io.infocommit.internal.party.tls;

import io.infocommit.internal.base.Fix;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** The CA that a party trusts. The JDK validates chains; this adds roles and names, and says whose certificate failed. */
public final class TrustedCa {
    /** TLS 1.3 names no key exchange, and this is what the JDK calls that. */
    private static final String TLS_13 = "UNKNOWN";

    private final X509ExtendedTrustManager pkix;

    TrustedCa(List<X509Certificate> roots) throws IOException {
        try {
            var anchors = KeyStore.getInstance("JKS");
            anchors.load(null, null);
            for (X509Certificate root : roots) {
                anchors.setCertificateEntry("ca" + anchors.size(), root);
            }
            var factory = TrustManagerFactory.getInstance("PKIX");
            factory.init(anchors);
            pkix = (X509ExtendedTrustManager) factory.getTrustManagers()[0];
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has PKIX", e);
        }
    }

    /** Refuses a chain with a certificate that has expired, or has not begun. */
    public static void checkCurrent(List<X509Certificate> chain) {
        Instant now = Instant.now();
        for (X509Certificate link : chain) {
            Instant from = link.getNotBefore().toInstant();
            Instant to = link.getNotAfter().toInstant();
            if (now.isAfter(to)) {
                throw rejected(link, "expired at " + to + ".", Remedy.RENEW_CERTIFICATE.with());
            }
            if (now.isBefore(from)) {
                throw rejected(link, "is not valid before " + from + ". Check the clocks.");
            }
        }
    }

    void checkOwn(List<X509Certificate> chain, Role role) {
        var links = chain.toArray(X509Certificate[]::new);
        explaining(links, () -> {
            if (role.isServer()) {
                pkix.checkServerTrusted(links, TLS_13);
            }
            if (role != Role.PROVER) {
                pkix.checkClientTrusted(links, TLS_13);
            }
        });
    }

    /** Accepts {@code server} alone or, where there is none, any client that the CA signed. */
    X509ExtendedTrustManager trusting(@Nullable Endpoint server, Consumer<Failure> rejections) {
        return new Handshakes(server, rejections);
    }

    /** {@code withHost} is the same validation with the host's name too. It runs last, so that its failure means that. */
    private void checkServer(Endpoint server, X509Certificate[] chain, String type, Check withHost) {
        explaining(chain, () -> pkix.checkServerTrusted(chain, type));
        Identity found = Identity.of(chain[0]);
        Setting setting = server.identity().role().address();
        if (found.hasSameName(server.identity()) && !server.identity().admits(found)) {
            throw new Failure(
                    Reason.WRONG_IDENTITY,
                    "The server has another key than " + server.identity().asFlag() + ".",
                    Remedy.NAME_NEW_KEY.with(setting, found.name(), server.address()));
        }
        if (!server.identity().admits(found)) {
            var fixes = new ArrayList<>(List.of(Remedy.CHECK_ADDRESS.with(setting)));
            if (found.role() == server.identity().role()) {
                fixes.add(Remedy.NAME_SERVER.with(setting, found.name() + "=" + server.address()));
            }
            throw new Failure(
                    Reason.WRONG_IDENTITY, "The server is " + found + ", not " + server.identity() + ".", null, fixes);
        }
        try {
            withHost.run();
        } catch (CertificateException _) {
            String host = server.address().host();
            throw rejected(chain[0], "does not cover the host " + host + ".", Remedy.COVER_HOST.with(host));
        }
    }

    private static void explaining(X509Certificate[] chain, Check check) {
        checkCurrent(List.of(chain));
        try {
            check.run();
        } catch (CertificateException e) {
            throw rejected(chain[0], problem(e));
        }
    }

    /** The JDK gives a cause only for a fault in the path or its anchor, and none for one such as a key usage. */
    private static String problem(CertificateException refusal) {
        String said = Printable.reason(Objects.requireNonNullElse(refusal.getCause(), refusal));
        String otherCa = "is not from the CA in ca.pem. All parties need the same CA, and cert.pem must hold any"
                + " intermediate after the party's own certificate.";
        return switch (refusal.getCause()) {
            case CertPathBuilderException _ -> otherCa;
            case CertPathValidatorException invalid
            when invalid.getReason() != CertPathValidatorException.BasicReason.ALGORITHM_CONSTRAINED -> otherCa;
            case CertificateException _ ->
                "cannot be checked with ca.pem (" + said + "). Restore ca.pem, or make the CA's certificate again"
                        + " with CA:true and keyCertSign.";
            case null, default -> "cannot be used (" + said + "). Have it issued again.";
        };
    }

    private static Failure rejected(X509Certificate certificate, String problem, Fix... fixes) {
        return new Failure(Reason.WRONG_IDENTITY, "The certificate of " + holder(certificate) + " " + problem, fixes);
    }

    private static String holder(X509Certificate certificate) {
        try {
            return Identity.of(certificate).toString();
        } catch (Failure _) {
            return Printable.quoted(certificate.getSubjectX500Principal().getName());
        }
    }

    private interface Check {
        void run() throws CertificateException;
    }

    /** Decorates the JDK's trust manager. It must be the extended kind, since only that is told the host's name. */
    private final class Handshakes extends X509ExtendedTrustManager {
        private final @Nullable Endpoint server;
        private final Consumer<Failure> rejections;

        Handshakes(@Nullable Endpoint server, Consumer<Failure> rejections) {
            this.server = server;
            this.rejections = rejections;
        }

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
                throws CertificateException {
            server(chain, type, () -> pkix.checkServerTrusted(chain, type, engine));
        }

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
                throws CertificateException {
            server(chain, type, () -> pkix.checkServerTrusted(chain, type, socket));
        }

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
            server(chain, type, () -> pkix.checkServerTrusted(chain, type));
        }

        @Override
        public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
                throws CertificateException {
            reporting(() -> explaining(chain, () -> pkix.checkClientTrusted(chain, type, engine)));
        }

        @Override
        public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
                throws CertificateException {
            reporting(() -> explaining(chain, () -> pkix.checkClientTrusted(chain, type, socket)));
        }

        @Override
        public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
            reporting(() -> explaining(chain, () -> pkix.checkClientTrusted(chain, type)));
        }

        private void server(X509Certificate[] chain, String type, Check withHost) throws CertificateException {
            reporting(() -> checkServer(Objects.requireNonNull(server), chain, type, withHost));
        }

        private void reporting(Runnable check) throws CertificateException {
            try {
                check.run();
            } catch (Failure rejection) {
                rejections.accept(rejection);
                throw new CertificateException(rejection.getMessage(), rejection);
            }
        }

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return pkix.getAcceptedIssuers();
        }
    }
}
