package io.infocommit.internal.cli.demo;

import com.google.protobuf.ByteString;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Address;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.party.codec.Statuses;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.v1.EvaluateRequest;
import io.infocommit.v1.EvaluateResponse;
import io.infocommit.v1.LookUpRequest;
import io.infocommit.v1.LookUpResponse;
import io.infocommit.v1.ProverServiceGrpc;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.Function;

/** A proxy that holds the prover's own certificate. It gets the real answer, and adds an error to the start of the first v. */
final class LyingProver extends ProverServiceGrpc.ProverServiceImplBase implements AutoCloseable {
    private final Peer honest;
    private final Vector error;
    private final Server server;

    LyingProver(Credentials prover, Peer honest, Vector error) throws IOException {
        this.honest = honest;
        this.error = error;
        server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0))
                .sslContext(prover.forServer(_ -> {}))
                .addService(this)
                .build()
                .start();
    }

    Address address() {
        return new Address("127.0.0.1", server.getPort());
    }

    @Override
    public void evaluate(EvaluateRequest request, StreamObserver<EvaluateResponse> verifier) {
        lie(ProverServiceGrpc.getEvaluateMethod(), request, request.getTerms(), reply -> reply, part -> part, verifier);
    }

    @Override
    public void lookUp(LookUpRequest request, StreamObserver<LookUpResponse> verifier) {
        lie(
                ProverServiceGrpc.getLookUpMethod(),
                request,
                request.getTerms(),
                LookUpResponse::getPart,
                part -> LookUpResponse.newBuilder().setPart(part).build(),
                verifier);
    }

    private <Q, R> void lie(
            MethodDescriptor<Q, R> method,
            Q request,
            io.infocommit.v1.Terms terms,
            Function<R, EvaluateResponse> unwrap,
            Function<EvaluateResponse, R> wrap,
            StreamObserver<R> verifier) {
        Terms asked = Codec.decode(terms);
        Shape shape = asked.shape();
        byte[] answer = new byte
                [Math.toIntExact(shape.answerBytes() * asked.description().partCount())];
        var reply = EvaluateResponse.newBuilder();
        Function<R, ByteString> chunkOf = unwrap.andThen(EvaluateResponse::getVUChunk);
        try (var replies =
                honest.stream(method, request, WireLimits.patience(WireLimits.STALL, RowStream.bytes(shape)))) {
            reply.addAllPositions(unwrap.apply(replies.firstOfRun(chunkOf)).getPositionsList());
            replies.bytes(chunkOf).read(MemorySegment.ofArray(answer));
        } catch (Failure refusal) {
            verifier.onError(Statuses.encode(refusal, Report.WORDING));
            return;
        }
        byte[] lie = Vector.decode(shape.field(), MemorySegment.ofArray(answer))
                .plusAt(0, error)
                .encode();
        for (int at = 0; at < answer.length; at += WireLimits.CHUNK_BYTES) {
            ByteString chunk = ByteString.copyFrom(lie, at, Math.min(WireLimits.CHUNK_BYTES, answer.length - at));
            verifier.onNext(wrap.apply(reply.setVUChunk(chunk).build()));
            reply.clear();
        }
        verifier.onCompleted();
    }

    @Override
    public void close() {
        server.shutdownNow();
    }
}
