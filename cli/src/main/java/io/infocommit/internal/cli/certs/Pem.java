package io.infocommit.internal.cli.certs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.infocommit.internal.base.BadInputException;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemWriter;

/** The files of a party's folder, and their encoding. */
final class Pem {
    static final String AUTHORITY = "ca.pem";
    static final String CERTIFICATE = "cert.pem";
    static final String KEY = "key.pem";
    static final String REQUEST = "request.csr";

    private static final int MAX_BYTES = 1 << 20;

    private Pem() {}

    static byte[] encode(String label, byte[] der) throws IOException {
        var text = new StringWriter();
        try (var writer = new PemWriter(text)) {
            writer.writeObject(new PemObject(label, der));
        }
        return text.toString().getBytes(US_ASCII);
    }

    static X509CertificateHolder readCertificate(Path file) throws IOException {
        return read(file, X509CertificateHolder.class, "a PEM certificate. Restore it from a copy.");
    }

    /** The first object in the file. The refusal quotes nothing from it, because it may be a key. */
    static <T> T read(Path file, Class<T> type, String expected) throws IOException {
        if (!Files.isDirectory(file)) {
            String text;
            try (var in = Files.newInputStream(file)) {
                text = new String(in.readNBytes(MAX_BYTES), ISO_8859_1);
            }
            try (var parser = new PEMParser(new StringReader(text))) {
                Object first = parser.readObject();
                // OpenSSL's older forms of a key: a pair, which for EC may follow its curve.
                if (first instanceof ASN1ObjectIdentifier) {
                    first = parser.readObject();
                }
                if (first instanceof PEMKeyPair pair) {
                    first = pair.getPrivateKeyInfo();
                }
                if (type.isInstance(first)) {
                    return type.cast(first);
                }
            } catch (IOException | RuntimeException e) {
                throw new BadInputException(file + " is not " + expected, e);
            }
        }
        throw new BadInputException(file + " is not " + expected);
    }
}
