package io.infocommit.it.simulation;

import io.infocommit.internal.field.Vector;
import io.infocommit.internal.initializer.KeyOrder;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A prover, as the network calls it for a verifier or an initializer. Any call may throw a {@link Failure}. */
interface Prover {
    /** A new commitment's id and stream. {@code sealed} takes the seal that its key gets. */
    record Sent(String id, int stock, MemorySegment bytes, Consumer<Vector> sealed) {}

    /** The answers to a batch, and the refusal that follows them. */
    record Reply(List<Long> positions, List<Answer> answers, Optional<Failure> refusal) {}

    /** The number of the version that it announces. */
    int describe();

    Sent send(KeyOrder order);

    Reply evaluate(String verifier, StoredKey key, List<Question> questions);

    /** Refuses a commitment that has ended. */
    void find(String verifier, String commitmentId);

    void release(String verifier, String commitmentId);
}
