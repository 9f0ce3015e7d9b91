package io.infocommit.internal.protocol;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Vector;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** The prover's answer at one point: v = H·<b>x</b> and u = <b>y</b>ᵀ·B. At {@code none}, u is empty. */
public record Answer(Vector v, Vector u) {
    /** Reads v then u, and refuses a wrong length or an element of q or more. */
    public static Answer decode(Shape shape, MemorySegment packed) {
        if (packed.byteSize() != shape.answerBytes()) {
            throw new BadInputException(
                    "An answer on these terms takes " + shape.answerBytes() + " bytes, not " + packed.byteSize() + ".");
        }
        long vBytes = (long) shape.rows() * shape.field().bytes();
        return new Answer(
                Vector.decode(shape.field(), packed.asSlice(0, vBytes)),
                Vector.decode(shape.field(), packed.asSlice(vBytes)));
    }

    public byte[] encode() {
        return Vector.encode(List.of(v, u));
    }
}
