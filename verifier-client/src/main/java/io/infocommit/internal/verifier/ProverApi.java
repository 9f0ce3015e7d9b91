package io.infocommit.internal.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** A prover, as a verifier calls it. What it returns is well formed, and not verified. */
public interface ProverApi {
    /** It leaves out what only a later release can use. */
    List<Announcement> list();

    Announcement describe(String name);

    /** What the prover says is left of this verifier's leak cap, if it has one. */
    OptionalLong capLeft(String name);

    /** The distinct points answered so far, and when the commitment ends unless it is used.  */
    record Usage(long points, Optional<Instant> end) {}

    Usage usage(String name, String commitmentId);

    void release(String commitmentId);

    /** Eval, for a polynomial or for a segment of an upload. It sends only what is public of the key. */
    Answers evaluate(StoredKey key, List<Question> questions);

    /** Eval, for the entries of a keyed table that these hashes of row keys lead to. */
    Answers lookUp(StoredKey key, List<byte[]> hashes);

    /** Gives all the coefficients to {@code reader}, which reports bad ones with a {@link BadInputException}. */
    void fetch(String name, Terms terms, Consumer<ByteSource> reader);

    /** The answers to a batch, in order. */
    interface Answers extends AutoCloseable {
        /**
         * The position of each question, or the first of each look-up, as the prover claims. There are none at a level with no budget.
         * It throws the prover's refusal of the first question.
         */
        List<Long> positions();

        /** It throws the prover's refusal, where the answers stop short. */
        Answer next();

        void expectEnd();

        @Override
        void close();
    }
}
