package io.infocommit.it.guards;

import static io.infocommit.it.guards.RawRequests.COMMIT;
import static io.infocommit.it.guards.RawRequests.EVALUATE;
import static io.infocommit.it.guards.RawRequests.OPEN;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.infocommit.internal.cli.certs.Party;
import io.infocommit.internal.cli.certs.Validity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Unchecked;
import io.infocommit.v1.CommitResponse;
import io.infocommit.v1.EvaluateResponse;
import io.infocommit.v1.FetchArchiveRequest;
import io.infocommit.v1.GetCommitmentRequest;
import io.infocommit.v1.OpenCommitmentRequest;
import io.infocommit.v1.ProverServiceGrpc;
import io.infocommit.v1.ReleaseCommitmentRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Callers that break the rules to learn more of f. Each gets a refusal, and not one byte beside it. */
class PryingVerifierIT {
    /** Over this field an element plus q still fits in eight bytes. */
    private static final long Q = (1L << 61) - 1;

    private static final AtomicInteger NAMES = new AtomicInteger();
    private static Site site;
    private static ProverState state;
    private static RawConnection prover;
    private static RawConnection initializer;

    private final String name = "f" + NAMES.incrementAndGet();

    @BeforeAll
    static void serve(@TempDir Path folder) {
        site = new Site(folder);
        var servers = new InProcessServers(site);
        state = servers.prover();
        servers.initializer();
        prover = RawConnection.open(site, site.proverAddress(), "verifier");
        initializer = RawConnection.open(site, site.initializerAddress(), "verifier");
        site.issue(Role.VERIFIER, "eve");
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "paper"})
    void seedsMustBeDistinctElementsOfTheProhibitedSet(String level) {
        Terms terms = committed(level).terms();
        long first = terms.seedRange().first().longValueExact();
        long end = terms.seedRange().end().longValueExact();
        int count = 2 * terms.c();
        List<Long> good = RawRequests.range(first, count);
        long commitments = state.commitments().count();
        BiFunction<Integer, Long, RawConnection.Outcome<CommitResponse>> commitWith = (index, seed) -> {
            var seeds = new ArrayList<>(good);
            seeds.set(index, seed);
            return commit(terms, seeds);
        };

        for (int index : List.of(1, count - 1)) {
            commitWith.apply(index, first - 1).refused(Reason.BAD_INPUT, "must lie in the prohibited set");
            commitWith.apply(index, end).refused(Reason.BAD_INPUT, "must lie in the prohibited set");
            commitWith.apply(index, 0L).refused(Reason.BAD_INPUT, "must lie in the prohibited set");
            commitWith.apply(index, first).refused(Reason.BAD_INPUT, "distinct");
            commitWith.apply(index, end - 1 + Q).refused(Reason.BAD_INPUT, "outside the field");
        }
        commit(terms, RawRequests.range(first, count - 1)).refused(Reason.BAD_INPUT, "bytes of seeds");
        commit(terms, RawRequests.range(first, count + 1)).refused(Reason.BAD_INPUT, "bytes of seeds");

        assertThat(state.commitments().count()).as("the prover was never asked").isEqualTo(commitments);
        commitWith.apply(1, end - 1).ok();
    }

    @Test
    void noPointOfTheProhibitedSetIsAnsweredUnderAnyDisguise() {
        StoredKey key = committed("exact");
        long first = key.terms().seedRange().first().longValueExact();
        long end = key.terms().seedRange().end().longValueExact();
        long lambda = key.key().seeds().lambdas().getFirst().toBigInteger().longValueExact();

        ask(prover, key, lambda).refused(Reason.POINT_PROHIBITED);
        ask(prover, key, lambda + Q).refused(Reason.BAD_INPUT, "outside the field");
        var moved = RawRequests.evaluate(name, key, List.of(lambda)).toBuilder();
        moved.getTermsBuilder().setProhibitedFirst("0");
        prover.call(EVALUATE, moved.build()).refused(Reason.BAD_INPUT, "not the terms of this commitment");

        var batch = ask(prover, key, first - 1, end, lambda, 3).endsIn(Reason.POINT_PROHIBITED);
        assertThat(RawRequests.answers(batch, key)).isEqualTo(2);
    }

    @Test
    void aLowerLevelCannotBeAskedFor() {
        StoredKey key = committed("exact");
        for (Privacy level : List.of(Privacy.PAPER, Privacy.NONE)) {
            Terms lower = TermsRequest.DEFAULT.choose(key.description(), level);
            initializer.call(COMMIT, RawRequests.commit(name, lower)).refused(Reason.POLYNOMIAL_CHANGED, "at exact");
            var request =
                    RawRequests.evaluate(name, key, List.of(3)).toBuilder().setTerms(Codec.encode(lower));
            prover.call(EVALUATE, request.build()).refused(Reason.POLYNOMIAL_CHANGED, "at exact");
        }
    }

    @Test
    void aPrivateArchiveCannotBeFetched() {
        site.add(name, "A secret", "--format", "bytes", "--privacy", "exact");
        site.run("verifier", "commit", name).ok();
        Terms own = RawRequests.key(site, name).terms();
        var request = FetchArchiveRequest.newBuilder().setPolynomial(name);

        prover.call(RawRequests.FETCH, request.setTerms(Codec.encode(own)).build())
                .refused(Reason.NOT_PERMITTED);
        Terms open = TermsRequest.DEFAULT.choose(own.description(), Privacy.NONE);
        prover.call(RawRequests.FETCH, request.setTerms(Codec.encode(open)).build())
                .refused(Reason.POLYNOMIAL_CHANGED);
    }

    @Test
    void theProverItselfRefusesQuestionsOutsideATableOrARange() {
        site.add(name, "10\n20\n30\n", "--values");
        site.run("verifier", "commit", name).ok();
        ask(prover, RawRequests.key(site, name), 2).ok();
        ask(prover, RawRequests.key(site, name), 3).refused(Reason.BAD_INPUT, "no entry 3");

        site.add("model", "1.5, 2\n", "--decimals=1", "--order=low-first", "--input-decimals=0", "--input-range=1:9");
        site.run("verifier", "commit", "model").ok();
        for (int x : List.of(0, 10)) {
            prover.call(EVALUATE, RawRequests.evaluate("model", RawRequests.key(site, "model"), List.of(x)))
                    .refused(Reason.BAD_INPUT, "outside this model's range");
        }
    }

    @Test
    void aCommitmentServesOnlyItsOwnVerifierAndPolynomial() {
        StoredKey key = committed("exact");
        RawConnection eve = RawConnection.open(site, site.proverAddress(), "eve");

        ask(eve, key, 3).refused(Reason.NOT_PERMITTED, "another verifier");
        eve.call(
                        ProverServiceGrpc.getGetCommitmentMethod(),
                        GetCommitmentRequest.newBuilder()
                                .setPolynomial(name)
                                .setCommitmentId(key.commitmentId())
                                .build())
                .refused(Reason.NOT_PERMITTED, "another verifier");
        eve.call(
                        ProverServiceGrpc.getReleaseCommitmentMethod(),
                        ReleaseCommitmentRequest.newBuilder()
                                .setCommitmentId(key.commitmentId())
                                .build())
                .ok();
        // The same masks on a second polynomial would reveal the difference of the two.
        site.add("second", "1, 2, 3, 4, 5, 6\n", "--field", Q);
        prover.call(EVALUATE, RawRequests.evaluate("second", key, List.of(3))).refused(Reason.COMMITMENT_ENDED);

        ask(prover, key, 3).ok();
        assertThat(state.ledger().totals(name)).isEqualTo(Map.of("verifier", 1L));
    }

    @Test
    void ofManyThreadsRacingForTheLastPointOfABudgetOneGetsIt() {
        Terms terms = committed("exact", "--queries", 3).terms();
        int racers = 32;
        try (var threads = Executors.newFixedThreadPool(racers)) {
            for (int race = 0; race < Checkout.effort(3, 200); race++) {
                String id = initializer.call(COMMIT, RawRequests.commit(name, terms)).ok().stream()
                        .filter(CommitResponse::hasCommitment)
                        .findFirst()
                        .orElseThrow()
                        .getCommitment()
                        .getId();
                Function<List<Long>, RawConnection.Outcome<EvaluateResponse>> ask = xs -> prover.call(
                        EVALUATE,
                        RawRequests.evaluate(name, RawRequests.key(site, name), xs).toBuilder()
                                .setCommitmentId(id)
                                .build());
                ask.apply(List.of(1L, 2L)).ok();
                var start = new CyclicBarrier(racers);
                var outcomes = RawRequests.range(10, racers).stream()
                        .map(x -> CompletableFuture.supplyAsync(
                                () -> {
                                    Unchecked.get(start::await);
                                    return ask.apply(List.of(x));
                                },
                                threads))
                        .toList();

                var refused = outcomes.stream()
                        .map(CompletableFuture::join)
                        .filter(outcome -> outcome.error().isPresent())
                        .toList();
                assertThat(refused).hasSize(racers - 1).allSatisfy(outcome -> outcome.refused(Reason.BUDGET_SPENT));
                assertThat(state.ledger().totals(name)).containsEntry("verifier", 3L * (race + 1));
            }
        }
    }

    @Test
    void onlyTheTrustedInitializerCanAskForF() {
        OpenCommitmentRequest request =
                RawRequests.open(name, committed("exact").terms());
        Path namesake = site.folder().resolve("namesake");
        Unchecked.get(() -> {
            site.authority().issue(new Party(Role.VERIFIER, "initializer", List.of()), namesake, Validity.days(1));
            return namesake;
        });
        site.issue(Role.INITIALIZER, "another");

        prover.call(OPEN, request).refused(Reason.NOT_PERMITTED, "for the role initializer");
        callOnce(site.proverAddress(), Optional.of(namesake), OPEN, request).refused(Reason.NOT_PERMITTED);
        callOnce(site.proverAddress(), Optional.of(site.tls("another")), OPEN, request)
                .refused(Reason.NOT_PERMITTED, "trusts initializer 'initializer'");
        // A prover's certificate is not made for calling, so it fails in the handshake.
        callOnce(site.proverAddress(), Optional.of(site.tls("prover")), OPEN, request)
                .cutOff(Status.Code.UNAVAILABLE);
        callOnce(site.proverAddress(), Optional.of(site.tls("initializer")), OPEN, request)
                .ok();
    }

    @Test
    void onlyAVerifierCanAskForAKeyOrAnAnswer() {
        StoredKey key = committed("none");
        Optional<Path> wrongRole = Optional.of(site.tls("initializer"));
        callOnce(site.initializerAddress(), wrongRole, COMMIT, RawRequests.commit(name, key.terms()))
                .refused(Reason.NOT_PERMITTED, "for the role verifier");
        callOnce(site.proverAddress(), wrongRole, EVALUATE, RawRequests.evaluate(name, key, List.of(3)))
                .refused(Reason.NOT_PERMITTED, "for the role verifier");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCallerWithNoCertificateOrOneFromAnotherCaGetsNothing(boolean anotherCa, @TempDir Path elsewhere) {
        StoredKey key = committed("none");
        try (var other = new Site(elsewhere)) {
            Optional<Path> verifier = Optional.of(other.tls("verifier")).filter(_ -> anotherCa);
            Optional<Path> trusted = Optional.of(other.tls("initializer")).filter(_ -> anotherCa);
            callOnce(site.proverAddress(), trusted, OPEN, RawRequests.open(name, key.terms()))
                    .cutOff(Status.Code.UNAVAILABLE);
            callOnce(site.proverAddress(), verifier, EVALUATE, RawRequests.evaluate(name, key, List.of(3)))
                    .cutOff(Status.Code.UNAVAILABLE);
            callOnce(site.initializerAddress(), verifier, COMMIT, RawRequests.commit(name, key.terms()))
                    .cutOff(Status.Code.UNAVAILABLE);
        }
    }

    @Test
    void theInitializerCallsOnlyTheProversInItsOwnConfiguration() {
        var request = RawRequests.commit(name, committed("exact").terms()).toBuilder();
        initializer.call(COMMIT, request.setProver("elsewhere").build()).refused(Reason.UNKNOWN_PROVER);
        initializer
                .call(
                        COMMIT,
                        request.setProver("prover=" + site.proverAddress()).build())
                .refused(Reason.BAD_INPUT, "not a valid prover name");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "paper"})
    void noMaskIsUsedTwiceWithinACommitmentOrBetweenThem(String level) {
        Terms terms = committed(level).terms();
        RawConnection trusted = RawConnection.open(site, site.proverAddress(), "initializer");
        var masks = new ArrayList<Long>();
        for (int commitment = 0; commitment < 4; commitment++) {
            trusted.call(OPEN, RawRequests.open(name, terms))
                    .ok()
                    .forEach(reply -> masks.addAll(RawRequests.unpacked(reply.getARBChunk())));
        }
        masks.removeAll(List.of(3L, 0L, 5L, Q - 7, 1L));
        assertThat(masks).hasSize((int) (4 * terms.shape().maskBytes() / 8)).doesNotHaveDuplicates();
    }

    private StoredKey committed(String level, Object... flags) {
        site.add(name, Known.MODEL, "--field", Q, "--privacy", level, "--max-leak", "unlimited", "--allow-any");
        site.run(Stream.concat(Stream.of("verifier", "commit", name), Arrays.stream(flags))
                        .toArray())
                .ok();
        return RawRequests.key(site, name);
    }

    private RawConnection.Outcome<CommitResponse> commit(Terms terms, List<Long> seeds) {
        return initializer.call(
                COMMIT,
                RawRequests.commit(name, terms).toBuilder()
                        .setSeeds(RawRequests.packed(seeds))
                        .build());
    }

    private RawConnection.Outcome<EvaluateResponse> ask(RawConnection line, StoredKey key, Number... xs) {
        return line.call(EVALUATE, RawRequests.evaluate(name, key, List.of(xs)));
    }

    private static <T, R> RawConnection.Outcome<R> callOnce(
            String address, Optional<Path> own, MethodDescriptor<T, R> method, T request) {
        try (var line = new RawConnection(site, address, own)) {
            return line.call(method, request);
        }
    }
}
