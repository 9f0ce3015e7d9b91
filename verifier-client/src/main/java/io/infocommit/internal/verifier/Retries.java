package io.infocommit.internal.verifier;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The one rule for trying a call again.
 *
 * @param busyLimit how long to go on trying a server that is busy
 * @param clock gives nanoseconds
 */
public record Retries(Duration busyLimit, LongSupplier clock) {
    private static final int ATTEMPTS = 4;

    /** An attempt that takes this long to fail, as at a host that drops packets, is made only twice. */
    private static final Duration SLOW = Duration.ofSeconds(4);

    private static final Duration FIRST_PAUSE = Duration.ofMillis(50);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(2);

    public Retries(Duration busyLimit) {
        this(busyLimit, System::nanoTime);
    }

    /** Runs {@code call} again after a failure that another replica, or a later attempt, may not have. */
    public <T> T of(Supplier<T> call) {
        return of(call, Retries::sleep);
    }

    <T> T of(Supplier<T> call, LongConsumer sleep) {
        long start = clock.getAsLong();
        long pause = FIRST_PAUSE.toNanos();
        for (int failures = 0; ; ) {
            long attempted = clock.getAsLong();
            try {
                return call.get();
            } catch (Failure failure) {
                long now = clock.getAsLong();
                if (failure.reason() == Reason.BUSY && now - start < busyLimit.toNanos()) {
                    // With jitter, so that callers who were turned away together do not come back together.
                    sleep.accept(ThreadLocalRandom.current().nextLong(pause / 2, pause));
                    pause = Math.min(2 * pause, LONGEST_PAUSE.toNanos());
                } else if (++failures >= attempts(failure.reason(), now - attempted > SLOW.toNanos())) {
                    throw failure;
                }
            }
        }
    }

    private static int attempts(Reason reason, boolean slow) {
        return switch (reason) {
            case UNREACHABLE -> slow ? 2 : ATTEMPTS;
            case PIN_RACE_LOST -> ATTEMPTS;
            // The server has already waited for its database, which its replicas share.
            case DATABASE_UNAVAILABLE -> 2;
            default -> 1;
        };
    }

    private static void sleep(long nanos) {
        try {
            Thread.sleep(Duration.ofNanos(nanos));
        } catch (InterruptedException e) {
            throw Failure.interrupted(e);
        }
    }
}
