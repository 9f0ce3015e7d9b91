package io.infocommit.internal.prover.uploads;

import io.grpc.ServerServiceDefinition;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.WorkingMemory;
import io.infocommit.internal.protocol.encoding.ArchiveRows;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.prover.replies.Admission;
import io.infocommit.internal.prover.replies.CoefficientFile;
import io.infocommit.internal.prover.replies.Evaluator;
import io.infocommit.internal.server.Call;
import io.infocommit.internal.server.Calls;
import io.infocommit.internal.server.Requests;
import io.infocommit.v1.AuditSegmentRequest;
import io.infocommit.v1.AuditSegmentResponse;
import io.infocommit.v1.DeleteSegmentsRequest;
import io.infocommit.v1.DeleteSegmentsResponse;
import io.infocommit.v1.KeepSegmentsRequest;
import io.infocommit.v1.KeepSegmentsResponse;
import io.infocommit.v1.ListSegmentsRequest;
import io.infocommit.v1.ListSegmentsResponse;
import io.infocommit.v1.ListUploadsRequest;
import io.infocommit.v1.ListUploadsResponse;
import io.infocommit.v1.ReadRowsRequest;
import io.infocommit.v1.ReadRowsResponse;
import io.infocommit.v1.RemoveUploadRequest;
import io.infocommit.v1.RemoveUploadResponse;
import io.infocommit.v1.SegmentRef;
import io.infocommit.v1.StorageServiceGrpc;
import io.infocommit.v1.UploadSegmentRequest;
import io.infocommit.v1.UploadSegmentResponse;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The calls about uploads. The owner is always the caller, as its certificate names it. */
public final class StorageService {
    private static final Logger LOG = LoggerFactory.getLogger(StorageService.class);
    private static final int PAGE = 1000;

    private final Uploads uploads;
    private final Calls calls;
    private final AddedArchives added;

    /** Audits have a queue of their own, so that no query waits behind one. */
    private final Evaluator audits;

    /** The archives that the operator has added. */
    public interface AddedArchives {
        /** Its file, if the verifier may fetch an archive of this name and description. */
        CoefficientFile file(String name, Identity verifier, Description description);
    }

    public StorageService(Uploads uploads, Calls calls, AddedArchives added) {
        this.uploads = uploads;
        this.calls = calls;
        this.added = added;
        audits = new Evaluator(calls::running);
    }

    /** Who may make each call. */
    public ServerServiceDefinition definition() {
        return ServerServiceDefinition.builder(StorageServiceGrpc.getServiceDescriptor())
                .addMethod(calls.streaming(Role.VERIFIER, StorageServiceGrpc.getUploadSegmentMethod(), this::upload))
                .addMethod(calls.of(Role.VERIFIER, StorageServiceGrpc.getKeepSegmentsMethod(), this::keepSegments))
                .addMethod(calls.of(Role.VERIFIER, StorageServiceGrpc.getAuditSegmentMethod(), this::auditSegment))
                .addMethod(calls.of(Role.VERIFIER, StorageServiceGrpc.getReadRowsMethod(), this::readRows))
                .addMethod(calls.of(Role.VERIFIER, StorageServiceGrpc.getListUploadsMethod(), this::listUploads))
                .addMethod(calls.of(Role.VERIFIER, StorageServiceGrpc.getListSegmentsMethod(), this::listSegments))
                .addMethod(calls.of(Role.VERIFIER, StorageServiceGrpc.getDeleteSegmentsMethod(), this::deleteSegments))
                .addMethod(calls.of(Role.VERIFIER, StorageServiceGrpc.getRemoveUploadMethod(), this::removeUpload))
                .build();
    }

    private void upload(Call<UploadSegmentResponse> call, Requests<UploadSegmentRequest> requests) {
        // It covers two blocks of the file too.
        call.reserve(Requests.HELD_BYTES + (2 << 20), 0);
        UploadSegmentRequest.Header header = requests.first().getHeader();
        Description description = Codec.decode(header.getSegment().getDescription());
        var left = new AtomicLong(new ArchiveRows(description).length());
        call.reserve(2 * Polynomial.panelBytes(description.field(), description.d()), 0);
        uploads.store(
                new Uploads.Header(
                        idOf(call, header.getSegment()),
                        header.getPutId(),
                        header.getFolder(),
                        description,
                        header.getLaterBytes(),
                        header.getReplaces()),
                () -> {
                    call.send(UploadSegmentResponse.getDefaultInstance());
                    ByteSource bytes = requests.bytes(UploadSegmentRequest::getChunk);
                    return into -> {
                        bytes.read(into);
                        if (left.addAndGet(-into.byteSize()) == 0) {
                            requests.expectEnd();
                        }
                    };
                });
        call.send(UploadSegmentResponse.getDefaultInstance());
    }

    private void keepSegments(Call<KeepSegmentsResponse> call, KeepSegmentsRequest request) {
        boolean kept = uploads.keep(call.caller().name(), request.getName(), request.getPutId(), request.getSegments());
        if (kept) {
            LOG.info("Kept a put of '{}' for {}: segments {}", request.getName(), call.caller(), request.getSegments());
        }
        call.send(KeepSegmentsResponse.newBuilder().setKept(kept).build());
    }

