package io.infocommit.internal.verifier;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.party.call.Replies;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.protocol.WrongAnswerException;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The answers of one call, each verified as it is read. Every value, row and audit passes through here. */
public final class VerifiedAnswers {
    private final StoredKey key;
    private final ProverApi.Answers answers;
    private final List<Long> positions;
    private final int parts;

    /** It throws the prover's refusal of the first request. */
    public VerifiedAnswers(StoredKey key, ProverApi.Answers answers) {
        this.key = key;
        this.answers = answers;
        positions = answers.positions();
        parts = key.description().partCount();
    }

    /** The first position of each request, as the prover claims. A key's parts use theirs up together, so these are the first part's. */
    public List<Long> positions() {
        return IntStream.range(0, positions.size() / parts)
                .mapToObj(i -> positions.get(i * parts))
                .toList();
    }

    /** The value of what we asked, from the answers that are {@code offset} into this request of the batch: one for each part. */
    public Element next(Question resolved, int request, int offset) {
        var values = new ArrayList<Element>();
        for (int part = 0; part < parts; part++) {
            values.add(verify(resolved, part, answers.next(), position(request * parts + part, offset)));
        }
        return Parts.join(values).orElseThrow(key::offTheLine);
    }

    /** Algorithms 3 and 4, with that part's own seeds. */
    private Element verify(Question resolved, int part, Answer answer, long position) {
        Weights weights = key.description().encoding().weights(key.terms().shape(), resolved, position);
        try {
            return key.pad(part, key.stock().padOf(position)).verify(weights, answer);
        } catch (WrongAnswerException _) {
            throw key.wrongAnswer(part);
        }
    }

    /**
     * A position is trusted only to pick a key and a slot. Every pad's key is for the same f, and no slot adds to a value,
     * so a wrong one just fails Verify. One below zero would pick an entry of R that the prover chose.
     */
    private long position(int i, int offset) {
        if (!key.terms().privacy().hasBudget()) {
            return 0;
        }
        if (i >= positions.size() || !key.stock().has(positions.get(i) + offset)) {
            throw Replies.malformed(key.prover(), "an answer with no position in this key's stock");
        }
        return positions.get(i) + offset;
    }
}
