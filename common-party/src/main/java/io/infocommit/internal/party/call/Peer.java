package io.infocommit.internal.party.call;

import com.google.protobuf.InvalidProtocolBufferException;
import io.grpc.CallOptions;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.Epoll;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollIoHandler;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.nio.NioIoHandler;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import io.grpc.netty.shaded.io.netty.util.concurrent.DefaultThreadFactory;
import io.grpc.stub.ClientCalls;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.codec.Statuses;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.remedy.Remedy;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Another party, as one who calls it sees it. Calls are spread over all the addresses of its name. */
public final class Peer implements AutoCloseable {
    /** Netty would wait 30 s for a host that drops packets. This outlasts two lost SYNs. */
    private static final int CONNECT_TIMEOUT_MILLIS = 5000;

    private final Endpoint endpoint;
    private final Credentials credentials;

    /** A thread of its own, since gRPC's shared ones linger in a system call, for which a JVM that exits waits 0.3 s. */
    private final EventLoopGroup network = new MultiThreadIoEventLoopGroup(
            1,
            new DefaultThreadFactory("infocommit-network", true),
            Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());

    /** By how long a ping may take. Uploads have their own link, so that other calls still leave a dead host early. */
    private final Map<Duration, Link> links = new HashMap<>();

    /** A channel, and the last certificate that it turned away, which gRPC's own status may not mention. */
    private record Link(ManagedChannel channel, AtomicReference<@Nullable Failure> rejection) {}

    public Peer(Endpoint endpoint, Credentials credentials) {
        this.endpoint = endpoint;
        this.credentials = credentials;
    }

    /** Starts a call whose replies may each take {@code patience}. */
    public <Q, R> Replies<R> stream(MethodDescriptor<Q, R> method, Q request, Duration patience) {
        credentials.checkCurrent();
        Link used = link(WireLimits.KEEPALIVE);
        var call = ClientCalls.blockingV2ServerStreamingCall(used.channel(), method, CallOptions.DEFAULT, request);
        return new Replies<>(call, patience, endpoint, status -> explain(status, used));
    }

    /**
     * Starts a call that streams both ways. Each message may take twice {@code patience}, because the last reply waits for
     * both halves of a window of requests.
     */
    public <Q, R> Exchange<Q, R> exchange(MethodDescriptor<Q, R> method, Duration patience) {
        credentials.checkCurrent();
        Link used = link(WireLimits.PING_BEHIND_STREAM);
        var call = ClientCalls.blockingBidiStreamingCall(used.channel(), method, CallOptions.DEFAULT);
        return new Exchange<>(
                call, new Replies<>(call, patience.multipliedBy(2), endpoint, status -> explain(status, used)));
    }

    /** Makes a call that has one reply. */
    public <Q, R> R ask(MethodDescriptor<Q, R> method, Q request, Duration patience) {
        try (var replies = stream(method, request, patience)) {
            R reply = replies.next();
            replies.expectEnd();
            return reply;
        }
    }

    /** A channel that has failed would wait out a growing back-off, so a new one looks up the name and tries now. */
    private synchronized Link link(Duration pingTimeout) {
        if (network.isShuttingDown()) {
            throw new Failure(Reason.UNREACHABLE, "The connection to the " + endpoint + " has been closed.");
        }
        Link link = links.get(pingTimeout);
        if (link != null && link.channel().getState(false) == ConnectivityState.TRANSIENT_FAILURE) {
            link.channel().shutdown();
            link = null;
        }
        if (link == null) {
            var rejection = new AtomicReference<@Nullable Failure>();
            link = new Link(
                    NettyChannelBuilder.forTarget("dns:///"
                                    + endpoint.address()
                                            .toString()
                                            .replace("[", "%5B")
                                            .replace("]", "%5D"))
                            .eventLoopGroup(network)
                            .channelType(Epoll.isAvailable() ? EpollSocketChannel.class : NioSocketChannel.class)
                            .sslContext(credentials.forClient(endpoint, rejection::set))
                            .defaultLoadBalancingPolicy("round_robin")
                            .withOption(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
                            .disableServiceConfigLookUp()
                            .maxInboundMessageSize(WireLimits.MESSAGE_BYTES)
                            .flowControlWindow(WireLimits.WINDOW_BYTES)
                            .keepAliveTime(WireLimits.KEEPALIVE.toSeconds(), TimeUnit.SECONDS)
                            .keepAliveTimeout(pingTimeout.toSeconds(), TimeUnit.SECONDS)
                            .build(),
                    rejection);
            links.put(pingTimeout, link);
        }
        return link;
    }

    private Failure explain(StatusException thrown, Link used) {
        Optional<Failure> reported = Statuses.decode(thrown);
        if (reported.isPresent()) {
            return reported.get();
        }
        Status status = thrown.getStatus();
        if (status.getCode() == Status.Code.UNIMPLEMENTED) {
            return Replies.tooOld(endpoint);
        }
        Throwable cause = rootCause(thrown);
        Failure rejection = used.rejection().get();
        if (rejection != null && status.getCode() == Status.Code.UNAVAILABLE) {
            return rejection.at(endpoint.address().toString());
        }
        // Netty has no public type or code for an alert. Its message quotes BoringSSL's constant, which is not
        // translated.
        if (cause instanceof SSLException
                && String.valueOf(cause.getMessage()).matches("(?s).*ALERT_(\\w*CERT|UNKNOWN_CA).*")) {
            return new Failure(
                    Reason.WRONG_IDENTITY,
                    "The " + endpoint + " refused the certificate of " + credentials.identity()
                            + ". Have it signed by the CA that the "
                            + endpoint.identity().role() + " trusts.",
                    thrown);
        }
        String what = Printable.cause(cause);
        if (cause instanceof InvalidProtocolBufferException || status.getCode() == Status.Code.RESOURCE_EXHAUSTED) {
            return Replies.malformed(endpoint, "a message that is unreadable, or over the limit of 1 MiB");
        }
        Role role = endpoint.identity().role();
        return new Failure(
                Reason.UNREACHABLE,
                "Cannot reach the " + endpoint + " (" + what + ").",
                thrown,
                Remedy.START_SERVER.with(role));
    }

    private static Throwable rootCause(Throwable thrown) {
        Throwable cause = thrown.getCause();
        return cause == null ? thrown : rootCause(cause);
    }

    @Override
    public synchronized void close() {
        links.values().forEach(link -> link.channel().shutdownNow());
        // The channels have queued their closing by now, and the thread ends only after that.
        var _ = network.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    }
}
