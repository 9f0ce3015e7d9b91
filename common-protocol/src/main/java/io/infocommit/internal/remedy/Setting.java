package io.infocommit.internal.remedy;

import io.infocommit.internal.base.BadInputException;

/** Something that a user chooses. Each front end has its own name for it: a flag, or a method. */
public enum Setting {
    ACCEPT_CHANGE,
    ALLOW,
    ALLOW_ANY,
    AUTHOR,
    C,
    DECIMALS,
    FIELD,
    FOLLOW,
    FROM,
    IDLE_DAYS,
    IF_MISSING,
    INITIALIZER,
    INPUT_DECIMALS,
    INPUT_RANGE,
    LAYOUT,
    LISTEN,
    MAX_AGE,
    MAX_COMMITMENTS,
    MAX_INPUT,
    MAX_MASK_BYTES,
    MAX_QUERIES,
    METRICS,
    PIN,
    PRIVACY,
    PROVER,
    QUERIES,
    R,
    ROUNDS,
    SOUNDNESS_BITS,
    UPDATE;

    /** Refuses a value outside these bounds. */
    public void requireWithin(long value, long least, long most) {
        if (value < least || value > most) {
            throw new BadInputException(value + " is out of range.", Remedy.KEEP_WITHIN.with(this, least, most));
        }
    }

    /** The key under which a {@link Wording} has its name. */
    @Override
    public String toString() {
        return "$" + name();
    }
}
