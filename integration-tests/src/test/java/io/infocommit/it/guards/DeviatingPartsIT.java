package io.infocommit.it.guards;

import static io.infocommit.it.guards.RawRequests.EVALUATE;
import static io.infocommit.it.guards.RawRequests.OPEN;
import static io.infocommit.it.guards.ThreeSite.BY_NAME;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.party.codec.PinCodec;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import io.infocommit.internal.protocol.study.Lie;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.ProverLimits;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.v1.AbandonCommitmentRequest;
import io.infocommit.v1.CheckPinResponse;
import io.infocommit.v1.CommitRequest;
import io.infocommit.v1.EvaluateResponse;
import io.infocommit.v1.InitializerServiceGrpc;
import io.infocommit.v1.ProverServiceGrpc;
import io.infocommit.v1.RefreshCommitmentRequest;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The guards of a split, against an initializer, a verifier and a prover that write their own requests and replies. */
class DeviatingPartsIT {
    private Site site;
    private ThreeSite three;
    private ProverState prover;
    private StoredKey key;
    private List<String> ids;

    @BeforeEach
    void serve(@TempDir Path folder) {
        site = new Site(folder);
        prover = new InProcessServers(site)
                .limits(new ProverLimits(2, 1 << 30, Stock.MAX_POINTS, 0, Duration.ofDays(1)))
                .prover();
        three = new ThreeSite(site);
        three.run("prover", "add", "f", site.write("f.txt", "3, 0, 5, -7, 0, 1"), BY_NAME)
                .ok();
        three.commit("f", "--queries", 2).ok();
        key = RawRequests.key(site, "f");
        ids = Ids.parts("commitment", key.commitmentId());
    }

    @AfterEach
    void stop() {
        site.close();
    }

    private RawConnection atProver(String party) {
        return RawConnection.open(site, site.proverAddress(), party);
    }

    private Terms part(int i) {
        return key.terms().parts().get(i - 1);
    }

    private RawConnection.Outcome<EvaluateResponse> ask(Stream<String> commitments, Terms terms, long... points) {
        return atProver("verifier")
                .call(
                        EVALUATE,
                        RawRequests.evaluate(
                                        "f", key, LongStream.of(points).boxed().toList())
                                .toBuilder()
                                .setCommitmentId(Ids.join(commitments))
                                .setTerms(Codec.encode(terms))
                                .build());
    }

    private String open(String initializer, int part) {
        return atProver(initializer)
                .call(OPEN, RawRequests.open("f", part(part)))
                .ok()
                .getFirst()
                .getCommitmentId();
    }

    @Test
    void anInitializerOpensRefreshesAndAbandonsOnlyItsOwnPart() {
        var plain = new Terms(
                key.description().with(Optional.empty()),
                Privacy.EXACT,
                key.terms().c(),
                key.terms().seedRange(),
                2);
        Split split = key.description().split().orElseThrow();
        Description reordered = key.description()
                .with(Optional.of(new Split(split.id(), split.stamp(), List.of("south", "north", "west"), 2)));
        BiFunction<Integer, String, RefreshCommitmentRequest> refresh =
                (part, id) -> RefreshCommitmentRequest.newBuilder()
                        .setOpen(RawRequests.open("f", part(part)).toBuilder().setStock(2))
                        .setCommitmentId(id)
                        .build();

        for (String caller : List.of("north", "initializer")) {
            for (Terms asked : List.of(part(2), key.terms())) {
                atProver(caller).call(OPEN, RawRequests.open("f", asked)).refused(Reason.NOT_PERMITTED);
            }
            atProver(caller)
                    .call(RawRequests.REFRESH_PADS, refresh.apply(2, ids.get(1)))
                    .refused(Reason.NOT_PERMITTED);
            atProver(caller)
                    .call(
                            ProverServiceGrpc.getAbandonCommitmentMethod(),
                            AbandonCommitmentRequest.newBuilder()
                                    .setVerifier("verifier")
                                    .setCommitmentId(ids.get(1))
                                    .build())
                    .refused(Reason.NOT_PERMITTED);
        }
        atProver("initializer").call(OPEN, RawRequests.open("f", plain)).refused(Reason.POLYNOMIAL_CHANGED);
        atProver("north").call(OPEN, RawRequests.open("f", plain)).refused(Reason.NOT_PERMITTED);
        atProver("north")
                .call(OPEN, RawRequests.open("f", new Terms(reordered, Privacy.EXACT, plain.c(), plain.seedRange(), 2)))
                .refused(Reason.POLYNOMIAL_CHANGED);
        atProver("north")
                .call(RawRequests.REFRESH_PADS, refresh.apply(1, ids.get(1)))
                .refused(Reason.BAD_INPUT, "not the terms");
        site.add("other", "1, 2");
        atProver("north").call(OPEN, RawRequests.open("other", part(1))).refused(Reason.NOT_PERMITTED, "trusts");

        assertThat(site.run("verifier", "query", "f", 3, "--no-renew").values()).containsExactly("102");
    }

