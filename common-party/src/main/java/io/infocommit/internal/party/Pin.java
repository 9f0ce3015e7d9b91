package io.infocommit.internal.party;

import java.util.Optional;

/** What a verifier knows of a pin: its id, and who vouched for it, unless its first use made it. */
public record Pin(String id, Optional<Vouch> vouch) {
    public Pin {
        Ids.check("pin", id);
    }

    /** A pin as release 1.1.0 knew it: only the initializer's operator could vouch, and no time was kept. */
    public Pin(String id, boolean vouched) {
        this(id, Optional.of(new Vouch(Optional.empty(), Optional.empty())).filter(_ -> vouched));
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
