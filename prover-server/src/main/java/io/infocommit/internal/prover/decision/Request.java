package io.infocommit.internal.prover.decision;

import io.infocommit.internal.protocol.encoding.Question;

/** What the ledger records, and charges for, as one thing. */
public sealed interface Request {
    /** How the ledger writes it down. No two requests to one polynomial share this. */
    String text();

    /** How many of the stock's positions it takes, one after another. */
    int positions();

    /**
     * A question that is in range.
     *
     * @param point what it resolves to
     */
    record Value(Question question, Question point, String text) implements Request {
        @Override
        public int positions() {
            return 1;
        }
    }

    /** A row key, which takes a whole row's positions whether or not it is present. So no refusal of the ledger's tells which. */
    record LookUp(String text, int positions) implements Request {}
}
