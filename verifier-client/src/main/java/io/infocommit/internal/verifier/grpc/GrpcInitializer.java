package io.infocommit.internal.verifier.grpc;

import com.google.protobuf.ByteString;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.call.Replies;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.party.codec.PinCodec;
import io.infocommit.internal.protocol.keys.SealMatrix;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.verifier.InitializerApi;
import io.infocommit.v1.CheckPinRequest;
import io.infocommit.v1.CommitRequest;
import io.infocommit.v1.CommitResponse;
import io.infocommit.v1.InitializerServiceGrpc;
import io.infocommit.v1.RefreshRequest;
import io.infocommit.v1.RefreshResponse;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

record GrpcInitializer(Peer peer, Duration stall) implements InitializerApi {
    @Override
    public Issued commit(Request asked, ProgressListener listener) {
        long bytes = asked.stock().commitmentBytes();
        try (var replies = peer.stream(InitializerServiceGrpc.getCommitMethod(), message(asked), patience(bytes))) {
            return receive(asked, replies, Function.identity(), bytes, listener);
        }
    }

    @Override
    public Issued refresh(Request asked, String commitmentId, Vector seal, ProgressListener listener) {
        var request = RefreshRequest.newBuilder()
                .setCommit(message(asked))
                .setCommitmentId(commitmentId)
                .setSeal(ByteString.copyFrom(seal.encode()))
                .build();
        long bytes = asked.stock().maskBytes();
        try (var replies = peer.stream(InitializerServiceGrpc.getRefreshMethod(), request, patience(bytes))) {
            return receive(asked, replies, RefreshResponse::getPart, bytes, listener);
        }
    }

    @Override
    public Standing checkPin(String prover, String name, String pinId) {
        var request = CheckPinRequest.newBuilder()
                .setProver(prover)
                .setPolynomial(name)
                .setPinId(pinId)
                .build();
        try (var replies = peer.stream(InitializerServiceGrpc.getCheckPinMethod(), request, stall)) {
            var standing = replies.next().getStanding();
            replies.expectEnd();
            try {
                return PinCodec.decode(standing);
            } catch (BadInputException _) {
                throw replies.malformed("a bad state or age");
            }
        }
    }

    private static CommitRequest message(Request asked) {
        return CommitRequest.newBuilder()
                .setProver(asked.prover())
                .setPolynomial(asked.name())
                .setTerms(Codec.encode(asked.stock().terms()))
                .setStock(asked.stock().points())
                .setSeeds(ByteString.copyFrom(asked.seeds().encode()))
                .setPinId(asked.pin().orElse(""))
                .setVersion(asked.version())
                .setFollow(asked.follow())
                .setAuthor(asked.author().map(Identity::asFlag).orElse(""))
                .build();
    }

    /** Twice the initializer's own, so that its word on a stalled prover arrives first. */
    private Duration patience(long bytes) {
        return WireLimits.patience(stall, bytes).multipliedBy(2);
    }

    private static <R> Issued receive(
            Request asked,
            Replies<R> replies,
            Function<R, CommitResponse> partOf,
            long total,
            ProgressListener listener) {
        long received = 0;
        CommitResponse part = partOf.apply(replies.next());
        for (; !part.hasCommitment(); part = partOf.apply(replies.next())) {
            if (part.getReceivedBytes() <= received || part.getReceivedBytes() > total) {
                throw replies.malformed("neither progress nor a key");
            }
            received = part.getReceivedBytes();
            listener.update(received, total);
        }
        var made = part.getCommitment();
        if (!asked.follow() && !asked.pin().orElse(made.getPinId()).equals(made.getPinId())) {
            throw replies.malformed("a key for another pin");
        }
        if (!made.hasStanding()) {
            throw replies.tooOld();
        }
        Stock stock = asked.stock();
        if (made.getStock() != stock.points()) {
            throw replies.malformed("a key for another stock");
        }
        Terms terms = stock.terms();
        var keys = MemorySegment.ofArray(new byte[Math.toIntExact(stock.keyBytes())]);
        replies.bytes(reply -> partOf.apply(reply).getGammaOmegaChunk()).read(keys);
        replies.expectEnd();
        try {
            Field field = terms.description().field();
            field.check(keys);
            return new Issued(
                    terms.privacy().isMasked() ? Ids.check("commitment", made.getId()) : "",
                    new Pin(
                            Ids.check("pin", made.getPinId()),
                            made.getVouched() ? Optional.of(PinCodec.decode(made.getVouch())) : Optional.empty()),
                    SealMatrix.decodeSeal(field, made.getSeal().toByteArray()),
                    keys,
                    PinCodec.decode(made.getStanding()));
        } catch (BadInputException _) {
            throw replies.malformed("a bad id, seal, vouch or standing, or a number that is not below q");
        }
    }
}
