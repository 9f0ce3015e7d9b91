package io.infocommit.internal.prover.decision;

import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Encoding;
import java.util.Optional;

/**
 * What one verifier has learned under one name, and its leak cap. Under a cap of N that is at most N field elements. Of
 * a keyed table it is at most N rows and 2N index entries, whatever the verifier asks.
 */
public record Account(Unit unit, Cap cap, long learned, long indexEntries) {
    /** What {@code learned} and the cap count. */
    public enum Unit {
        FIELD_ELEMENTS,
        ROWS;

        public static Unit of(Encoding encoding) {
            return encoding instanceof Encoding.Keyed ? ROWS : FIELD_ELEMENTS;
        }
    }

    /** The cap that holds for one verifier: its own, or else the polynomial's. No cap is {@link Long#MAX_VALUE}. */
    public record Cap(long most, boolean isOwn) {}

    /** An addition to what is learned, or to the entries of an index. */
    public record Charge(long cost, boolean indexEntry) {}

    /**
     * Whether a purchase is paid for only once. Where an answer reveals only its value, asking again reveals nothing.
     * Only a cap bounds the points to remember. A keyed table's size does too, and its rows could not be counted otherwise.
     */
    public boolean remembersPurchases(Privacy privacy) {
        return privacy.hasBudget() && (cap.most() != Long.MAX_VALUE || unit == Unit.ROWS);
    }

    /** What is free is never refused, even under a cap that has since been lowered. */
    Optional<Refusal> refusal(Charge charge) {
        long neededCap = charge.indexEntry() ? Math.ceilDiv(indexEntries + charge.cost(), 2) : learned + charge.cost();
        return charge.cost() > 0 && neededCap > cap.most()
                ? Optional.of(new Refusal.CapReached(this, charge))
                : Optional.empty();
    }

    Account plus(Charge charge) {
        return charge.indexEntry()
                ? new Account(unit, cap, learned, indexEntries + charge.cost())
                : new Account(unit, cap, learned + charge.cost(), indexEntries);
    }
}
