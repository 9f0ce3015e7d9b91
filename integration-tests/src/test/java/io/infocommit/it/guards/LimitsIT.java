package io.infocommit.it.guards;

import static io.infocommit.it.guards.RawRequests.COMMIT;
import static io.infocommit.it.guards.RawRequests.EVALUATE;
import static io.infocommit.it.guards.RawRequests.OPEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Status;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.initializer.Initializer;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.WorkingMemory;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.Addition;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.ProverLimits;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.StoredPolynomial;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.verifier.Retries;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.grpc.GrpcServers;
import io.infocommit.internal.verifier.keys.FileKeyStorage;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.session.CommitParameters;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Wait;
import io.infocommit.v1.EvaluateRequest;
import io.infocommit.v1.EvaluateResponse;
import io.infocommit.v1.ListPolynomialsRequest;
import io.infocommit.v1.OpenCommitmentRequest;
import io.infocommit.v1.ProverServiceGrpc;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each limit at its edge, where all still works, and one step past it. */
class LimitsIT {
    private static final Description MODEL = new Description(Field.GOLDILOCKS, 6, new CoefficientsEncoding());
    private static final Terms TERMS = TermsRequest.DEFAULT.choose(MODEL, Privacy.EXACT);
    private static final Duration IDLE = ProverLimits.DEFAULT.idle();

    private final AtomicReference<Instant> now = new AtomicReference<>(Instant.parse("2030-01-01T00:00:00Z"));
    private Site site;
    private InProcessServers servers;
    private RawConnection verifier;
    private RawConnection initializer;

    @BeforeEach
    void prepare(@TempDir Path folder) {
        site = new Site(folder);
        servers = new InProcessServers(site).clock(() -> Objects.requireNonNull(now.get()));
        verifier = new RawConnection(site, site.proverAddress(), Optional.of(site.tls("verifier")));
        initializer = new RawConnection(site, site.proverAddress(), Optional.of(site.tls("initializer")));
        site.add("f", Known.MODEL, "--allow-any");
    }

    @AfterEach
    void stop() {
        verifier.close();
        initializer.close();
        site.close();
    }

    @Test
    void theSeventeenthCommitmentEndsTheLeastRecentlyUsed() {
        servers.prover();
        String bobs =
                open(RawRequests.open("f", TERMS).toBuilder().setVerifier("bob").build());
        List<String> ids = Stream.generate(this::open).limit(16).toList();
        ask(ids.getFirst()).ok();
        assertThat(masks()).hasSize(17);

        String newest = open();

        ask(ids.get(1)).refused(Reason.COMMITMENT_ENDED);
        assertThat(masks())
                .hasSize(17)
                .contains(bobs, ids.get(0), ids.get(2), newest)
                .doesNotContain(ids.get(1));
    }

    /** The limit is so many commitments' worth of masks, less some bytes. */
    @ParameterizedTest
    @CsvSource({"4, 0, 4", "4, 1, 3", "0, 0, 2"})
    void masksPastTheirLimitEndTheOldestCommitmentsButNeverTheLastTwo(int worth, int less, int kept) {
        servers.limits(new ProverLimits(16, worth * TERMS.shape().maskBytes() - less, Stock.MAX_POINTS, 0, IDLE))
                .prover();
        List<String> ids = Stream.generate(this::open).limit(5).toList();

        assertThat(masks()).containsExactlyInAnyOrderElementsOf(ids.subList(5 - kept, 5));
        ask(ids.get(5 - kept)).ok();
        ask(ids.get(4 - kept)).refused(Reason.COMMITMENT_ENDED);
    }

    @Test
    void masksThatWouldEatIntoTheDiskReserveAreRefusedAndCostNothing() {
        site.add("paper", Known.MODEL, "--privacy", "paper", "--max-leak", "unlimited");
        long wholeDisk = site.folder().toFile().getTotalSpace();
        ProverState state = servers.limits(new ProverLimits(16, 1 << 30, Stock.MAX_POINTS, wholeDisk, IDLE))
                .prover();
        servers.initializer();

        site.run("verifier", "commit", "paper").fails(4, "disk reserve of " + wholeDisk);
        assertThat(masks()).isEmpty();
        assertThat(state.ledger().totals("paper")).isEmpty();
    }

