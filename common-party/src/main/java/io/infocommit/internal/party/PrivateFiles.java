package io.infocommit.internal.party;

import io.infocommit.internal.base.ByteSink;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/** Files that only their owner can read, and that survive a crash whole or not at all. */
public final class PrivateFiles {
    private PrivateFiles() {}

    /** Makes {@code folder} and its missing parents, at 0700, durably. */
    public static void createFolder(Path folder) throws IOException {
        if (Files.isDirectory(folder)) {
            return;
        }
        Path parent = parentOf(folder);
        createFolder(parent);
        Files.createDirectories(folder, permissions(folder, "rwx------"));
        syncFolder(parent);
    }

    /** Opens {@code file} for writing. If that creates it, it is at 0600. */
    public static FileChannel open(Path file, StandardOpenOption creation) throws IOException {
        return FileChannel.open(file, Set.of(creation, StandardOpenOption.WRITE), permissions(file, "rw-------"));
    }

    /** A working file in {@code folder}. POSIX systems unlink it at once, so no crash leaves it behind. */
    public static FileChannel openNameless(Path folder) throws IOException {
        return FileChannel.open(
                Files.createTempFile(folder, "working", ""),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    /** Writes a file that does not exist yet, durably. If that fails, none of it is left. */
    public static void create(Path file, Consumer<ByteSink> content) throws IOException {
        FileChannel channel = open(file, StandardOpenOption.CREATE_NEW);
        try (channel) {
            content.accept(sink(channel, file));
            channel.force(true);
            syncFolder(parentOf(file));
        } catch (IOException | RuntimeException e) {
            Files.delete(file);
            throw e;
        }
    }

    /** Puts {@code content} in the place of {@code file}, atomically and durably. */
    public static void replace(Path file, byte[] content) throws IOException {
        try (var draft = new Draft(file)) {
            draft.write(MemorySegment.ofArray(content));
            draft.publish();
        }
    }

    /**
     * Writes all of {@code bytes}. It writes in pieces because a buffer holds under 2 GiB, and because a channel copies
     * each piece of the heap to a cached buffer.
     */
    public static void write(FileChannel channel, MemorySegment bytes) throws IOException {
        for (long at = 0; at < bytes.byteSize(); ) {
            MemorySegment piece = bytes.asSlice(at, Math.min(bytes.byteSize() - at, 1 << 20));
            boolean viewable = piece.isNative() || piece.heapBase().orElse(null) instanceof byte[];
            at += channel.write(
                    viewable ? piece.asByteBuffer() : ByteBuffer.wrap(piece.toArray(ValueLayout.JAVA_BYTE)));
        }
    }

    /** Writes to {@code channel}, and names {@code file} if that fails. */
    public static ByteSink sink(FileChannel channel, Path file) {
        return bytes -> {
            try {
                write(channel, bytes);
            } catch (IOException e) {
                throw Failure.writing(file, e);
            }
        };
    }

    /** Makes the names in {@code folder} durable. */
    public static void syncFolder(Path folder) throws IOException {
        if (isPosix(folder)) {
            try (var channel = FileChannel.open(folder, StandardOpenOption.READ)) {
                channel.force(true);
            }
        }
    }

    public static Path parentOf(Path file) {
        Path absolute = file.toAbsolutePath();
        return Objects.requireNonNullElse(absolute.getParent(), absolute);
    }

    private static FileAttribute<?>[] permissions(Path path, String mode) {
        return isPosix(path)
                ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))}
                : new FileAttribute<?>[0];
    }

    private static boolean isPosix(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    /** A file under a hidden name, which takes its real name only when published. Closing it sooner deletes it. */
    public static final class Draft implements ByteSink, AutoCloseable {
        private final Path file;
        private final Path hidden;
        private final FileChannel channel;

        public Draft(Path file) throws IOException {
            this(file, parentOf(file).resolve(".infocommit-" + Ids.draw() + ".part"));
        }

        public Draft(Path file, Path hidden) throws IOException {
            this.file = file;
            this.hidden = hidden;
            channel = open(hidden, StandardOpenOption.CREATE_NEW);
        }

        @Override
        public void write(MemorySegment bytes) {
            sink(channel, file).write(bytes);
        }

        /** Locks the hidden file until this closes, or its process dies. */
        public void lock() throws IOException {
            var _ = channel.lock();
        }

        public void publish() throws IOException {
            channel.force(true);
            Files.move(hidden, file, StandardCopyOption.ATOMIC_MOVE);
            syncFolder(parentOf(file));
        }

        @Override
        public void close() throws IOException {
            channel.close();
            Files.deleteIfExists(hidden);
        }
    }
}
