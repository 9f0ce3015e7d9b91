package io.infocommit.internal.prover.access;

import java.util.stream.Stream;

/** Who may use a polynomial without a rule of their own.  */
public enum Audience {
    /** Every verifier that the CA has signed. */
    ANY(0),
    /** Nobody. */
    NAMED(1),
    /** The verifier named {@code verifier}, until the operator names any. */
    DEFAULT(2);

    public static final String DEFAULT_VERIFIER = "verifier";

    /** Its value in the column {@code restricted}. */
    public final int stored;

    Audience(int stored) {
        this.stored = stored;
    }

    /** A value that is none of these admits nobody, as it does in SQL. */
    public static Audience fromStored(long stored) {
        return Stream.of(values())
                .filter(audience -> audience.stored == stored)
                .findFirst()
                .orElse(NAMED);
    }

    public boolean admits(String verifier) {
        return this == ANY || (this == DEFAULT && verifier.equals(DEFAULT_VERIFIER));
    }
}
