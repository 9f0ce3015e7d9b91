package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.verifier.KeyStorage;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/** Keys as files {@code NAME.key} in one folder, which any number of processes may share. */
public final class FileKeyStorage implements KeyStorage {
    /** A file lock belongs to the whole process, and closing any channel to the file drops it. So threads queue here first. */
    private static final Map<Path, ReentrantLock> TURNS = new ConcurrentHashMap<>();

    private static final Duration POLL = Duration.ofMillis(5);

    /** A wait that is shorter than this is not worth a word. */
    private static final Duration QUIET = Duration.ofSeconds(1);

    private final Path folder;
    private final Consumer<Path> waiting;

    public FileKeyStorage(Path folder) {
        this(
                folder,
                lock -> System.getLogger(KeyStorage.class.getName())
                        .log(
                                System.Logger.Level.INFO,
                                "Waiting for another process, which holds {0}",
                                Printable.of(lock.toString())));
    }

    /** {@code waiting} is told of a lock that another process has held for a second, once for each wait. */
    public FileKeyStorage(Path folder, Consumer<Path> waiting) {
        this.waiting = waiting;
        this.folder = folder;
    }

    @Override
    public Optional<byte[]> read(String name) throws IOException {
        return read(name, Integer.MAX_VALUE);
    }

    /** The first bytes of a key, at most so many. */
    Optional<byte[]> read(String name, int length) throws IOException {
        try (InputStream in = Files.newInputStream(file(name, ".key"))) {
            return Optional.of(in.readNBytes(length));
        } catch (NoSuchFileException _) {
            return Optional.empty();
        }
    }

    /** Only the lock's holder writes, so one name for the draft will do, and a crash leaves at most that one behind. */
    @Override
    public void write(String name, byte[] key) throws IOException {
        Path draft = file(name, ".part");
        Files.deleteIfExists(draft);
        try (var writing = new PrivateFiles.Draft(file(name, ".key"), draft)) {
            writing.write(MemorySegment.ofArray(key));
            writing.publish();
        }
    }

    @Override
    public void delete(String name) throws IOException {
        Files.deleteIfExists(file(name, ".key"));
        PrivateFiles.syncFolder(folder);
    }

    /** The names that have a key, in order. */
    public List<String> names() throws IOException {
        try (var files = Files.list(folder)) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .filter(file -> file.endsWith(".key"))
                    .map(file -> file.substring(0, file.length() - ".key".length()))
                    .filter(Names::isValid)
                    .sorted()
                    .toList();
        } catch (NoSuchFileException _) {
            return List.of();
        }
    }

    /** Locks {@code NAME.lock}, never the key, which gets replaced. */
    @Override
    @SuppressWarnings("LockNotBeforeTry") // The result unlocks.
    public Closeable lock(String name) throws IOException {
        PrivateFiles.createFolder(folder);
        Path file = file(name, ".lock");
        ReentrantLock turn =
                TURNS.computeIfAbsent(folder.toRealPath().resolve(file.getFileName()), _ -> new ReentrantLock(true));
        turn.lock();
        try {
            FileChannel channel = locked(file);
            return () -> {
                try {
                    channel.close();
                } finally {
                    turn.unlock();
                }
            };
        } catch (IOException | RuntimeException e) {
            turn.unlock();
            throw e;
        }
    }

    /**
     * Polls, because the system refuses to wait where it sees a deadlock, and it takes all of a process's threads for
     * one. Two processes that each renew one key and wait for another would look like that.
     */
    private FileChannel locked(Path file) throws IOException {
        FileChannel channel = PrivateFiles.open(file, StandardOpenOption.CREATE);
        try {
            for (long polls = 0; channel.tryLock() == null; polls++) {
                if (polls == QUIET.dividedBy(POLL)) {
                    waiting.accept(file);
                }
                Thread.sleep(POLL);
            }
            return channel;
        } catch (InterruptedException e) {
            channel.close();
            throw Failure.interrupted(e);
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    /** The key's place, for messages. */
    String describe(String name) {
        return Printable.of(file(name, ".key").toString());
    }

    private Path file(String name, String ending) {
        return folder.resolve(Names.check("polynomial", name) + ending);
    }
}
