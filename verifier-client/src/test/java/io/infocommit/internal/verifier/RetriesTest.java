package io.infocommit.internal.verifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class RetriesTest {
    /** Returns the pauses between attempts that each fail after {@code seconds}, on a clock of its own. */
    private static List<Long> pauses(Reason reason, int seconds, AtomicInteger attempts) {
        var now = new AtomicLong();
        var pauses = new ArrayList<Long>();
        Supplier<Boolean> call = () -> {
            attempts.incrementAndGet();
            now.addAndGet(TimeUnit.SECONDS.toNanos(seconds));
            throw new Failure(reason, "No.");
        };
        assertThat(catchThrowableOfType(
                                Failure.class,
                                () -> new Retries(Duration.ofSeconds(60), now::get).of(call, nanos -> {
                                    pauses.add(nanos);
                                    now.addAndGet(nanos);
                                }))
                        .reason())
                .isEqualTo(reason);
        return pauses;
    }

    @Test
    void aBusyServerIsTriedAgainWithJitterUpToTheLimit() {
        List<Long> pauses = pauses(Reason.BUSY, 0, new AtomicInteger());

        assertThat(Duration.ofNanos(pauses.stream().mapToLong(nanos -> nanos).sum()))
                .isBetween(Duration.ofSeconds(60), Duration.ofSeconds(62));
        assertThat(pauses.getFirst()).isLessThan(50_000_000);
        assertThat(Set.copyOf(pauses).size()).isGreaterThan(20);
    }

    @Test
    void aHostThatIsSlowToFailIsTriedOnlyTwice() {
        var attempts = new AtomicInteger();
        assertThat(pauses(Reason.UNREACHABLE, 5, attempts)).isEmpty();
        assertThat(attempts).hasValue(2);
    }
}