    private void auditSegment(Call<AuditSegmentResponse> call, AuditSegmentRequest request) {
        CoefficientFile file = segment(call, request.getSegment());
        Shape shape = new ArchiveRows(file.description()).shape();
        if (request.getPoints().isEmpty()
                || request.getPoints().size()
                        > WireLimits.AUDIT_POINTS * shape.field().bytes()) {
            throw new Failure(Reason.LIMIT_EXCEEDED, "One call audits at 1 to " + WireLimits.AUDIT_POINTS + " points.");
        }
        Vector points = Vector.decode(
                shape.field(), MemorySegment.ofArray(request.getPoints().toByteArray()));
        call.reserve(points.size() * WorkingMemory.ofEval(shape), points.size() * shape.answerBytes());
        Encoding encoding = file.description().encoding();
        try (var a = file.map()) {
            audits.answer(
                    new Evaluator.Source(encoding, shape, a, List.of()),
                    _ -> Admission.inRange(encoding, Question.split(points, 1)),
                    call.replying((_, bytes) -> call.chunks(
                            bytes,
                            chunk -> AuditSegmentResponse.newBuilder()
                                    .setVChunk(chunk)
                                    .build())));
        }
    }

    private void readRows(Call<ReadRowsResponse> call, ReadRowsRequest request) {
        SegmentRef asked = request.getSegment();
        CoefficientFile file = asked.getNumber() == 0
                ? added.file(asked.getName(), call.caller(), Codec.decode(asked.getDescription()))
                : segment(call, asked);
        var rows = new ArchiveRows(file.description());
        int first = request.getFirstRow();
        int count = request.getRows();
        if (first < 0 || count < 1 || count > rows.count() - first) {
            throw new BadInputException(
                    "The archive has the rows from 0 to " + (rows.count() - 1) + ". Ask for some of those.");
        }
        long bytes = rows.packedBytes(first, count);
        call.reserve(file.heldBytes(), bytes);
        file.sendRows(
                first,
                count,
                call.chunks(
                        bytes,
                        chunk -> ReadRowsResponse.newBuilder()
                                .setRowsChunk(chunk)
                                .build()));
    }

    private void listUploads(Call<ListUploadsResponse> call, ListUploadsRequest request) {
        String after = request.getPageToken().isEmpty() ? "" : Names.check("page", request.getPageToken());
        List<Uploads.Summary> page = uploads.list(call.caller().name(), after, PAGE);
        var reply = ListUploadsResponse.newBuilder()
                .setNextPageToken(page.size() == PAGE ? page.getLast().name() : "");
        page.forEach(one -> reply.addUploadsBuilder()
                .setName(one.name())
                .setFolder(one.folder())
                .setSegments(one.segments())
                .setBytes(one.bytes()));
        call.send(reply.build());
    }

    private void listSegments(Call<ListSegmentsResponse> call, ListSegmentsRequest request) {
        List<Uploads.Name> page = uploads.names(call.caller().name(), request.getName(), request.getAfter(), PAGE);
        var reply = ListSegmentsResponse.newBuilder().setMore(page.size() == PAGE);
        page.forEach(one -> reply.addSegmentsBuilder().setNumber(one.number()).setPutId(one.putId()));
        uploads.lastDeleted(call.caller().name(), request.getName())
                .ifPresent(one ->
                        reply.getLastDeletedBuilder().setNumber(one.number()).setPutId(one.putId()));
        call.send(reply.build());
    }

    private void deleteSegments(Call<DeleteSegmentsResponse> call, DeleteSegmentsRequest request) {
        if (request.getSegmentsCount() > PAGE) {
            throw new Failure(Reason.LIMIT_EXCEEDED, "One call deletes at most " + PAGE + " segments.");
        }
        int segments = uploads.prune(
                call.caller().name(),
                request.getName(),
                request.getSegmentsList().stream()
                        .map(one -> new Uploads.Name(one.getNumber(), one.getPutId()))
                        .toList());
        if (segments > 0) {
            LOG.info("Deleted a part of '{}' for {}: segments {}", request.getName(), call.caller(), segments);
        }
        call.send(DeleteSegmentsResponse.newBuilder().setSegments(segments).build());
    }

    private void removeUpload(Call<RemoveUploadResponse> call, RemoveUploadRequest request) {
        String owner = call.caller().name();
        int segments = request.getPutId().isEmpty()
                ? uploads.remove(owner, request.getName())
                : uploads.abandon(owner, request.getName(), request.getPutId());
        if (segments > 0 && request.getPutId().isEmpty()) {
            LOG.info("Removed the upload '{}' for {}", request.getName(), call.caller());
        }
        call.send(RemoveUploadResponse.newBuilder().setSegments(segments).build());
    }

    private static SegmentId idOf(Call<?> call, SegmentRef segment) {
        return new SegmentId(call.caller().name(), segment.getName(), segment.getNumber());
    }

    private CoefficientFile segment(Call<?> call, SegmentRef asked) {
        SegmentId id = idOf(call, asked);
        CoefficientFile file = uploads.file(uploads.find(id));
        Description expected = Codec.decode(asked.getDescription());
        if (!file.description().equals(expected)) {
            throw new Failure(
                    Reason.POLYNOMIAL_CHANGED,
                    "The prover's '" + id.polynomialName() + "' is " + file.description() + ", not " + expected + ".");
        }
        return file;
    }
}
