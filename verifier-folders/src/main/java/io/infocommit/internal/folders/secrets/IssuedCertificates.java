package io.infocommit.internal.folders.secrets;

import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.tls.PrivateKeyReader;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;

/** The certificates of this CA that have been met: its own, and all that it has signed, directly or not, expired or not. */
final class IssuedCertificates {
    private final Set<X509Certificate> issued = new LinkedHashSet<>();
    private final List<X509Certificate> issuers = new ArrayList<>();

    /** Those whose issuer may yet turn up, by its name. */
    private final Map<X500Principal, Set<X509Certificate>> others = new HashMap<>();

    private final Map<Path, List<X509Certificate>> byFolder = new HashMap<>();

    /** It starts with the certificates in the folder {@code tls}, in that one's parent, and in the folders beside it. */
    IssuedCertificates(Path tls) {
        List<X509Certificate> roots = read(tls.resolve("ca.pem"));
        issued.addAll(roots);
        issuers.addAll(roots);
        inFolder(tls);
        Path parent = PrivateFiles.parentOf(tls.toAbsolutePath().normalize());
        inFolder(parent);
        list(parent, "*").stream().filter(Files::isDirectory).forEach(this::inFolder);
    }

    void add(X509Certificate certificate) {
        if (issued.contains(certificate)) {
            return;
        }
        if (issuers.stream().noneMatch(issuer -> hasSigned(issuer, certificate))) {
            others.computeIfAbsent(certificate.getIssuerX500Principal(), _ -> new HashSet<>())
                    .add(certificate);
            return;
        }
        issued.add(certificate);
        if (certificate.getBasicConstraints() >= 0) {
            issuers.add(certificate);
            List.copyOf(others.getOrDefault(certificate.getSubjectX500Principal(), Set.of()))
                    .forEach(this::add);
        }
    }

    private static boolean hasSigned(X509Certificate issuer, X509Certificate certificate) {
        try {
            if (!issuer.getSubjectX500Principal().equals(certificate.getIssuerX500Principal())) {
                return false;
            }
            certificate.verify(issuer.getPublicKey());
            return true;
        } catch (GeneralSecurityException _) {
            return false;
        }
    }

    /** Whether the text has the private key of any. Those in the key's own folder count too, and are tried first. */
    boolean haveKeyIn(String text, Optional<Path> folder) {
        List<X509Certificate> near = folder.map(this::inFolder).orElse(List.of());
        return Stream.concat(near.stream().filter(issued::contains), issued.stream())
                .anyMatch(certificate -> PrivateKeyReader.holdsKeyOf(text, certificate.getPublicKey()));
    }

    private List<X509Certificate> inFolder(Path folder) {
        return byFolder.computeIfAbsent(folder, _ -> {
            List<X509Certificate> found = list(folder, "*.{pem,crt,cer,der}").stream()
                    .flatMap(file -> read(file).stream())
                    .toList();
            found.forEach(this::add);
            return found;
        });
    }

    private static List<X509Certificate> read(Path file) {
        try {
            return Files.isRegularFile(file)
                    ? Pem.in(Secrets.head(file, 1 << 20)).map(Pem::certificates).orElse(List.of())
                    : List.of();
        } catch (IOException _) {
            // It is another party's.
            return List.of();
        }
    }

    private static List<Path> list(Path folder, String glob) {
        var found = new ArrayList<Path>();
        try (var files = Files.newDirectoryStream(folder, glob)) {
            files.forEach(found::add);
        } catch (IOException | DirectoryIteratorException _) {
            // Likewise.
        }
        return found;
    }
}
