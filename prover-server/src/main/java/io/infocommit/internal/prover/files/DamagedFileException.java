package io.infocommit.internal.prover.files;

import io.infocommit.internal.party.Printable;
import java.nio.file.Path;

/** A stored file is missing, cut short, changed or from a newer release. What follows depends on what it held. */
public final class DamagedFileException extends Exception {
    DamagedFileException(Path file, String problem) {
        super(Printable.of(file.toString()) + " " + problem);
    }
}
