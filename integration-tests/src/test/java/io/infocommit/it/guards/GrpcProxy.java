package io.infocommit.it.guards;

import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.party.Address;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.codec.Statuses;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Unchecked;
import io.infocommit.v1.AbandonCommitmentRequest;
import io.infocommit.v1.OpenCommitmentRequest;
import io.infocommit.v1.RefreshCommitmentRequest;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Stands in a server's place, with its certificate. It passes each call to the real one, unless told to do otherwise. */
final class GrpcProxy implements AutoCloseable {
    private final RawConnection asVerifier;
    private final RawConnection asInitializer;
    private final Function<String, RawConnection> bypass;
    private final Server server;
    private final Map<MethodDescriptor<?, ?>, Script<?, ?>> scripts = new ConcurrentHashMap<>();
    private final List<Object> requests = new CopyOnWriteArrayList<>();

    /** What to do with a request. The call stays open until the script ends it. */
    interface Script<Q, R> {
        void play(Q request, ServerCallStreamObserver<R> caller);
    }

    GrpcProxy(Site site, Role role, List<ServiceDescriptor> services, String listen, String real) {
        this(site, role, role.toString(), services, listen, real);
    }

    GrpcProxy(Site site, Role role, String name, List<ServiceDescriptor> services, String listen, String real) {
        bypass = party -> RawConnection.open(site, real, party);
        asVerifier = bypass("verifier");
        asInitializer = bypass("initializer");
        List<ServerServiceDefinition> definitions = services.stream()
                .map(service -> {
                    var definition = ServerServiceDefinition.builder(service);
                    service.getMethods().forEach(method -> bind(definition, method));
                    return definition.build();
                })
                .toList();
        Address address = Address.parse(listen);
        server =
                Unchecked.get(() -> NettyServerBuilder.forAddress(new InetSocketAddress(address.host(), address.port()))
                        .sslContext(Credentials.load(site.tls(name), role).forServer(_ -> {}))
                        .addServices(definitions)
                        .build()
                        .start());
    }

    @SuppressWarnings("unchecked") // on() pairs each method with a script of its types.
    private <Q, R> void bind(ServerServiceDefinition.Builder definition, MethodDescriptor<Q, R> method) {
        Script<Q, R> honest = (request, caller) -> relay(real(method, request), caller);
        definition.addMethod(method, ServerCalls.<Q, R>asyncServerStreamingCall((request, observer) -> {
            var caller = (ServerCallStreamObserver<R>) observer;
            caller.setOnCancelHandler(() -> {});
            requests.add(request);
            ((Script<Q, R>) scripts.getOrDefault(method, honest)).play(request, caller);
        }));
    }

    <Q, R> void on(MethodDescriptor<Q, R> method, Script<Q, R> script) {
        scripts.put(method, script);
    }

    /** Answers another request than the one that was made. */
    <Q, R> void changeRequests(MethodDescriptor<Q, R> method, UnaryOperator<Q> change) {
        on(method, (request, caller) -> relay(real(method, change.apply(request)), caller));
    }

    /** Sends these replies in place of the real ones. */
    <Q, R> void changeReplies(MethodDescriptor<Q, R> method, UnaryOperator<List<R>> change) {
        on(method, (request, caller) -> {
            change.apply(real(method, request).ok()).forEach(caller::onNext);
            caller.onCompleted();
        });
    }

    /** Sends the real replies, and then {@code filler} for as long as the caller reads. */
    <Q, R> void neverEnd(MethodDescriptor<Q, R> method, R filler) {
        on(method, (request, caller) -> {
            real(method, request).ok().forEach(caller::onNext);
            caller.setOnReadyHandler(() -> {
                while (caller.isReady() && !caller.isCancelled()) {
                    caller.onNext(filler);
                }
            });
        });
    }

    <Q, R> void refuse(MethodDescriptor<Q, R> method, Reason reason) {
        on(
                method,
                (_, caller) ->
                        caller.onError(Statuses.encode(new Failure(reason, "The proxy says no."), Report.WORDING)));
    }

    /** A connection to the real server, since the proxy itself calls it only under the usual names. */
    RawConnection bypass(String party) {
        return bypass.apply(party);
    }

    /** What the real server says to this request. */
    <Q, R> RawConnection.Outcome<R> real(MethodDescriptor<Q, R> method, Q request) {
        return (request instanceof OpenCommitmentRequest
                                || request instanceof RefreshCommitmentRequest
                                || request instanceof AbandonCommitmentRequest
                        ? asInitializer
                        : asVerifier)
                .call(method, request);
    }

    static <R> void relay(RawConnection.Outcome<R> outcome, StreamObserver<R> caller) {
        outcome.replies().forEach(caller::onNext);
        outcome.error().ifPresentOrElse(caller::onError, caller::onCompleted);
    }

    <Q> List<Q> requests(Class<Q> type) {
        return requests.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** Turns honest again, and forgets the requests so far. */
    void reset() {
        scripts.clear();
        requests.clear();
    }

    @Override
    public void close() {
        server.shutdownNow();
    }
}
