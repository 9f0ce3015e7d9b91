package io.infocommit.scheme;

import java.util.OptionalLong;

/** Counts the field elements of f that all of a polynomial's keys and answers have revealed. Nothing is refunded. */
final class LeakCap {
    private final long cap;
    private long revealed;

    LeakCap(OptionalLong cap) {
        this.cap = cap.orElse(Long.MAX_VALUE);
    }

    synchronized void charge(long elements) {
        if (elements > cap - revealed) {
            throw new PrivacyException("That would reveal " + elements + " more field elements of f, and only "
                    + (cap - revealed) + " of the leak cap of " + cap
                    + " are left. Use the level EXACT with no cap, or give Polynomial.of a larger maxLeak.");
        }
        revealed += elements;
    }
}
