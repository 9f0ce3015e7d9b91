package io.infocommit.it.guards;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.verifier.keys.KeyCodec;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.it.faults.Fixtures;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Unchecked;
import io.infocommit.v1.AbandonCommitmentRequest;
import io.infocommit.v1.OpenCommitmentRequest;
import io.infocommit.v1.ProverServiceGrpc;
import io.infocommit.v1.RefreshCommitmentRequest;
import io.infocommit.v1.RefreshRequest;
import io.infocommit.v1.RefreshResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A verifier who pries and a prover who lies, around pads and refreshes. Each attempt fails, and the key still works. */
class RefreshIT {
    private static final AtomicInteger NAMES = new AtomicInteger();

    private static ProxiedSite proxied;
    private static Site site;

    private final String name = "f" + NAMES.incrementAndGet();
    private StoredKey key;

    @BeforeAll
    static void serve(@TempDir Path folder) {
        proxied = ProxiedSite.in(folder);
        site = proxied.site();
        site.issue(Role.VERIFIER, "other");
    }

    @AfterAll
    static void stop() {
        proxied.close();
    }

    @BeforeEach
    void commit() {
        site.add(name, Known.MODEL, "--allow-any");
        site.run("verifier", "commit", name, "--queries", 300).ok();
        key = RawRequests.key(site, name);
        proxied.reset();
    }

    @AfterEach
    void nothingIsLost() {
        proxied.reset();
        assertThat(site.run("verifier", "query", name, 3, 4, "--no-renew").values())
                .containsExactly("102", "659");
        site.run("prover", "remove", name).ok();
    }

    private RefreshRequest.Builder refreshOf(StoredKey held) {
        return RefreshRequest.newBuilder()
                .setCommit(RawRequests.commit(name, held.terms()).toBuilder()
                        .setSeeds(ByteString.copyFrom(held.key().seeds().encode()))
                        .setStock(1))
                .setCommitmentId(held.commitmentId())
                .setSeal(ByteString.copyFrom(held.seals().getFirst().encode()));
    }

    private static RawConnection.Outcome<RefreshResponse> send(String verifier, RefreshRequest.Builder request) {
        return proxied.initializer().bypass(verifier).call(RawRequests.REFRESH, request.build());
    }

    private static void refusedBeforeTheProverIsCalled(String verifier, RefreshRequest.Builder request, Reason reason) {
        send(verifier, request).refused(reason);
        assertThat(proxied.prover().requests(RefreshCommitmentRequest.class)).isEmpty();
    }

    private static List<Path> masks() {
        return RawRequests.files(site.data("prover").resolve("masks"));
    }

    @Test
    void aRefreshWithTheRightSealMovesNoCoefficientAndEndsNoCommitment() {
        assertThat(send("verifier", refreshOf(key)).ok()).isNotEmpty();
        assertThat(proxied.prover().requests(OpenCommitmentRequest.class)).isEmpty();
        assertThat(masks()).hasSize(2);
    }

    @Test
    void aWrongSealOtherSeedsAndOtherTermsAreRefused() {
        var request = refreshOf(key);
        refusedBeforeTheProverIsCalled(
                "verifier",
                request.clone().setSeal(RawRequests.plus(request.getSeal(), -1, 1)),
                Reason.REFRESH_REFUSED);
        refusedBeforeTheProverIsCalled("verifier", request.clone().clearSeal(), Reason.BAD_INPUT);

        var otherSeeds = request.clone();
        otherSeeds
                .getCommitBuilder()
                .setSeeds(RawRequests.commit(name, key.terms()).getSeeds());
        refusedBeforeTheProverIsCalled("verifier", otherSeeds, Reason.REFRESH_REFUSED);

        var otherTerms = request.clone();
        otherTerms.getCommitBuilder().getTermsBuilder().setBudget(255);
        refusedBeforeTheProverIsCalled("verifier", otherTerms, Reason.REFRESH_REFUSED);
    }

    @Test
    void anotherCommitmentsSealAndAnotherVerifiersCommitmentAreRefused() {
        Path second = site.data("second-" + name);
        site.run("verifier", "commit", name, "--queries", 300, "--data", second).ok();
        var another =
                (StoredKey) KeyCodec.decode(Unchecked.get(() -> Files.readAllBytes(second.resolve(name + ".key"))));

        refusedBeforeTheProverIsCalled(
                "verifier", refreshOf(another).setCommitmentId(key.commitmentId()), Reason.REFRESH_REFUSED);
        refusedBeforeTheProverIsCalled("other", refreshOf(key), Reason.REFRESH_REFUSED);
    }

