package io.infocommit.internal.initializer;

import io.grpc.ServerServiceDefinition;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.WorkingMemory;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.server.Call;
import io.infocommit.internal.server.Calls;
import io.infocommit.internal.server.Requests;
import io.infocommit.v1.AuthorServiceGrpc;
import io.infocommit.v1.ListPinsRequest;
import io.infocommit.v1.ListPinsResponse;
import io.infocommit.v1.PinRequest;
import io.infocommit.v1.PinResponse;
import io.infocommit.v1.WithdrawRequest;
import io.infocommit.v1.WithdrawResponse;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The calls of authors. Each parses its request, and writes what {@link Vouching} makes of it. */
record AuthorService(Pins pins, Calls calls, Identity self) {
    /** The most that one pin may hold. It fits in one caller's share of the memory for calls. */
    private static final long MOST_BYTES =
            Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 8);

    private static final Logger LOG = LoggerFactory.getLogger(AuthorService.class);

    /** Who may make each call. */
    ServerServiceDefinition definition() {
        return ServerServiceDefinition.builder(AuthorServiceGrpc.getServiceDescriptor())
                .addMethod(calls.streaming(Role.AUTHOR, AuthorServiceGrpc.getPinMethod(), this::pin))
                .addMethod(calls.of(Role.AUTHOR, AuthorServiceGrpc.getWithdrawMethod(), this::withdraw))
                .addMethod(calls.of(Role.AUTHOR, AuthorServiceGrpc.getListPinsMethod(), this::list))
                .build();
    }

    private Vouching as(Call<?> call) {
        return new Vouching(pins, Optional.of(call.caller()));
    }

    private void pin(Call<PinResponse> call, Requests<PinRequest> requests) {
        call.reserve(Requests.HELD_BYTES, 0);
        PinRequest.Header header = requests.first().getHeader();
        var name = new Pins.Name(header.getProver(), header.getPolynomial());
        as(call).checkAllowed(name, false);
        Description description = Codec.decode(header.getDescription());
        Initializer.checkOwnPart(self, description);
        var submission = new AuthorApi.Submission(name, description, header.getReading(), header.getUpdate());
        // It comes out of the caller's share, and not the keys', so that a slow author holds up no key.
        call.reserve(bytesToPin(description), 0);
        Version pinned = as(call).vouch(submission, () -> {
            call.send(PinResponse.getDefaultInstance());
            return requests.exactly(description.d() * description.field().bytes(), PinRequest::getCoefficientsChunk);
        });
        LOG.info("Pinned {} for {}: version {}, pin {}", name, call.caller(), pinned.number(), pinned.id());
        call.send(
                PinResponse.newBuilder().setVersion(VersionCodec.encode(pinned)).build());
    }

    private static long bytesToPin(Description description) {
        long bytes = WorkingMemory.ofCommit(Shape.unmasked(description.field(), description.d()), 0);
        if (bytes > MOST_BYTES) {
            throw new Failure(
                    Reason.LIMIT_EXCEEDED,
                    "To pin " + description + " takes " + bytes + " bytes, and the initializer's limit is " + MOST_BYTES
                            + ": an eighth of its heap, up to 128 MiB. Split the data over several names, or use a larger field.");
        }
        return bytes;
    }

    private void withdraw(Call<WithdrawResponse> call, WithdrawRequest request) {
        var name = new Pins.Name(request.getProver(), request.getPolynomial());
        List<String> ids = as(call).withdraw(name, request.getPinId());
        LOG.info("Withdrew from {} for {}: pins {}", name, call.caller(), ids);
        call.send(WithdrawResponse.newBuilder().addAllPinIds(ids).build());
    }

    private void list(Call<ListPinsResponse> call, ListPinsRequest request) {
        call.reserve(0, WireLimits.MESSAGE_BYTES);
        List<Pins.Name> names =
                request.getProver().isEmpty() && request.getPolynomial().isEmpty()
                        ? pins.authors().namesOf(call.caller())
                        : List.of(new Pins.Name(request.getProver(), request.getPolynomial()));
        for (Pins.Name name : names) {
            var reply = ListPinsResponse.newBuilder().setProver(name.prover()).setPolynomial(name.polynomial());
            AuthorApi.History history = as(call).history(name);
            if (history.versions().isEmpty()) {
                history.unpinned().map(Codec::encode).ifPresent(reply::setUnpinned);
                call.send(reply.build());
            }
            history.versions()
                    .forEach(version -> call.send(
                            reply.setVersion(VersionCodec.encode(version)).build()));
        }
        call.send(ListPinsResponse.getDefaultInstance());
    }
}
