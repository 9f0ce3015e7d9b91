package io.infocommit.internal.input.source;

import io.infocommit.internal.base.BadInputException;

/** A refusal that advises another field or other decimals, which a caller may not be free to choose. */
public final class FieldOrScaleException extends BadInputException {
    public FieldOrScaleException(BadInputException refusal) {
        super(refusal.getMessage(), refusal);
    }
}
