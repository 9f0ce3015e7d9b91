package io.infocommit.internal.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.Arena;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
    private static final int MANY_VECTORS = 1 << 30;

    @Test
    void everyPartRunsOnceBeforeTheCallReturns() {
        var runs = new AtomicIntegerArray(10_000);
        Workers.run(Arena.ofAuto().allocate(8), MANY_VECTORS, runs.length(), runs::incrementAndGet);
        assertThat(IntStream.range(0, runs.length()).map(runs::get)).containsOnly(1);
    }

    @Test
    void aPartThatFailsFailsTheCall() {
        var failure = new IllegalStateException();
        assertThatThrownBy(() -> Workers.run(Arena.ofAuto().allocate(8), MANY_VECTORS, 1000, part -> {
                    if (part == 700) {
                        throw failure;
                    }
                }))
                .isSameAs(failure);
    }

    @Test
    void confinedMemoryStaysOnItsThread() {
        Thread caller = Thread.currentThread();
        try (Arena arena = Arena.ofConfined()) {
            Workers.run(
                    arena.allocate(8),
                    MANY_VECTORS,
                    100_000,
                    _ -> assertThat(Thread.currentThread()).isSameAs(caller));
        }
    }
}
