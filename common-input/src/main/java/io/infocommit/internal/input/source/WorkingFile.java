package io.infocommit.internal.input.source;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.base.ProgressListener;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A working file. It holds the secret f, so only its owner may open it, and it loses its name once it is open. */
public final class WorkingFile implements AutoCloseable {
    private static final int BLOCK_BYTES = 1 << 14;

    private final Path folder;
    private final ByteBuffer pending = ByteBuffer.allocate(ChannelSource.PIECE).order(ByteOrder.LITTLE_ENDIAN);
    private @Nullable FileChannel channel;

    private MemorySegment mapping = MemorySegment.NULL;

    /** The blocks that the disk holds. A store into a hole of the mapping would be a fault, once the disk is full. */
    private final BitSet allocated = new BitSet();

    private long appended;

    public WorkingFile(Path folder) {
        this.folder = folder;
    }

    /** The file, with all that has been appended. It is made when it is first needed. */
    FileChannel channel() {
        try {
            // A temporary file is made with mode 0600, and POSIX systems unlink it at once for DELETE_ON_CLOSE.
            if (channel == null) {
                channel = FileChannel.open(Files.createTempFile(folder, "input", ""), READ, WRITE, DELETE_ON_CLOSE);
            }
            for (pending.flip(); pending.hasRemaining(); ) {
                appended += channel.write(pending);
            }
            pending.clear();
            return channel;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** A little-endian buffer with room for this many bytes, up to 2^18. What is put in it is appended. */
    public ByteBuffer room(int bytes) {
        if (pending.remaining() < bytes) {
            channel();
        }
        return pending;
    }

    /**
     * Some bytes, zero where nothing was written. Only these take disk space, since a few characters can name a degree of
     * billions. The mapping doubles as it grows.
     */
    public MemorySegment map(long start, long size) {
        long end = start + size;
        FileChannel file = channel();
        try {
            for (int block = (int) (start / BLOCK_BYTES); (long) block * BLOCK_BYTES < end; block++) {
                if (!allocated.get(block)) {
                    allocate(file, block);
                }
            }
            if (end > mapping.byteSize()) {
                long grown = Math.max(end, 2 * mapping.byteSize());
                mapping = file.map(FileChannel.MapMode.READ_WRITE, 0, grown, Arena.ofAuto());
            }
        } catch (IOException e) {
            throw failure(e);
        }
        return mapping.asSlice(start, size);
    }

    private void allocate(FileChannel file, int block) throws IOException {
        long end = (block + 1L) * BLOCK_BYTES;
        for (long at = Math.max(appended, end - BLOCK_BYTES); at < end; ) {
            at += file.write(ByteBuffer.allocate((int) (end - at)), at);
        }
        allocated.set(block);
    }

    /** Gives false if the bit was set already. */
    public boolean setBit(long index) {
        var bits = map(index / Byte.SIZE, 1);
        byte old = bits.get(ValueLayout.JAVA_BYTE, 0);
        byte now = (byte) (old | 1 << (index % Byte.SIZE));
        bits.set(ValueLayout.JAVA_BYTE, 0, now);
        return now != old;
    }

    public ByteSource bytes(long size) {
        return new ChannelSource(channel(), 0, size, "A working file in " + folder, ProgressListener.SILENT);
    }

    @Override
    public void close() {
        try (var _ = channel) {
            mapping = MemorySegment.NULL;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private UncheckedIOException failure(IOException cause) {
        return new UncheckedIOException(
                "Cannot keep a working file in " + folder + ": " + Printable.reason(cause), cause);
    }
}
