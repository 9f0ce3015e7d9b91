package io.infocommit.internal.input;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The degrees that a table has given. Those out of order are bits in a working file, since there can be 2^32. */
final class DegreeSet implements AutoCloseable {
    private final Path scratchFolder;
    private @Nullable Scratch bits;

    /** All degrees below this came first, and in order. */
    private long inOrder;

    DegreeSet(Path scratchFolder) {
        this.scratchFolder = scratchFolder;
    }

    /** Gives false if the degree was there already. */
    boolean add(long degree) {
        if (degree < inOrder) {
            return false;
        }
        if (bits == null) {
            if (degree == inOrder) {
                inOrder++;
                return true;
            }
            bits = new Scratch(scratchFolder);
        }
        long index = degree / Byte.SIZE;
        int bit = 1 << (degree % Byte.SIZE);
        var mapped = bits.map(index + 1);
        byte old = mapped.get(JAVA_BYTE, index);
        mapped.set(JAVA_BYTE, index, (byte) (old | bit));
        return (old & bit) == 0;
    }

    @Override
    public void close() {
        if (bits != null) {
            bits.close();
        }
    }
}
