package io.infocommit.internal.server;

import io.grpc.MethodDescriptor;
import io.grpc.ServiceDescriptor;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Wording;
import io.infocommit.internal.server.ArrivalInterceptor.Arrival;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the operator how calls end, in the metrics and the log. Labels come from fixed sets, never from a caller. */
final class CallLog {
    private static final Logger LOG = LoggerFactory.getLogger(CallLog.class);

    private final Counter calls;
    private final Counter refusals;
    private final Histogram latency;
    private final Wording wording;

    CallLog(PrometheusRegistry registry, Wording wording) {
        this.wording = wording;
        calls = Counter.builder()
                .name("infocommit_calls_total")
                .help("Calls that have ended")
                .labelNames("method", "outcome")
                .withoutExemplars()
                .register(registry);
        refusals = Counter.builder()
                .name("infocommit_refusals_total")
                .help("Calls and handshakes that were refused or failed")
                .labelNames("reason")
                .withoutExemplars()
                .register(registry);
        latency = Histogram.builder()
                .name("infocommit_call_duration_seconds")
                .help("The time from a call's arrival to its end")
                .labelNames("method")
                .classicOnly()
                .classicExponentialUpperBounds(0.00025, 4, 10)
                .withoutExemplars()
                .register(registry);
    }

    /** Starts each series at 0, since a rate misses the event that creates its series. */
    void expect(ServiceDescriptor service) {
        for (MethodDescriptor<?, ?> descriptor : service.getMethods()) {
            String method = String.valueOf(descriptor.getBareMethodName());
            latency.initLabelValues(method);
            for (String outcome : List.of("ok", "refused", "cancelled")) {
                calls.initLabelValues(method, outcome);
            }
        }
        for (Reason reason : Reason.values()) {
            refusals.initLabelValues(reason.name());
        }
    }

    /** A call that was turned away before it had a handler. */
    void refused(String method, Object caller, Failure failure) {
        calls.labelValues(method, "refused").inc();
        report(method, caller, failure);
    }

    void refusedHandshake(Failure failure) {
        report("a handshake", "a stranger", failure);
    }

    private void report(String method, Object caller, Failure failure) {
        refusals.labelValues(failure.reason().name()).inc();
        String message = Printable.of(failure.explain(wording));
        if (failure.reason() == Reason.INTERNAL) {
            LOG.error("Failed {} for {}: {}", method, caller, message, failure.getCause());
        } else {
            LOG.info("Refused {} for {}: {}: {}", method, caller, failure.reason(), message);
        }
    }

    /** A caller that has cancelled was not refused, whatever that made its handler throw. */
    void ended(Arrival arrival, boolean cancelled, @Nullable Failure failure) {
        String outcome = cancelled ? "cancelled" : failure == null ? "ok" : "refused";
        calls.labelValues(arrival.method(), outcome).inc();
        latency.labelValues(arrival.method()).observe((System.nanoTime() - arrival.nanos()) / 1e9);
        if (failure != null && !cancelled) {
            report(arrival.method(), arrival.caller(), failure);
        }
    }
}
