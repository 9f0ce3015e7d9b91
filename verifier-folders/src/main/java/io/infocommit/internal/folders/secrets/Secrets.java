package io.infocommit.internal.folders.secrets;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.FileFormat;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.verifier.keys.KeyFrame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Info-Commit's own secrets, which no put stores. With a verifier's key the prover could forge answers, with a party's
 * private key it could pose as that party, and with the initializer's pins it could pass off another polynomial.
 *
 * <p>A file is judged by its head: its first {@link #HEAD_BYTES}, or all of a shorter one.
 */
public final class Secrets {
    public static final int HEAD_BYTES = 1 << 16;

    private final Path data;
    private final Path tls;
    private @Nullable IssuedCertificates certificates;

    /** The verifier's folder of keys, and that of its certificates. */
    public Secrets(Path data, Path tls) {
        this.data = data;
        this.tls = tls;
    }

    /** Whether this content can be no secret, and no certificate that shows one, whatever other files there are. */
    public static boolean isPlain(byte[] head) {
        return !isVerifiersKey(head)
                && !InitializerDatabase.isSqlite(head)
                && Pem.in(head).isEmpty();
    }

    /** Whether a file of this name may be a secret for the database that it lies beside, even if it is plain. */
    public static boolean isSideFile(String path) {
        return InitializerDatabase.isSideFile(path);
    }

    /** Notes a file's certificates. All should be noted before any private key is judged. */
    public void learn(byte[] head) {
        Pem.in(head)
                .map(Pem::certificates)
                .orElse(List.of())
                .forEach(one -> certificates().add(one));
    }

    /** Which secret this is, if any, in words that follow "which is". A stream has no {@code file}. */
    public Optional<String> identify(byte[] head, Optional<Path> file) {
        if (isVerifiersKey(head)) {
            return Optional.of("a verifier's key");
        }
        if (InitializerDatabase.hasSchema(head)
                || file.filter(it -> InitializerDatabase.isSqlite(head) || isSideFile(it.toString()))
                        .filter(InitializerDatabase::isPartOfOne)
                        .isPresent()) {
            return Optional.of("an initializer's database");
        }
        return Pem.in(head)
                .filter(text -> text.contains("PRIVATE KEY-----")
                        && certificates().haveKeyIn(text, file.map(PrivateFiles::parentOf)))
                .map(_ -> "the private key of a certificate of this CA");
    }

    /** Refuses the one file or stream that a user gave to be stored, if it is a secret. */
    public void refuse(String shown, byte[] head, Optional<Path> file) {
        learn(head);
        identify(head, file).ifPresent(secret -> {
            throw refusal(shown, secret);
        });
    }

    public static BadInputException refusal(String shown, String secret) {
        return new BadInputException(Printable.of(shown) + " is " + secret
                + ". The prover must not read Info-Commit's secret keys: keep those elsewhere, or encrypt them first.");
    }

    /** Whether this is the verifier's own folder, which each put changes. */
    public boolean isKeyFolder(Path folder) throws IOException {
        return Files.exists(data) && Files.isSameFile(folder, data);
    }

    private static boolean isVerifiersKey(byte[] head) {
        return KeyFrame.starts(Arrays.copyOf(head, FileFormat.BYTES));
    }

    private IssuedCertificates certificates() {
        if (certificates == null) {
            certificates = new IssuedCertificates(tls);
        }
        return certificates;
    }

    static byte[] head(Path file, int most) throws IOException {
        try (var in = Files.newInputStream(file)) {
            return in.readNBytes(most);
        }
    }
}
