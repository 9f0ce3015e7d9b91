package io.infocommit.internal.cli.certs;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.PrivateFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.security.interfaces.RSAPublicKey;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.ExtensionsGenerator;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentVerifierProviderBuilder;
import org.bouncycastle.pkcs.PKCS10CertificationRequest;
import org.bouncycastle.pkcs.PKCS10CertificationRequestBuilder;
import org.bouncycastle.pkcs.PKCSException;

/** A party and its public key: all that a CA takes from a certificate request. */
record SigningRequest(Party party, SubjectPublicKeyInfo publicKey) {
    private static final int MIN_RSA_BITS = 2048;

    /** Writes {@code request.csr}, and {@code key.pem} unless there is one. */
    static SigningRequest write(Party party, Path folder) throws IOException {
        var key = SigningKey.readOrCreate(folder);
        var extensions = new ExtensionsGenerator();
        extensions.addExtension(Extension.subjectAlternativeName, false, party.alternativeNames());
        var request = new PKCS10CertificationRequestBuilder(party.subject(), key.publicKey())
                .addAttribute(PKCSObjectIdentifiers.pkcs_9_at_extensionRequest, extensions.generate())
                .build(key.signer());
        PrivateFiles.replace(folder.resolve(Pem.REQUEST), Pem.encode("CERTIFICATE REQUEST", request.getEncoded()));
        return new SigningRequest(party, key.publicKey());
    }

    /** Reads a request from someone else, and checks that they hold its key. */
    static SigningRequest read(Path file) throws IOException {
        var request = Pem.read(
                file,
                PKCS10CertificationRequest.class,
                "a PEM certificate request. Give the request.csr that `infocommit certs request` wrote.");
        var publicKey = request.getSubjectPublicKeyInfo();
        try {
            checkKey(publicKey);
            if (!request.isSignatureValid(new JcaContentVerifierProviderBuilder().build(publicKey))) {
                throw new BadInputException("Its signature is wrong, so it changed after it was made.");
            }
            return new SigningRequest(Party.of(request.getSubject(), request.getRequestedExtensions()), publicKey);
        } catch (BadInputException e) {
            throw new BadInputException(file + ": " + e.getMessage() + " Ask for a new request.", e);
        } catch (IOException | OperatorCreationException | PKCSException | RuntimeException e) {
            throw new BadInputException(file + " is damaged. Ask for a new request.", e);
        }
    }

    /** The SHA-256 of the public key, for the two ends to compare. */
    String fingerprint() throws IOException {
        return Identity.keyOf(publicKey.getEncoded());
    }

    private static void checkKey(SubjectPublicKeyInfo key) throws IOException {
        var algorithm = key.getAlgorithm();
        boolean p256 = SECObjectIdentifiers.secp256r1.equals(algorithm.getParameters());
        boolean rsa = PKCSObjectIdentifiers.rsaEncryption.equals(algorithm.getAlgorithm())
                && new JcaPEMKeyConverter().getPublicKey(key) instanceof RSAPublicKey parsed
                && parsed.getModulus().bitLength() >= MIN_RSA_BITS;
        if (!p256 && !rsa) {
            throw new BadInputException("Its key must be P-256, or RSA of at least " + MIN_RSA_BITS + " bits.");
        }
    }
}
