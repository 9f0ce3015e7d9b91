package io.infocommit.internal.prover;

import io.infocommit.internal.base.Sha256;
import io.infocommit.internal.protocol.encoding.Question;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/**
 * How the ledger writes a question down, and finds it again. Two questions that were taken for one would share a slot,
 * so whole texts are compared. A long one starts with its digest, which only spreads the index: if two digests ever
 * agreed, the second question could not be recorded, and would get no answer.
 */
final class QuestionText {
    /** The characters that the schema's indexes hold. Any one element fits. */
    private static final int INDEXED = 160;

    /** For {@link Sql#among}, on a table's column x. */
    static final String MATCHES =
            "substr(x, 1, " + INDEXED + ") = substr(candidate, 1, " + INDEXED + ") AND x = candidate";

    private QuestionText() {}

    static String of(Question resolved) {
        String text = resolved.text();
        if (text.length() <= INDEXED) {
            return text;
        }
        return HexFormat.of().formatHex(Sha256.start().digest(text.getBytes(StandardCharsets.US_ASCII))) + ":" + text;
    }
}
