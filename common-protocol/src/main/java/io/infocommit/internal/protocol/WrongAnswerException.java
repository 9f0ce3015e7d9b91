package io.infocommit.internal.protocol;

import io.infocommit.internal.field.Element;

/** An answer failed {@link Verify}. That never happens to an honest prover. */
public final class WrongAnswerException extends Exception {
    WrongAnswerException(Element x) {
        super("The answer at " + x + " does not match the commitment.");
    }
}
