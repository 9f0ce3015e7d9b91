package io.infocommit.internal.folders;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.FileFormat;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.verifier.keys.KeyFrame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/**
 * Info-Commit's own secrets, which no put stores. With a verifier's key the prover could forge answers, with a party's
 * private key it could pose as that party, and with the initializer's pins it could pass off another polynomial.
 */
public final class Secrets {
    private final Path data;
    private final Path tls;

    /** The verifier's folder of keys, and that of its certificates. */
    public Secrets(Path data, Path tls) {
        this.data = data;
        this.tls = tls;
    }

    /** Refuses what a user named to be stored, if it is a secret or a folder of them. */
    public void refuse(Path path) throws IOException {
        Path real = path.toRealPath();
        if (Files.isDirectory(real)
                ? areIn(real)
                : isKey(real) || (real.endsWith("key.pem") && areIn(PrivateFiles.parentOf(real)))) {
            throw new BadInputException(
                    Printable.of(path.toString())
                            + " holds secret keys of Info-Commit's, which the prover must not read. Keep those elsewhere, or encrypt them first.");
        }
    }

    boolean areIn(Path folder) throws IOException {
        Path theirs = folder.resolve("ca.pem");
        return (Files.exists(data) && Files.isSameFile(folder, data))
                || Files.exists(folder.resolve(Role.INITIALIZER + ".db"))
                || (Files.exists(folder.resolve("key.pem"))
                        && Files.isRegularFile(theirs)
                        && Files.mismatch(theirs, tls.resolve("ca.pem")) < 0);
    }

    /** Whether this is a verifier's key, such as the copy that a put advises. One that cannot be read is not stored anyway. */
    static boolean isKey(Path file) {
        if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        try (var in = Files.newInputStream(file)) {
            return KeyFrame.starts(in.readNBytes(FileFormat.BYTES));
        } catch (IOException _) {
            return false;
        }
    }
}
