package io.infocommit.internal.prover.files;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.FileFormat;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Reason;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/**
 * One mapped file. It has a header of 64 bytes (the format, the id, the body's length, zeros), then the body, then a
 * CRC32C of each MiB of the body. All is little-endian.
 */
public final class StoredFile implements AutoCloseable {
    private static final int HEADER_BYTES = 64;
    private static final int BLOCK_BYTES = 1 << 20;

    private final Path path;
    private final Arena arena;
    private final MemorySegment whole;
    private final MemorySegment body;

    private StoredFile(Path path, Arena arena, MemorySegment whole, long length) {
        this.path = path;
        this.arena = arena;
        this.whole = whole;
        body = whole.asSlice(HEADER_BYTES, length);
    }

    /** The size of a file whose body has {@code length} bytes. */
    static long size(long length) {
        return HEADER_BYTES + length + Integer.BYTES * Math.ceilDiv(length, BLOCK_BYTES);
    }

    private static ByteBuffer header(FileKind kind, String id, long length) {
        ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        kind.format().write(header);
        return header.put(HexFormat.of().parseHex(id)).putLong(length).clear();
    }

    /** Writes a new file, with the {@code length} bytes that {@code content} gives, and syncs it and its folder. */
    public static void write(Path data, FileKind kind, String id, long length, Consumer<ByteSink> content) {
        Path path = kind.path(data, id);
        try {
            PrivateFiles.createFolder(PrivateFiles.parentOf(path));
            try (var channel = PrivateFiles.open(path, StandardOpenOption.CREATE_NEW);
                    var arena = Arena.ofShared();
                    var writer = Executors.newSingleThreadExecutor()) {
                PrivateFiles.write(channel, MemorySegment.ofBuffer(header(kind, id, length)));
                var blocks = new BlockWriter(path, channel, arena, writer, length);
                content.accept(blocks);
                blocks.finish();
                channel.force(true);
            }
            PrivateFiles.syncFolder(PrivateFiles.parentOf(path));
        } catch (IOException e) {
            throw Failure.writing(path, e);
        }
    }

    /** Maps a file, and checks all of it. */
    @SuppressWarnings("MustBeClosedChecker") // The result owns the arena.
    public static StoredFile open(Path data, FileKind kind, String id, long length) throws DamagedFileException {
        Path path = kind.path(data, id);
        Arena arena = Arena.ofShared();
        try (var channel = FileChannel.open(path)) {
            // The header is read, not mapped, so that a newer format is named whatever its size.
            ByteBuffer found = ByteBuffer.wrap(Channels.newInputStream(channel).readNBytes(HEADER_BYTES));
            kind.format().read(found.duplicate());
            if (channel.size() != size(length)) {
                throw new BadInputException("has " + channel.size() + " bytes in place of " + size(length));
            }
            if (!found.equals(header(kind, id, length))) {
                throw new BadInputException("has the wrong header");
            }
            var file = new StoredFile(
                    path, arena, channel.map(FileChannel.MapMode.READ_ONLY, 0, size(length), arena), length);
            file.check(0, length);
            return file;
        } catch (IOException | RuntimeException | DamagedFileException e) {
            arena.close();
            throw switch (e) {
                case DamagedFileException damaged -> damaged;
                case NoSuchFileException _ -> new DamagedFileException(path, "is missing");
                case BadInputException _ -> new DamagedFileException(path, String.valueOf(e.getMessage()));
                // This may pass, as too many open files do, so it must not end a commitment.
                case IOException _ ->
                    throw new Failure(
                            Reason.STORAGE_FAILED,
                            "Cannot read " + Printable.of(path.toString()) + ". Check its permissions and its disk.",
                            e);
                default -> throw Failure.of(e).at(Printable.of(path.toString()));
            };
        }
    }

    public MemorySegment body() {
        return body;
    }

    /** Checks the blocks of the body that start in {@code [from, to)}. */
    void check(long from, long to) throws DamagedFileException {
        long end = Math.min(to, body.byteSize());
        for (long block = Math.ceilDiv(from, BLOCK_BYTES); block * BLOCK_BYTES < end; block++) {
            long start = block * BLOCK_BYTES;
            int found = FileFormat.checksum(body.asSlice(start, Math.min(BLOCK_BYTES, body.byteSize() - start))
                    .asByteBuffer());
            int stored = whole.get(
                    ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN),
                    HEADER_BYTES + body.byteSize() + Integer.BYTES * block);
            if (found != stored) {
                throw new DamagedFileException(path, "fails its checksum in block " + block);
            }
        }
    }

    @Override
    public void close() {
        arena.close();
    }

    /** Gathers the body into blocks, and writes their checksums after it. One block is written while the next fills. */
    private static final class BlockWriter implements ByteSink {
        private final Path path;
        private final FileChannel channel;
        private final ExecutorService writer;
        private final ByteBuffer checksums;
        private MemorySegment block;
        private CompletableFuture<MemorySegment> written;
        private long filled;
        private long left;

        BlockWriter(Path path, FileChannel channel, Arena arena, ExecutorService writer, long length) {
            this.path = path;
            this.channel = channel;
            this.writer = writer;
            written = CompletableFuture.completedFuture(arena.allocate(Math.min(length, BLOCK_BYTES)));
            block = arena.allocate(Math.min(length, BLOCK_BYTES));
            checksums = ByteBuffer.allocate(Math.toIntExact(Integer.BYTES * Math.ceilDiv(length, BLOCK_BYTES)))
                    .order(ByteOrder.LITTLE_ENDIAN);
            left = length;
        }

        @Override
        public void write(MemorySegment bytes) {
            Objects.checkFromIndexSize(0, bytes.byteSize(), left);
            for (long at = 0; at < bytes.byteSize(); ) {
                long count = Math.min(block.byteSize() - filled, bytes.byteSize() - at);
                MemorySegment.copy(bytes, at, block, filled, count);
                at += count;
                filled += count;
                left -= count;
                if (filled == block.byteSize() || left == 0) {
                    flush();
                }
            }
        }

        private void flush() {
            MemorySegment full = block;
            long size = filled;
            block = awaitWritten();
            filled = 0;
            written = CompletableFuture.supplyAsync(
                    () -> {
                        checksums.putInt(
                                FileFormat.checksum(full.asSlice(0, size).asByteBuffer()));
                        try {
                            PrivateFiles.write(channel, full.asSlice(0, size));
                        } catch (IOException e) {
                            throw Failure.writing(path, e);
                        }
                        return full;
                    },
                    writer);
        }

        private MemorySegment awaitWritten() {
            try {
                return written.join();
            } catch (CompletionException e) {
                throw Failure.of(Objects.requireNonNull(e.getCause()));
            }
        }

        void finish() throws IOException {
            if (left != 0) {
                throw new IllegalStateException(left + " bytes of the body were never written");
            }
            awaitWritten();
            PrivateFiles.write(channel, MemorySegment.ofArray(checksums.array()));
        }
    }
}
