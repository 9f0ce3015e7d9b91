package io.infocommit.internal.folders.secrets;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the keys and certificates at the start of a file, however they were saved. */
final class Pem {
    private static final Pattern CERTIFICATE =
            Pattern.compile("-----BEGIN CERTIFICATE-----([A-Za-z0-9+/=\\s]+)-----END");

    private Pem() {}

    /** Text with all their PEM blocks, or nothing if there can be none. */
    static Optional<String> in(byte[] head) {
        if (isOneDerSequence(head)) {
            String body = Base64.getEncoder().encodeToString(head);
            return Optional.of(Stream.of("CERTIFICATE", "PRIVATE KEY", "EC PRIVATE KEY", "RSA PRIVATE KEY")
                    .map(label -> "-----BEGIN " + label + "-----" + body + "-----END")
                    .collect(Collectors.joining("\n")));
        }
        // Without its zeros, UTF-16 reads as ASCII. In JSON and in .env files, line ends are escaped.
        String text = new String(head, StandardCharsets.ISO_8859_1);
        return text.contains("-----BEGIN ") || text.contains("-\0-\0B\0E\0G\0I\0N")
                ? Optional.of(text.replaceAll("\0|\\\\[nr]", ""))
                : Optional.empty();
    }

    private static boolean isOneDerSequence(byte[] file) {
        if (file.length < 32 || file[0] != 0x30) {
            return false;
        }
        return file.length
                == switch (file[1] & 0xFF) {
                    case 0x81 -> 3 + (file[2] & 0xFF);
                    case 0x82 -> 4 + ByteBuffer.wrap(file).getChar(2);
                    default -> 2 + file[1];
                };
    }

    static List<X509Certificate> certificates(String text) {
        var found = new ArrayList<X509Certificate>();
        for (Matcher block = CERTIFICATE.matcher(text); block.find(); ) {
            try {
                var der = new ByteArrayInputStream(Base64.getMimeDecoder().decode(block.group(1)));
                found.add((X509Certificate)
                        CertificateFactory.getInstance("X.509").generateCertificate(der));
            } catch (CertificateException | IllegalArgumentException _) {
                // It only looked like one.
            }
        }
        return found;
    }
}
