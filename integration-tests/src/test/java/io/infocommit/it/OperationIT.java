package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.TlsChannelCredentials;
import io.infocommit.internal.cli.certs.Party;
import io.infocommit.internal.cli.certs.Validity;
import io.infocommit.internal.party.Role;
import io.infocommit.it.faults.Fixtures;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Unchecked;
import io.infocommit.it.support.Wait;
import io.infocommit.v1.ListPolynomialsRequest;
import io.infocommit.v1.ProverServiceGrpc;
import io.infocommit.verifier.Verifier;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an operator does with a running server. */
class OperationIT {
    private Site site;

    @BeforeEach
    void open(@TempDir Path folder) {
        site = new Site(folder);
    }

    @AfterEach
    void close() {
        site.close();
    }

    private static HttpResponse<String> get(String address, String path) throws Exception {
        try (var http = HttpClient.newHttpClient()) {
            return http.send(
                    HttpRequest.newBuilder(URI.create("http://" + address + path))
                            .build(),
                    HttpResponse.BodyHandlers.ofString());
        }
    }

    @Test
    void reportsCallsRefusalsAndCommitmentsInMetricsAndTheLog() throws Exception {
        Running prover = Fixtures.startBriefly(site, "prover", "serve", "--metrics", "127.0.0.1:0");
        new InProcessServers(site).initializer();
        site.add("model", Known.MODEL, "--max-leak", 1);
        String metrics = prover.metricsAddress();
        site.run("verifier", "commit", "model").ok();
        site.run("verifier", "query", "model", 3).ok();
        site.run("verifier", "query", "model", 4).fails(4, "leak cap");

        assertThat(get(metrics, "/livez").statusCode()).isEqualTo(200);
        assertThat(get(metrics, "/readyz").statusCode()).isEqualTo(200);
        assertThat(get(metrics, "/other").statusCode()).isEqualTo(404);
        assertThat(get(metrics, "/metrics").body())
                .contains(
                        "infocommit_calls_total{method=\"Evaluate\",outcome=\"ok\"} 1.0",
                        "infocommit_calls_total{method=\"Evaluate\",outcome=\"refused\"} 1.0",
                        "infocommit_call_duration_seconds_count{method=\"OpenCommitment\"} 1",
                        "infocommit_refusals_total{reason=\"LEAK_CAP_REACHED\"} 1.0",
                        "infocommit_live_commitments 1.0",
                        "infocommit_calls_total{method=\"FetchArchive\",outcome=\"cancelled\"} 0.0",
                        "infocommit_call_duration_seconds_count{method=\"FetchArchive\"} 0",
                        "infocommit_refusals_total{reason=\"BUSY\"} 0.0",
                        "jvm_memory_max_bytes{area=\"heap\"}",
                        "jvm_threads_current",
                        "process_open_fds")
                .containsPattern("\ninfocommit_disk_free_bytes [1-9]");
        assertThat(prover.err().lines().filter(line -> line.contains("Committed") || line.contains("Refused")))
                .hasSize(2);
        site.run("prover", "serve").fails(2, site.proverAddress(), "--listen");
    }

    @Test
    void countsACallThatIsTurnedAwayOnArrival() throws Exception {
        String metrics = "127.0.0.1:" + Site.freePort();
        new InProcessServers(site).metricsOn(metrics).prover();
        // A certificate from the CA passes the handshake, and this one then turns out to name no role.
        assumeTrue(site.start(site.shell("command -v openssl")).finish().exitCode() == 0, "Install openssl");
        site.start(site.shell("""
            openssl req -new -key certs/verifier/key.pem -subj /CN=nobody |
              openssl x509 -req -days 1 -CA certs/ca/ca.pem -CAkey certs/ca/key.pem -set_serial 1 -out nobody.pem
            """)).finish().ok();
        ManagedChannel channel = Unchecked.get(() -> Grpc.newChannelBuilder(
                        site.proverAddress(),
                        TlsChannelCredentials.newBuilder()
                                .trustManager(
                                        site.tls("verifier").resolve("ca.pem").toFile())
                                .keyManager(
                                        site.folder().resolve("nobody.pem").toFile(),
                                        site.tls("verifier").resolve("key.pem").toFile())
                                .build())
                .build());
        site.own(channel::shutdownNow);

        assertThatThrownBy(() -> ProverServiceGrpc.newBlockingStub(channel)
                        .listPolynomials(ListPolynomialsRequest.getDefaultInstance()))
                .hasMessageContaining("UNAUTHENTICATED");

        assertThat(get(metrics, "/metrics").body())
                .contains(
                        "infocommit_calls_total{method=\"ListPolynomials\",outcome=\"refused\"} 1.0",
                        "infocommit_refusals_total{reason=\"WRONG_IDENTITY\"} 1.0");
    }

    @Test
    @Slow
    void aServerWarnsOfItsCertificatesEndAndIsNotReadyAfterIt() throws Exception {
        String metrics = "127.0.0.1:" + Site.freePort();
        Instant end = Instant.now().plusSeconds(5).truncatedTo(ChronoUnit.SECONDS);
        site.authority()
                .issue(new Party(Role.PROVER, "prover"), site.tls("prover"), new Validity(end.minusSeconds(60), end));
        new InProcessServers(site).metricsOn(metrics).prover();
        site.authority().issue(new Party(Role.INITIALIZER, "initializer"), site.tls("initializer"), Validity.days(10));
        Running initializer = site.start("initializer", "serve", "--metrics", "127.0.0.1:0");

        Wait.until("it has expired", () -> Instant.now().isAfter(end));

        HttpResponse<String> ready = get(metrics, "/readyz");
        assertThat(ready.statusCode()).isEqualTo(503);
        assertThat(ready.body()).contains("certificate has expired");
        assertThat(get(metrics, "/livez").statusCode()).isEqualTo(200);
        assertThat(get(metrics, "/metrics").body())
                .contains(
                        "infocommit_certificate_expiry_timestamp_seconds " + (double) end.getEpochSecond(),
                        "\ninfocommit_ca_expiry_timestamp_seconds ");
        assertThat(get(initializer.metricsAddress(), "/readyz").statusCode()).isEqualTo(200);
        assertThat(initializer.err()).containsOnlyOnce("WARN This party's cert.pem expires within 10 days");
    }

