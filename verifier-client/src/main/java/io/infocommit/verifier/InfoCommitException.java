package io.infocommit.verifier;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.remedy.Wording;

/**
 * A failure, with a message that names the cause and the fix. Each subclass stands for one exit code of the command line.
 * This class itself stands for exit code 1: something unexpected, such as a failed write.
 */
public sealed class InfoCommitException extends RuntimeException
        permits InvalidInputException, ProverFailedException, RefusedException, UnreachableException {
    private static final Wording WORDING = new Wording(InfoCommitException.class);

    /** The stable name of the cause. */
    private final String reason;

    InfoCommitException(Failure failure) {
        super(failure.explain(WORDING), failure);
        reason = failure.reason().name();
    }

    static InfoCommitException of(Failure failure) {
        return switch (failure.exitCode()) {
            case 2 -> new InvalidInputException(failure);
            case 3 -> new ProverFailedException(failure);
            case 4 -> new RefusedException(failure);
            case 5 -> new UnreachableException(failure);
            default -> new InfoCommitException(failure);
        };
    }

    /** {@return a stable name for the cause, such as {@code LEAK_CAP_REACHED}} Later releases may add names. */
    public String reason() {
        return reason;
    }
}