    @Test
    void aRefreshNeedsItsPinStill() {
        site.run("initializer", "unpin", name).ok();
        site.run("verifier", "renew", name).fails(3, "does not have the pin");
        refusedBeforeTheProverIsCalled("verifier", refreshOf(key), Reason.REFRESH_REFUSED);
    }

    @Test
    void theProverItselfChecksTheCallerTheOwnerAndTheTerms() {
        var request = RefreshCommitmentRequest.newBuilder()
                .setOpen(RawRequests.open(name, key.terms()).toBuilder().setStock(1))
                .setCommitmentId(key.commitmentId());
        var otherOwner = request.clone();
        otherOwner.getOpenBuilder().setVerifier("other");
        var otherTerms = request.clone();
        otherTerms.getOpenBuilder().getTermsBuilder().setBudget(255);

        proxied.prover()
                .real(RawRequests.REFRESH_PADS, otherOwner.build())
                .refused(Reason.NOT_PERMITTED, "another verifier");
        proxied.prover().real(RawRequests.REFRESH_PADS, otherTerms.build()).refused(Reason.BAD_INPUT, "not the terms");
        proxied.prover()
                .bypass("verifier")
                .call(RawRequests.REFRESH_PADS, request.build())
                .refused(Reason.NOT_PERMITTED, "role");
        proxied.prover()
                .bypass("verifier")
                .call(
                        ProverServiceGrpc.getAbandonCommitmentMethod(),
                        AbandonCommitmentRequest.newBuilder()
                                .setVerifier("verifier")
                                .setCommitmentId(key.commitmentId())
                                .build())
                .refused(Reason.NOT_PERMITTED, "role");
        assertThat(masks()).hasSize(1);
    }

    /** There a second key for the same seeds would reveal more of f than the ledger charges for. */
    @Test
    void theProverRefusesARefreshAtPaper() {
        String paper = name + "-paper";
        site.add(paper, Known.random(100, 1).text(), "--privacy", "paper", "--max-leak", "unlimited");
        site.run("verifier", "commit", paper).ok();
        StoredKey held = RawRequests.key(site, paper);
        var request = RefreshCommitmentRequest.newBuilder()
                .setOpen(RawRequests.open(paper, held.terms()))
                .setCommitmentId(held.commitmentId());

        proxied.prover().real(RawRequests.REFRESH_PADS, request.build()).refused(Reason.BAD_INPUT, "Only the exact");

        site.run("prover", "remove", paper).ok();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 299, 301})
    void aRefreshForAnotherStockThanWasAskedForGivesNoKey(int stock) {
        proxied.prover().changeReplies(RawRequests.REFRESH_PADS, replies -> {
            var changed = new ArrayList<>(replies);
            var first = replies.getFirst().toBuilder();
            first.getPartBuilder().setStock(stock);
            changed.set(0, first.build());
            return changed;
        });

        site.run("verifier", "renew", name).fails(3, "another stock");
    }

    /** The key is then for masks that the prover does not have, and still for the same f. */
    @Test
    void aChangedDifferenceGivesNoWrongValue() {
        proxied.prover().changeReplies(RawRequests.REFRESH_PADS, replies -> {
            var changed = new ArrayList<>(replies);
            var part = replies.get(1).getPart();
            changed.set(
                    1,
                    replies.get(1).toBuilder()
                            .setPart(part.toBuilder().setARBChunk(RawRequests.plus(part.getARBChunk(), 0, 1)))
                            .build());
            return changed;
        });
        site.run("verifier", "renew", name).ok();
        site.run("verifier", "query", name, 3).fails(3, "failed verification");
        site.run("verifier", "commit", name).ok();
    }

    @Test
    void aCommitmentWhoseKeyNeverLeftIsReleasedAtOnce() {
        proxied.prover().changeReplies(RawRequests.REFRESH_PADS, replies -> replies.subList(0, replies.size() - 1));
        site.run("verifier", "renew", name).fails(3, "less than it should");
        assertThat(masks()).hasSize(1);
    }

    @Test
    void verifiersWhoRaceForAFirstUsePinLeaveOneCommitmentEach() {
        site.add(name + "-raced", Known.MODEL);
        // Each gets past the initializer's look for a pin before any can make one.
        var arrived = new CountDownLatch(4);
        proxied.prover().on(RawRequests.OPEN, (request, caller) -> {
            arrived.countDown();
            Unchecked.get(() -> arrived.await(2, TimeUnit.MINUTES));
            GrpcProxy.relay(proxied.prover().real(RawRequests.OPEN, request), caller);
        });

        Fixtures.race(
                4,
                i -> site.run("verifier", "commit", name + "-raced", "--data", site.data("racer" + i))
                        .ok());

        assertThat(proxied.commits()).hasSize(7);
        assertThat(masks()).hasSize(1 + 4);
        site.run("prover", "remove", name + "-raced").ok();
    }
}