    @Test
    @Slow
    void sigtermLetsARunningCallFinishAndTakesNoNewOne() throws Exception {
        Running prover = site.start("prover", "serve", "--metrics", "127.0.0.1:0");
        Known f = Known.random(250_000, 1);
        site.add("model", f.text(), "--privacy", "none");
        String metrics = prover.metricsAddress();
        site.run("verifier", "commit", "model", "--from", site.folder().resolve("model.txt"))
                .ok();
        // 16 MB of answers: far more than flow control lets the prover send ahead, and far less work than its drain
        // allows.
        List<BigDecimal> points = Collections.nCopies(4096, BigDecimal.ZERO);
        var values = new ArrayList<BigDecimal>();

        try (Verifier verifier = site.verifier("verifier").build()) {
            verifier.queryDecimals("model", points, value -> {
                if (values.isEmpty()) {
                    prover.process().destroy();
                    Wait.until("it is draining", () -> get(metrics, "/readyz").statusCode() == 503);
                    Wait.until(
                            "it takes no new call",
                            () -> site.run("verifier", "list").exitCode() == 5);
                    assertThat(prover.process().isAlive()).isTrue();
                }
                values.add(value);
            });
        }

        assertThat(values).hasSize(4096).containsOnly(new BigDecimal(f.at(0)));
        prover.finish().ok();
    }

    @Test
    @Slow
    void servesFromBackupsTakenUnderLoad(@TempDir Path backups) throws Exception {
        List<Running> servers = site.serve();
        Known f = Known.random(1000, 2);
        site.add("model", f.text(), "--allow", "verifier");
        site.run("verifier", "commit", "model").ok();
        var asked = new AtomicLong();
        var stop = new AtomicBoolean();
        long before;
        long after;
        try (Verifier verifier = site.verifier("verifier").build();
                var load = Executors.newSingleThreadExecutor()) {
            Future<?> asking = load.submit(() -> {
                while (!stop.get()) {
                    assertThat(verifier.query("model", BigInteger.valueOf(asked.get())))
                            .isEqualTo(f.at(asked.getAndIncrement()));
                }
            });
            try {
                Wait.until("the load has begun", () -> asked.get() > 40 || asking.isDone());
                before = asked.get();
                site.run("prover", "backup", backups.resolve("prover")).ok();
                after = asked.get() + 1;
                site.run("initializer", "backup", backups.resolve("initializer"))
                        .ok();
            } finally {
                stop.set(true);
            }
            asking.get();
        }
        servers.forEach(Running::close);
        site.run("prover", "backup", backups.resolve("prover")).fails(2, "not empty");
        assertThat(backups.resolve("prover/masks")).doesNotExist();
        Matcher total = Pattern.compile("restricted\n  verifier\tallowed\tlearned (\\d+)")
                .matcher(site.run("prover", "list", "--data", backups.resolve("prover"))
                        .out());
        assertThat(total.find()).isTrue();
        assertThat(Long.parseLong(total.group(1))).isBetween(before, after);

        Running prover = site.start("prover", "serve", "--data", backups.resolve("prover"));
        site.start("initializer", "serve", "--data", backups.resolve("initializer"))
                .listening();
        prover.listening();

        site.run("verifier", "query", "model", 0, "--no-renew").fails(4, "has ended");
        assertThat(site.run("verifier", "query", "model", 7).values())
                .containsExactly(f.at(7).toString());
    }

    @Test
    void grpcurlWorksAsTheDocsShowIt() throws IOException {
        assumeTrue(site.start(site.shell("command -v grpcurl")).finish().exitCode() == 0, "Install grpcurl");
        new InProcessServers(site).prover();
        site.add("model", Known.MODEL);
        Matcher block = Pattern.compile("(?s)```sh\n(tls=.*?)```")
                .matcher(Files.readString(Checkout.ROOT.resolve("docs/api.md")));
        assertThat(block.find()).isTrue();

        Result result = site.start(
                        site.shell("set -e\n" + block.group(1).replace("localhost:7702", site.proverAddress())))
                .finish()
                .ok();

        assertThat(result.out())
                .contains(
                        "infocommit.v1.ProverService\n",
                        "grpc.health.v1.Health\n",
                        "\"d\": \"6\"",
                        "PRIVACY_EXACT",
                        "\"status\": \"SERVING\"");
    }

    @Test
    void keepsSecretFilesToTheirOwner() throws IOException {
        InProcessServers.serve(site);
        site.add("model", Known.MODEL);
        site.run("verifier", "commit", "model").ok();

        try (var walk = Files.walk(site.folder().resolve("data"))) {
            assertThat(walk.toList())
                    .hasSizeGreaterThan(10)
                    .allSatisfy(path -> assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                            .as(path.toString())
                            .isEqualTo(Files.isDirectory(path) ? "rwx------" : "rw-------"));
        }
    }
}
