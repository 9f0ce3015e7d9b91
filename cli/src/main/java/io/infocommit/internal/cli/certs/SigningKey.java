package io.infocommit.internal.cli.certs;

import static java.nio.file.StandardOpenOption.CREATE_NEW;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.PrivateFiles;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.crypto.params.AsymmetricKeyParameter;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.params.RSAKeyParameters;
import org.bouncycastle.crypto.params.RSAPrivateCrtKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.crypto.util.SubjectPublicKeyInfoFactory;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** The {@code key.pem} of a folder. New keys are P-256; one that exists may also be RSA. */
final class SigningKey {
    private final PrivateKeyInfo secret;
    private final AsymmetricKeyParameter publicKey;

    private SigningKey(PrivateKeyInfo secret, AsymmetricKeyParameter publicKey) {
        this.secret = secret;
        this.publicKey = publicKey;
    }

    static SigningKey readOrCreate(Path folder) throws IOException {
        Path file = folder.resolve(Pem.KEY);
        if (!Files.exists(file)) {
            PrivateFiles.createFolder(folder);
            byte[] pem = Pem.encode("PRIVATE KEY", generate());
            // CREATE_NEW, not a rename: of two commands at once, neither may replace the other's key.
            try (var channel = PrivateFiles.open(file, CREATE_NEW)) {
                PrivateFiles.write(channel, MemorySegment.ofArray(pem));
                channel.force(true);
            }
        }
        return read(folder);
    }

    static SigningKey read(Path folder) throws IOException {
        Path file = folder.resolve(Pem.KEY);
        var secret = Pem.read(
                file, PrivateKeyInfo.class, "an unencrypted key. Convert it with `openssl pkcs8 -topk8 -nocrypt`.");
        return switch (PrivateKeyFactory.createKey(secret)) {
            case ECPrivateKeyParameters ec -> {
                var curve = ec.getParameters();
                yield new SigningKey(
                        secret, new ECPublicKeyParameters(curve.getG().multiply(ec.getD()), curve));
            }
            case RSAPrivateCrtKeyParameters rsa ->
                new SigningKey(secret, new RSAKeyParameters(false, rsa.getModulus(), rsa.getPublicExponent()));
            default ->
                throw new BadInputException(
                        file + " is neither a P-256 nor an RSA key. Move it away to get a new one.");
        };
    }

    SubjectPublicKeyInfo publicKey() throws IOException {
        return SubjectPublicKeyInfoFactory.createSubjectPublicKeyInfo(publicKey);
    }

    ContentSigner signer() throws IOException {
        String algorithm = publicKey instanceof RSAKeyParameters ? "SHA256withRSA" : "SHA256withECDSA";
        try {
            return new JcaContentSignerBuilder(algorithm).build(new JcaPEMKeyConverter().getPrivateKey(secret));
        } catch (OperatorCreationException e) {
            throw new IllegalStateException("This Java cannot sign with " + algorithm, e);
        }
    }

    private static byte[] generate() {
        try {
            var generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(new ECGenParameterSpec("secp256r1"));
            return generator.generateKeyPair().getPrivate().getEncoded();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java has no P-256", e);
        }
    }
}
