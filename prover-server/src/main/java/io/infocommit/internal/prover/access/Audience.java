package io.infocommit.internal.prover.access;

/** Who may use a polynomial without a rule of their own. The ordinals are stored. */
public enum Audience {
    /** Every verifier that the CA has signed. */
    ANY,
    /** Nobody. */
    NAMED,
    /** The verifier named {@code verifier}, until the operator names any. */
    DEFAULT;

    public static final String DEFAULT_VERIFIER = "verifier";

    public boolean admits(String verifier) {
        return this == ANY || (this == DEFAULT && verifier.equals(DEFAULT_VERIFIER));
    }
}
