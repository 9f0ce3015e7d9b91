package io.infocommit.scheme;

/** How much of f a key with c seeds of each kind and m answers reveal. At every level, any d values determine f. */
public enum PrivacyLevel {
    /** The m values, and nothing else. A key has a budget of points. This extension of the paper has had no peer review. */
    EXACT,
    /**
     * The paper's §IV: at most m² + c² field elements, <b>if f is uniformly random</b>. Those elements can give away many
     * more small coefficients, so it does not suit a table or a model. A {@link Polynomial} has a leak cap.
     */
    PAPER,
    /** The paper's §III-A, which hides nothing. It has no masks, no budget and no prohibited point. */
    NONE
}
