package io.infocommit.internal.prover;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import io.infocommit.internal.remedy.Remedy;
import java.util.Optional;

/**
 * Which initializer may have what. The trusted one gets each polynomial that is not split, and nothing of one that is. Part i
 * goes only to the one that the split names in place i, since any two parts give f.
 */
public record Initializers(Identity trusted) {
    /** Refuses a caller that may not open, refresh or abandon a commitment with this description. */
    public void check(Identity caller, Description asked) {
        if (asked.split().isEmpty()) {
            checkTrusted(caller);
        } else if (!asked.split().flatMap(Split::initializer).equals(Optional.of(caller.name()))) {
            throw new Failure(
                    Reason.NOT_PERMITTED, "The prover gives " + caller + " only its own part of a split polynomial.");
        }
    }

    /** Refuses a caller that has no business with what a name holds, before any other refusal could describe that. */
    void checkConcerned(Identity caller, Optional<Description> stored) {
        if (stored.flatMap(Description::split)
                .filter(split -> split.initializers().contains(caller.name()))
                .isEmpty()) {
            checkTrusted(caller);
        }
    }

    void checkTrusted(Identity caller) {
        if (!trusted.admits(caller)) {
            throw new Failure(
                    Reason.NOT_PERMITTED,
                    "The prover trusts " + trusted
                            + (trusted.hasSameName(caller) ? " only with another key." : ", not " + caller + "."),
                    Remedy.TRUST_INITIALIZER.with());
        }
    }
}
