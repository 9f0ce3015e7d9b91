package io.infocommit.internal.cli.certs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.cert.CertPathValidator;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Reads a party's folder with the JDK alone, as its TLS will. */
final class Folders {
    private Folders() {}

    /** The certificate, once it has passed PKIX validation against the {@code ca.pem} beside it. */
    static X509Certificate validated(Path folder) throws IOException, GeneralSecurityException {
        var certificate = certificate(folder.resolve("cert.pem"));
        var parameters = new PKIXParameters(Set.of(new TrustAnchor(certificate(folder.resolve("ca.pem")), null)));
        parameters.setRevocationEnabled(false);
        var path = CertificateFactory.getInstance("X.509").generateCertPath(List.of(certificate));
        CertPathValidator.getInstance("PKIX").validate(path, parameters);
        return certificate;
    }

    static X509Certificate certificate(Path file) throws IOException, GeneralSecurityException {
        try (var in = Files.newInputStream(file)) {
            return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
        }
    }

    static boolean keyFitsCertificate(Path folder) throws IOException, GeneralSecurityException {
        var pkcs8 = new PKCS8EncodedKeySpec(der(folder.resolve("key.pem")));
        var signature = Signature.getInstance("SHA256withECDSA");
        signature.initSign(KeyFactory.getInstance("EC").generatePrivate(pkcs8));
        byte[] signed = signature.sign();
        signature.initVerify(certificate(folder.resolve("cert.pem")).getPublicKey());
        return signature.verify(signed);
    }

    static byte[] der(Path pem) throws IOException {
        return Base64.getMimeDecoder().decode(Files.readString(pem).replaceAll("-----[A-Z ]+-----", ""));
    }

    static List<String> hosts(X509Certificate certificate) throws GeneralSecurityException {
        return certificate.getSubjectAlternativeNames().stream()
                .map(name -> name.get(1).toString())
                .toList();
    }

    static Map<String, String> contents(Path folder) throws IOException {
        var contents = new TreeMap<String, String>();
        try (var files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                contents.put(folder.relativize(file).toString(), Files.readString(file));
            }
        }
        return contents;
    }
}
