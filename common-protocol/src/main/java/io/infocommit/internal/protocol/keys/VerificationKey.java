package io.infocommit.internal.protocol.keys;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Commit;
import io.infocommit.internal.protocol.KeyMatrices;
import io.infocommit.internal.protocol.Recovery;
import io.infocommit.internal.protocol.Refresh;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Verify;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.protocol.WrongAnswerException;
import java.lang.foreign.MemorySegment;
import java.util.stream.Stream;

/** What a verifier keeps for one pad: its seeds, and the key that grows from them. Any thread may use it. */
public final class VerificationKey {
    private final Seeds seeds;
    private final KeyMatrices key;

    private VerificationKey(Seeds seeds, KeyMatrices key) {
        this.seeds = seeds;
        this.key = key;
    }

    /** Algorithm 1, for the Λ and Θ of these seeds. */
    public static VerificationKey commit(Seeds seeds, RowStream rows) {
        Matrix lambda = rows.shape().rowWeights(seeds.lambdas());
        Matrix theta = rows.shape().columnWeights(seeds.thetas());
        return new VerificationKey(seeds, Commit.run(lambda, theta, rows));
    }

    public static VerificationKey commit(Shape shape, Seeds seeds, ByteSource rows) {
        return commit(seeds, new RowStream(shape, rows));
    }

    /** key(0, M′ − M), for the difference of two pads. It verifies nothing until {@link #plus} has added it to a key. */
    public static byte[] ofDifference(Shape shape, Seeds seeds, ByteSource difference) {
        Matrix lambda = shape.rowWeights(seeds.lambdas());
        Matrix theta = shape.columnWeights(seeds.thetas());
        return new VerificationKey(seeds, Refresh.run(shape, lambda, theta, difference)).encode();
    }

    /** The key for M′, from this one for M and what {@link #ofDifference} gave. */
    public VerificationKey plus(MemorySegment difference) {
        KeyMatrices other = sibling(difference).key;
        return new VerificationKey(
                seeds,
                new KeyMatrices(
                        key.shape(),
                        key.lambda(),
                        key.theta(),
                        key.gamma().plus(other.gamma()),
                        key.omega().plus(other.omega())));
    }

    /** Reads what {@link #encode} wrote, and refuses a wrong length or an element of q or more. */
    public static VerificationKey decode(Shape shape, Seeds seeds, MemorySegment packed) {
        return decode(shape, seeds, shape.rowWeights(seeds.lambdas()), shape.columnWeights(seeds.thetas()), packed);
    }

    /** The same, for another pad of this commitment. The two share Λ and Θ. */
    public VerificationKey sibling(MemorySegment packed) {
        return decode(key.shape(), seeds, key.lambda(), key.theta(), packed);
    }

    private static VerificationKey decode(Shape shape, Seeds seeds, Matrix lambda, Matrix theta, MemorySegment packed) {
        long bytes = shape.keyBytes(seeds.lambdas().size());
        if (packed.byteSize() != bytes) {
            throw new BadInputException(
                    "A key on these terms takes " + bytes + " bytes, not " + packed.byteSize() + ".");
        }
        Field field = shape.field();
        Matrix gamma = Matrix.decode(field, lambda.height(), shape.cols(), packed);
        MemorySegment afterGamma = packed.asSlice((long) lambda.height() * shape.cols() * field.bytes());
        Matrix omega = Matrix.decode(field, theta.height(), shape.rows(), afterGamma);
        return new VerificationKey(seeds, new KeyMatrices(shape, lambda, theta, gamma, omega));
    }

    /** Γ row by row, then Ω column by column: one vector for each seed, in the seeds' order. The seeds are left out. */
    public byte[] encode() {
        return Vector.encode(Stream.concat(key.gamma().rows().stream(), key.omega().rows().stream())
                .toList());
    }

    public Seeds seeds() {
        return seeds;
    }

    public KeyMatrices matrices() {
        return key;
    }

    /** Algorithms 3 and 4: f(x), if the answer passes. */
    public Element verify(Element x, Answer answer) throws WrongAnswerException {
        return verify(key.shape().weights(x), answer);
    }

    /** The same, for any question. */
    public Element verify(Weights question, Answer answer) throws WrongAnswerException {
        return Recovery.run(Verify.run(key, question, answer));
    }

    /** Whether both commit to the same H and B, as far as the same seeds can tell. */
    public boolean sameAs(VerificationKey other) {
        return key.equals(other.key);
    }

    @Override
    public String toString() {
        return "VerificationKey[c=" + seeds.lambdas().size() + "]";
    }
}