    @Test
    void aCommitmentEndsAfterThirtyIdleDaysAndItsTotalRemains() {
        ProverState state = servers.prover();
        servers.initializer();
        site.run("verifier", "commit", "f").ok();
        for (int month = 0; month < 2; month++) {
            pass(Duration.ofDays(30));
            state.tidy();
            site.run("verifier", "query", "f", 3, "--no-renew").ok();
        }

        pass(Duration.ofDays(30).plusMillis(1));

        site.run("verifier", "query", "f", 3, "--no-renew").fails(4, "has ended");
        state.tidy();
        assertThat(masks()).isEmpty();
        assertThat(state.ledger().totals("f")).containsEntry("verifier", 1L);
        assertThat(site.run("verifier", "query", "f", 3).values()).containsExactly("102");
    }

    @Test
    void theFileOfAWriterThatStoppedIsSweptAndNoOtherFileIs() throws IOException {
        ProverState state = servers.prover();
        Path folder = site.data("prover").resolve("polynomials");
        Files.writeString(folder.resolve("0".repeat(32)), "of some other database");
        List<Path> before = RawRequests.files(folder);
        Supplier<ByteSource> stopsMidway = () -> {
            pass(FileStore.ABANDONED_AFTER);
            state.tidy();
            assertThat(RawRequests.files(folder)).hasSize(before.size() + 1);
            pass(Duration.ofMillis(1));
            state.tidy();
            assertThat(RawRequests.files(folder)).containsExactlyInAnyOrderElementsOf(before);
            return ByteSource.of(MemorySegment.ofArray(new byte[48]));
        };
        var addition = new Addition(
                "slow",
                new Coefficients(MODEL, stopsMidway, Optional.empty()),
                Privacy.EXACT,
                Optional.empty(),
                List.of(),
                true);

        assertThatThrownBy(() -> state.catalog().add(addition))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("abandoned");
        assertThat(state.catalog().list()).extracting(StoredPolynomial::name).containsExactly("f");
    }

    @Test
    void theInitializerMakesAKeyThatJustFitsItsMemoryAndRefusesALargerOne() {
        servers.prover();
        long limit = WorkingMemory.ofCommit(TERMS.shape(), TERMS.c());
        servers.initializer(new Initializer(List.of(Endpoint.parse(site.proverAddress(), Role.PROVER)), false, limit));

        site.run("verifier", "commit", "f", "--queries", TERMS.budget() + 1)
                .fails(4, "limit for keys under way is " + limit);
        site.run("verifier", "commit", "f").ok();
        site.run("verifier", "commit", "f").ok();
    }

    @Test
    void aKeyWaitsItsTurnAtTheInitializerAndIsRefusedIfNoneComes() {
        String slowAddress = "127.0.0.1:" + Site.freePort();
        servers.prover();
        var slow = site.own(new GrpcProxy(
                site,
                Role.PROVER,
                List.of(ProverServiceGrpc.getServiceDescriptor()),
                slowAddress,
                site.proverAddress()));
        long limit = WorkingMemory.ofCommit(TERMS.shape(), TERMS.c());
        servers.stall(Duration.ofSeconds(3))
                .initializer(new Initializer(List.of(Endpoint.parse(slowAddress, Role.PROVER)), false, limit));
        RawConnection line = RawConnection.open(site, site.initializerAddress(), "verifier");
        line.call(COMMIT, RawRequests.commit("f", TERMS)).ok();
        slow.reset();
        var refused = new CompletableFuture<Boolean>();
        slow.on(OPEN, (request, caller) -> {
            refused.join();
            GrpcProxy.relay(slow.real(OPEN, request), caller);
        });

        line.begin(COMMIT).send(RawRequests.commit("f", TERMS));
        Wait.until(
                "one key is under way",
                () -> !slow.requests(OpenCommitmentRequest.class).isEmpty());
        var second = line.call(COMMIT, RawRequests.commit("f", TERMS));
        refused.complete(true);

        second.refused(Reason.BUSY, "Too many keys", "limit for keys under way");
        line.call(COMMIT, RawRequests.commit("f", TERMS)).ok();
    }

