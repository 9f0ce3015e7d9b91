package io.infocommit.internal.server;

import com.google.protobuf.MessageLite;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.codec.Statuses;
import io.infocommit.internal.party.tls.TrustedCa;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;

/**
 * Takes every call from its headers to the end of its request: authenticates the caller, counts the call against its
 * own limit while its request takes memory, and refuses a request that stalls. {@link Calls} has the invariants.
 */
record ArrivalInterceptor(ServerOptions options, CallLimit limit, CallLog log) implements ServerInterceptor {
    static final Context.Key<Arrival> ARRIVAL = Context.key("arrival");

    record Arrival(Identity caller, String method, long nanos, AtomicInteger requestBytes) {}

    /** Fewer may be arriving than may wait, since the size of a request is known only once it is whole. */
    ArrivalInterceptor(ServerOptions options, CallLog log) {
        this(options, new CallLimit(Math.min(512, options.mostCalls())), log);
    }

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        String method = String.valueOf(call.getMethodDescriptor().getBareMethodName());
        Object caller = "a stranger";
        try {
            var arrival = new Arrival(callerOf(call), method, System.nanoTime(), new AtomicInteger());
            caller = arrival.caller();
            CompletableFuture<Boolean> inTime = awaitRequest(call, arrival);
            return endingWait(
                    Contexts.interceptCall(Context.current().withValue(ARRIVAL, arrival), call, headers, next),
                    inTime,
                    arrival);
        } catch (Failure refusal) {
            refuse(call, method, caller, refusal);
            return new ServerCall.Listener<>() {};
        }
    }

    private static Identity callerOf(ServerCall<?, ?> call) {
        SSLSession session = call.getAttributes().get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
        try {
            if (session == null) {
                throw new SSLPeerUnverifiedException("no TLS");
            }
            var certificate = (X509Certificate) session.getPeerCertificates()[0];
            // A connection can outlive the certificate that opened it, and a resumed one skips the trust manager.
            TrustedCa.checkCurrent(List.of(certificate));
            return Identity.of(certificate);
        } catch (SSLPeerUnverifiedException e) {
            throw new Failure(Reason.WRONG_IDENTITY, "Every call needs a certificate from the CA.", e);
        }
    }

    /** Holds a place in the limit until the result completes: with true if the wait ended in time. */
    private CompletableFuture<Boolean> awaitRequest(ServerCall<?, ?> call, Arrival arrival) {
        limit.enter(arrival.caller());
        var inTime = new CompletableFuture<Boolean>();
        var _ = inTime.thenAccept(arrived -> {
            limit.leave(arrival.caller());
            if (!arrived) {
                String late = "The request did not arrive within the limit of "
                        + options.stall().toSeconds() + " s.";
                refuse(call, arrival.method(), arrival.caller(), new Failure(Reason.STALLED, late));
            }
        });
        if (call.getMethodDescriptor().getType().clientSendsOneMessage()) {
            var _ = inTime.completeOnTimeout(false, options.stall().toMillis(), TimeUnit.MILLISECONDS);
        }
        return inTime;
    }

    private void refuse(ServerCall<?, ?> call, String method, Object caller, Failure refusal) {
        log.refused(method, caller, refusal);
        var status = Statuses.encode(refusal, options.wording());
        call.close(status.getStatus(), Objects.requireNonNull(status.getTrailers()));
    }

    /** Ends the wait for a request, and starts no handler for one that came too late. */
    private static <Q> ServerCall.Listener<Q> endingWait(
            ServerCall.Listener<Q> handler, CompletableFuture<Boolean> inTime, Arrival arrival) {
        return new SimpleForwardingServerCallListener<>(handler) {
            @Override
            public void onMessage(Q request) {
                arrival.requestBytes().set(((MessageLite) request).getSerializedSize());
                super.onMessage(request);
            }

            @Override
            public void onHalfClose() {
                if (inTime.complete(true)) {
                    super.onHalfClose();
                }
            }

            @Override
            public void onCancel() {
                inTime.complete(true);
                super.onCancel();
            }

            @Override
            public void onComplete() {
                inTime.complete(true);
                super.onComplete();
            }
        };
    }
}
