package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.FileFormat;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;

/** What {@code split} writes: a description, the input flags, f and P. It is as secret as f. docs/contributing/formats.md has the layout. */
public final class SplitFile implements AutoCloseable {
    private static final FileFormat FORMAT = new FileFormat("ICSPLITF", 1, "split");
    private static final int PIECE_BYTES = 1 << 20;

    private final Arena arena;
    private final Description description;
    private final String reading;
    private final MemorySegment body;

    /** It checks all of the file. Its refusals are words that follow the file's name. */
    SplitFile(MemorySegment file, Arena arena) {
        this.arena = arena;
        ByteBuffer head = file.asSlice(0, Math.min(file.byteSize(), 4 * PIECE_BYTES))
                .asByteBuffer()
                .order(ByteOrder.LITTLE_ENDIAN);
        var _ = FORMAT.read(head);
        MemorySegment summed = file.asSlice(0, file.byteSize() - Integer.BYTES);
        var crc = new CRC32C();
        for (long at = 0; at < summed.byteSize(); at += PIECE_BYTES) {
            crc.update(summed.asSlice(at, Math.min(PIECE_BYTES, summed.byteSize() - at))
                    .toArray(ValueLayout.JAVA_BYTE));
        }
        require(file.asSlice(summed.byteSize()).mismatch(number((int) crc.getValue())) < 0);
        description = Codec.storedDescription(part(head));
        reading = new String(part(head), StandardCharsets.UTF_8);
        require(description.partCount() > 1 && summed.byteSize() - head.position() == 2 * bytes(description));
        body = summed.asSlice(head.position());
    }

    private static byte[] part(ByteBuffer head) {
        int length = head.remaining() < Integer.BYTES ? -1 : head.getInt();
        require(length >= 0 && length <= head.remaining());
        byte[] part = new byte[length];
        head.get(part);
        return part;
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw new BadInputException("is damaged or cut short");
        }
    }

    private static long bytes(Description description) {
        return description.d() * description.field().bytes();
    }

    private static MemorySegment number(int value) {
        return MemorySegment.ofArray(ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(value)
                .array());
    }

    /** Whether what a user named is a file that begins as a split does. Whatever else is wrong with it is for its reader to say. */
    public static boolean isOne(String file) {
        if (file.equals("-") || !new File(file).isFile()) {
            return false;
        }
        try (var in = new FileInputStream(file)) {
            return Arrays.equals(
                    in.readNBytes(FORMAT.magic().length()), FORMAT.magic().getBytes(StandardCharsets.US_ASCII));
        } catch (IOException _) {
            return false;
        }
    }

    @SuppressWarnings("MustBeClosedChecker") // The result owns the arena.
    public static SplitFile open(Path path) {
        var arena = Arena.ofShared();
        try (var channel = FileChannel.open(path)) {
            return new SplitFile(channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena), arena);
        } catch (BadInputException e) {
            arena.close();
            throw e.reworded(Printable.of(path.toString()) + " " + e.getMessage()
                    + ". Give a file that `infocommit split` wrote, whole.");
        } catch (IOException | Failure e) {
            arena.close();
            throw Failure.of(e).at(Printable.of(path.toString()));
        }
    }

    /** {@code coefficients} gives those of f, and then those of P. */
    public static void write(Description description, String reading, ByteSource coefficients, ByteSink file) {
        var crc = new CRC32C();
        ByteSink out = bytes -> {
            crc.update(bytes.asByteBuffer());
            file.write(bytes);
        };
        byte[] piece = new byte[PIECE_BYTES];
        FORMAT.write(ByteBuffer.wrap(piece));
        out.write(MemorySegment.ofArray(piece).asSlice(0, FileFormat.BYTES));
        for (byte[] part : List.of(Codec.encode(description).toByteArray(), reading.getBytes(StandardCharsets.UTF_8))) {
            out.write(number(part.length));
            out.write(MemorySegment.ofArray(part));
        }
        int width = description.field().bytes();
        for (long left = 2 * bytes(description); left > 0; ) {
            MemorySegment some =
                    MemorySegment.ofArray(piece).asSlice(0, Math.min(left, PIECE_BYTES - PIECE_BYTES % width));
            coefficients.read(some);
            out.write(some);
            left -= some.byteSize();
        }
        file.write(number((int) crc.getValue()));
    }

    public Description description() {
        return description;
    }

    public Split split() {
        return description.split().orElseThrow();
    }

    /** How the file that it was made from was read. */
    public String reading() {
        return reading;
    }

    /** A fresh pass over the coefficients of f, and then those of P. */
    public ByteSource coefficients(ProgressListener progress) {
        return progress.watch(ByteSource.of(body), body.byteSize());
    }

    /** A fresh pass over those of part i. */
    public ByteSource part(int i, ProgressListener progress) {
        ByteSource p = ByteSource.of(body.asSlice(bytes(description)));
        return progress.watch(Parts.part(i, description.field(), ByteSource.of(body), p), bytes(description));
    }

    @Override
    public void close() {
        arena.close();
    }
}
