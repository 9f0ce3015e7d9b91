package io.infocommit.scheme;

/** An answer is malformed, or fails Verify. That never happens to an honest prover's answer, at its own point and key. */
public final class WrongAnswerException extends Exception {
    WrongAnswerException(String message) {
        super(message);
    }
}
