package io.infocommit.scheme;

/** The prover's side refuses to reveal more of f: the point is prohibited, or the budget or the leak cap is spent. */
public final class PrivacyException extends RuntimeException {
    PrivacyException(String message) {
        super(message);
    }
}
