package io.infocommit.verifier;

import io.infocommit.internal.party.Failure;

/** Exit code 4: refused, for a budget, a leak cap, a prohibited point, a permission, a wrong identity or an unknown name. */
public final class RefusedException extends InfoCommitException {
    RefusedException(Failure failure) {
        super(failure);
    }
}
