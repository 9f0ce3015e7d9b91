package io.infocommit.internal.party;

import io.grpc.Status;

/** Why something failed. The name is stable: it is the {@code ErrorInfo} reason on the wire, and a metric's label. */
public enum Reason {
    INTERNAL(1, Status.Code.INTERNAL),
    STORAGE_FAILED(1, Status.Code.INTERNAL),

    BAD_INPUT(2, Status.Code.INVALID_ARGUMENT),
    /** This party cannot use its own file or database. A peer hears of it as {@link #STORAGE_FAILED}. */
    BAD_STATE(2, Status.Code.DATA_LOSS),

    /** What a later release wrote or announced. Of this party's own files, a peer hears as above. */
    NEWER_FORMAT(2, Status.Code.FAILED_PRECONDITION),
    NO_KEY(2, Status.Code.FAILED_PRECONDITION),

    WRONG_ANSWER(3, Status.Code.DATA_LOSS),
    MALFORMED_ANSWER(3, Status.Code.DATA_LOSS),
    POLYNOMIAL_CHANGED(3, Status.Code.FAILED_PRECONDITION),
    POLYNOMIAL_DAMAGED(3, Status.Code.DATA_LOSS),
    POLYNOMIAL_LOST(3, Status.Code.NOT_FOUND),

    /** The prover is still on a version that was replaced longer ago than the key accepts. */
    STALE_VERSION(3, Status.Code.FAILED_PRECONDITION),
    /** Shares of a secret that were typed rightly do not fit together. It never crosses the wire. */
    FALSE_SHARE(3, Status.Code.DATA_LOSS),
    UNKNOWN_POLYNOMIAL(4, Status.Code.NOT_FOUND),
    UNKNOWN_PROVER(4, Status.Code.NOT_FOUND),
    NAME_TAKEN(4, Status.Code.ALREADY_EXISTS),
    WRONG_IDENTITY(4, Status.Code.UNAUTHENTICATED),
    NOT_PERMITTED(4, Status.Code.PERMISSION_DENIED),
    NOT_PINNED(4, Status.Code.FAILED_PRECONDITION),
    POINT_NOT_ALLOWED(4, Status.Code.PERMISSION_DENIED),
    POINT_PROHIBITED(4, Status.Code.OUT_OF_RANGE),
    /** A row key shares its tag and a bucket with another, whose row the prover withholds. It is no absence. */
    KEY_COLLISION(4, Status.Code.FAILED_PRECONDITION),
    BUDGET_SPENT(4, Status.Code.RESOURCE_EXHAUSTED),
    COMMITMENT_ENDED(4, Status.Code.FAILED_PRECONDITION),
    /** The initializer's word that a version which the author vouched for has taken the place of the key's. */
    NEW_VERSION(4, Status.Code.FAILED_PRECONDITION),
    WITHDRAWN(4, Status.Code.FAILED_PRECONDITION),
    /** The author that the verifier insists on has not vouched for the version. */
    WRONG_AUTHOR(4, Status.Code.FAILED_PRECONDITION),
    /** A key that follows is past its deadline, and may not call the initializer. */
    DEADLINE_PASSED(4, Status.Code.FAILED_PRECONDITION),
    /** The initializer has no seal of this commitment that matches. A full commitment needs none. */
    REFRESH_REFUSED(4, Status.Code.FAILED_PRECONDITION),
    /** A server is of a release that lacks what was asked for. */
    OLDER_RELEASE(4, Status.Code.UNIMPLEMENTED),
    LEAK_CAP_REACHED(4, Status.Code.RESOURCE_EXHAUSTED),
    LIMIT_EXCEEDED(4, Status.Code.RESOURCE_EXHAUSTED),
    /** Other work is in the way, so the same call may pass later. */
    BUSY(4, Status.Code.RESOURCE_EXHAUSTED),

    UNREACHABLE(5, Status.Code.UNAVAILABLE),
    STALLED(5, Status.Code.DEADLINE_EXCEEDED),
    DATABASE_UNAVAILABLE(5, Status.Code.UNAVAILABLE),
    /** Another commitment pinned the name first, or the pin changed meanwhile. */
    PIN_RACE_LOST(5, Status.Code.ABORTED);

    private final int exitCode;
    private final Status.Code status;

    Reason(int exitCode, Status.Code status) {
        this.exitCode = exitCode;
        this.status = status;
    }

    public int exitCode() {
        return exitCode;
    }

    /** Whether the fault lies in the process that met it, or in its disk or database, whatever it was asked. */
    boolean isOwnFault() {
        return this == INTERNAL || this == STORAGE_FAILED || this == BAD_STATE || this == NEWER_FORMAT;
    }

    public Status.Code status() {
        return status;
    }
}
