package io.infocommit.internal.cli.author;

import com.google.protobuf.ByteString;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.initializer.AuthorApi;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.initializer.Version;
import io.infocommit.internal.initializer.VersionCodec;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.call.Replies;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.verifier.Retries;
import io.infocommit.v1.AuthorServiceGrpc;
import io.infocommit.v1.ListPinsRequest;
import io.infocommit.v1.ListPinsResponse;
import io.infocommit.v1.PinRequest;
import io.infocommit.v1.PinResponse;
import io.infocommit.v1.WithdrawRequest;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** An initializer, as an author calls it. Each call is safe to repeat, and all but {@link #vouch} are tried again here. */
record GrpcAuthor(Peer peer) implements AuthorApi, AutoCloseable {
    private static final Retries RETRIES = new Retries(WireLimits.STALL);
    private static final int MOST_LISTED = 100_000;

    @Override
    public Version vouch(Submission submission, Supplier<ByteSource> coefficients) {
        Pins.Name name = submission.name();
        Description description = submission.description();
        long bytes = description.d() * description.field().bytes();
        var header = PinRequest.Header.newBuilder()
                .setProver(name.prover())
                .setPolynomial(name.polynomial())
                .setDescription(Codec.encode(description))
                .setReading(submission.reading())
                .setUpdate(submission.update());
        try (var call = peer.exchange(AuthorServiceGrpc.getPinMethod(), WireLimits.STALL)) {
            call.send(PinRequest.newBuilder().setHeader(header).build());
            var _ = call.replies().next();
            ByteSource source = coefficients.get();
            int width = description.field().bytes();
            byte[] chunk = new byte[WireLimits.CHUNK_BYTES / width * width];
            for (long left = bytes; left > 0; left -= chunk.length) {
                int length = (int) Math.min(left, chunk.length);
                source.read(MemorySegment.ofArray(chunk).asSlice(0, length));
                call.send(PinRequest.newBuilder()
                        .setCoefficientsChunk(ByteString.copyFrom(chunk, 0, length))
                        .build());
            }
            call.finish();
            PinResponse reply = call.replies().next();
            call.replies().expectEnd();
            return decoded(call.replies(), () -> VersionCodec.decode(name, reply.getVersion()));
        }
    }

    @Override
    public List<String> withdraw(Pins.Name name, String pinId) {
        var request = WithdrawRequest.newBuilder()
                .setProver(name.prover())
                .setPolynomial(name.polynomial())
                .setPinId(pinId)
                .build();
        return RETRIES.of(() -> peer.ask(AuthorServiceGrpc.getWithdrawMethod(), request, WireLimits.STALL))
                .getPinIdsList();
    }

    @Override
    public History history(Pins.Name name) {
        var request = ListPinsRequest.newBuilder()
                .setProver(name.prover())
                .setPolynomial(name.polynomial())
                .build();
        return RETRIES.of(() -> list(request)).getOrDefault(name, new History(List.of(), Optional.empty()));
    }

    /** Each name that this author is allowed, with its versions. */
    Map<Pins.Name, History> list() {
        return RETRIES.of(() -> list(ListPinsRequest.getDefaultInstance()));
    }

    private Map<Pins.Name, History> list(ListPinsRequest request) {
        var all = new LinkedHashMap<Pins.Name, History>();
        try (var replies = peer.stream(AuthorServiceGrpc.getListPinsMethod(), request, WireLimits.STALL)) {
            for (int count = 0; ; count++) {
                ListPinsResponse reply = replies.next();
                if (reply.getPolynomial().isEmpty()) {
                    replies.expectEnd();
                    return all;
                }
                if (count == MOST_LISTED) {
                    throw replies.malformed("more than " + MOST_LISTED + " pins");
                }
                Pins.Name name = decoded(replies, () -> new Pins.Name(reply.getProver(), reply.getPolynomial()));
                Optional<Description> unpinned = reply.hasUnpinned()
                        ? Optional.of(decoded(replies, () -> Codec.decode(reply.getUnpinned())))
                        : Optional.empty();
                History history = all.computeIfAbsent(name, _ -> new History(new ArrayList<>(), unpinned));
                if (reply.hasVersion()) {
                    history.versions().add(decoded(replies, () -> VersionCodec.decode(name, reply.getVersion())));
                }
            }
        }
    }

    private static <T> T decoded(Replies<?> replies, Supplier<T> decoding) {
        try {
            return decoding.get();
        } catch (BadInputException _) {
            throw replies.malformed("a pin that is not valid");
        }
    }

    @Override
    public void close() {
        peer.close();
    }
}
