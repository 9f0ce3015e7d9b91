package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.infocommit.it.faults.Fixtures;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Release;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Unchecked;
import io.infocommit.it.support.Wait;
import io.infocommit.verifier.CommitOptions;
import io.infocommit.verifier.InvalidInputException;
import io.infocommit.verifier.KeyStatus;
import io.infocommit.verifier.KeyStorage;
import io.infocommit.verifier.PolynomialSummary;
import io.infocommit.verifier.ProverFailedException;
import io.infocommit.verifier.RefusedException;
import io.infocommit.verifier.UnreachableException;
import io.infocommit.verifier.Verifier;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs that use the verifier: through the Java client, and through a pipe. */
class LibraryIT {
    private static Site site;

    @BeforeAll
    static void serve(@TempDir Path folder) {
        site = new Site(folder);
        InProcessServers.serve(site);
        site.add("model", Known.MODEL);
        site.run("verifier", "commit", "model").ok();
        Path examples = Checkout.ROOT.resolve("examples");
        site.run("prover", "add", "prices", examples.resolve("table/prices.csv"), "--key", "ticker")
                .ok();
        site.run(
                        "prover",
                        "add",
                        "score",
                        examples.resolve("model/score.csv"),
                        "--features",
                        "--decimals=6",
                        "--input-decimals=2",
                        "--input-range=0:1000",
                        "--input-range=age=18:120")
                .ok();
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    /** Maven gives an application the protobuf nearest to it: 3.25 if it names {@code grpc-protobuf}, or else its own. */
    @ParameterizedTest
    @ValueSource(ints = {3, 4})
    @Slow
    void theJavaExampleRunsWithoutAnyServersLibrariesOnEitherProtobuf(int major) {
        Path protobuf = Checkout.ROOT.resolve("integration-tests/target/protobuf/" + major + ".jar");
        assertThat(protobuf).exists();
        String classPath = Checkout.ROOT.resolve("examples/java/target/classes") + ":"
                + Release.CURRENT
                        .clientClassPath()
                        .replaceFirst("[^:]*/protobuf-java-\\d[^:]*", Matcher.quoteReplacement(protobuf.toString()));
        assertThat(classPath).contains(protobuf.toString());
        // The example then makes a key of its own.
        Unchecked.get(() -> Files.deleteIfExists(site.data("verifier").resolve("model.key")));
        Result result = site.start(site.program(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "--enable-native-access=ALL-UNNAMED",
                        "-cp",
                        classPath,
                        "example.VerifiedValues",
                        site.proverAddress(),
                        site.initializerAddress()))
                .finish();

        assertThat(result.ok().out()).isEqualTo("d = 6\nf(3) = 102\n659\n2378\n");
    }

    @Test
    @Slow
    void thePythonExampleGetsValuesRowsAndPredictions() {
        assumeTrue(site.start(site.shell("command -v python3")).finish().exitCode() == 0, "Install Python");
        ProcessBuilder example = site.shell("'" + Checkout.ROOT.resolve("examples/python/query.py") + "'");
        example.environment().put("PYTHONUTF8", "1");
        site.run("verifier", "commit", "prices").ok();
        site.run("verifier", "commit", "score").ok();

        assertThat(site.start(example).finish().ok().out()).isEqualTo("""
            f(3) = 102
            Bolt & Söhne costs 3.05
            NOPE is absent
            age is from 18.00 to 120.00
            income is from 0.00 to 1000.00
            no score at 17: 'age' is outside this model's range. Give it a value from 18.00 to 120.00.
            score at 40 = -2.5050000000
            """);
    }

    @Test
    void aSummaryGivesTheNumbersThatItsEncodingHasAndNoOthers() {
        site.add("rates", "1.5\n2.25\n3\n", "--values", "--decimals", 2);
        site.add("fit", "1.5\n2\n", "--order=low-first", "--decimals=4", "--input-decimals=1", "--input-range=-10:50");
        site.add("bytes", "seven b", "--format", "bytes", "--privacy", "none");
        try (Verifier verifier = site.verifier("verifier").build()) {
            Map<String, PolynomialSummary> listed =
                    verifier.list().stream().collect(Collectors.toMap(PolynomialSummary::name, summary -> summary));

            assertThat(numbers(listed.get("model"))).isEmpty();
            assertThat(numbers(listed.get("rates"))).isEqualTo("entries 3; decimals 2; range [0, 2]");
            assertThat(numbers(listed.get("fit"))).isEqualTo("decimals 4; input decimals 1; range [-10.0, 50.0]");
            assertThat(numbers(listed.get("bytes"))).isEqualTo("length 7");
            assertThat(numbers(listed.get("prices")))
                    .isEqualTo("entries 3; columns [ticker, name, price, note]; key ticker");
            assertThat(numbers(listed.get("score")))
                    .isEqualTo("decimals 6; input decimals 2; features [age, income]; age [18.00, 120.00]; degree 2");
            assertThat(listed.get("score").range("height")).isEmpty();
        }
    }

    /** All that is not empty. */
    private static String numbers(PolynomialSummary summary) {
        var found = new StringJoiner("; ");
        BiConsumer<String, List<?>> list = (name, values) -> {
            if (!values.isEmpty()) {
                found.add(name + " " + values);
            }
        };
        summary.entries().ifPresent(count -> found.add("entries " + count));
        summary.decimals().ifPresent(count -> found.add("decimals " + count));
        summary.inputDecimals().ifPresent(count -> found.add("input decimals " + count));
        list.accept("range", summary.range());
        list.accept("features", summary.features());
        list.accept("age", summary.range("age"));
        summary.degree().ifPresent(degree -> found.add("degree " + degree));
        summary.length().ifPresent(length -> found.add("length " + length));
        list.accept("columns", summary.columns());
        summary.keyColumn().ifPresent(column -> found.add("key " + column));
        return found.toString();
    }

    @Test
    void theJavaExampleUsesOnlyThePublicApi() throws IOException {
        try (var files = Files.walk(Checkout.ROOT.resolve("examples/java/src"))) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(source -> assertThat(source)
                            .content()
                            .doesNotContainPattern("io\\.infocommit\\.(?!verifier\\.)|io\\.grpc|com\\.google"));
        }
    }

