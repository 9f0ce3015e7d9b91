package io.infocommit.it.guards;

import static io.infocommit.it.guards.RawRequests.COMMIT;
import static io.infocommit.it.guards.RawRequests.EVALUATE;
import static io.infocommit.it.guards.RawRequests.OPEN;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Unchecked;
import io.infocommit.it.support.Wait;
import io.infocommit.v1.OpenCommitmentResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One name, one polynomial: a prover that lies to the initializer gets no key made. */
class PinsIT {
    private static final AtomicInteger NAMES = new AtomicInteger();
    private static ProxiedSite proxied;
    private static Site site;
    private static GrpcProxy prover;

    private final String name = "f" + NAMES.incrementAndGet();

    @BeforeAll
    static void serve(@TempDir Path folder) {
        proxied = ProxiedSite.in(folder);
        site = proxied.site();
        prover = proxied.prover();
    }

    @BeforeEach
    void turnHonest() {
        proxied.reset();
    }

    @AfterAll
    static void stop() {
        proxied.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "paper", "none"})
    void anotherPolynomialForASecondVerifierIsCaught(String level) {
        addTwins("--privacy", level, "--max-leak", "unlimited");
        site.run("verifier", "commit", name).ok();
        serveTheTwin();

        Path second = site.data(name);
        site.run("verifier", "commit", name, "--data", second).fails(3, "other coefficients than its pin");
        assertThat(second.resolve(name + ".key")).doesNotExist();

        // Without the pin, the same lie works.
        site.run("initializer", "unpin", name).ok();
        site.run("verifier", "commit", name, "--data", second).ok();
        assertThat(site.run("verifier", "query", name, 3, "--data", second).values())
                .containsExactly("345");
    }

    @Test
    void anotherPolynomialAtARenewalIsCaughtEvenAfterTheNameIsUnpinned() {
        addTwins();
        site.run("verifier", "commit", name).ok();
        String commitment = RawRequests.key(site, name).commitmentId();
        serveTheTwin();

        site.run("verifier", "query", name, 3).fails(3, "other coefficients than its pin");
        site.run("initializer", "unpin", name).ok();
        site.run("verifier", "query", name, 3).fails(3, "does not have the pin");
        site.run("verifier", "commit", name, "--data", site.data(name)).ok();
        site.run("verifier", "query", name, 3).fails(3, "does not have the pin");
        site.run("verifier", "commit", name).fails(3, "does not have the pin");
        assertThat(RawRequests.key(site, name).commitmentId()).isEqualTo(commitment);
    }

    @Test
    void anotherDescriptionAtARenewalIsCaught() {
        site.add(name, Known.MODEL);
        site.run("verifier", "commit", name, "--max-input", 3).ok();
        site.run("prover", "remove", name).ok();
        site.add(name, "3, 0, 5, -7, 0, 1, 0\n");

        site.run("verifier", "query", name, 4).fails(3, "7 coefficients", "6 coefficients");
        site.run("verifier", "commit", name).fails(3, "7 coefficients", "6 coefficients");
    }

    @Test
    void theAuthorsPinHoldsFromTheFirstCommitment() {
        addTwins();
        site.run("initializer", "pin", name, site.write("author.txt", Known.MODEL))
                .ok();
        serveTheTwin();
        site.run("verifier", "commit", name).fails(3, "other coefficients than its pin");

        proxied.reset();
        assertThat(site.run("verifier", "commit", name).ok().err()).contains("vouched");
    }

    @Test
    void ofTwoFirstCommitmentsToDifferentPolynomialsOnlyOneGetsAKey() {
        addTwins();
        var bothFoundNoPin = new CountDownLatch(2);
        prover.on(OPEN, (request, caller) -> {
            bothFoundNoPin.countDown();
            Unchecked.get(() -> bothFoundNoPin.await(Wait.LIMIT.toSeconds(), TimeUnit.SECONDS));
            String served = request.getTerms().getBudget() == 1 ? name : name + "-twin";
            GrpcProxy.relay(
                    prover.real(OPEN, request.toBuilder().setPolynomial(served).build()), caller);
        });

        try (var threads = Executors.newCachedThreadPool()) {
            var commits = Stream.of(1, 2)
                    .map(budget -> CompletableFuture.supplyAsync(
                            () -> site.run(
                                    "verifier",
                                    "commit",
                                    name,
                                    "--queries",
                                    budget,
                                    "--data",
                                    site.data(name + "-" + budget)),
                            threads))
                    .toList();
            assertThat(commits.stream().map(commit -> commit.join().exitCode())).containsExactlyInAnyOrder(0, 3);
        }
        assertThat(proxied.commits()).as("the loser starts again").hasSize(3);
    }

    @ParameterizedTest
    @CsvSource({"-8, less than", "8, more than"})
    void aStreamOfTheWrongLengthMakesNoPinAndNoKey(int extra, String message) {
        changeStream(rows -> ByteString.copyFrom(Arrays.copyOf(rows.toByteArray(), rows.size() + extra)));
        makesNothing("exact", message);
    }

    /** These are elements of A, of R and of B. */
    @ParameterizedTest
    @CsvSource({"none, 0", "exact, 0", "exact, 20", "exact, -1"})
    void anElementPlusQMakesNoPinAndNoKey(String level, int index) {
        changeStream(rows -> RawRequests.plus(rows, index, (1L << 61) - 1));
        makesNothing(level, "not below q");
    }

    @Test
    void anEndlessStreamMakesNoPinAndNoKey() {
        prover.neverEnd(OPEN, chunk(ByteString.copyFrom(new byte[1 << 16])));
        makesNothing("exact", "more than");
    }

    @Test
    void aCommitmentIdThatIsNoIdMakesNoPinAndNoKey() {
        prover.changeReplies(
                OPEN,
                replies -> List.of(
                        OpenCommitmentResponse.newBuilder()
                                .setCommitmentId("../key")
                                .build(),
                        replies.getLast()));
        makesNothing("exact", "bad commitment id");
    }

    @Test
    void aStalledStreamIsGivenUpAtTheInitializersLimit(@TempDir Path folder) {
        try (var impatient = ProxiedSite.in(folder, Duration.ofSeconds(2))) {
            impatient.site().add(name, Known.MODEL);
            impatient
                    .prover()
                    .on(
                            OPEN,
                            (request, caller) -> caller.onNext(
                                    impatient.prover().real(OPEN, request).ok().getFirst()));

            impatient.site().run("verifier", "commit", name).fails(5, "At the initializer", "limit of 2 s");
            assertThat(impatient.site().run("initializer", "list").ok().out()).doesNotContain(name);
        }
    }

    @Test
    void eachAttemptAtAKeyHasFreshSeeds() {
        site.add(name, Known.MODEL);
        proxied.initializer().on(COMMIT, (request, caller) -> {
            var real = proxied.initializer().real(COMMIT, request);
            var cut = Optional.of(Status.UNAVAILABLE.asException());
            GrpcProxy.relay(
                    proxied.commits().size() % 3 == 0 ? real : new RawConnection.Outcome<>(real.replies(), cut),
                    caller);
        });

        site.run("verifier", "commit", name, "--queries", 1).ok();
        site.run("prover", "revoke", "--all").ok();
        assertThat(site.run("verifier", "query", name, 3).values()).containsExactly("102");

        assertThat(proxied.commits())
                .as("three for the first key, three for its renewal")
                .hasSize(6);
        assertThat(proxied.commits().stream().flatMap(commit -> RawRequests.unpacked(commit.getSeeds()).stream()))
                .doesNotHaveDuplicates();
    }

    @Test
    void aKeyForAnotherPinThanTheOneAskedForIsRefused() {
        site.add(name, Known.MODEL);
        proxied.initializer()
                .changeRequests(
                        COMMIT, request -> request.toBuilder().clearPinId().build());
        site.run("verifier", "commit", name, "--pin", "0".repeat(32)).fails(3, "another pin");
    }

    /** The twin differs in its last coefficient alone, and is 345 at 3. */
    private void addTwins(Object... flags) {
        site.add(name, Known.MODEL, flags);
        site.add(name + "-twin", "3, 0, 5, -7, 0, 2\n", flags);
    }

    private void serveTheTwin() {
        prover.changeRequests(
                OPEN,
                request -> request.toBuilder().setPolynomial(name + "-twin").build());
        prover.changeRequests(
                EVALUATE,
                request -> request.toBuilder().setPolynomial(name + "-twin").build());
    }

    private static void changeStream(UnaryOperator<ByteString> change) {
        prover.changeReplies(
                OPEN,
                replies -> List.of(
                        replies.getFirst(), chunk(change.apply(replies.getLast().getARBChunk()))));
    }

    private void makesNothing(String level, String message) {
        site.add(name, Known.MODEL, "--field", "mersenne61", "--privacy", level);
        assertThat((level.equals("none")
                                ? site.run("verifier", "commit", name)
                                : site.run("verifier", "commit", name, "--queries", 16))
                        .fails(3, message)
                        .err())
                .hasLineCount(1);
        assertThat(site.data("verifier").resolve(name + ".key")).doesNotExist();
        site.run("initializer", "unpin", name).fails(4, "has no pin");
    }

    private static OpenCommitmentResponse chunk(ByteString bytes) {
        return OpenCommitmentResponse.newBuilder().setARBChunk(bytes).build();
    }
}
