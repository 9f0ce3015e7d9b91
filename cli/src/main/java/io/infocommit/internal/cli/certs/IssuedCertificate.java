package io.infocommit.internal.cli.certs;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.cli.support.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.X509CertificateHolder;

/** A party's certificate, as the commands show it. */
record IssuedCertificate(Party party, X500Name issuer, Instant until) {
    static IssuedCertificate of(X509CertificateHolder certificate) {
        return new IssuedCertificate(
                Party.of(certificate.getSubject(), certificate.getExtensions()),
                certificate.getIssuer(),
                Authority.expiry(certificate));
    }

    /** The certificate that {@code party} already has in {@code folder}. Refuses a folder that is someone else's. */
    static Optional<IssuedCertificate> find(Party party, Path folder) throws IOException {
        Path file = folder.resolve(Pem.CERTIFICATE);
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        var certificate = Pem.readCertificate(file);
        IssuedCertificate issued;
        try {
            issued = of(certificate);
        } catch (BadInputException e) {
            throw new BadInputException(file + ": " + e.getMessage() + " Move it away, or use another folder.", e);
        }
        if (!issued.party.sameIdentity(party)) {
            throw new BadInputException(folder + " belongs to " + issued.party + ", not " + party
                    + ". Use another name, or another --out.");
        }
        return Optional.of(issued);
    }

    /** For {@code --json}: what was done, to which file or folder. */
    Json object(String action, Path path) {
        return party.object(action, path).with("until", day(until));
    }

    static LocalDate day(Instant instant) {
        return LocalDate.ofInstant(instant, ZoneOffset.UTC);
    }

    @Override
    public String toString() {
        return party + " at " + String.join(", ", party.hosts()) + ", until " + day(until);
    }
}
