package io.infocommit.internal.party;

import java.util.Optional;

/** What a verifier knows of a pin: its id, and who vouched for it, unless its first use made it. */
public record Pin(String id, Optional<Vouch> vouch) {
    public Pin {
        Ids.check("pin", id);
    }

    public boolean vouched() {
        return vouch.isPresent();
    }

    /** Whether this author vouched for it. */
    public boolean isBy(Identity author) {
        return vouch.filter(one -> one.isBy(author)).isPresent();
    }

    public String kind() {
        return vouched() ? "vouched" : "first-use";
    }
}
