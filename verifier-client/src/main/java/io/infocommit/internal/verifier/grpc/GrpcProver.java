package io.infocommit.internal.verifier.grpc;

import com.google.protobuf.ByteString;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.call.Replies;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.ProverApi;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.v1.AuditSegmentRequest;
import io.infocommit.v1.AuditSegmentResponse;
import io.infocommit.v1.DescribePolynomialRequest;
import io.infocommit.v1.DescribePolynomialResponse;
import io.infocommit.v1.EvaluateRequest;
import io.infocommit.v1.EvaluateResponse;
import io.infocommit.v1.FetchArchiveRequest;
import io.infocommit.v1.FetchArchiveResponse;
import io.infocommit.v1.GetCommitmentRequest;
import io.infocommit.v1.ListPolynomialsRequest;
import io.infocommit.v1.LookUpRequest;
import io.infocommit.v1.PolynomialInfo;
import io.infocommit.v1.ProverServiceGrpc;
import io.infocommit.v1.ReleaseCommitmentRequest;
import io.infocommit.v1.StorageServiceGrpc;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;

record GrpcProver(Peer peer, Endpoint endpoint, Duration stall) implements ProverApi {
    private static final int MOST_LISTED = 100_000;
    private static final int MOST_LISTED_BYTES = 16 << 20;

    @Override
    public List<Announcement> list() {
        var all = new ArrayList<Announcement>();
        String token = "";
        int seen = 0;
        long bytes = 0;
        do {
            var request =
                    ListPolynomialsRequest.newBuilder().setPageToken(token).build();
            var page = peer.ask(ProverServiceGrpc.getListPolynomialsMethod(), request, stall);
            page.getPolynomialsList().stream().filter(info -> !isNewer(info)).forEach(info -> all.add(decode(info)));
            seen += page.getPolynomialsCount();
            token = page.getNextPageToken();
            bytes += page.getSerializedSize();
            if (seen > MOST_LISTED
                    || bytes > MOST_LISTED_BYTES
                    || (page.getPolynomialsCount() == 0 && !token.isEmpty())) {
                throw Replies.malformed(endpoint, "a list that is endless, or over the limit of 100,000 or of 16 MiB");
            }
        } while (!token.isEmpty());
        return all;
    }

    @Override
    public OptionalLong capLeft(String name) {
        DescribePolynomialResponse reply = described(name);
        return reply.hasCapLeft() ? OptionalLong.of(Math.max(0, reply.getCapLeft())) : OptionalLong.empty();
    }

    private DescribePolynomialResponse described(String name) {
        var request = DescribePolynomialRequest.newBuilder()
                .setPolynomial(Names.check("polynomial", name))
                .build();
        return peer.ask(ProverServiceGrpc.getDescribePolynomialMethod(), request, stall);
    }

    @Override
    public Announcement describe(String name) {
        PolynomialInfo info = described(name).getPolynomial();
        if (isNewer(info)) {
            throw new Failure(
                    Reason.NEWER_FORMAT,
                    "The prover's '" + name + "' has an encoding or a level that needs a newer infocommit.");
        }
        Announcement announced = decode(info);
        if (!announced.name().equals(name)) {
            throw Replies.malformed(endpoint, "the description of another name");
        }
        return announced;
    }

    /** Whether it has an encoding or a level that a later release added. */
    private static boolean isNewer(PolynomialInfo info) {
        var description = info.getDescription();
        return info.getPrivacy() == io.infocommit.v1.Privacy.UNRECOGNIZED
                || (description.getEncodingCase() == io.infocommit.v1.Description.EncodingCase.ENCODING_NOT_SET
                        && !description.getUnknownFields().asMap().isEmpty());
    }

    private Announcement decode(PolynomialInfo info) {
        if (info.getVersion() == 0) {
            throw Replies.tooOld(endpoint);
        }
        try {
            return new Announcement(
                    Names.check("polynomial", info.getName()),
                    Codec.decode(info.getDescription()),
                    Codec.decode(info.getPrivacy()),
                    Math.max(1, info.getVersion()));
        } catch (BadInputException e) {
            throw Replies.malformed(endpoint, "a description that is not valid (" + e.getMessage() + ")");
        }
    }

