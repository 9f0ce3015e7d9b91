package io.infocommit.it.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;

/** Waits for a condition that nothing signals. The limit is only there to end a test that has failed. */
public final class Wait {
    public static final Duration LIMIT = Duration.ofMinutes(2);

    private Wait() {}

    public static void until(String what, Callable<Boolean> condition) {
        long deadline = System.nanoTime() + LIMIT.toNanos();
        while (!Unchecked.get(condition)) {
            assertThat(System.nanoTime() - deadline)
                    .as("waiting until %s", what)
                    .isNegative();
            LockSupport.parkNanos(2_000_000);
        }
    }
}
