package io.infocommit.internal.prover.files;

import io.infocommit.internal.base.Printable;
import java.nio.file.Path;

/** A stored file is missing, cut short or changed. What follows depends on what it held. */
public final class DamagedFileException extends Exception {
    DamagedFileException(Path file, String problem) {
        super(Printable.of(file.toString()) + " " + problem);
    }
}
