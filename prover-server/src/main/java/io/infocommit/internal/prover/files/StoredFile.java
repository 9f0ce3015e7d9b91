package io.infocommit.internal.prover.files;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.BlockSink;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.FileFormat;
import io.infocommit.internal.party.PrivateFiles;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.zip.CRC32C;

/**
 * One open file. It has a header of 64 bytes (the format, the id, the body's length, zeros), then the body, then a
 * CRC32C of each MiB of the body. All is little-endian.
 *
 * <p>Checks and copies read the file, and never its mapping: a bad sector fails a read with an error, but a load from a
 * mapping with SIGBUS, which can kill the JVM.
 */
public final class StoredFile implements AutoCloseable {
    static final int HEADER_BYTES = 64;

    /** The body reaches the disk in blocks of this size. */
    public static final int BLOCK_BYTES = 1 << 20;

    /** A block is read in pieces, which are still in the processor's cache for the checksum. */
    private static final int PIECE_BYTES = 1 << 16;

    private static final int SECTOR_BYTES = 4096;

    private final Path path;
    private final FileChannel channel;
    private final long length;

    private StoredFile(Path path, FileChannel channel, long length) {
        this.path = path;
        this.channel = channel;
        this.length = length;
    }

    /** The size of a file whose body has {@code length} bytes. */
    public static long size(long length) {
        return HEADER_BYTES + length + Integer.BYTES * Math.ceilDiv(length, BLOCK_BYTES);
    }

    private static ByteBuffer header(FileFormat format, String id, long length) {
        ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        format.write(header);
        return header.put(HexFormat.of().parseHex(id)).putLong(length).clear();
    }

    /** Writes a new file, with the {@code length} bytes that {@code content} gives, and syncs it and its folder. */
    public static void write(Path data, FileKind kind, String id, long length, Consumer<ByteSink> content) {
        Path path = kind.path(data, id);
        create(path, sink -> {
            sink.write(MemorySegment.ofBuffer(header(kind.format(), id, length)));
            try (var arena = Arena.ofShared();
                    var thread = Executors.newSingleThreadExecutor()) {
                long blockBytes = Math.min(length, BLOCK_BYTES);
                var writer = new BlockWriter(sink, thread, arena.allocate(blockBytes), length);
                var blocks = new BlockSink(length, arena.allocate(blockBytes), writer::swap);
                content.accept(blocks);
                if (blocks.left() != 0) {
                    throw new IllegalStateException(blocks.left() + " bytes of the body were never written");
                }
                writer.finish();
            }
        });
    }

    /** Checks the file while it copies it, byte for byte and durably, and reports the size of each piece of the body. */
    public void copyTo(Path target, LongConsumer copied) throws DamagedFileException {
        create(target, sink -> {
            sink.write(MemorySegment.ofBuffer(read(0, ByteBuffer.allocate(HEADER_BYTES))));
            check(0, length, piece -> {
                sink.write(piece);
                copied.accept(piece.byteSize());
            });
            var checksums = ByteBuffer.allocate(Math.toIntExact(size(length) - HEADER_BYTES - length));
            sink.write(MemorySegment.ofBuffer(read(HEADER_BYTES + length, checksums)));
        });
    }

    private interface Content<E extends Exception> {
        void writeTo(ByteSink sink) throws E;
    }

    private static <E extends Exception> void create(Path path, Content<E> content) throws E {
        try {
            PrivateFiles.createFolder(PrivateFiles.parentOf(path));
            try (var channel = PrivateFiles.open(path, StandardOpenOption.CREATE_NEW)) {
                content.writeTo(PrivateFiles.sink(channel, path));
                channel.force(true);
            }
            PrivateFiles.syncFolder(PrivateFiles.parentOf(path));
        } catch (IOException e) {
            throw Failure.writing(path, e);
        }
    }

