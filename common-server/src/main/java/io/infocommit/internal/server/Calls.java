package io.infocommit.internal.server;

import io.grpc.Context;
import io.grpc.MethodDescriptor;
import io.grpc.ServerMethodDefinition;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.codec.Statuses;
import io.infocommit.internal.server.ArrivalInterceptor.Arrival;
import io.infocommit.internal.server.admission.Gate;
import io.infocommit.internal.server.admission.MemoryBudget;
import io.infocommit.internal.server.admission.Patience;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the handler of each call that {@link ArrivalInterceptor} has let in.
 *
 * <p>Invariants: a handler runs only for an authenticated caller with the right role, whose request arrived in time. A
 * call holds a place in the interceptor's limit while its request arrives. From the start of its handler until that has
 * returned and no reply waits in memory, it holds a place in this class's limit, and the memory of its request and of all
 * that it has reserved. Each is given back exactly once. A call is
 * closed once: by the interceptor or here, as decided by the one future that its request and its timeout race for.
 *
 * <p>Locks: the monitors of {@link CallLimit} and {@link MemoryBudget}, under which nothing else is locked. A handler waits for
 * memory first, and then at each {@link Gate}, all within one {@link Patience}. The
 * interceptor and {@link #serve} run on Netty's event loop, so they never block. Only handlers do, on their own threads.
 */
public final class Calls {
    private final ServerOptions options;
    private final CallLimit limit;
    private final CallLog log;
    private final Executor workers;

    /** Evals take another quarter of the heap, and so do the initializer's keys. */
    private final MemoryBudget replies = new MemoryBudget(Runtime.getRuntime().maxMemory() / 3);

    private final MemoryBudget requests = new MemoryBudget(Runtime.getRuntime().maxMemory() / 8);

    private volatile Consumer<Identity> screen = _ -> {};

    Calls(ServerOptions options, CallLimit limit, CallLog log, Executor workers) {
        this.options = options;
        this.limit = limit;
        this.log = log;
        this.workers = workers;
    }

    /** Has {@code check} see each verifier before any handler does, so that no method can forget it. It may refuse the call. */
    public void screenVerifiers(Consumer<Identity> check) {
        screen = check;
    }

    /** Binds a method that takes one request, for callers that have {@code role}. */
    public <Q, R> ServerMethodDefinition<Q, R> of(
            Role role, MethodDescriptor<Q, R> method, BiConsumer<Call<R>, Q> handler) {
        return ServerMethodDefinition.create(
                method,
                ServerCalls.asyncServerStreamingCall(
                        (request, observer) -> serve(role, observer, call -> handler.accept(call, request))));
    }

    /** Runs {@code handler} on a thread of its own, if the caller has {@code role}, and ends the call after it. */
    private <R> void serve(Role role, StreamObserver<R> observer, Consumer<Call<R>> handler) {
        Arrival arrival = Objects.requireNonNull(ArrivalInterceptor.ARRIVAL.get());
        var stream = (ServerCallStreamObserver<R>) observer;
        var call = new Call<>(arrival.caller(), stream, options.stall(), replies);
        Runnable freeRequest;
        try {
            if (arrival.caller().role() != role) {
                throw new Failure(
                        Reason.NOT_PERMITTED,
                        arrival.method() + " is for the role " + role + ", and the caller is " + arrival.caller()
                                + ".");
            }
            limit.enter(arrival.caller());
            freeRequest = requests.reserveNow(
                            arrival.caller(), arrival.requestBytes().get())
                    .orElseThrow(() -> {
                        limit.leave(arrival.caller());
                        return new Failure(
                                Reason.BUSY,
                                "The requests that are waiting fill the server's memory for them. Try again soon.");
                    });
        } catch (Failure refusal) {
            end(arrival, stream, refusal);
            return;
        }
        workers.execute(Context.current().wrap(() -> {
            Failure failure = null;
            try {
                Patience.within(
                        Collections.min(List.of(Patience.USUAL, options.stall().dividedBy(2))), () -> {
                            if (role == Role.VERIFIER) {
                                screen.accept(arrival.caller());
                            }
                            handler.accept(call);
                        });
            } catch (RuntimeException | Error e) {
                failure = Failure.of(e);
            }
            call.whenGone(() -> {
                freeRequest.run();
                limit.leave(arrival.caller());
            });
            end(arrival, stream, failure);
        }));
    }

    /** As {@link #of}, for a method that streams its requests. */
    public <Q, R> ServerMethodDefinition<Q, R> streaming(
            Role role, MethodDescriptor<Q, R> method, BiConsumer<Call<R>, Requests<Q>> handler) {
        return ServerMethodDefinition.create(method, ServerCalls.asyncBidiStreamingCall(observer -> {
            var requests = new Requests<Q>((ServerCallStreamObserver<R>) observer, options.stall());
            serve(role, observer, call -> handler.accept(call, requests));
            return requests.observer();
        }));
    }

    /** The calls under way. */
    public int running() {
        return limit.running();
    }

    private void end(Arrival arrival, ServerCallStreamObserver<?> stream, @Nullable Failure failure) {
        log.ended(arrival, stream.isCancelled(), failure);
        if (failure == null) {
            stream.onCompleted();
        } else {
            Role self = options.credentials().identity().role();
            stream.onError(Statuses.encode(failure.forCallerOf(self), options.wording()));
        }
    }
}