    @Test
    void anInitializerPushesOutOnlyItsOwnCommitmentsAndTheOthersEndWithThemAtTheNextQuestion() {
        IntStream.range(0, 4).forEach(_ -> open("north", 1));
        assertThat(prover.commitments().count())
                .as("two of north's, and one of each other's")
                .isEqualTo(4);

        site.run("verifier", "query", "f", 3, "--no-renew").fails(4, "has ended");

        assertThat(prover.commitments().count()).isEqualTo(2);
        assertThat(site.run("verifier", "query", "f", 3).values()).containsExactly("102");
    }

    @Test
    void noPartAnswersAloneOrInAnothersPlaceAndEachCountsItsOwnPositions() {
        ask(Stream.of(ids.get(1)), part(2), 3).refused(Reason.POLYNOMIAL_CHANGED);
        ask(Stream.of(ids.get(1)), key.terms(), 3).refused(Reason.BAD_INPUT, "three ids");
        ask(Stream.of(ids.get(1), ids.get(1), ids.get(1)), key.terms(), 3).refused(Reason.BAD_INPUT, "not the terms");
        assertThat(ask(ids.stream(), key.terms(), 3).ok().getFirst().getPositionsList())
                .containsExactly(0L, 0L, 0L);

        // With a fresh commitment in the middle, the others' budget still ends where it did.
        List<String> mixed = List.of(ids.get(0), open("south", 2), ids.get(2));
        var outcome = ask(mixed.stream(), key.terms(), 4, 5).endsIn(Reason.BUDGET_SPENT);

        assertThat(outcome.replies().getFirst().getPositionsList()).containsExactly(1L, 0L, 1L);
        assertThat(RawRequests.answers(outcome, key)).isEqualTo(3);
        assertThat(ask(mixed.stream(), key.terms(), 3).ok().getFirst().getPositionsList())
                .containsExactly(0L, 1L, 0L);
        assertThat(prover.ledger().totals("f")).containsEntry("verifier", 3L);
    }

    @Test
    void anInitializerMakesNoKeyForAnothersPartOrForTheWhole() {
        for (Terms asked : List.of(part(2), key.terms())) {
            RawConnection.open(site, three.address("north"), "verifier")
                    .call(RawRequests.COMMIT, RawRequests.commit("f", asked))
                    .refused(Reason.NOT_PERMITTED, "only its own part");
        }
    }

