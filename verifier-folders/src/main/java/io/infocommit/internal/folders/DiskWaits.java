package io.infocommit.internal.folders;

import io.infocommit.internal.party.Failure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Runs steps that wait for the disk, many at a time, so that they share its flushes and the caller goes on meanwhile. */
final class DiskWaits implements AutoCloseable {
    private static final int THREADS = 32;

    /** Each step holds a file open. */
    private static final int MOST_WAITING = 128;

    private final ExecutorService threads =
            Executors.newFixedThreadPool(THREADS, Thread.ofPlatform().daemon().factory());
    private final Semaphore room = new Semaphore(MOST_WAITING);
    private final AtomicReference<@Nullable Failure> failure = new AtomicReference<>();

    interface Step {
        void run() throws IOException;
    }

    /** Starts a step, which runs even if another has failed. */
    void start(Path file, Step step) {
        room.acquireUninterruptibly();
        threads.execute(() -> {
            try {
                step.run();
            } catch (IOException e) {
                failure.compareAndSet(null, Failure.writing(file, e));
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, Failure.of(e));
            } finally {
                room.release();
            }
        });
    }

    /** Throws the first failure so far. */
    void check() {
        Failure first = failure.get();
        if (first != null) {
            throw first;
        }
    }

    /** Waits until every step has ended well. */
    void await() {
        room.acquireUninterruptibly(MOST_WAITING);
        room.release(MOST_WAITING);
        check();
    }

    @Override
    public void close() {
        threads.close();
    }
}