    /** Opens a file whatever is wrong with it, unless it is missing or unreadable. */
    static StoredFile openUnchecked(Path path, long length) throws DamagedFileException {
        try {
            return new StoredFile(path, FileChannel.open(path), length);
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    private static DamagedFileException unreadable(Path path, IOException e) {
        return Absence.explains(e, path)
                ? new DamagedFileException(path, "is missing")
                : new UnreadableFileException(path, e);
    }

    /** Opens a file, and checks its header and its size. */
    public static StoredFile open(Path data, FileKind kind, String id, long length) throws DamagedFileException {
        StoredFile file = openUnchecked(kind.path(data, id), length);
        try {
            file.checkHeader(kind.format(), id);
            return file;
        } catch (DamagedFileException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    private void checkHeader(FileFormat format, String id) throws DamagedFileException {
        ByteBuffer found = read(0, ByteBuffer.allocate((int) Math.min(HEADER_BYTES, sizeNow())));
        int version;
        try {
            // This comes first, so that a newer format is named whatever its size.
            version = format.read(found.duplicate());
        } catch (BadInputException e) {
            throw new DamagedFileException(path, e.getMessage());
        } catch (Failure newer) {
            throw newer.at(Printable.of(path.toString()));
        }
        checkSize();
        if (!found.equals(header(format.atVersion(version), id, length))) {
            throw new DamagedFileException(path, "has the wrong header");
        }
    }

    void checkSize() throws DamagedFileException {
        if (sizeNow() != size(length)) {
            throw wrongSize();
        }
    }

    private DamagedFileException wrongSize() throws DamagedFileException {
        return new DamagedFileException(path, "has " + sizeNow() + " bytes in place of " + size(length));
    }

    private long sizeNow() throws DamagedFileException {
        try {
            return channel.size();
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    /** Checks the blocks of the body that start in {@code [from, to)}. {@code seen} gets each piece before its check. */
    public void check(long from, long to, ByteSink seen) throws DamagedFileException {
        long first = Math.ceilDiv(from, BLOCK_BYTES);
        long end = Math.ceilDiv(Math.min(to, length), BLOCK_BYTES);
        if (first >= end) {
            return;
        }
        try (var arena = Arena.ofConfined()) {
            MemorySegment buffer = arena.allocate(PIECE_BYTES);
            for (long block = first; block < end; block++) {
                var crc = new CRC32C();
                long blockEnd = Math.min(length, (block + 1) * BLOCK_BYTES);
                for (long at = block * BLOCK_BYTES; at < blockEnd; at += PIECE_BYTES) {
                    MemorySegment piece = buffer.asSlice(0, Math.min(PIECE_BYTES, blockEnd - at));
                    crc.update(read(HEADER_BYTES + at, piece.asByteBuffer()));
                    seen.write(piece);
                }
                ByteBuffer stored = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
                if (read(HEADER_BYTES + length + Integer.BYTES * block, stored).getInt() != (int) crc.getValue()) {
                    throw new DamagedFileException(path, "fails its checksum in block " + block);
                }
            }
        }
    }

    /** Fills a new buffer from {@code position} on, and returns it ready to be read. */
    private ByteBuffer read(long position, ByteBuffer into) throws DamagedFileException {
        try {
            while (into.hasRemaining()) {
                if (channel.read(into, position + into.position()) < 0) {
                    throw wrongSize();
                }
            }
            return into.flip();
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    /**
     * Fills {@code into} from {@code position} of the body on, for a reader who judges it by other means. What is cut off
     * or unreadable comes as zeros. It fails once the file has been deleted, whose space a slow reader would otherwise keep.
     */
    public void readUnchecked(long position, MemorySegment into) throws DamagedFileException {
        long start = HEADER_BYTES + position;
        ByteBuffer buffer = into.asByteBuffer();
        while (buffer.hasRemaining()) {
            long at = start + buffer.position();
            int lost;
            try {
                lost = channel.read(buffer, at) < 0 ? buffer.remaining() : 0;
            } catch (IOException _) {
                lost = Math.min(buffer.remaining(), SECTOR_BYTES - (int) (at % SECTOR_BYTES));
            }
            into.asSlice(buffer.position(), lost).fill((byte) 0);
            buffer.position(buffer.position() + lost);
        }
        if (Absence.of(path)) {
            throw new DamagedFileException(path, "is missing");
        }
    }

    /** Maps the body, which stays mapped until {@code arena} closes. */
    public MemorySegment map(Arena arena) throws DamagedFileException {
        try {
            return channel.map(FileChannel.MapMode.READ_ONLY, HEADER_BYTES, length, arena);
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    /** Writes the body's blocks, and then their checksums. One block is written on another thread while the next fills. */
    private static final class BlockWriter {
        private final ByteSink sink;
        private final ExecutorService thread;
        private final ByteBuffer checksums;
        private CompletableFuture<MemorySegment> written;

        BlockWriter(ByteSink sink, ExecutorService thread, MemorySegment spare, long length) {
            this.sink = sink;
            this.thread = thread;
            written = CompletableFuture.completedFuture(spare);
            checksums = ByteBuffer.allocate(Math.toIntExact(Integer.BYTES * Math.ceilDiv(length, BLOCK_BYTES)))
                    .order(ByteOrder.LITTLE_ENDIAN);
        }

        /** Starts to write {@code full}, and returns the buffer of the block before it. */
        MemorySegment swap(MemorySegment full) {
            MemorySegment free = awaitWritten();
            written = CompletableFuture.supplyAsync(() -> write(full), thread);
            return free;
        }

        private MemorySegment write(MemorySegment block) {
            checksums.putInt(FileFormat.checksum(block.asByteBuffer()));
            sink.write(block);
            return block;
        }

        private MemorySegment awaitWritten() {
            try {
                return written.join();
            } catch (CompletionException e) {
                throw Failure.of(Objects.requireNonNull(e.getCause()));
            }
        }

        void finish() {
            awaitWritten();
            sink.write(MemorySegment.ofArray(checksums.array()));
        }
    }
}
