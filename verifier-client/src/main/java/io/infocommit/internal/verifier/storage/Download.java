package io.infocommit.internal.verifier.storage;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.PrivateFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * A large file on its way to the user's folder, under a hidden name. Ctrl-C deletes it. After {@code kill -9} or a power
 * cut, the next download to that folder does: a live one holds a lock on its file, so one with no lock is abandoned.
 */
final class Download implements AutoCloseable {
    private static final String PREFIX = ".infocommit-fetch-";

    /** The names of this process's own. It must not open them again, since closing any descriptor drops a POSIX lock. */
    private static final Set<String> LIVE = ConcurrentHashMap.newKeySet();

    private final String name = PREFIX + Ids.draw() + ".part";
    private final PrivateFiles.Draft draft;
    private final Thread cleaner;

    /** Gives {@code writer} a draft, which takes the place of {@code out} only if all goes well. */
    static void save(Path out, Consumer<ByteSink> writer) {
        try (var download = new Download(out)) {
            writer.accept(download.draft);
            download.draft.publish();
        } catch (IOException e) {
            throw Failure.writing(out, e);
        }
    }

    private Download(Path out) throws IOException {
        Path folder = PrivateFiles.parentOf(out);
        if ((Files.exists(out) && !Files.isRegularFile(out)) || !Files.isDirectory(folder)) {
            throw new BadInputException(
                    Printable.of(out.toString()) + " cannot be a file. Name a file in a folder that exists.");
        }
        deleteAbandoned(folder);
        Path hidden = folder.resolve(name);
        // File.deleteOnExit would keep each path for as long as the process runs.
        cleaner = new Thread(() -> hidden.toFile().delete());
        draft = new PrivateFiles.Draft(out, hidden);
        LIVE.add(name);
        try {
            draft.lock();
        } catch (IOException _) {
            // Where there are no locks, nobody can take this file for abandoned either.
        }
        Runtime.getRuntime().addShutdownHook(cleaner);
    }

    /** An empty file stays, since its writer may be just about to lock it. */
    private static synchronized void deleteAbandoned(Path folder) {
        try (var drafts = Files.newDirectoryStream(folder, PREFIX + "*.part")) {
            for (Path file : drafts) {
                if (file.toFile().length() > 0 && !LIVE.contains(String.valueOf(file.getFileName()))) {
                    deleteUnlessLocked(file);
                }
            }
        } catch (IOException | DirectoryIteratorException _) {
            // A folder may take files and yet not be listed.
        }
    }

    private static void deleteUnlessLocked(Path file) {
        try (var channel = FileChannel.open(file, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
                var lock = channel.tryLock()) {
            if (lock != null) {
                Files.delete(file);
            }
        } catch (IOException | OverlappingFileLockException _) {
            // It is another user's, or it has just gone.
        }
    }

    @Override
    public void close() throws IOException {
        try {
            draft.close();
        } finally {
            LIVE.remove(name);
            try {
                Runtime.getRuntime().removeShutdownHook(cleaner);
            } catch (IllegalStateException _) {
                // The process is ending, and the hook runs.
            }
        }
    }
}
