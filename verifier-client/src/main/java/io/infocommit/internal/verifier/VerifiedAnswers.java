package io.infocommit.internal.verifier;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.party.call.Replies;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.protocol.WrongAnswerException;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.List;

/** The answers of one call, each verified as it is read. Every value, row and audit passes through here. */
public final class VerifiedAnswers {
    private final StoredKey key;
    private final ProverApi.Answers answers;
    private final List<Long> positions;

    /** It throws the prover's refusal of the first request. */
    public VerifiedAnswers(StoredKey key, ProverApi.Answers answers) {
        this.key = key;
        this.answers = answers;
        positions = answers.positions();
    }

    /** The first position of each request, as the prover claims. */
    public List<Long> positions() {
        return positions;
    }

    /** Algorithms 3 and 4, with the weights of what we asked, for the answer that is {@code offset} into this request of the batch. */
    public Element next(Question resolved, int request, int offset) {
        Answer answer = answers.next();
        long position = position(request, offset);
        Weights weights = key.description().encoding().weights(key.terms().shape(), resolved, position);
        try {
            return key.pads().get(key.stock().padOf(position)).verify(weights, answer);
        } catch (WrongAnswerException _) {
            throw key.wrong("answer");
        }
    }

    /**
     * A position is trusted only to pick a key and a slot. Every pad's key is for the same f, and no slot adds to a value,
     * so a wrong one just fails Verify. One below zero would pick an entry of R that the prover chose.
     */
    private long position(int request, int offset) {
        if (!key.terms().privacy().hasBudget()) {
            return 0;
        }
        if (request >= positions.size() || !key.stock().has(positions.get(request) + offset)) {
            throw Replies.malformed(key.prover(), "an answer with no position in this key's stock");
        }
        return positions.get(request) + offset;
    }
}
