package io.infocommit.internal.initializer;

import io.grpc.Context;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.call.Replies;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.v1.AbandonCommitmentRequest;
import io.infocommit.v1.OpenCommitmentRequest;
import io.infocommit.v1.OpenCommitmentResponse;
import io.infocommit.v1.ProverServiceGrpc;
import io.infocommit.v1.RefreshCommitmentRequest;
import io.infocommit.v1.RefreshCommitmentResponse;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** A prover over gRPC. A failure to reach it says that it happened here, and not at the verifier. */
record GrpcProverSource(Peer peer, Duration stall) implements ProverSource {
    /** A verifier may be waiting to hear why it gets no key. */
    private static final Duration ABANDON_PATIENCE = Duration.ofSeconds(5);

    @Override
    public ProverSource.Stream open(KeyOrder order) {
        var open = OpenCommitmentRequest.newBuilder()
                .setPolynomial(order.name().polynomial())
                .setVerifier(order.verifier())
                .setVerifierKey(order.caller().key().orElse(""))
                .setTerms(Codec.encode(order.terms()))
                .setStock(order.points())
                .setVersion(order.version())
                .build();
        Duration patience = WireLimits.patience(stall, order.bytes());
        if (order.refreshed().isEmpty()) {
            return Opened.of(
                    here(() -> peer.stream(ProverServiceGrpc.getOpenCommitmentMethod(), open, patience)),
                    Function.identity());
        }
        var refresh = RefreshCommitmentRequest.newBuilder()
                .setOpen(open)
                .setCommitmentId(order.refreshed().get().commitmentId())
                .build();
        return Opened.of(
                here(() -> peer.stream(ProverServiceGrpc.getRefreshCommitmentMethod(), refresh, patience)),
                RefreshCommitmentResponse::getPart);
    }

    /** It runs outside the verifier's call, whose cancellation is often the cause. */
    @Override
    public void abandon(String verifier, String commitmentId) {
        var request = AbandonCommitmentRequest.newBuilder()
                .setVerifier(verifier)
                .setCommitmentId(commitmentId)
                .build();
        Context.ROOT.run(() -> peer.ask(
                ProverServiceGrpc.getAbandonCommitmentMethod(),
                request,
                Collections.min(List.of(stall.dividedBy(2), ABANDON_PATIENCE))));
    }

    private static <T> T here(Supplier<T> step) {
        try {
            return step.get();
        } catch (Failure e) {
            throw e.exitCode() == 5 || e.reason() == Reason.WRONG_IDENTITY ? e.at("At the initializer") : e;
        }
    }

    private static void here(Runnable step) {
        var _ = here(() -> {
            step.run();
            return true;
        });
    }

    private record Opened(Replies<?> replies, String commitmentId, int stock, ByteSource bytes)
            implements ProverSource.Stream {
        static <R> Opened of(Replies<R> replies, Function<R, OpenCommitmentResponse> partOf) {
            try {
                OpenCommitmentResponse first = partOf.apply(here(() -> replies.next()));
                if (!first.hasCommitmentId()) {
                    throw replies.malformed("no commitment id");
                }
                ByteSource chunks = replies.bytes(reply -> partOf.apply(reply).getARBChunk());
                return new Opened(
                        replies, first.getCommitmentId(), first.getStock(), into -> here(() -> chunks.read(into)));
            } catch (RuntimeException e) {
                replies.close();
                throw e;
            }
        }

        @Override
        public void expectEnd() {
            here(() -> replies.expectEnd());
        }

        @Override
        public Failure malformed(String what) {
            return replies.malformed(what);
        }

        @Override
        public void close() {
            replies.close();
        }
    }
}
