package io.infocommit.internal.field;

import java.lang.foreign.MemorySegment;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;

/**
 * Spreads the parts of one large product over the cores. The caller takes parts too, and waits only for parts that
 * are under way, so one call never queues behind another.
 */
final class Workers {
    /** Less work than this, in bytes times weights, is over before another thread has woken. */
    private static final long WORTH_SHARING = 1 << 20;

    private static final int HELPERS = Runtime.getRuntime().availableProcessors() - 1;
    private static final Thread ANOTHER_THREAD = new Thread(null, () -> {}, "never started", 0, false);

    private final int parts;
    private final IntConsumer part;
    private final AtomicInteger next = new AtomicInteger();
    private final Semaphore finished = new Semaphore(0);
    private final AtomicReference<Throwable> failure = new AtomicReference<>();

    private Workers(int parts, IntConsumer part) {
        this.parts = parts;
        this.part = part;
    }

    /** Runs every part of the work of multiplying {@code data} by so many vectors. Confined data stays on its thread. */
    static void run(MemorySegment data, int vectors, int parts, IntConsumer part) {
        var workers = new Workers(parts, part);
        if (data.byteSize() * vectors >= WORTH_SHARING && data.isAccessibleBy(ANOTHER_THREAD)) {
            for (int i = 0; i < Math.min(HELPERS, parts - 1); i++) {
                ForkJoinPool.commonPool().execute(workers::takeParts);
            }
        }
        workers.takeParts();
        workers.finished.acquireUninterruptibly(parts);
        switch (workers.failure.get()) {
            case null -> {}
            case Error error -> throw error;
            case Throwable unchecked -> throw (RuntimeException) unchecked;
        }
    }

    private void takeParts() {
        int taken = 0;
        for (int i = next.getAndIncrement(); i < parts; i = next.getAndIncrement(), taken++) {
            try {
                if (failure.get() == null) {
                    part.accept(i);
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            }
        }
        finished.release(taken);
    }
}
