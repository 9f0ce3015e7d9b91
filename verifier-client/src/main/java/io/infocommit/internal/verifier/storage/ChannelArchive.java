package io.infocommit.internal.verifier.storage;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.protocol.encoding.Description;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.concurrent.atomic.AtomicLong;

/** The bytes of a channel that a program hands us, as an archive's coefficients. */
public record ChannelArchive(SeekableByteChannel channel, Description description) {
    public ChannelArchive(SeekableByteChannel channel, Field field) {
        this(channel, Archives.describe(field, size(channel)));
    }

    /** A fresh pass from the start. */
    public ByteSource coefficients() {
        return Archives.pack(description, bytes(channel));
    }

    public static long size(SeekableByteChannel channel) {
        try {
            return channel.size();
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    /** The channel's own bytes, from its start. */
    public static ByteSource bytes(SeekableByteChannel channel) {
        var position = new AtomicLong();
        return into -> {
            try {
                channel.position(position.getAndAdd(into.byteSize()));
                for (ByteBuffer buffer = into.asByteBuffer(); buffer.hasRemaining(); ) {
                    if (channel.read(buffer) < 0) {
                        throw new BadInputException("The file became shorter while it was read. Try again.");
                    }
                }
            } catch (IOException e) {
                throw Failure.of(e);
            }
        };
    }
}
