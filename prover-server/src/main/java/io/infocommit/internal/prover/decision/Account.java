package io.infocommit.internal.prover.decision;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.remedy.Remedy;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What one verifier has learned under one name, and its leak cap. Under a cap of N that is at most N field elements. Of
 * a keyed table it is at most N rows and 2N index entries, whatever the verifier asks. No cap is {@link Long#MAX_VALUE}.
 */
public record Account(String name, String verifier, Unit unit, long cap, long learned, long indexEntries) {
    /** What {@code learned} and the cap count. */
    public enum Unit {
        FIELD_ELEMENTS,
        ROWS;

        public static Unit of(Encoding encoding) {
            return encoding instanceof Encoding.Keyed ? ROWS : FIELD_ELEMENTS;
        }
    }

    /** An addition to what is learned, or to the entries of an index. */
    public record Charge(long cost, boolean indexEntry) {}

    /**
     * Whether a purchase is paid for only once. Where an answer reveals only its value, asking again reveals nothing.
     * Only a cap bounds the points to remember. A keyed table's size does too, and its rows could not be counted otherwise.
     */
    public boolean remembersPurchases(Privacy privacy) {
        return privacy.hasBudget() && (cap != Long.MAX_VALUE || unit == Unit.ROWS);
    }

    /** What the cap still allows, if there is one. A look-up needs a row, and two entries of the index. */
    public OptionalLong left() {
        long used = unit == Unit.ROWS ? Math.max(learned, Math.ceilDiv(indexEntries, 2)) : learned;
        return cap == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(Math.max(0, cap - used));
    }

    /** What is free is never refused, even under a cap that has since been lowered. */
    Optional<Failure> refusal(Charge charge) {
        long neededCap = charge.indexEntry() ? Math.ceilDiv(indexEntries + charge.cost(), 2) : learned + charge.cost();
        return charge.cost() > 0 && neededCap > cap ? Optional.of(capReached(charge)) : Optional.empty();
    }

    private Failure capReached(Charge charge) {
        String cause = switch (unit) {
            case FIELD_ELEMENTS ->
                "has learned " + learned + " field elements of '" + name + "', and " + charge.cost() + " more";
            // A list's rows are read after its index entries, so only the count that refuses is up to date.
            case ROWS ->
                charge.indexEntry()
                        ? "has read " + indexEntries + " entries of the index of '" + name
                                + "', two for a look-up, and another look-up"
                        : "has had " + learned + " of the rows of '" + name + "', and another";
        };
        // The least cap that gets past this refusal. A look-up needs a row, and both entries of a pair.
        long enough = switch (unit) {
            case FIELD_ELEMENTS -> learned + charge.cost();
            case ROWS -> Math.max(learned + 1, Math.ceilDiv(indexEntries + 2, 2));
        };
        return new Failure(
                Reason.LEAK_CAP_REACHED,
                "Verifier '" + verifier + "' " + cause + " would pass its leak cap of " + cap + ".",
                Remedy.RAISE_OWN_CAP.with(name, enough, verifier));
    }

    Account plus(Charge charge) {
        return charge.indexEntry()
                ? new Account(name, verifier, unit, cap, learned, indexEntries + charge.cost())
                : new Account(name, verifier, unit, cap, learned + charge.cost(), indexEntries);
    }
}
