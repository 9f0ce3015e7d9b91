package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** One pass over part of a file. Passes share the channel but not a position. */
final class ChannelSource implements ByteSource {
    private static final int PIECE = 1 << 18;

    private final FileChannel channel;
    private final long end;
    private final String name;
    private final Runnable atEnd;
    private long position;

    /** {@code atEnd} runs before the last read returns, so it can still fail the pass. */
    ChannelSource(FileChannel channel, long start, long end, String name, Runnable atEnd) {
        this.channel = channel;
        this.position = start;
        this.end = end;
        this.name = name;
        this.atEnd = atEnd;
    }

    @Override
    public void read(MemorySegment into) {
        if (into.byteSize() > end - position) {
            throw new IllegalStateException("Read past the end of the input.");
        }
        for (long done = 0; done < into.byteSize(); done += PIECE) {
            var piece = into.asSlice(done, Math.min(PIECE, into.byteSize() - done));
            if (piece.isNative() || piece.heapBase().orElse(null) instanceof byte[]) {
                fill(piece.asByteBuffer());
            } else {
                byte[] copy = new byte[(int) piece.byteSize()];
                fill(ByteBuffer.wrap(copy));
                piece.copyFrom(MemorySegment.ofArray(copy));
            }
        }
        if (position == end) {
            atEnd.run();
        }
    }

    private void fill(ByteBuffer buffer) {
        try {
            while (buffer.hasRemaining()) {
                int count = channel.read(buffer, position);
                if (count < 0) {
                    throw new BadInputException(name + " shrank while it was read. Try again once it is complete.");
                }
                position += count;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(name + " could not be read: " + e.getMessage(), e);
        }
    }
}
