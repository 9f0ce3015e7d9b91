package io.infocommit.internal.party;

import java.util.List;
import java.util.Optional;

/** What a verifier knows of a pin: its id, and who vouched for it, unless its first use made it. */
public record Pin(String id, Optional<Vouch> vouch) {
    public Pin {
        var _ = Ids.parts("pin", id);
    }

    /** The pin of a split, from its parts' in order. It is vouched for only if all three name one author, with one key. */
    public static Pin join(List<Pin> parts) {
        Optional<Vouch> first = parts.getFirst().vouch();
        boolean agreed = parts.size() == 1
                || first.flatMap(Vouch::author)
                        .filter(author ->
                                author.key().isPresent() && parts.stream().allMatch(part -> part.isBy(author)))
                        .isPresent();
        return new Pin(Ids.join(parts.stream().map(Pin::id)), first.filter(_ -> agreed));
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
