package io.infocommit.internal.server;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.tls.Expiry;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongSupplier;

/** A server's Prometheus metrics. */
public final class Metrics {
    final PrometheusRegistry registry = new PrometheusRegistry();

    Metrics() {}

    void addExpiry(Expiry expiry) {
        gauge(
                "infocommit_certificate_expiry_timestamp_seconds",
                "When cert.pem expires",
                expiry.certificate()::getEpochSecond);
        gauge(
                "infocommit_ca_expiry_timestamp_seconds",
                "When the first certificate in ca.pem expires",
                expiry.ca()::getEpochSecond);
    }

    /** The gauge is left out while there is no such folder, as for an initializer on PostgreSQL. */
    public void addFreeSpace(Path folder) {
        gauge("infocommit_disk_free_bytes", "The space left for the data folder", () -> {
            try {
                return Files.getFileStore(folder).getUsableSpace();
            } catch (IOException e) {
                throw Failure.of(e);
            }
        });
    }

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

    String scrape() throws IOException {
        var out = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(out, registry.scrape());
        return out.toString(StandardCharsets.UTF_8);
    }
}
