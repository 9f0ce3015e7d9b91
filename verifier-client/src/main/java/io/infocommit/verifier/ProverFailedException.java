package io.infocommit.verifier;

import io.infocommit.internal.party.Failure;

/** Exit code 3: the prover failed its commitment, by a wrong or malformed answer, or by changing or losing the polynomial. */
public final class ProverFailedException extends InfoCommitException {
    ProverFailedException(Failure failure) {
        super(failure);
    }
}
