package io.infocommit.internal.prover.files;

import io.infocommit.internal.party.Failure;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The files that this process has mapped. Each passed a whole check just before. A mapping closes when its file has gone
 * or failed, and its last reader has left.
 */
public final class Mappings implements AutoCloseable {
    /** Far below the system's limit on mappings. Past it, the least recently used one is dropped. */
    private static final int MOST = 1024;

    private final Path data;
    private final LinkedHashMap<String, Mapping> byId = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<String, String> problems = new HashMap<>();

    private static final class Mapping {
        private final Path path;

        /** Tells the file from one that took its place. */
        private final @Nullable Object inode;

        /** Its readers, and one more while it is in the map. */
        private final AtomicInteger holders = new AtomicInteger(1);

        @SuppressWarnings("MustBeClosedChecker") // The last to leave closes it.
        private final Arena arena = Arena.ofShared();

        private volatile @Nullable MemorySegment body;

        Mapping(Path path, @Nullable Object inode) {
            this.path = path;
            this.inode = inode;
        }

        synchronized MemorySegment body(StoredFile file) throws DamagedFileException {
            MemorySegment mapped = body;
            if (mapped == null) {
                file.check(0, Long.MAX_VALUE, _ -> {});
                mapped = file.map(arena);
                body = mapped;
            }
            return mapped;
        }

        void leave() {
            if (holders.decrementAndGet() == 0) {
                arena.close();
            }
        }
    }

    Mappings(Path data) {
        this.data = data;
    }

    /**
     * Starts reading a file. Its size is checked each time, because a load from a truncated mapping kills the JVM.
     *
     * @param damaged gives the failure to throw for damage, whether that is found now or later by the reader
     */
    Reader read(FileKind kind, String id, long length, Function<DamagedFileException, Failure> damaged) {
        Path path = kind.path(data, id);
        Function<DamagedFileException, Failure> failure = e -> damaged.apply(failed(id, e));
        Mapping mapping = join(id, path, inode(path));
        StoredFile file = null;
        try {
            file = StoredFile.open(data, kind, id, length);
            return new Reader(mapping, file, mapping.body(file), failure);
        } catch (DamagedFileException | RuntimeException e) {
            mapping.leave();
            if (file != null) {
                file.close();
            }
            throw e instanceof DamagedFileException damage ? failure.apply(damage) : (RuntimeException) e;
        }
    }

    private static @Nullable Object inode(Path path) {
        try {
            return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
        } catch (IOException _) {
            // Opening the file will say what is wrong.
            return null;
        }
    }

    private synchronized Mapping join(String id, Path path, @Nullable Object inode) {
        Mapping mapping = byId.get(id);
        if (mapping == null || !Objects.equals(mapping.inode, inode)) {
            drop(id);
            mapping = new Mapping(path, inode);
            byId.put(id, mapping);
        }
        mapping.holders.incrementAndGet();
        if (byId.size() > MOST) {
            drop(byId.firstEntry().getKey());
        }
        return mapping;
    }

    /** Notes the problem, and keeps later readers from this mapping. A file that cannot be read is a {@link Failure}. */
    private synchronized DamagedFileException failed(String id, DamagedFileException e) {
        drop(id);
        problems.put(id, e.getMessage());
        if (e instanceof UnreadableFileException unreadable) {
            throw unreadable.failure();
        }
        return e;
    }

    /** What was wrong with each file, by its id, that has failed a reader since the last call. */
    public synchronized Map<String, String> takeProblems() {
        Map<String, String> taken = Map.copyOf(problems);
        problems.clear();
        return taken;
    }

    /** Whether a reader has found all of the file sound since it was last dropped. */
    public synchronized boolean has(String id) {
        Mapping mapping = byId.get(id);
        return mapping != null && mapping.body != null;
    }

    /** Has the file's next reader check all of it again. */
    public synchronized void drop(String id) {
        Mapping mapping = byId.remove(id);
        if (mapping != null) {
            mapping.leave();
        }
    }

    /** Lets go of files that another process has deleted, whose space is not free while they are mapped. */
    void dropDeleted() {
        all().forEach((id, mapping) -> {
            if (Absence.of(mapping.path)) {
                drop(id);
            }
        });
    }

    private synchronized Map<String, Mapping> all() {
        return Map.copyOf(byId);
    }

    @Override
    public void close() {
        all().keySet().forEach(this::drop);
    }

    /** One call's hold on a mapped file. It has the file open, so only calls under way use file descriptors. */
    public static final class Reader implements AutoCloseable {
        private final Mapping mapping;
        private final StoredFile file;
        private final MemorySegment body;
        private final Function<DamagedFileException, Failure> failure;
        private long checked;

        private Reader(
                Mapping mapping, StoredFile file, MemorySegment body, Function<DamagedFileException, Failure> failure) {
            this.mapping = mapping;
            this.file = file;
            this.body = body;
            this.failure = failure;
        }

        public MemorySegment body() {
            return body;
        }

        /** Checks that the file has not been cut short under its mapping. A reader does this after each long wait. */
        public void checkSize() {
            try {
                file.checkSize();
            } catch (DamagedFileException e) {
                throw failure.apply(e);
            }
        }

        /** Checks the body again, up to {@code position}. */
        public void recheckTo(long position) {
            try {
                file.check(checked, position, _ -> {});
                checked = Math.max(checked, position);
            } catch (DamagedFileException e) {
                throw failure.apply(e);
            }
        }

        @Override
        public void close() {
            mapping.leave();
            file.close();
        }
    }
}
