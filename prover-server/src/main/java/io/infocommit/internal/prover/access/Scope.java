package io.infocommit.internal.prover.access;

/** The points that a verifier may ask. The names are stored. */
public enum Scope {
    ANY,
    LISTED,
    /** The operator has not said. */
    UNSAID,
    /** Release 1.0.0 or 1.1.0 denied the verifier, and dropped any list that it had. */
    UNKNOWN
}
