package io.infocommit.internal.party.tls;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.remedy.Remedy;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;

/** Reads a private key as OpenSSL writes it: PKCS#8, or the older RSA and EC forms, which Java lacks. */
public final class PrivateKeyReader {
    private static final Pattern PEM =
            Pattern.compile("-----BEGIN (RSA |EC |)PRIVATE KEY-----([A-Za-z0-9+/=\\s]+)-----END");

    private PrivateKeyReader() {}

    /** The key in {@code file}, which must belong to the certificate's key {@code certified}. */
    static PrivateKey read(Path file, PublicKey certified) throws IOException {
        String where = Printable.of(file.toString());
        String algorithm = certified.getAlgorithm();
        if (!algorithm.equals("RSA") && !algorithm.equals("EC")) {
            throw new BadInputException(where + ": " + algorithm + " keys are not supported. Use P-256 or RSA.");
        }
        Matcher pem = PEM.matcher(Files.readString(file, StandardCharsets.ISO_8859_1));
        if (!pem.find()) {
            throw new BadInputException(where + " holds no unencrypted private key. If it has a passphrase, remove"
                    + " that with `openssl pkey`. Otherwise restore the file.");
        }
        return parse(pem, certified)
                .orElseThrow(() -> new BadInputException(
                        where + " is damaged, or is not the key of the cert.pem beside it. Restore it, if you can.",
                        Remedy.RENEW_CERTIFICATE.with()));
    }

    /** Whether any unencrypted private key in this PEM text belongs to {@code certified}. */
    public static boolean holdsKeyOf(String text, PublicKey certified) {
        return PEM.matcher(text).results().anyMatch(pem -> parse(pem, certified).isPresent());
    }

    private static Optional<PrivateKey> parse(MatchResult pem, PublicKey certified) {
        try {
            byte[] der = Base64.getMimeDecoder().decode(pem.group(2));
            byte[] pkcs8 = pem.group(1).isEmpty() ? der : OlderForms.toPkcs8(der, certified);
            PrivateKey key =
                    KeyFactory.getInstance(certified.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
            return belongTogether(key, certified) ? Optional.of(key) : Optional.empty();
        } catch (GeneralSecurityException | IOException | RuntimeException _) {
            // The cause may quote the key.
            return Optional.empty();
        }
    }

    /** A class of its own, since the JVM would verify all of Bouncy Castle's signed jar just to link one that mentions it. */
    private static final class OlderForms {
        static byte[] toPkcs8(byte[] older, PublicKey certified) throws IOException {
            var algorithm =
                    SubjectPublicKeyInfo.getInstance(certified.getEncoded()).getAlgorithm();
            return new PrivateKeyInfo(algorithm, ASN1Primitive.fromByteArray(older)).getEncoded();
        }
    }

    private static boolean belongTogether(PrivateKey key, PublicKey certified) throws GeneralSecurityException {
        var signature = Signature.getInstance(key.getAlgorithm().equals("RSA") ? "SHA256withRSA" : "SHA256withECDSA");
        signature.initSign(key);
        byte[] signed = signature.sign();
        signature.initVerify(certified);
        return signature.verify(signed);
    }
}
