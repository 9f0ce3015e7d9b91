package io.infocommit.internal.base;

import java.lang.foreign.MemorySegment;

/** A stream of packed elements, read in pieces of the reader's choice. */
@FunctionalInterface
public interface ByteSource {
    /** Fills all of {@code into}, or throws. The bytes are unchecked: an element may be q or more. */
    void read(MemorySegment into);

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