    @Test
    void theVerifierTakesAKeyThatJustFitsItsLimitAndAsksForNoLargerOne() {
        servers.prover();
        servers.initializer();
        long bytes = TERMS.shape().keyBytes(TERMS.c());

        assertThatThrownBy(() -> commitWithin(bytes - 1)).hasMessageContaining("verifier's limit is " + (bytes - 1));
        assertThat(masks()).isEmpty();
        commitWithin(bytes);
        assertThat(masks()).hasSize(1);
    }

    @Test
    void aBatchHasUpTo4096PointsAndTheVerifierSplitsALongerOne() {
        site.add("open", Known.MODEL, "--privacy", "none");
        InProcessServers.serve(site);
        site.run("verifier", "commit", "open").ok();
        StoredKey key = RawRequests.key(site, "open");

        assertThat(RawRequests.answers(
                        verifier.call(EVALUATE, RawRequests.evaluate("open", key, RawRequests.range(0, 4096))), key))
                .isEqualTo(4096);
        verifier.call(EVALUATE, RawRequests.evaluate("open", key, RawRequests.range(0, 4097)))
                .refused(Reason.LIMIT_EXCEEDED, "4,096 points");
        site.run("verifier", "audit", "open", "--rounds", 4097).ok();
    }

    @Test
    void aRequestHasUpToOneMebibyte() {
        servers.prover();
        // The field's tag and length take four bytes.
        var largest = ListPolynomialsRequest.newBuilder().setPageToken("a".repeat((1 << 20) - 4));

        verifier.call(RawRequests.LIST, largest.build()).refused(Reason.BAD_INPUT, "not a valid page");
        Status past = verifier.call(
                        RawRequests.LIST,
                        largest.setPageToken(largest.getPageToken() + "a").build())
                .cutOff(Status.Code.RESOURCE_EXHAUSTED);
        assertThat(past.getDescription()).contains("1048576");
    }

    @Test
    void aNameHasUpTo64SafeCharactersAtEveryParty() {
        InProcessServers.serve(site);
        String longest = "0._-" + "Az".repeat(30);
        site.add(longest, Known.MODEL);
        site.run("verifier", "commit", longest).ok();
        assertThat(site.run("verifier", "query", longest, 3).values()).containsExactly("102");

        RawConnection toInitializer = RawConnection.open(site, site.initializerAddress(), "verifier");
        for (String bad : List.of(longest + "z", "", ".f", "f/../f", "f\n", "f' OR '1'='1", "é")) {
            site.run("prover", "add", bad, site.write("f.txt", Known.MODEL)).fails(2, "1 to 64");
            site.run("verifier", "query", bad, 3).fails(2, "1 to 64");
            toInitializer.call(COMMIT, RawRequests.commit(bad, TERMS)).refused(Reason.BAD_INPUT, "1 to 64");
            initializer.call(OPEN, RawRequests.open(bad, TERMS)).refused(Reason.BAD_INPUT, "1 to 64");
        }
    }

    @Test
    void aNumberHasUpToAThousandCharacters() {
        site.add("long", "0".repeat(999) + "7\n");
        site.run("prover", "add", "longer", site.write("longer.txt", "0".repeat(1000) + "7\n"))
                .fails(2, "1000 characters");
    }

    @Test
    void callsWhoseRequestsNeverEndCountAgainstTheirCallerAlone() {
        servers.mostCalls(4).prover();
        var request = ListPolynomialsRequest.getDefaultInstance();
        verifier.call(RawRequests.LIST, request).ok();
        var first = verifier.begin(RawRequests.LIST);
        var second = verifier.begin(RawRequests.LIST);
        second.call().sendMessage(request);

        Wait.until(
                "both have begun",
                () -> verifier.call(RawRequests.LIST, request).error().isPresent());

        verifier.call(RawRequests.LIST, request).refused(Reason.BUSY, "limit of 4 calls", "2 for one caller");
        initializer.call(OPEN, RawRequests.open("f", TERMS)).ok();
        first.call().cancel("The test gives up on it", null);
        Wait.until(
                "its place is free",
                () -> verifier.call(RawRequests.LIST, request).error().isEmpty());
    }