    @Override
    public Usage usage(String name, String commitmentId) {
        var request = GetCommitmentRequest.newBuilder()
                .setPolynomial(name)
                .setCommitmentId(commitmentId)
                .build();
        var reply = peer.ask(ProverServiceGrpc.getGetCommitmentMethod(), request, stall);
        return new Usage(
                Math.max(0, reply.getPoints()),
                Optional.of(reply.getEndsAtMillis())
                        .filter(millis -> millis > 0)
                        .map(Instant::ofEpochMilli));
    }

    @Override
    public void release(String commitmentId) {
        var request = ReleaseCommitmentRequest.newBuilder()
                .setCommitmentId(commitmentId)
                .build();
        var _ = peer.ask(ProverServiceGrpc.getReleaseCommitmentMethod(), request, stall);
    }

    @Override
    public Answers evaluate(StoredKey key, List<Question> questions) {
        ByteString packed = ByteString.copyFrom(
                Vector.encode(questions.stream().map(Question::elements).toList()));
        Shape shape = key.terms().shape();
        Duration patience = patience(key);
        if (key.segment() > 0) {
            var request = AuditSegmentRequest.newBuilder()
                    .setSegment(GrpcStorage.encode(StorageApi.Archive.of(key)))
                    .setPoints(packed)
                    .build();
            var replies = peer.stream(StorageServiceGrpc.getAuditSegmentMethod(), request, patience);
            return answers(shape, replies, AuditSegmentResponse::getVChunk, _ -> List.of());
        }
        var request = EvaluateRequest.newBuilder()
                .setPolynomial(key.name())
                .setVersion(key.version())
                .setCommitmentId(key.commitmentId())
                .setTerms(Codec.encode(key.terms()))
                .setQuestions(packed)
                .build();
        var replies = peer.stream(ProverServiceGrpc.getEvaluateMethod(), request, patience);
        return answers(shape, replies, EvaluateResponse::getVUChunk, first -> {
            if (first.getPositionsCount() == 0 && shape.privacy().hasBudget()) {
                // That is a lie, unless the prover is too old, which its description shows.
                var _ = describe(key.name());
            }
            return first.getPositionsList();
        });
    }

    @Override
    public Answers lookUp(StoredKey key, List<byte[]> hashes) {
        var request = LookUpRequest.newBuilder()
                .setPolynomial(key.name())
                .setVersion(key.version())
                .setCommitmentId(key.commitmentId())
                .setTerms(Codec.encode(key.terms()));
        hashes.forEach(hash -> request.addKeyHashes(ByteString.copyFrom(hash)));
        var replies = peer.stream(ProverServiceGrpc.getLookUpMethod(), request.build(), patience(key));
        return answers(
                key.terms().shape(),
                replies,
                reply -> reply.getPart().getVUChunk(),
                first -> first.getPart().getPositionsList());
    }

    /** Before its first answer the prover may have to check all of f and of the masks. */
    private Duration patience(StoredKey key) {
        return WireLimits.patience(stall, key.stock().commitmentBytes());
    }

    private static <R> Answers answers(
            Shape shape, Replies<R> replies, Function<R, ByteString> chunkOf, Function<R, List<Long>> positionsOf) {
        var packed = MemorySegment.ofArray(new byte[Math.toIntExact(shape.answerBytes())]);
        ByteSource bytes = replies.bytes(chunkOf);
        return new Answers() {
            @Override
            public List<Long> positions() {
                return positionsOf.apply(replies.firstOfRun(chunkOf));
            }

            @Override
            public Answer next() {
                bytes.read(packed);
                try {
                    return Answer.decode(shape, packed);
                } catch (BadInputException _) {
                    throw replies.malformed("a number that is not below q");
                }
            }

            @Override
            public void expectEnd() {
                replies.expectEnd();
            }

            @Override
            public void close() {
                replies.close();
            }
        };
    }

    @Override
    public void fetch(String name, Terms terms, Consumer<ByteSource> reader) {
        var request = FetchArchiveRequest.newBuilder()
                .setPolynomial(name)
                .setTerms(Codec.encode(terms))
                .build();
        Duration patience = WireLimits.patience(stall, RowStream.bytes(terms.shape()));
        try (var replies = peer.stream(ProverServiceGrpc.getFetchArchiveMethod(), request, patience)) {
            reader.accept(replies.bytes(FetchArchiveResponse::getFChunk));
            replies.expectEnd();
        } catch (BadInputException _) {
            throw Replies.malformed(endpoint, "an element that is too large, or padding that is not zero");
        }
    }
}
