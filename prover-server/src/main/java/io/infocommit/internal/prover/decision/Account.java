package io.infocommit.internal.prover.decision;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.remedy.Remedy;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What one verifier has learned under one name, and its leak cap. Under a cap of N that is at most N field elements. Of a
 * keyed table it is at most N look-ups, so N rows and 2N index entries, whatever the verifier asks. No cap is {@link Long#MAX_VALUE}.
 */
public record Account(String name, String verifier, Unit unit, long cap, long learned) {
    /** What {@code learned} and the cap count. */
    public enum Unit {
        FIELD_ELEMENTS,
        LOOK_UPS;

        public static Unit of(Encoding encoding) {
            return encoding instanceof Encoding.Keyed ? LOOK_UPS : FIELD_ELEMENTS;
        }
    }

    /**
     * Whether a request is paid for only once. Where an answer reveals only its value, asking again reveals nothing.
     * Only a cap bounds the points to remember. Row keys are always remembered, since the total counts distinct ones.
     */
    public boolean remembersPurchases(Privacy privacy) {
        return privacy.hasBudget() && (cap != Long.MAX_VALUE || unit == Unit.LOOK_UPS);
    }

    /** What the cap still allows, if there is one. */
    public OptionalLong left() {
        return cap == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(Math.max(0, cap - learned));
    }

    /** What is free is never refused, even under a cap that has since been lowered. */
    Optional<Failure> refusal(long cost) {
        return cost > 0 && learned + cost > cap ? Optional.of(capReached(cost)) : Optional.empty();
    }

    private Failure capReached(long cost) {
        String cause = switch (unit) {
            case FIELD_ELEMENTS ->
                "has learned " + learned + " field elements of '" + name + "', and " + cost + " more";
            case LOOK_UPS ->
                "has looked up " + learned + (learned == 1 ? " row key" : " row keys") + " in '" + name
                        + "', and another";
        };
        return new Failure(
                Reason.LEAK_CAP_REACHED,
                "Verifier '" + verifier + "' " + cause + " would pass its leak cap of " + cap + ".",
                Remedy.RAISE_OWN_CAP.with(name, learned + cost, verifier));
    }

    Account plus(long cost) {
        return new Account(name, verifier, unit, cap, learned + cost);
    }
}
