package io.infocommit.internal.prover;

import com.google.protobuf.ByteString;
import io.grpc.ServerServiceDefinition;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.WorkingMemory;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.encoding.Split;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.replies.CoefficientFile;
import io.infocommit.internal.prover.replies.EvalLimits;
import io.infocommit.internal.server.Call;
import io.infocommit.internal.server.Calls;
import io.infocommit.internal.server.ReplyStream;
import io.infocommit.v1.AbandonCommitmentRequest;
import io.infocommit.v1.AbandonCommitmentResponse;
import io.infocommit.v1.DescribePolynomialRequest;
import io.infocommit.v1.DescribePolynomialResponse;
import io.infocommit.v1.EvaluateRequest;
import io.infocommit.v1.EvaluateResponse;
import io.infocommit.v1.FetchArchiveRequest;
import io.infocommit.v1.FetchArchiveResponse;
import io.infocommit.v1.GetCommitmentRequest;
import io.infocommit.v1.GetCommitmentResponse;
import io.infocommit.v1.ListPolynomialsRequest;
import io.infocommit.v1.ListPolynomialsResponse;
import io.infocommit.v1.LookUpRequest;
import io.infocommit.v1.LookUpResponse;
import io.infocommit.v1.OpenCommitmentRequest;
import io.infocommit.v1.OpenCommitmentResponse;
import io.infocommit.v1.PolynomialInfo;
import io.infocommit.v1.ProverServiceGrpc;
import io.infocommit.v1.RefreshCommitmentRequest;
import io.infocommit.v1.RefreshCommitmentResponse;
import io.infocommit.v1.ReleaseCommitmentRequest;
import io.infocommit.v1.ReleaseCommitmentResponse;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** The prover's calls. Each parses its request, and writes the reply. */
final class ProverService {
    private static final int PAGE = 1000;

    private final ProverState state;
    private final Calls calls;
    private final Initializers initializers;
    private final Queries queries;
    private final CommitmentSender sender;

    ProverService(ProverState state, Calls calls, Initializers initializers) {
        this.state = state;
        this.calls = calls;
        this.initializers = initializers;
        queries = new Queries(state, calls::running);
        sender = new CommitmentSender(state);
    }

    /** Who may make each call. */
    ServerServiceDefinition definition() {
        return ServerServiceDefinition.builder(ProverServiceGrpc.getServiceDescriptor())
                .addMethod(calls.of(Role.VERIFIER, ProverServiceGrpc.getListPolynomialsMethod(), this::list))
                .addMethod(calls.of(Role.VERIFIER, ProverServiceGrpc.getDescribePolynomialMethod(), this::describe))
                .addMethod(calls.of(Role.VERIFIER, ProverServiceGrpc.getEvaluateMethod(), this::evaluate))
                .addMethod(calls.of(Role.VERIFIER, ProverServiceGrpc.getLookUpMethod(), this::lookUp))
                .addMethod(calls.of(Role.VERIFIER, ProverServiceGrpc.getGetCommitmentMethod(), this::getCommitment))
                .addMethod(calls.of(Role.VERIFIER, ProverServiceGrpc.getReleaseCommitmentMethod(), this::release))
                .addMethod(calls.of(Role.VERIFIER, ProverServiceGrpc.getFetchArchiveMethod(), this::fetchArchive))
                .addMethod(
                        calls.of(Role.INITIALIZER, ProverServiceGrpc.getOpenCommitmentMethod(), this::openCommitment))
                .addMethod(calls.of(
                        Role.INITIALIZER, ProverServiceGrpc.getRefreshCommitmentMethod(), this::refreshCommitment))
                .addMethod(calls.of(
                        Role.INITIALIZER, ProverServiceGrpc.getAbandonCommitmentMethod(), this::abandonCommitment))
                .build();
    }

    private void list(Call<ListPolynomialsResponse> call, ListPolynomialsRequest request) {
        int size = request.getPageSize() < 1 ? PAGE : Math.min(request.getPageSize(), PAGE);
        String after = request.getPageToken().isEmpty() ? "" : Names.check("page", request.getPageToken());
        List<StoredPolynomial> found = state.catalog().listFor(call.caller(), after, size);
        // A description can have thousands of names in it.
        var bytes = new AtomicLong();
        List<PolynomialInfo> page = found.stream()
                .map(ProverService::info)
                .takeWhile(info -> bytes.getAndAdd(info.getSerializedSize()) < WireLimits.MESSAGE_BYTES / 2)
                .toList();
        call.send(ListPolynomialsResponse.newBuilder()
                .addAllPolynomials(page)
                .setNextPageToken(
                        found.size() == size || page.size() < found.size()
                                ? page.getLast().getName()
                                : "")
                .build());
    }

