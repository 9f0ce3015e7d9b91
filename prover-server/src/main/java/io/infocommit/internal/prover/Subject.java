package io.infocommit.internal.prover;

import io.infocommit.internal.party.Identity;
import io.infocommit.internal.protocol.terms.Terms;

/**
 * Whose key a call is about, and what that key is for.
 *
 * @param version 0 if the key names none, as in release 1.0.0
 */
public record Subject(Identity caller, String name, int version, Terms terms) {
    public String verifier() {
        return caller.name();
    }

    /** The same, for the polynomial that its terms are for a part of. */
    Subject whole() {
        return new Subject(caller, name, version, terms.whole());
    }
}
