package io.infocommit.internal.initializer;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.party.Failure;

/** A prover, as the initializer calls it. */
public interface ProverSource {
    /** Has the prover make a commitment: a full one, or a refresh of the one that {@code order} names. */
    Stream open(KeyOrder order);

    /** Ends a commitment whose key was not delivered. */
    void abandon(String verifier, String commitmentId);

    /** What the prover sends for it. */
    interface Stream extends AutoCloseable {
        /** Unchecked, and empty at {@code none}. */
        String commitmentId();

        /** The stock that the prover says that it sends, unchecked. */
        int stock();

        ByteSource bytes();

        void expectEnd();

        /** The failure of a prover that sent {@code what}. */
        Failure malformed(String what);

        @Override
        void close();
    }
}
