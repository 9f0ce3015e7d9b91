package io.infocommit.internal.base;

import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** A stream of packed elements, read in pieces of the reader's choice. */
@FunctionalInterface
public interface ByteSource {
    /** Fills all of {@code into}, or throws. The bytes are unchecked: an element may be q or more. */
    void read(MemorySegment into);

    /** The first {@code bytes} of this, and then {@code rest}. */
    default ByteSource then(long bytes, ByteSource rest) {
        var left = new AtomicLong(bytes);
        return into -> {
            long ours = Math.min(left.get(), into.byteSize());
            left.addAndGet(-ours);
            if (ours > 0) {
                read(into.asSlice(0, ours));
            }
            rest.read(into.asSlice(ours));
        };
    }

    /** Reads one block after another. {@code next} is called only when more is needed, and may reuse its last block. */
    static ByteSource ofBlocks(Supplier<MemorySegment> next) {
        return new ByteSource() {
            private MemorySegment ready = MemorySegment.NULL;

            @Override
            public void read(MemorySegment into) {
                for (long done = 0; done < into.byteSize(); ) {
                    if (ready.byteSize() == 0) {
                        ready = next.get();
                    }
                    long size = Math.min(ready.byteSize(), into.byteSize() - done);
                    MemorySegment.copy(ready, 0, into, done, size);
                    ready = ready.asSlice(size);
                    done += size;
                }
            }
        };
    }

    /** Reads {@code bytes} from its start. */
    static ByteSource of(MemorySegment bytes) {
        return new ByteSource() {
            private long position;

            @Override
            public void read(MemorySegment into) {
                MemorySegment.copy(bytes, position, into, 0, into.byteSize());
                position += into.byteSize();
            }
        };
    }
}
