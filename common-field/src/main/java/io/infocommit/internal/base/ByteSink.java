package io.infocommit.internal.base;

import java.lang.foreign.MemorySegment;

/** A stream of packed elements, written in pieces of the writer's choice. */
@FunctionalInterface
public interface ByteSink {
    /** Takes the next bytes, which the caller may reuse afterwards. */
    void write(MemorySegment bytes);

    /** Fills {@code target} from its start. */
    static ByteSink into(MemorySegment target) {
        return new ByteSink() {
            private long position;

            @Override
            public void write(MemorySegment bytes) {
                MemorySegment.copy(bytes, 0, target, position, bytes.byteSize());
                position += bytes.byteSize();
            }
        };
    }
}
