package io.infocommit.internal.server;

import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Kernels;
import io.infocommit.internal.party.Address;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.server.store.Database;
import io.prometheus.metrics.instrumentation.jvm.JvmMetrics;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running prover or initializer: its service on mutual TLS, with health, reflection and monitoring beside it. */
public final class PartyServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PartyServer.class);
    private static final Duration DRAIN = Duration.ofSeconds(25);

    /** A client that reconnects looks up the name again, and so finds new replicas. Running calls are not cut. */
    private static final Duration CONNECTION_AGE = Duration.ofMinutes(10);

    private final ServerOptions options;
    private final Database database;
    private final Metrics metrics = new Metrics();
    private final CallLimit limit;
    private final CallLog log;
    private final ExecutorService workers = Executors.newCachedThreadPool(
            Thread.ofPlatform().daemon().name("call-", 0).factory());
    private final HealthStatusManager health = new HealthStatusManager();
    private final ScheduledExecutorService chores = Executors.newScheduledThreadPool(
            2, Thread.ofPlatform().daemon().name("chore-", 0).factory());
    private final Service service;
    private final Server grpc;
    private @Nullable MonitoringServer monitor;
    private volatile boolean draining;
    private volatile List<String> expiryWarnings = List.of();

    /**
     * What makes a server a prover or an initializer.
     *
     * @param tidy runs at the start, and every few seconds after
     * @param close runs once the server has stopped
     */
    public record Service(List<ServerServiceDefinition> definitions, Runnable tidy, Runnable close) {}

    private PartyServer(ServerOptions options, Database database, BiFunction<Calls, Metrics, Service> factory) {
        this.options = options;
        this.database = database;
        limit = new CallLimit(options.mostCalls());
        log = new CallLog(metrics.registry, options.wording());
        service = factory.apply(new Calls(options, limit, log, workers), metrics);
        grpc = NettyServerBuilder.forAddress(socket(options.listen(), Setting.LISTEN))
                .sslContext(options.credentials().forServer(log::refusedHandshake))
                // A callback only hands its call to a thread of Calls, or logs a refusal.
                .directExecutor()
                .maxInboundMessageSize(WireLimits.MESSAGE_BYTES)
                .maxConcurrentCallsPerConnection(options.mostCalls())
                .handshakeTimeout(options.stall().toMillis(), TimeUnit.MILLISECONDS)
                .keepAliveTime(2 * WireLimits.KEEPALIVE.toSeconds(), TimeUnit.SECONDS)
                .keepAliveTimeout(WireLimits.PING_BEHIND_STREAM.toSeconds(), TimeUnit.SECONDS)
                .flowControlWindow(WireLimits.WINDOW_BYTES)
                .permitKeepAliveTime(WireLimits.KEEPALIVE.toSeconds() / 2, TimeUnit.SECONDS)
                .maxConnectionAge(CONNECTION_AGE.toSeconds(), TimeUnit.SECONDS)
                .addServices(service.definitions())
                .addService(health.getHealthService())
                .addService(ProtoReflectionServiceV1.newInstance())
                .intercept(new ArrivalInterceptor(options, log))
                .build();
    }

    /** Starts serving. The caller still owns {@code database}. */
    public static PartyServer start(
            ServerOptions options, Database database, BiFunction<Calls, Metrics, Service> service) {
        database.checkIntegrity();
        var server = new PartyServer(options, database, service);
        try {
            server.listen();
            return server;
        } catch (RuntimeException e) {
            server.close();
            throw e;
        }
    }

    private void listen() {
        warnOfExpiry();
        reportHealth();
        try {
            grpc.start();
        } catch (IOException e) {
            throw cannotListen(options.listen(), Setting.LISTEN, e);
        }
        options.metrics().ifPresent(address -> {
            service.definitions().forEach(one -> log.expect(one.getServiceDescriptor()));
            metrics.addExpiry(options.credentials().expiry());
            JvmMetrics.builder().register(metrics.registry);
            try {
                monitor = new MonitoringServer(socket(address, Setting.METRICS), metrics, this::whyNotReady);
                LOG.info("Metrics on {}", new Address(address.host(), monitor.port()));
            } catch (IOException e) {
                throw cannotListen(address, Setting.METRICS, e);
            }
        });
        every(Duration.ofSeconds(1), this::reportHealth);
        every(Duration.ofSeconds(1), this::warnOfExpiry);
        every(Duration.ofSeconds(5), service.tidy());
        LOG.info("Serving as {}. Kernel: {}", options.credentials().identity(), Kernels.describe());
    }

    private void every(Duration period, Runnable chore) {
        var lastProblem = new AtomicReference<>("");
        Runnable guarded = () -> {
            try {
                chore.run();
                lastProblem.set("");
            } catch (RuntimeException e) {
                String problem = Failure.of(e).explain(options.wording());
                if (!problem.equals(lastProblem.getAndSet(problem)) && !draining) {
                    LOG.warn("Housekeeping failed, and will be tried again: {}", problem);
                }
            }
        };
        var _ = chores.scheduleWithFixedDelay(guarded, 0, period.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void warnOfExpiry() {
        List<String> warnings = options.credentials().expiry().warnings(Instant.now(), options.wording());
        warnings.stream()
                .filter(warning -> !expiryWarnings.contains(warning))
                .forEach(warning -> LOG.warn("{} Then restart this server.", warning));
        expiryWarnings = warnings;
    }

    private Optional<String> whyNotReady() {
        if (Instant.now().isAfter(options.credentials().expiry().certificate())) {
            return Optional.of("the certificate has expired");
        }
        return !draining && database.isAvailable() ? Optional.empty() : Optional.of("draining, or no database");
    }

    private void reportHealth() {
        ServingStatus status = whyNotReady().isEmpty() ? ServingStatus.SERVING : ServingStatus.NOT_SERVING;
        health.setStatus(HealthStatusManager.SERVICE_NAME_ALL_SERVICES, status);
        service.definitions()
                .forEach(one -> health.setStatus(one.getServiceDescriptor().getName(), status));
    }

    private static InetSocketAddress socket(Address address, Setting setting) {
        var socket = new InetSocketAddress(address.host(), address.port());
        if (socket.isUnresolved()) {
            throw cannotListen(address, setting, new UnknownHostException("no such host"));
        }
        return socket;
    }

    private static Failure cannotListen(Address address, Setting setting, IOException e) {
        String why = Printable.cause(Objects.requireNonNullElse(e.getCause(), e));
        return new Failure(
                Reason.BAD_INPUT,
                "Cannot listen on " + address + " (" + why + ").",
                e,
                Remedy.CHOOSE_ADDRESS.with(setting));
    }

    public Metrics metrics() {
        return metrics;
    }

    /** Where it listens, with the port that it really has. */
    public Address address() {
        return new Address(options.listen().host(), grpc.getPort());
    }

    /** Takes no new calls, and lets running ones finish for up to 25 s. */
    @Override
    public void close() {
        draining = true;
        health.enterTerminalState();
        chores.shutdown();
        try {
            if (!grpc.shutdown().awaitTermination(DRAIN.toSeconds(), TimeUnit.SECONDS)) {
                grpc.shutdownNow();
            }
            workers.shutdown();
            // A handler stops at its next send. It should have let go of its files before they are closed.
            if (!workers.awaitTermination(2, TimeUnit.SECONDS)) {
                LOG.warn("Stopping with {} calls unfinished", limit.running());
            }
            chores.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            throw Failure.interrupted(e);
        } finally {
            service.close().run();
            if (monitor != null) {
                monitor.close();
            }
        }
    }
}
