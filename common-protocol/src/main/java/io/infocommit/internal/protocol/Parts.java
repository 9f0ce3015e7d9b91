package io.infocommit.internal.protocol;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;

/**
 * Shamir's sharing of f on a line, for three initializers. It is ours, not the paper's. Part i is gᵢ = f + i·P, for a uniform P and
 * i = 1, 2, 3. One part is uniform, whatever f is. Any two fix the line, so a wrong value of the third leaves it.
 */
public final class Parts {
    public static final int COUNT = 3;

    private static final int PIECE_ELEMENTS = 1 << 12;

    private Parts() {}

    /** The d coefficients of f, and then those of a P that is drawn as they are read. */
    public static ByteSource followedByNewP(Field field, long d, ByteSource f, Entropy entropy) {
        return f.then(
                d * field.bytes(),
                ByteSource.ofBlocks(() -> MemorySegment.ofArray(
                        entropy.vector(field, PIECE_ELEMENTS).encode())));
    }

    /** f + i·P. All that is linear in the coefficients, such as A·x, joins in the same way. */
    public static Vector part(int i, Vector f, Vector p) {
        requirePart(i);
        return f.plus(p.times(f.field().element(i)));
    }

    private static void requirePart(int i) {
        if (i < 1 || i > COUNT) {
            throw new IllegalArgumentException("There is no part " + i + ", and part 0 would be f.");
        }
    }

    /** The same, for streams of coefficients. */
    public static ByteSource part(int i, Field field, ByteSource f, ByteSource p) {
        requirePart(i);
        int piece = PIECE_ELEMENTS * field.bytes();
        var buffer = MemorySegment.ofArray(new byte[piece]);
        return into -> {
            for (long at = 0; at < into.byteSize(); at += piece) {
                MemorySegment some = into.asSlice(at, Math.min(piece, into.byteSize() - at));
                f.read(some);
                MemorySegment ofP = buffer.asSlice(0, some.byteSize());
                p.read(ofP);
                field.addMultiple(some, i, ofP);
            }
        };
    }

    /** f's value, 2y₁ − y₂, from the three parts' values, unless y₁ − 2y₂ + y₃ ≠ 0. A polynomial that is not split is its own only part. */
    public static Optional<Element> join(List<Element> y) {
        if (y.size() == 1) {
            return Optional.of(y.getFirst());
        }
        Element slope = y.get(1).minus(y.get(0));
        return Optional.of(y.get(0).minus(slope))
                .filter(_ -> y.get(2).minus(y.get(1)).equals(slope));
    }
}