    @Test
    void aProverIsCaughtAloneAndWithAnInitializerAndPassesNoPartOffAsTheWhole() {
        String address = "127.0.0.1:" + Site.freePort();
        var proxy = site.own(new GrpcProxy(
                site, Role.PROVER, List.of(ProverServiceGrpc.getServiceDescriptor()), address, site.proverAddress()));
        Shape shape = key.terms().shape();
        BiFunction<Integer, Vector, Result> forged = (part, error) -> {
            proxy.changeReplies(EVALUATE, replies -> {
                Vector all = Vector.decode(
                        shape.field(),
                        MemorySegment.ofArray(replies.getFirst().getVUChunk().toByteArray()));
                byte[] changed =
                        all.plusAt(part * (shape.rows() + shape.cols()), error).encode();
                return List.of(replies.getFirst().toBuilder()
                        .setVUChunk(ByteString.copyFrom(changed))
                        .build());
            });
            return site.run("verifier", "query", "f", 3, "--prover", address);
        };

        for (int part = 0; part < 3; part++) {
            forged.apply(part, Vector.units(shape.field(), 1, 0))
                    .fails(
                            3,
                            "part " + (part + 1),
                            "Either prover 'prover' or initializer '" + ThreeSite.NAMES.get(part) + "'");
            Vector unseen = Lie.againstLambdas(shape, key.pad(part, 0).seeds().lambdas())
                    .addedTo(new Answer(
                            Vector.zeros(shape.field(), shape.rows()), Vector.zeros(shape.field(), shape.cols())))
                    .v();
            forged.apply(part, unseen).fails(3, "each passed", "any of the initializers north, south, west");
        }

        proxy.changeReplies(ProverServiceGrpc.getDescribePolynomialMethod(), replies -> {
            var reply = replies.getFirst().toBuilder();
            reply.getPolynomialBuilder().setDescription(Codec.encode(part(1).description()));
            return List.of(reply.build());
        });
        three.run("verifier", "commit", "f", "--prover", address, "--data", site.data("other"), three.flags("north"))
                .fails(3, "one part of a split");
    }

    @Test
    void aPinIsVouchedForOnlyIfAllThreeNameOneAuthor() {
        Path file = three.split("g.split", "1, 2");
        site.run("prover", "add", "g", file).ok();
        three.commit("g").ok();
        Stream.of("north", "west")
                .forEach(one -> three.run("initializer", "allow", "g", three.id("ann"), "--data", site.data(one))
                        .ok());

        three.ann("pin", "g", file).fails(5, "Only 2 of the three");

        assertThat(three.commit("g").ok().err()).contains("nobody has vouched");
        three.commit("g", "--author", three.id("ann")).fails(4, "'south'", "has not vouched");
    }

    @Test
    void anInitializerThatMakesUpPinsCannotKeepAFollowerMoving() {
        String address = "127.0.0.1:" + Site.freePort();
        var north = site.own(new GrpcProxy(
                site,
                Role.INITIALIZER,
                "north",
                List.of(InitializerServiceGrpc.getServiceDescriptor()),
                address,
                three.address("north")));
        var stale = PinCodec.encode(new Standing(Standing.State.REPLACED, Duration.ofDays(2), true));
        north.on(InitializerServiceGrpc.getCheckPinMethod(), (_, caller) -> {
            caller.onNext(CheckPinResponse.newBuilder().setStanding(stale).build());
            caller.onCompleted();
        });
        // The prover does not know a made-up commitment, which looks as if it had moved on.
        north.on(RawRequests.COMMIT, (request, caller) -> {
            north.real(RawRequests.COMMIT, request.toBuilder().clearPinId().build()).ok().stream()
                    .takeWhile(_ -> north.requests(CommitRequest.class).size() < 5)
                    .map(reply -> reply.hasCommitment()
                            ? reply.toBuilder()
                                    .setCommitment(reply.getCommitment().toBuilder()
                                            .setId(Ids.draw())
                                            .setPinId(Ids.draw())
                                            .setStanding(stale))
                                    .build()
                            : reply)
                    .forEach(caller::onNext);
            caller.onCompleted();
        });
        three.run(
                        "verifier",
                        "commit",
                        "f",
                        "--follow",
                        "--accept-change",
                        three.flags("south", "west"),
                        "--initializer",
                        three.id("north") + "=" + address)
                .ok();

        site.run("verifier", "query", "f", 3).fails(3, "'north'", "a key for another pin");

        assertThat(north.requests(CommitRequest.class)).hasSize(2);
    }
}
