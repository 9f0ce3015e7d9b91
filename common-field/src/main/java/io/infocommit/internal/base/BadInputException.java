package io.infocommit.internal.base;

/** A value that cannot be used. The message is for the person who gave it: the cause, then the fix. */
public final class BadInputException extends IllegalArgumentException {
    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
