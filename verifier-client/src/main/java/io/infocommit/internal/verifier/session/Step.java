package io.infocommit.internal.verifier.session;

/** What a verifier can do next about one question. */
enum Step {
    /** Ask the prover, with the key in hand. */
    ASK,
    /** Take the name's lock, and the stored key, which another thread or process may have replaced. */
    RELOAD,
    /** Take the refresh of the stored key that ran ahead of need, if there is one. */
    ADOPT,
    /** Get new pads for the same seeds. That keeps S and needs a live commitment, so it cures only a spent stock. */
    REFRESH,
    /** Make a full commitment for the same pin. It never moves the key, since the questions are for this version. */
    RECOMMIT,
    /** Ask the prover whether it serves another version. If it does not, the question fails. */
    DESCRIBE,
    /** Commit to the version that the prover announces. Only the initializer's word makes that an update. */
    MOVE,
    /** Report the last refusal. */
    FAIL
}
