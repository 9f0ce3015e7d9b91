package io.infocommit.internal.prover.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * Tells a file that has gone from one that fails. On NFS, a file that another host has deleted gives a stale handle, which
 * Java reports as any other error, in the system's language. So the folder's listing decides.
 */
final class Absence {
    private Absence() {}

    /** Whether {@code file} is known to have gone. */
    static boolean of(Path file) {
        try {
            Files.readAttributes(file, BasicFileAttributes.class);
            return false;
        } catch (IOException e) {
            return explains(e, file);
        }
    }

    /** Whether {@code failure} came because {@code file} has gone. */
    static boolean explains(IOException failure, Path file) {
        if (failure instanceof NoSuchFileException) {
            return true;
        }
        try (var listed = Files.list(file.resolveSibling("."))) {
            return listed.noneMatch(entry -> entry.endsWith(file.getFileName()));
        } catch (IOException | UncheckedIOException _) {
            return false;
        }
    }
}
