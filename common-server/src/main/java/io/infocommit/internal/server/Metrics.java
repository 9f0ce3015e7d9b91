package io.infocommit.internal.server;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.function.LongSupplier;

/** A server's Prometheus metrics. Labels come from fixed sets, never from a caller. */
public final class Metrics {
    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final Counter calls = Counter.builder()
            .name("infocommit_calls_total")
            .help("Calls that have ended")
            .labelNames("method", "outcome")
            .withoutExemplars()
            .register(registry);
    private final Counter refusals = Counter.builder()
            .name("infocommit_refusals_total")
            .help("Calls and handshakes that were refused or failed")
            .labelNames("reason")
            .withoutExemplars()
            .register(registry);
    private final Histogram latency = Histogram.builder()
            .name("infocommit_call_duration_seconds")
            .help("The time from a call's arrival to its end")
            .labelNames("method")
            .classicOnly()
            .classicExponentialUpperBounds(0.00025, 4, 10)
            .withoutExemplars()
            .register(registry);

    Metrics() {}

    /** Adds a gauge that is read at each scrape, and left out of it while the database is away. */
    public void gauge(String name, String help, LongSupplier value) {
        GaugeWithCallback.builder()
                .name(name)
                .help(help)
                .callback(sample -> {
                    try {
                        sample.call((double) value.getAsLong());
                    } catch (Failure _) {
                        // /readyz reports this, and the other metrics matter most just then.
                    }
                })
                .register(registry);
    }

    void called(String method, String outcome, long nanos) {
        calls.labelValues(method, outcome).inc();
        latency.labelValues(method).observe(nanos / 1e9);
    }

    void refused(Reason reason) {
        refusals.labelValues(reason.name()).inc();
    }

    String scrape() throws IOException {
        var out = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(out, registry.scrape());
        return out.toString(StandardCharsets.UTF_8);
    }
}
