package io.infocommit.internal.base;

import java.util.List;
import java.util.Objects;

/** A value that cannot be used. The message is the cause, for the person who gave it, and the fixes are alternatives. */
public class BadInputException extends IllegalArgumentException {
    private final List<Fix> fixes;

    public BadInputException(String message, Fix... fixes) {
        super(message);
        this.fixes = List.of(fixes);
    }

    public BadInputException(String message, Throwable cause, Fix... fixes) {
        super(message, cause);
        this.fixes = List.of(fixes);
    }

    /** The same fault and fixes, under a message that says more. */
    public BadInputException reworded(String message) {
        return new BadInputException(message, this, fixes.toArray(Fix[]::new));
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }

    public List<Fix> fixes() {
        return fixes;
    }

    @Override
    @SuppressWarnings("OverrideThrowableToString") // The message is the cause alone, but a stack trace shows the fixes.
    public String toString() {
        return super.toString() + " " + fixes;
    }
}
