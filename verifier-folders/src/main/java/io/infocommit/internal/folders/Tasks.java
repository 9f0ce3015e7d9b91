package io.infocommit.internal.folders;

import io.infocommit.internal.party.Failure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Runs tasks that write files on other threads, and keeps the first failure for the caller. Closing it waits for them. */
final class Tasks implements AutoCloseable {
    private final ExecutorService threads;
    private final int mostUnfinished;
    private final Semaphore room;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    interface Task {
        void run() throws IOException;
    }

    Tasks(int threadCount, int mostUnfinished) {
        this.mostUnfinished = mostUnfinished;
        threads = Executors.newFixedThreadPool(
                threadCount, Thread.ofPlatform().daemon().factory());
        room = new Semaphore(mostUnfinished);
    }

    /** Waits for room and starts a task, which runs even if another has failed. A failure to write names {@code file}. */
    void start(Path file, Task task) {
        room.acquireUninterruptibly();
        threads.execute(() -> {
            try {
                task.run();
            } catch (IOException e) {
                failure.compareAndSet(null, Failure.writing(file, e));
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            } finally {
                room.release();
            }
        });
    }

    /** Throws the first failure so far. */
    void check() {
        switch (failure.get()) {
            case null -> {}
            case Error error -> throw error;
            case Throwable unchecked -> throw (RuntimeException) unchecked;
        }
    }

    /** Waits until every task has ended, and throws if one has failed. */
    void await() {
        room.acquireUninterruptibly(mostUnfinished);
        room.release(mostUnfinished);
        check();
    }

    @Override
    public void close() {
        threads.close();
    }
}