    @Test
    void everyLineOfAJsonStreamGetsOneReplyUntilTheProverFails() throws IOException {
        site.add("stream", Known.MODEL, "--allow", "verifier=3,4");
        site.run("verifier", "commit", "stream").ok();
        Running query = Fixtures.startBriefly(site, "verifier", "query", "stream", "--points", "-", "--json");
        Writer in = query.process().outputWriter(StandardCharsets.UTF_8);

        in.append("\uFEFF3\r\n\n5\n\u001b[2J\n" + "9".repeat(5000) + "\n 0x4 \n")
                .flush();
        Wait.until(
                "six replies have come",
                () -> query.out().lines().count() == 6 || !query.process().isAlive());
        site.run("prover", "remove", "stream").ok();
        in.append("3\n4\n").flush();

        List<String> replies =
                query.finish().endsWithError(3, "point 3").out().lines().toList();
        assertThat(replies.getFirst()).startsWith("{\"x\":\"3\",\"value\":\"102\",\"version\":1");
        assertThat(replies).hasSize(7).noneMatch(reply -> reply.contains("\u001b"));
        assertThat(replies.stream().map(reply -> reply.replaceAll(".*\"(?:code|value)\":\"?(\\d+)\\b.*", "$1")))
                .containsExactly("102", "2", "4", "2", "2", "659", "3");
    }

    @Test
    void printsValuesSignedOrInHexAndRefusesABadPointBeforeAskingAny() {
        assertThat(site.run("verifier", "query", "model", 2, 3, "--signed", "--hex")
                        .values())
                .containsExactly("-0x1", "0x66");
        assertThat(site.run("verifier", "query", "model", 2).values()).containsExactly("18446744069414584320");

        site.run("verifier", "query", "model", 3, Known.GOLDILOCKS).fails(2, "below q");
        site.run("verifier", "query", "model").fails(2, "--points");
        site.run("verifier", "commit", "prices").ok();
        site.run("verifier", "query", "prices", "ACME").fails(2, "`infocommit verifier lookup NAME KEY`");
        site.run("verifier", "query", "absent", 3).fails(2, "infocommit verifier commit absent");
        site.run("verifier", "commit", "absent").fails(4, "operator can see", "`infocommit prover add absent");
    }

    @Test
    void aCustomerIsNotToldToMendTheInitializersAddressOfTheProver(@TempDir Path folder) {
        try (var other = new Site(folder)) {
            new InProcessServers(other).prover();
            other.add("model", Known.MODEL);
            Running initializer = Fixtures.startBriefly(
                            other, "initializer", "serve", "--prover", "127.0.0.1:" + Site.freePort())
                    .listening();

            assertThat(other.run("verifier", "commit", "model")
                            .fails(5, "Cannot reach the prover", "initializer's operator")
                            .err())
                    .doesNotContain("--prover", "`infocommit");
            assertThat(initializer.err()).contains("--prover");
        }
    }

    @Test
    void tellsAMissingKeyFromABadPointAndRefusesAStallLimitThatCannotWork() {
        try (Verifier verifier = site.verifier("verifier").build()) {
            assertThat(catchThrowableOfType(InvalidInputException.class, () -> verifier.query("absent", BigInteger.ONE))
                            .reason())
                    .isEqualTo("NO_KEY");
            assertThat(catchThrowableOfType(
                                    InvalidInputException.class, () -> verifier.query("model", Known.GOLDILOCKS))
                            .reason())
                    .isEqualTo("BAD_INPUT");
        }
        for (Duration limit : List.of(Duration.ZERO, ChronoUnit.FOREVER.getDuration())) {
            assertThatThrownBy(() -> site.verifier("verifier").stallLimit(limit).build())
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("from a millisecond to a day");
        }
    }

