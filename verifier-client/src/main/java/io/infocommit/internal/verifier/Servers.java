package io.infocommit.internal.verifier;

import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;

/** The other two parties. Each method of theirs is one attempt, and fails with a {@link Failure}. */
public interface Servers extends AutoCloseable {
    ProverApi prover(Endpoint endpoint);

    StorageApi storage(Endpoint endpoint);

    InitializerApi initializer(Endpoint endpoint);

    @Override
    void close();
}
