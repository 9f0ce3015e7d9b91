package io.infocommit.internal.party.call;

import com.google.protobuf.ByteString;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The replies to one call, read on demand. No peer can make the reader wait for ever, or hold more than it asked for. */
public final class Replies<R> implements AutoCloseable {

    private final BlockingClientCall<?, R> call;
    private final Duration patience;
    private final Endpoint peer;
    private final Function<StatusException, Failure> explain;
    private final ChunkBuffer unread = new ChunkBuffer();
    private boolean ended;

    Replies(
            BlockingClientCall<?, R> call,
            Duration patience,
            Endpoint peer,
            Function<StatusException, Failure> explain) {
        this.call = call;
        this.patience = patience;
        this.peer = peer;
        this.explain = explain;
    }

    /** The next reply, which must come. */
    public R next() {
        return next(deadline());
    }

    /** The next reply, whose chunk begins the run that {@link #bytes} reads. */
    public R firstOfRun(Function<R, ByteString> chunkOf) {
        return nextChunk(chunkOf, deadline());
    }

    private R nextChunk(Function<R, ByteString> chunkOf, long deadline) {
        R reply = next(deadline);
        unread.put(chunkOf.apply(reply));
        if (unread.isEmpty()) {
            throw malformed("an empty chunk");
        }
        return reply;
    }

    /** The rest of the replies, as one run of bytes. */
    public ByteSource bytes(Function<R, ByteString> chunkOf) {
        return unread.bytes(this::deadline, deadline -> nextChunk(chunkOf, deadline));
    }

    /** Checks that the call ends here, and well. */
    public void expectEnd() {
        if (!unread.isEmpty() || read(deadline()) != null) {
            throw malformed("more than it should");
        }
        ended = true;
    }

    /** The failure of a peer that sent {@code what}. */
    public Failure malformed(String what) {
        return malformed(peer, what);
    }

    public static Failure malformed(Endpoint peer, String what) {
        return new Failure(Reason.MALFORMED_ANSWER, "The " + peer + " sent " + what + ". Do not rely on it.");
    }

    /** The failure of a peer whose reply lacks what a later release than its own added. */
    public Failure tooOld() {
        return tooOld(peer);
    }

    public static Failure tooOld(Endpoint peer) {
        return new Failure(
                Reason.OLDER_RELEASE,
                "The " + peer + " is of a release that is too old for this one.",
                Remedy.UPGRADE_SERVERS.with());
    }

    private R next(long deadline) {
        R reply = read(deadline);
        if (reply == null) {
            throw malformed("less than it should");
        }
        return reply;
    }

    private long deadline() {
        return System.nanoTime() + patience.toNanos();
    }

    private @Nullable R read(long deadline) {
        return this.<@Nullable R>await(() -> call.read(deadline - System.nanoTime(), TimeUnit.NANOSECONDS));
    }

    /** One wait for the peer. */
    interface Step<T extends @Nullable Object> {
        T run() throws StatusException, TimeoutException, InterruptedException;
    }

    Duration patience() {
        return patience;
    }

    <T extends @Nullable Object> T await(Step<T> step) {
        try {
            return step.run();
        } catch (StatusException e) {
            throw explain.apply(e);
        } catch (TimeoutException e) {
            String seconds = BigDecimal.valueOf(patience.toMillis(), 3)
                    .stripTrailingZeros()
                    .toPlainString();
            throw new Failure(
                    Reason.STALLED,
                    "The " + peer + " made no progress within the limit of " + seconds
                            + " s. Try again, or ask its operator.",
                    e);
        } catch (InterruptedException e) {
            throw Failure.interrupted(e);
        }
    }

    /** gRPC frees a reply that has arrived only on the thread that reads it, so this reads on to the cancelled call's end. */
    @Override
    public void close() {
        if (ended) {
            return;
        }
        call.cancel("The caller has finished", null);
        boolean interrupted = Thread.interrupted();
        try {
            while (call.read(1, TimeUnit.SECONDS) != null) {
                // Dropped.
            }
        } catch (StatusException | TimeoutException _) {
            // The cancellation itself, or a failure that has been reported.
        } catch (InterruptedException _) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
