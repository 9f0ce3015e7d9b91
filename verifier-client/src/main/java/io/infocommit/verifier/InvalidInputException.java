package io.infocommit.verifier;

import io.infocommit.internal.party.Failure;

/** Exit code 2: a bad argument, a point outside the field, terms that cannot be met, or a missing or damaged key. */
public final class InvalidInputException extends InfoCommitException {
    InvalidInputException(Failure failure) {
        super(failure);
    }
}
