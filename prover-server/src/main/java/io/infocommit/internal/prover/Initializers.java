package io.infocommit.internal.prover;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import io.infocommit.internal.remedy.Remedy;
import java.util.List;
import java.util.Optional;

/**
 * Which initializer may have what. The trusted one gets each polynomial that names none. Part i of a split goes only to the one
 * that the split names in place i, since any two parts give f. A dealing that is not split goes only to the one that it names.
 */
public record Initializers(Identity trusted) {
    /** Refuses a caller that may not open, refresh or abandon a commitment with this description. */
    public void check(Identity caller, Description asked) {
        if (asked.split().isPresent()) {
            require(caller, asked.split().get().initializer(), caller + " only its own part of a split polynomial");
        } else if (asked.dealing().isPresent()) {
            require(caller, asked.dealing().get().initializer(), "a dealing only to the initializer that it names");
            // A key that the operator has given for that name holds here too.
            if (trusted.hasSameName(caller)) {
                checkTrusted(caller);
            }
        } else {
            checkTrusted(caller);
        }
    }

    private static void require(Identity caller, Optional<String> named, String rule) {
        if (!named.equals(Optional.of(caller.name()))) {
            throw new Failure(Reason.NOT_PERMITTED, "The prover gives " + rule + ".");
        }
    }

    /** Refuses a caller that has no business with what a name holds, before any other refusal could describe that. */
    void checkConcerned(Identity caller, Optional<Description> stored) {
        List<String> named = stored.flatMap(Description::split)
                .map(Split::initializers)
                .orElseGet(() -> stored.flatMap(Description::dealing).flatMap(DealingEncoding::initializer).stream()
                        .toList());
        if (!named.contains(caller.name())) {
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
