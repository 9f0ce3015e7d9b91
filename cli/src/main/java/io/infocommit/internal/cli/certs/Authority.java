package io.infocommit.internal.cli.certs;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Role;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Date;
import java.util.HexFormat;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.bc.BcX509ExtensionUtils;

/** A private CA: a folder with {@code ca.pem} and {@code key.pem}. */
public final class Authority {
    /** The CA's folder, beside those of the parties. */
    static final String FOLDER = "ca";

    private static final SecureRandom RANDOM = new SecureRandom();

    private final Path folder;
    private final SigningKey key;
    private final X509CertificateHolder certificate;

    private Authority(Path folder, SigningKey key, X509CertificateHolder certificate) {
        this.folder = folder;
        this.key = key;
        this.certificate = certificate;
    }

    /** Opens the CA in {@code folder}, and first makes one if there is none. */
    public static Authority openOrCreate(Path folder) throws IOException {
        if (!existsIn(folder)) {
            var key = SigningKey.readOrCreate(folder);
            // Named after its key, so that two CAs can be told apart in a message.
            String id = HexFormat.of().formatHex(identify(key.publicKey()).getKeyIdentifier(), 0, 4);
            var name = new X500Name("CN=Info-Commit CA " + id);
            var certificate = builder(name, name, key.publicKey(), Validity.days(Validity.MAX_DAYS))
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
                    .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign | KeyUsage.cRLSign))
                    .build(key.signer());
            write(folder.resolve(Pem.AUTHORITY), certificate);
        }
        return open(folder);
    }

    static boolean existsIn(Path folder) {
        return Files.exists(folder.resolve(Pem.AUTHORITY));
    }

    static Authority open(Path folder) throws IOException {
        if (!existsIn(folder)) {
            throw new BadInputException(
                    folder + " holds no CA. Make one with `infocommit certs ca`, or name its folder with --ca.");
        }
        if (!Files.exists(folder.resolve(Pem.KEY))) {
            throw new BadInputException(
                    "The CA's key " + folder.resolve(Pem.KEY) + " is missing. Put it back to sign.");
        }
        var key = SigningKey.read(folder);
        var certificate = Pem.readCertificate(folder.resolve(Pem.AUTHORITY));
        if (!certificate.getSubjectPublicKeyInfo().equals(key.publicKey())) {
            throw new BadInputException(folder + " holds no CA: its key.pem does not belong to its ca.pem.");
        }
        if (expiry(certificate).isBefore(Instant.now())) {
            throw new BadInputException("The CA in " + folder + " expired at " + expiry(certificate)
                    + ". Make a new one, and a new certificate for every party.");
        }
        return new Authority(folder, key, certificate);
    }

    /** Fills a party's folder: {@code ca.pem}, {@code cert.pem}, and {@code key.pem} unless there is one. */
    public X509CertificateHolder issue(Party party, Path partyFolder, Validity validity) throws IOException {
        return sign(
                new SigningRequest(party, SigningKey.readOrCreate(partyFolder).publicKey()), partyFolder, validity);
    }

    /** Writes {@code ca.pem} and then {@code cert.pem}, which ends no later than the CA does. */
    X509CertificateHolder sign(SigningRequest request, Path partyFolder, Validity validity) throws IOException {
        Instant until = validity.until().isAfter(expiry(certificate)) ? expiry(certificate) : validity.until();
        var party = request.party();
        var builder = builder(
                        certificate.getSubject(),
                        party.subject(),
                        request.publicKey(),
                        new Validity(validity.from(), until))
                .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
                .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
                .addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(purposes(party.role())))
                .addExtension(Extension.subjectAlternativeName, false, party.alternativeNames());
        var signerId = SubjectKeyIdentifier.fromExtensions(certificate.getExtensions());
        if (signerId != null) {
            builder.addExtension(
                    Extension.authorityKeyIdentifier, false, new AuthorityKeyIdentifier(signerId.getKeyIdentifier()));
        }
        var signed = builder.build(key.signer());
        PrivateFiles.createFolder(partyFolder);
        PrivateFiles.replace(partyFolder.resolve(Pem.AUTHORITY), Files.readAllBytes(folder.resolve(Pem.AUTHORITY)));
        write(partyFolder.resolve(Pem.CERTIFICATE), signed);
        return signed;
    }

    X509CertificateHolder certificate() {
        return certificate;
    }

    static Instant expiry(X509CertificateHolder certificate) {
        return certificate.getNotAfter().toInstant();
    }

    /** The initializer serves verifiers and calls provers. */
    private static KeyPurposeId[] purposes(Role role) {
        return switch (role) {
            case INITIALIZER -> new KeyPurposeId[] {KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_clientAuth};
            case PROVER -> new KeyPurposeId[] {KeyPurposeId.id_kp_serverAuth};
            case VERIFIER, AUTHOR -> new KeyPurposeId[] {KeyPurposeId.id_kp_clientAuth};
        };
    }

    private static X509v3CertificateBuilder builder(
            X500Name issuer, X500Name subject, SubjectPublicKeyInfo publicKey, Validity validity) throws IOException {
        var serial = new BigInteger(128, RANDOM).setBit(128);
        return new X509v3CertificateBuilder(
                        issuer, serial, Date.from(validity.from()), Date.from(validity.until()), subject, publicKey)
                .addExtension(Extension.subjectKeyIdentifier, false, identify(publicKey));
    }

    private static SubjectKeyIdentifier identify(SubjectPublicKeyInfo publicKey) {
        return new BcX509ExtensionUtils().createSubjectKeyIdentifier(publicKey);
    }

    private static void write(Path file, X509CertificateHolder certificate) throws IOException {
        PrivateFiles.replace(file, Pem.encode("CERTIFICATE", certificate.getEncoded()));
    }
}
