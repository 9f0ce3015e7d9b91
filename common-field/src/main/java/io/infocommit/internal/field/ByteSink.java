package io.infocommit.internal.field;

import java.lang.foreign.MemorySegment;

/** A stream of packed elements, written in pieces of the writer's choice. */
@FunctionalInterface
public interface ByteSink {
    /** Takes the next bytes, which the caller may reuse afterwards. */
    void write(MemorySegment bytes);
}
