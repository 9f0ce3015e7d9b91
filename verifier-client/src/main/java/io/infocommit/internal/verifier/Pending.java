package io.infocommit.internal.verifier;

import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.List;

/** Questions or look-ups, in order, on their way to verified results. */
public interface Pending<T> {
    /** The points that the results still to come will take, as their encoding resolves them. It is empty once all have come. */
    List<Question> waiting();

    /** Asks for one batch of at most so many results. A failure is for the first that still waits. */
    void ask(StoredKey key, int most, Receiver<T> receiver);

    /** Takes what a batch brings. */
    interface Receiver<T> {
        /** Takes a verified result, or returns false to end the batch without it. */
        boolean take(T result);

        /**
         * Hears of the stock's use, once the batch's first result has passed, and so never after a wrong one.
         *
         * @param positions all that the prover claims for the results that it will send
         * @param asked the points that the batch takes
         */
        default void admitted(StoredKey key, List<Long> positions, int asked) {}
    }
}