    private void describe(Call<DescribePolynomialResponse> call, DescribePolynomialRequest request) {
        StoredPolynomial polynomial = state.catalog().namedFor(request.getPolynomial(), call.caller());
        var reply = DescribePolynomialResponse.newBuilder().setPolynomial(info(polynomial));
        state.ledger().capLeft(polynomial, call.caller().name()).ifPresent(reply::setCapLeft);
        call.send(reply.build());
    }

    private void evaluate(Call<EvaluateResponse> call, EvaluateRequest request) {
        Terms terms = Codec.decode(request.getTerms());
        List<Question> questions = questions(call, terms, request.getQuestions());
        queries.answer(
                new Subject(call.caller(), request.getPolynomial(), request.getVersion(), terms),
                request.getCommitmentId(),
                questions,
                answers(call, Function.identity()));
    }

    private void lookUp(Call<LookUpResponse> call, LookUpRequest request) {
        Terms terms = Codec.decode(request.getTerms());
        List<byte[]> hashes = hashes(call, terms, request.getKeyHashesList());
        queries.lookUp(
                new Subject(call.caller(), request.getPolynomial(), request.getVersion(), terms),
                request.getCommitmentId(),
                hashes,
                answers(call, part -> LookUpResponse.newBuilder().setPart(part).build()));
    }

    /** The positions go with the first chunk, since release 1.0.0 takes a message without one for a lie. */
    private static <R> ReplyStream<List<Long>> answers(Call<R> call, Function<EvaluateResponse, R> wrap) {
        return call.replying((positions, bytes) -> {
            var next = EvaluateResponse.newBuilder().addAllPositions(positions);
            return call.chunks(bytes, chunk -> {
                EvaluateResponse reply = next.setVUChunk(chunk).build();
                next.clear();
                return wrap.apply(reply);
            });
        });
    }

    private void getCommitment(Call<GetCommitmentResponse> call, GetCommitmentRequest request) {
        String verifier = call.caller().name();
        StoredPolynomial polynomial = state.catalog().namedFor(request.getPolynomial(), call.caller());
        Commitments.Live live = state.commitments().find(polynomial, verifier, request.getCommitmentId());
        call.send(GetCommitmentResponse.newBuilder()
                .setPoints(live.points())
                .setEndsAtMillis(live.end().toEpochMilli())
                .build());
    }

    private void release(Call<ReleaseCommitmentResponse> call, ReleaseCommitmentRequest request) {
        state.commitments().release(call.caller().name(), request.getCommitmentId());
        call.send(ReleaseCommitmentResponse.getDefaultInstance());
    }

    private void fetchArchive(Call<FetchArchiveResponse> call, FetchArchiveRequest request) {
        Terms terms = Codec.decode(request.getTerms());
        reserveStream(call, Stock.onePad(terms));
        Shape shape = terms.shape();
        StoredPolynomial polynomial =
                state.catalog().agreed(new Subject(call.caller(), request.getPolynomial(), 0, terms));
        polynomial.checkFetchable();
        try (var a = state.catalog().open(polynomial)) {
            CoefficientFile.sendChecked(
                    a,
                    Split.WHOLE,
                    Masks.none(shape),
                    call.chunks(
                            RowStream.bytes(shape),
                            chunk -> FetchArchiveResponse.newBuilder()
                                    .setFChunk(chunk)
                                    .build()));
        }
    }

    private void openCommitment(Call<OpenCommitmentResponse> call, OpenCommitmentRequest request) {
        sender.commit(subject(call, request), stock(call, request), pads(call, request, Function.identity()));
    }

    private void refreshCommitment(Call<RefreshCommitmentResponse> call, RefreshCommitmentRequest request) {
        OpenCommitmentRequest open = request.getOpen();
        sender.refresh(
                subject(call, open),
                stock(call, open),
                request.getCommitmentId(),
                pads(
                        call,
                        open,
                        part -> RefreshCommitmentResponse.newBuilder()
                                .setPart(part)
                                .build()));
    }

