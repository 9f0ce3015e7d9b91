package io.infocommit.it.guards;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.grpc.MethodDescriptor;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.verifier.keys.KeyCodec;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Unchecked;
import io.infocommit.v1.CommitRequest;
import io.infocommit.v1.CommitResponse;
import io.infocommit.v1.EvaluateRequest;
import io.infocommit.v1.EvaluateResponse;
import io.infocommit.v1.FetchArchiveRequest;
import io.infocommit.v1.FetchArchiveResponse;
import io.infocommit.v1.InitializerServiceGrpc;
import io.infocommit.v1.ListPolynomialsRequest;
import io.infocommit.v1.ListPolynomialsResponse;
import io.infocommit.v1.OpenCommitmentRequest;
import io.infocommit.v1.OpenCommitmentResponse;
import io.infocommit.v1.ProverServiceGrpc;
import io.infocommit.v1.RefreshCommitmentRequest;
import io.infocommit.v1.RefreshCommitmentResponse;
import io.infocommit.v1.RefreshRequest;
import io.infocommit.v1.RefreshResponse;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The parts of requests, for tests that write their own. */
final class RawRequests {
    static final MethodDescriptor<CommitRequest, CommitResponse> COMMIT = InitializerServiceGrpc.getCommitMethod();
    static final MethodDescriptor<RefreshRequest, RefreshResponse> REFRESH = InitializerServiceGrpc.getRefreshMethod();
    static final MethodDescriptor<RefreshCommitmentRequest, RefreshCommitmentResponse> REFRESH_PADS =
            ProverServiceGrpc.getRefreshCommitmentMethod();
    static final MethodDescriptor<EvaluateRequest, EvaluateResponse> EVALUATE = ProverServiceGrpc.getEvaluateMethod();
    static final MethodDescriptor<OpenCommitmentRequest, OpenCommitmentResponse> OPEN =
            ProverServiceGrpc.getOpenCommitmentMethod();
    static final MethodDescriptor<FetchArchiveRequest, FetchArchiveResponse> FETCH =
            ProverServiceGrpc.getFetchArchiveMethod();
    static final MethodDescriptor<ListPolynomialsRequest, ListPolynomialsResponse> LIST =
            ProverServiceGrpc.getListPolynomialsMethod();

    private RawRequests() {}

    /** The key that the verifier called {@code verifier} holds. */
    static StoredKey key(Site site, String name) {
        return (StoredKey) KeyCodec.decode(
                Unchecked.get(() -> Files.readAllBytes(site.data("verifier").resolve(name + ".key"))));
    }

    /** Numbers of up to 64 bits, packed as they are, whether or not they are below q. */
    static ByteString packed(List<? extends Number> numbers) {
        var bytes = ByteBuffer.allocate(numbers.size() * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        numbers.forEach(number -> bytes.putLong(number.longValue()));
        return ByteString.copyFrom(bytes.flip());
    }

    static List<Long> unpacked(ByteString packed) {
        var numbers =
                packed.asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
        return IntStream.range(0, numbers.limit())
                .mapToObj(numbers::get)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** {@code packed}, with {@code amount} added to one element. An index below zero counts from the end. */
    static ByteString plus(ByteString packed, int index, long amount) {
        List<Long> numbers = unpacked(packed);
        int at = Math.floorMod(index, numbers.size());
        numbers.set(at, numbers.get(at) + amount);
        return packed(numbers);
    }

    static EvaluateRequest evaluate(String name, StoredKey key, List<? extends Number> questions) {
        return EvaluateRequest.newBuilder()
                .setPolynomial(name)
                .setCommitmentId(key.commitmentId())
                .setTerms(Codec.encode(key.terms()))
                .setQuestions(packed(questions))
                .build();
    }

    static CommitRequest commit(String name, Terms terms) {
        return CommitRequest.newBuilder()
                .setProver("prover")
                .setPolynomial(name)
                .setTerms(Codec.encode(terms))
                .setSeeds(
                        ByteString.copyFrom(Seeds.draw(terms, Entropy.system()).encode()))
                .build();
    }

    static OpenCommitmentRequest open(String name, Terms terms) {
        return OpenCommitmentRequest.newBuilder()
                .setPolynomial(name)
                .setVerifier("verifier")
                .setTerms(Codec.encode(terms))
                .build();
    }

    /** The whole answers that came back, which must be all that came back. */
    static long answers(RawConnection.Outcome<EvaluateResponse> outcome, StoredKey key) {
        long bytes = outcome.replies().stream()
                .mapToLong(reply -> reply.getVUChunk().size())
                .sum();
        assertThat(bytes % key.terms().shape().answerBytes()).isZero();
        return bytes / key.terms().shape().answerBytes();
    }

    static List<Long> range(long first, long count) {
        return LongStream.range(first, first + count).boxed().toList();
    }

    /** The files in a folder, which need not exist. */
    static List<Path> files(Path folder) {
        return Unchecked.get(() -> {
            try (var listed = Files.isDirectory(folder) ? Files.list(folder) : Stream.<Path>empty()) {
                return listed.toList();
            }
        });
    }
}
