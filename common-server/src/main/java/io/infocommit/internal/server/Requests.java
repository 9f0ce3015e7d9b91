package io.infocommit.internal.server;

import com.google.protobuf.ByteString;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.call.ChunkBuffer;
import io.infocommit.internal.party.call.WireLimits;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** The requests of a call that streams them, read on demand. Only a few are in memory, however fast the caller sends. */
public final class Requests<Q> {
    private static final int AHEAD = 2;

    /** The most memory that the requests of one call hold: those that wait, and the one that is being read. */
    public static final long HELD_BYTES = (AHEAD + 1L) * WireLimits.MESSAGE_BYTES;

    private final ServerCallStreamObserver<?> call;
    private final Duration stall;
    /** An empty one marks the end. */
    private final BlockingQueue<Optional<Q>> arrived = new LinkedBlockingQueue<>();

    private final ChunkBuffer unread = new ChunkBuffer();
    private int allowed = 1;

    /** Must run in gRPC's callback. */
    Requests(ServerCallStreamObserver<?> call, Duration stall) {
        this.call = call;
        this.stall = stall;
        call.disableAutoRequest();
    }

    StreamObserver<Q> observer() {
        return new StreamObserver<>() {
            @Override
            public void onNext(Q request) {
                arrived.add(Optional.of(request));
            }

            @Override
            public void onError(Throwable cancelled) {
                onCompleted();
            }

            @Override
            public void onCompleted() {
                arrived.add(Optional.empty());
            }
        };
    }

    /** The first request, which must come. */
    public Q first() {
        return next(deadline());
    }

    /** The later requests, as one run of bytes. */
    public ByteSource bytes(Function<Q, ByteString> chunkOf) {
        allowed = AHEAD + 1;
        return unread.bytes(this::deadline, deadline -> {
            unread.put(chunkOf.apply(next(deadline)));
            if (unread.isEmpty()) {
                throw new BadInputException("A chunk is empty.");
            }
        });
    }

    /** The same, for a run of {@code total} bytes. The read of its last byte fails unless the caller ends there. */
    public ByteSource exactly(long total, Function<Q, ByteString> chunkOf) {
        ByteSource bytes = bytes(chunkOf);
        var left = new AtomicLong(total);
        return into -> {
            bytes.read(into);
            if (left.addAndGet(-into.byteSize()) == 0) {
                expectEnd();
            }
        };
    }

    /** Checks that the caller sends no more. */
    public void expectEnd() {
        if (!unread.isEmpty() || take(deadline()).isPresent()) {
            throw new BadInputException("The caller sent more than it announced.");
        }
    }

    private Q next(long deadline) {
        return take(deadline).orElseThrow(() -> new BadInputException("The caller sent less than it announced."));
    }

    private long deadline() {
        return System.nanoTime() + stall.toNanos();
    }

    private Optional<Q> take(long deadline) {
        call.request(allowed);
        allowed = 1;
        try {
            Optional<Q> request = arrived.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (call.isCancelled()) {
                throw new Failure(Reason.UNREACHABLE, "The caller has gone.");
            }
            return Objects.requireNonNullElseGet(request, () -> {
                throw new Failure(
                        Reason.STALLED, "The caller sent nothing within the limit of " + stall.toSeconds() + " s.");
            });
        } catch (InterruptedException e) {
            throw Failure.interrupted(e);
        }
    }
}
