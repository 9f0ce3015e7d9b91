package io.infocommit.internal.verifier.session;

import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The time of day, which a deadline needs, since it outlives the process and the machine's sleep. That can be set back, so this
 * compares it with a monotonic clock.
 */
final class WatchedClock {
    private static final long TOLERANCE_MILLIS = 1000;

    private final InstantSource wall;
    private final LongSupplier nanos;

    /** The most that the time of day has been ahead of the monotonic clock, since it last went back. */
    private long lead = Long.MIN_VALUE;

    private int setbacks;

    /** Two readings measure the time between them only if they count the same {@code setbacks}. */
    record Reading(Instant now, int setbacks) {}

    WatchedClock(InstantSource wall, LongSupplier nanos) {
        this.wall = wall;
        this.nanos = nanos;
    }

    /** The thread may pause between the clocks, so the lead is only known to lie between two bounds. */
    synchronized Reading read() {
        long before = TimeUnit.NANOSECONDS.toMillis(nanos.getAsLong());
        Instant now = wall.instant();
        long after = TimeUnit.NANOSECONDS.toMillis(nanos.getAsLong());
        boolean wentBack = now.toEpochMilli() - before + TOLERANCE_MILLIS < lead;
        long least = now.toEpochMilli() - after;
        lead = wentBack ? least : Math.max(lead, least);
        return new Reading(now, wentBack ? ++setbacks : setbacks);
    }
}