    @Test
    void aCallerThatSendsNothingOrReadsNothingIsGivenUpAtTheLimit() {
        ProverState state = servers.stall(Duration.ofSeconds(2)).prover();
        // These masks take 17 MB, which no buffer on the way can hold.
        Terms large = new Terms(MODEL, Privacy.EXACT, TERMS.c(), TERMS.seedRange(), 1024);

        var silent = verifier.begin(RawRequests.LIST);
        var deaf = initializer.begin(OPEN).send(RawRequests.open("f", large));

        Wait.until("the commitment has begun", () -> state.commitments().count() == 1);
        silent.readAll().refused(Reason.STALLED, "did not arrive within the limit of 2 s");
        Wait.until("the commitment is dropped", () -> state.commitments().count() == 0);
        deaf.readAll().endsIn(Reason.STALLED, "read nothing within the limit of 2 s");
        assertThat(masks()).isEmpty();
    }

    @Test
    void aCallThatWasGivenUpCountsForAsLongAsItsRepliesWaitInMemory() {
        ProverState state = servers.stall(Duration.ofSeconds(1)).mostCalls(3).prover();
        Terms large = new Terms(MODEL, Privacy.EXACT, TERMS.c(), TERMS.seedRange(), 1024);
        var deaf = initializer.begin(OPEN).send(RawRequests.open("f", large));
        Wait.until("the commitment has begun", () -> state.commitments().count() == 1);
        Wait.until("its masks are written", () -> !masks().isEmpty());
        Wait.until("its masks are gone", () -> masks().isEmpty());
        verifier.call(RawRequests.LIST, ListPolynomialsRequest.getDefaultInstance())
                .ok();

        initializer.call(OPEN, RawRequests.open("f", TERMS)).refused(Reason.BUSY);

        deaf.readAll().endsIn(Reason.STALLED);
        initializer.call(OPEN, RawRequests.open("f", TERMS)).ok();
    }

    private void commitWithin(long keyBytes) {
        var settings = new Settings(
                Optional.of(site.proverAddress()),
                Optional.of(site.initializerAddress()),
                Settings.Renewals.AS_NEEDED,
                new Retries(Duration.ZERO),
                keyBytes,
                _ -> {},
                Optional.empty(),
                InstantSource.system());
        Credentials credentials = Credentials.load(site.tls("verifier"), Role.VERIFIER);
        try (var client = new Client(
                new GrpcServers(() -> credentials, WireLimits.STALL),
                new FileKeyStorage(site.data("verifier")),
                settings)) {
            client.committer()
                    .commit(
                            "f",
                            new CommitParameters(TermsRequest.DEFAULT, Optional.empty(), false, false),
                            ProgressListener.SILENT);
        }
    }

    private void pass(Duration time) {
        now.updateAndGet(then -> then.plus(time));
    }

    private String open() {
        return open(RawRequests.open("f", TERMS));
    }

    private String open(OpenCommitmentRequest request) {
        pass(Duration.ofSeconds(1));
        return initializer.call(OPEN, request).ok().getFirst().getCommitmentId();
    }

    private RawConnection.Outcome<EvaluateResponse> ask(String commitmentId) {
        pass(Duration.ofSeconds(1));
        return verifier.call(
                EVALUATE,
                EvaluateRequest.newBuilder()
                        .setPolynomial("f")
                        .setCommitmentId(commitmentId)
                        .setTerms(Codec.encode(TERMS))
                        .setQuestions(RawRequests.packed(List.of(3)))
                        .build());
    }

    /** The ids of the commitments whose masks are on the disk. */
    private List<String> masks() {
        return RawRequests.files(site.data("prover").resolve("masks")).stream()
                .map(file -> file.getFileName().toString())
                .toList();
    }
}