    @Test
    void takesOnlyThePinThatIsNamedAndAChangeOnlyIfItIsAccepted() {
        site.add("pinned", Known.MODEL);
        var options = CommitOptions.defaults();
        var otherPin = options.pin("0".repeat(32));
        try (Verifier verifier = site.verifier("verifier").build()) {
            assertThatThrownBy(() -> verifier.commit("pinned", otherPin)).isInstanceOf(ProverFailedException.class);
            String pin = verifier.commit("pinned", options.queries(3)).pin().orElseThrow();
            assertThatThrownBy(() -> verifier.commit("pinned", otherPin.ifMissing()))
                    .isInstanceOf(ProverFailedException.class);
            assertThat(verifier.commit("pinned", options.pin(pin).ifMissing()).budget())
                    .hasValue(3);
            assertThat(verifier.renew("pinned").budget()).hasValue(3);
            assertThat(verifier.audit("pinned", 2)).isEqualTo(2);

            site.run("prover", "remove", "pinned").ok();
            site.run("initializer", "unpin", "pinned").ok();
            site.add("pinned", "1, 0, 0, 0, 0, 1");

            assertThatThrownBy(() -> verifier.commit("pinned")).isInstanceOf(ProverFailedException.class);
            assertThat(verifier.commit("pinned", options.acceptChange()).pin().orElseThrow())
                    .isNotEqualTo(pin);
            assertThat(verifier.query("pinned", BigInteger.TWO)).isEqualTo(33);
        }
    }

    @Test
    void keepsKeysInAStoreOfOnesOwn() {
        var stored = new ConcurrentHashMap<String, byte[]>();
        var turn = new Semaphore(1);
        var store = new KeyStorage() {
            @Override
            public Optional<byte[]> read(String name) {
                return Optional.ofNullable(stored.get(name));
            }

            @Override
            public void write(String name, byte[] key) {
                assertThat(turn.availablePermits()).isZero();
                stored.put(name, key);
            }

            @Override
            public Closeable lock(String name) {
                turn.acquireUninterruptibly();
                return turn::release;
            }
        };
        try (Verifier first = site.verifier("verifier").keys(store).build();
                Verifier second =
                        site.verifier("verifier").keys(store).renew(false).build()) {
            KeyStatus key =
                    first.commit("model", CommitOptions.defaults().queries(1).soundnessBits(200));
            assertThat(key.soundnessBits()).isGreaterThanOrEqualTo(200);
            assertThat(key.isVouchedFor()).isFalse();
            assertThat(first.list())
                    .anyMatch(summary ->
                            summary.name().equals("model") && summary.modulus().equals(Known.GOLDILOCKS));

            assertThat(second.query("model", BigInteger.valueOf(3))).isEqualTo(102);
            assertThat(first.status("model").pointsLeft()).hasValue(0);
            assertThat(catchThrowableOfType(RefusedException.class, () -> second.query("model", BigInteger.TWO))
                            .reason())
                    .isEqualTo("BUDGET_SPENT");
            assertThat(first.query("model", BigInteger.valueOf(4))).isEqualTo(659);
            assertThat(second.query("model", BigInteger.valueOf(4))).isEqualTo(659);
            assertThat(second.status("model").soundnessBits()).isGreaterThanOrEqualTo(200);
            assertThat(stored).containsOnlyKeys("model");
        }
    }

    @Test
    void storesAuditsAndFetchesAFileWithAnExceptionForEachExitCode() throws IOException {
        Path file = Path.of(site.write("letter.txt", "Dear prover, keep this."));
        site.run("prover", "add", "letter", file, "--format", "bytes", "--privacy", "none")
                .ok();
        Path back = site.folder().resolve("back.txt");
        try (Verifier verifier = site.verifier("verifier").build();
                Verifier lost = site.verifier("verifier")
                        .prover("127.0.0.1:" + Site.freePort())
                        .build();
                var channel = Files.newByteChannel(file)) {
            assertThat(verifier.commitFrom("letter", channel, CommitOptions.defaults())
                            .pin())
                    .isEmpty();
            assertThat(verifier.audit("letter")).isEqualTo(3);
            assertThat(verifier.fetch("letter", back)).isEqualTo(23);
            assertThat(back).hasSameBinaryContentAs(file);

            assertThatThrownBy(() -> verifier.audit("letter", 0)).isInstanceOf(InvalidInputException.class);
            assertThatThrownBy(() -> verifier.commit("absent")).isInstanceOf(RefusedException.class);
            assertThatThrownBy(() -> lost.audit("letter")).isInstanceOf(UnreachableException.class);
            site.run("prover", "remove", "letter").ok();
            assertThatThrownBy(() -> verifier.audit("letter")).isInstanceOf(ProverFailedException.class);
        }
    }
}