    private void abandonCommitment(Call<AbandonCommitmentResponse> call, AbandonCommitmentRequest request) {
        state.commitments()
                .descriptionOf(request.getCommitmentId())
                .ifPresentOrElse(
                        description -> initializers.check(call.caller(), description),
                        () -> initializers.checkTrusted(call.caller()));
        state.commitments().release(Names.check("verifier", request.getVerifier()), request.getCommitmentId());
        call.send(AbandonCommitmentResponse.getDefaultInstance());
    }

    private Subject subject(Call<?> call, OpenCommitmentRequest request) {
        initializers.checkConcerned(call.caller(), state.catalog().descriptionOf(request.getPolynomial()));
        Terms terms = Codec.decode(request.getTerms());
        initializers.check(call.caller(), terms.description());
        var verifier = new Identity(
                Role.VERIFIER,
                request.getVerifier(),
                Optional.of(request.getVerifierKey()).filter(key -> !key.isEmpty()));
        state.bans().check(verifier);
        return new Subject(verifier, request.getPolynomial(), request.getVersion(), terms);
    }

    private static Stock stock(Call<?> call, OpenCommitmentRequest request) {
        Stock stock = Stock.orOnePad(Codec.decode(request.getTerms()), request.getStock());
        reserveStream(call, stock);
        return stock;
    }

    /** Two blocks of a file that is being written, and a few rows of A and B. */
    private static void reserveStream(Call<?> call, Stock stock) {
        long rows = Math.min(
                stock.commitmentBytes(), 2 * WorkingMemory.ofEval(stock.terms().shape()));
        call.reserve(2 * Math.min(stock.maskBytes(), 1 << 20) + rows, stock.commitmentBytes());
    }

    private static <R> ReplyStream<String> pads(
            Call<R> call, OpenCommitmentRequest request, Function<OpenCommitmentResponse, R> wrap) {
        return call.replying((id, bytes) -> {
            call.send(wrap.apply(OpenCommitmentResponse.newBuilder()
                    .setCommitmentId(id)
                    .setStock(request.getStock())
                    .build()));
            return call.chunks(
                    bytes,
                    chunk -> wrap.apply(OpenCommitmentResponse.newBuilder()
                            .setARBChunk(chunk)
                            .build()));
        });
    }

    private static List<Question> questions(Call<?> call, Terms terms, ByteString packed) {
        Shape shape = terms.shape();
        int length = terms.description().encoding().questionLength();
        int most = WireLimits.batchPoints(terms);
        if (packed.size() > most * length * shape.field().bytes()) {
            throw new Failure(
                    Reason.LIMIT_EXCEEDED,
                    "A batch is limited to 4,096 points and 64 MiB of answers: here, " + most + " points. Split it.");
        }
        int points = packed.size()
                / shape.field().bytes()
                / length
                * terms.description().partCount();
        call.reserve(
                new EvalLimits(shape, Runtime.getRuntime().maxMemory()).heldBytes(points, length),
                points * shape.answerBytes());
        return Question.split(Vector.decode(shape.field(), MemorySegment.ofArray(packed.toByteArray())), length);
    }

    private static List<byte[]> hashes(Call<?> call, Terms terms, List<ByteString> sent) {
        int most = WireLimits.batchLookUps(terms);
        if (sent.size() > most) {
            throw new Failure(Reason.LIMIT_EXCEEDED, "A batch is limited to " + most + " row keys here. Split it.");
        }
        Shape shape = terms.shape();
        int each = terms.description().pointsPerQuery() * terms.description().partCount();
        call.reserve(
                new EvalLimits(shape, Runtime.getRuntime().maxMemory()).heldBytesOfLookUps(sent.size(), each),
                shape.answerBytes() * sent.size() * each);
        return sent.stream().map(ByteString::toByteArray).toList();
    }

    private static PolynomialInfo info(StoredPolynomial polynomial) {
        return PolynomialInfo.newBuilder()
                .setName(polynomial.name())
                .setDescription(Codec.encode(polynomial.description()))
                .setPrivacy(Codec.encode(polynomial.privacy()))
                .setVersion(polynomial.version())
                .build();
    }

    CoefficientFile fetchable(String name, Identity verifier, Description description) {
        StoredPolynomial polynomial = state.catalog().namedFor(name, verifier);
        polynomial.checkFetchable();
        polynomial.checkIs(description, Privacy.NONE);
        return state.catalog().file(polynomial);
    }
}
