package io.infocommit.internal.input;

import io.infocommit.internal.base.ByteSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** A working file. It holds the secret f, so only its owner may open it, and it loses its name once it is open. */
final class Scratch implements AutoCloseable {
    private final Path folder;
    private final FileChannel channel;
    private @Nullable Arena arena;
    private MemorySegment mapping = MemorySegment.NULL;

    Scratch(Path folder) {
        this.folder = folder;
        try {
            // A temporary file is made with mode 0600, and POSIX systems unlink it at once for DELETE_ON_CLOSE.
            channel = FileChannel.open(
                    Files.createTempFile(folder, "input", ".tmp"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    FileChannel channel() {
        return channel;
    }

    void append(byte[] bytes, int length) {
        try {
            for (var rest = ByteBuffer.wrap(bytes, 0, length); rest.hasRemaining(); ) {
                channel.write(rest);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** The first {@code size} bytes, zero where nothing was written. Asking for more may end earlier mappings. */
    @SuppressWarnings("MustBeClosedChecker") // unmap closes the arena.
    MemorySegment map(long size) {
        if (size > mapping.byteSize()) {
            long grown = Math.max(size, 2 * mapping.byteSize());
            unmap();
            arena = Arena.ofShared();
            try {
                mapping = channel.map(FileChannel.MapMode.READ_WRITE, 0, grown, arena);
            } catch (IOException e) {
                throw failure(e);
            }
        }
        return mapping.asSlice(0, size);
    }

    ByteSource bytes(long size) {
        return new ChannelSource(channel, 0, size, "A working file in " + folder, () -> {});
    }

    @Override
    public void close() {
        unmap();
        try {
            channel.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void unmap() {
        if (arena != null) {
            arena.close();
        }
        arena = null;
        mapping = MemorySegment.NULL;
    }

    private UncheckedIOException failure(IOException cause) {
        return new UncheckedIOException("Cannot keep a working file in " + folder + ": " + cause.getMessage(), cause);
    }
}
