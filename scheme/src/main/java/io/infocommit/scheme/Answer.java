package io.infocommit.scheme;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.protocol.Shape;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The prover's answer at one point. Only {@link Key#verify} gets the value out of it. */
public final class Answer {
    final Parameters parameters;
    final int pad;
    final io.infocommit.internal.protocol.Answer vectors;

    Answer(Parameters parameters, int pad, io.infocommit.internal.protocol.Answer vectors) {
        this.parameters = parameters;
        this.pad = pad;
        this.vectors = vectors;
    }

    /**
     * {@return the answer that {@link #toBytes} wrote, which is not yet verified} An answer has only one byte form.
     *
     * @param parameters the verifier's own, from {@link Key#parameters}
     * @param bytes what the prover sent
     * @throws WrongAnswerException for a wrong length, a pad that the key lacks, or an element of q or more
     */
    public static Answer fromBytes(Parameters parameters, byte[] bytes) throws WrongAnswerException {
        Shape shape = parameters.terms().shape();
        long length = Integer.BYTES + shape.answerBytes();
        if (bytes.length != length) {
            throw new WrongAnswerException(
                    "An answer with these parameters takes " + length + " bytes, not " + bytes.length + ".");
        }
        var in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int pad = in.getInt();
        if (pad < 0 || pad >= parameters.stock().pads()) {
            throw new WrongAnswerException("The answer names a pad that the key does not have.");
        }
        try {
            return new Answer(
                    parameters, pad, io.infocommit.internal.protocol.Answer.decode(shape, MemorySegment.ofBuffer(in)));
        } catch (BadInputException e) {
            throw new WrongAnswerException("The answer is malformed. " + e.getMessage());
        }
    }

    /** {@return the number of the pad of masks that it used, in 4 bytes, and then the paper's v and u} */
    public byte[] toBytes() {
        byte[] packed = vectors.encode();
        return ByteBuffer.allocate(Integer.BYTES + packed.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(pad)
                .put(packed)
                .array();
    }
}
