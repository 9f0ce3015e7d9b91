package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * A progress bar that lets work which writes files clean up after Ctrl-C or SIGTERM. While this is open, the JVM's exit
 * waits for it to close, and the work fails at its next update. Deleting from a shutdown hook would race with the writer.
 */
public final class InterruptibleProgress implements ProgressListener, AutoCloseable {
    /** Work that is stuck on its disk must not keep the process from ending. */
    private static final long WAIT_SECONDS = 10;

    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread hook = new Thread(this::awaitClose, "interruption");
    private final Progress bar;
    private volatile boolean interrupted;

    public InterruptibleProgress(String task) {
        bar = Progress.of(task);
        Runtime.getRuntime().addShutdownHook(hook);
    }

    private void awaitClose() {
        interrupted = true;
        try {
            var _ = closed.await(WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void update(long done, long total) {
        if (interrupted) {
            throw new Failure(Reason.INTERNAL, "Interrupted.");
        }
        bar.update(done, total);
    }

    @Override
    public void close() {
        bar.close();
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException _) {
            // The process is ending, and the hook has run.
        }
    }
}
