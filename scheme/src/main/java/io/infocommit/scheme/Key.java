package io.infocommit.scheme;

import io.infocommit.internal.protocol.keys.VerificationKey;
import java.math.BigInteger;
import java.util.List;

/** The verifier's side of one commitment: its seeds, Γ and Ω. <b>It is secret: a prover who learns it can forge answers.</b> */
public final class Key {
    final List<VerificationKey> pads;
    private final Parameters parameters;

    Key(Parameters parameters, List<VerificationKey> pads) {
        this.parameters = parameters;
        this.pads = List.copyOf(pads);
    }

    /**
     * {@return the key that {@link #toSecretBytes} wrote, in this release or an earlier one} Its checksum finds damage, but not
     * forgery: whoever wrote the bytes decides which answers pass.
     *
     * @param bytes the key's byte form
     * @throws IllegalArgumentException if they are no key, are damaged, or have a newer format
     */
    public static Key fromSecretBytes(byte[] bytes) {
        return KeyFormat.decode(bytes);
    }

    /** {@return the key with its parameters, a format version and a checksum} It is not encrypted, and holds the seeds. */
    public byte[] toSecretBytes() {
        return KeyFormat.encode(this);
    }

    /** {@return the public parameters} */
    public Parameters parameters() {
        return parameters;
    }

    /**
     * Verify and Recovery, the paper's Algorithms 3 and 4.
     *
     * @param x the point that the verifier itself asked for
     * @param answer the prover's answer
     * @return f(x), from 0 to q − 1
     * @throws WrongAnswerException if the answer does not pass at x. Which check failed is not told
     * @throws IllegalArgumentException if x is not in the field
     */
    public BigInteger verify(BigInteger x, Answer answer) throws WrongAnswerException {
        if (!answer.parameters.equals(parameters)) {
            throw new WrongAnswerException("The answer is for other parameters than the key's.");
        }
        try {
            return pads.get(answer.pad)
                    .verify(parameters.point(x), answer.vectors)
                    .toBigInteger();
        } catch (io.infocommit.internal.protocol.WrongAnswerException _) {
            throw new WrongAnswerException("The answer does not match the commitment at this point.");
        }
    }
}
