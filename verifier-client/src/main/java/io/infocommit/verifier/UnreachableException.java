package io.infocommit.verifier;

import io.infocommit.internal.party.Failure;

/** Exit code 5: a party, or its database, could not be reached. It is safe to try again. */
public final class UnreachableException extends InfoCommitException {
    UnreachableException(Failure failure) {
        super(failure);
    }
}
