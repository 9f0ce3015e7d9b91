package io.infocommit.internal.initializer;

import com.google.protobuf.ByteString;
import io.grpc.ServerServiceDefinition;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.party.codec.PinCodec;
import io.infocommit.internal.protocol.keys.SealMatrix;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.Call;
import io.infocommit.internal.server.Calls;
import io.infocommit.internal.server.ServerOptions;
import io.infocommit.v1.CheckPinRequest;
import io.infocommit.v1.CheckPinResponse;
import io.infocommit.v1.CommitRequest;
import io.infocommit.v1.CommitResponse;
import io.infocommit.v1.InitializerServiceGrpc;
import io.infocommit.v1.RefreshRequest;
import io.infocommit.v1.RefreshResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** The initializer's calls. Each parses its request, and writes what {@link KeyIssuer} makes of it. */
final class InitializerService {
    private static final Duration REPORT_EVERY = Duration.ofMillis(100);

    private final Calls calls;
    private final Identity self;
    private final Pins pins;
    private final KeyIssuer issuer;
    private final Map<String, GrpcProverSource> provers = new TreeMap<>();

    InitializerService(Initializer settings, ServerOptions options, Pins pins, Calls calls) {
        this.calls = calls;
        self = options.credentials().identity();
        this.pins = pins;
        issuer = new KeyIssuer(settings, pins);
        settings.provers()
                .forEach(prover -> provers.put(
                        prover.identity().name(),
                        new GrpcProverSource(new Peer(prover, options.credentials()), options.stall())));
    }

    /** Who may make each call. */
    ServerServiceDefinition definition() {
        return ServerServiceDefinition.builder(InitializerServiceGrpc.getServiceDescriptor())
                .addMethod(calls.of(Role.VERIFIER, InitializerServiceGrpc.getCommitMethod(), this::commit))
                .addMethod(calls.of(Role.VERIFIER, InitializerServiceGrpc.getRefreshMethod(), this::refresh))
                .addMethod(calls.of(Role.VERIFIER, InitializerServiceGrpc.getCheckPinMethod(), this::checkPin))
                .build();
    }

    private void commit(Call<CommitResponse> call, CommitRequest request) {
        issue(call, order(call, request, Optional.empty()), Function.identity());
    }

    private void refresh(Call<RefreshResponse> call, RefreshRequest request) {
        KeyOrder order = order(call, request.getCommit(), Optional.of(request));
        issue(call, order, part -> RefreshResponse.newBuilder().setPart(part).build());
    }

    private void checkPin(Call<CheckPinResponse> call, CheckPinRequest request) {
        var name = new Pins.Name(request.getProver(), request.getPolynomial());
        call.send(CheckPinResponse.newBuilder()
                .setStanding(PinCodec.encode(pins.standing(name, Ids.check("pin", request.getPinId()))))
                .build());
    }

    private KeyOrder order(Call<?> call, CommitRequest request, Optional<RefreshRequest> refresh) {
        Terms terms = Codec.decode(request.getTerms());
        Initializer.checkOwnPart(self, terms.description());
        return new KeyOrder(
                new Pins.Name(request.getProver(), request.getPolynomial()),
                call.caller(),
                request.getVersion(),
                terms,
                request.getStock(),
                Seeds.decode(terms, request.getSeeds().toByteArray()),
                request.getPinId(),
                request.getFollow(),
                Identity.parseUnlessEmpty(Role.AUTHOR, request.getAuthor()),
                refresh.map(asked -> refreshed(asked, terms.description().field())));
    }

    private static KeyOrder.Refreshed refreshed(RefreshRequest request, Field field) {
        Vector seal = SealMatrix.decodeSeal(field, request.getSeal().toByteArray())
                .orElseThrow(() -> new BadInputException("A refresh needs the commitment's seal."));
        return new KeyOrder.Refreshed(request.getCommitmentId(), seal);
    }

    private <R> void issue(Call<R> call, KeyOrder order, Function<CommitResponse, R> wrap) {
        // The keys have a limit of their own. This is for the prover's stream, which can fill its window.
        call.reserve(
                Math.min(order.bytes(), WireLimits.WINDOW_BYTES), order.stock().keyBytes());
        ProgressListener progress = reporting(done -> call.send(
                wrap.apply(CommitResponse.newBuilder().setReceivedBytes(done).build())));
        issuer.issue(order, proverOf(order.name()), progress, call.replying((header, bytes) -> {
            var commitment = io.infocommit.v1.Commitment.newBuilder()
                    .setId(header.commitmentId())
                    .setPinId(header.pin().id())
                    .setVouched(header.pin().vouched())
                    .setSuperseded(header.standing().state() != Standing.State.CURRENT)
                    .setStanding(PinCodec.encode(header.standing()))
                    .setStock(header.points());
            header.pin().vouch().map(PinCodec::encode).ifPresent(commitment::setVouch);
            header.seal().ifPresent(seal -> commitment.setSeal(ByteString.copyFrom(seal.encode())));
            call.send(wrap.apply(
                    CommitResponse.newBuilder().setCommitment(commitment).build()));
            return call.chunks(
                    bytes,
                    chunk -> wrap.apply(CommitResponse.newBuilder()
                            .setGammaOmegaChunk(chunk)
                            .build()));
        }));
    }

    /** Tells the verifier how far the stream has come, so that it can tell long work from a stall. */
    private static ProgressListener reporting(LongConsumer send) {
        var reportedAt = new AtomicLong(System.nanoTime());
        var reported = new AtomicLong();
        return (done, _) -> {
            if (System.nanoTime() - reportedAt.get() > REPORT_EVERY.toNanos() && done > reported.get()) {
                reportedAt.set(System.nanoTime());
                reported.set(done);
                send.accept(done);
            }
        };
    }

    private ProverSource proverOf(Pins.Name name) {
        ProverSource prover = provers.get(name.prover());
        if (prover == null) {
            throw new Failure(
                    Reason.UNKNOWN_PROVER,
                    "The initializer does not serve prover '" + name.prover() + "'.",
                    Remedy.SERVE_PROVER.with(name.prover()));
        }
        return prover;
    }

    void close() {
        provers.values().forEach(prover -> prover.peer().close());
    }
}
