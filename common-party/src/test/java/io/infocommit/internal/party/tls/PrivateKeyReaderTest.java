package io.infocommit.internal.party.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Arrays;
import java.util.Base64;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** It runs on the client library's class path, which has fewer libraries than the command line's. */
@ParameterizedClass
@CsvSource({"EC, 256, 256", "RSA, 1024, 2048"})
class PrivateKeyReaderTest {
    private static final boolean LONG = Boolean.getBoolean("infocommit.long");

    private final String algorithm;
    private final KeyPairGenerator generator;
    private final KeyPair pair;
    private final byte[] olderForm;

    @TempDir
    Path folder;

    PrivateKeyReaderTest(String algorithm, int bits, int longBits) throws GeneralSecurityException, IOException {
        this.algorithm = algorithm;
        generator = KeyPairGenerator.getInstance(algorithm);
        generator.initialize(LONG ? longBits : bits);
        pair = generator.generateKeyPair();
        olderForm = PrivateKeyInfo.getInstance(pair.getPrivate().getEncoded())
                .getPrivateKey()
                .getOctets();
    }

    private Path pem(String kind, byte[] der) throws IOException {
        return Files.writeString(
                folder.resolve("key.pem"),
                "-----BEGIN %1$sPRIVATE KEY-----\r\n%2$s\r\n-----END %1$sPRIVATE KEY-----\r\n"
                        .formatted(kind, Base64.getMimeEncoder().encodeToString(der)));
    }

    @Test
    void readsPkcs8AndTheOlderForm() throws IOException {
        assertThat(PrivateKeyReader.read(pem("", pair.getPrivate().getEncoded()), pair.getPublic()))
                .isEqualTo(pair.getPrivate());
        assertThat(PrivateKeyReader.read(pem(algorithm + " ", olderForm), pair.getPublic()))
                .isEqualTo(pair.getPrivate());
    }

    @Test
    void refusesTheKeyOfAnotherCertificate() throws IOException {
        Path file = pem(algorithm + " ", olderForm);

        assertThatThrownBy(() ->
                        PrivateKeyReader.read(file, generator.generateKeyPair().getPublic()))
                .hasMessageContaining("is not the key of the cert.pem");
    }

    @Test
    void aKeyThatIsCutAnywhereIsRefusedWithNoCauseThatCouldQuoteIt() throws IOException {
        for (int length = 0; length < olderForm.length; length++) {
            Path file = pem(algorithm + " ", Arrays.copyOf(olderForm, length));

            assertThatThrownBy(() -> PrivateKeyReader.read(file, pair.getPublic()))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("is damaged")
                    .hasNoCause();
        }
    }
}
