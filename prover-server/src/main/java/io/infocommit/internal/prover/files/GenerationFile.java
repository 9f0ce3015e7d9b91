package io.infocommit.internal.prover.files;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;

/**
 * The empty file {@code generation-N} in the data folder, which says that the database has reached generation N. The number
 * is in the name, and the file is only ever renamed. So a restore over the folder either leaves this file beside the older
 * one, or deletes it and makes a file of another identity.
 *
 * <p>Callers take turns, under a lock in the database.
 */
public record GenerationFile(Path data, long generation) {
    private static final String PREFIX = "generation-";

    /** The folder's highest. If it has none, this makes one, at 0. */
    public static GenerationFile in(Path data) {
        try {
            PrivateFiles.createFolder(data);
            List<GenerationFile> found = highestFirst(data);
            if (!found.isEmpty()) {
                return found.getFirst();
            }
            var first = new GenerationFile(data, 0);
            PrivateFiles.open(first.path(), StandardOpenOption.CREATE_NEW).close();
            PrivateFiles.syncFolder(data);
            return first;
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    private static List<GenerationFile> highestFirst(Path data) throws IOException {
        try (var entries = Files.list(data)) {
            return entries.map(entry -> String.valueOf(entry.getFileName()))
                    .filter(name -> name.matches(PREFIX + "(0|[1-9][0-9]{0,17})"))
                    .map(name -> new GenerationFile(data, Long.parseLong(name.substring(PREFIX.length()))))
                    .sorted(Comparator.comparingLong(GenerationFile::generation).reversed())
                    .toList();
        }
    }

    private Path path() {
        return data.resolve(PREFIX + generation);
    }

    /**
     * What a copy does not keep, and a reboot, a rename, chown and chmod do: the inode, and the time of birth, since inodes
     * are used again. The hosts that share a folder may not all be told that time, so they go by the inode alone.
     */
    public String identity(boolean shared) {
        try {
            String inode = "inode " + Files.getAttribute(path(), "unix:ino");
            return shared ? inode : inode + " born " + Files.getAttribute(path(), "creationTime");
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    /** Raises the number to {@code reached}, which must be durable in the database, and deletes what a restore has left. */
    public void raiseTo(long reached) {
        try {
            for (GenerationFile other : highestFirst(data)) {
                if (other.generation < generation) {
                    Files.delete(other.path());
                }
            }
            if (reached > generation) {
                Files.move(path(), new GenerationFile(data, reached).path(), StandardCopyOption.ATOMIC_MOVE);
                PrivateFiles.syncFolder(data);
            }
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }
}
