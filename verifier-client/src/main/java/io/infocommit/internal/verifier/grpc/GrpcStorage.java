package io.infocommit.internal.verifier.grpc;

import com.google.protobuf.ByteString;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.party.BlockSink;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.call.Replies;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.encoding.ArchiveRows;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.v1.DeleteSegmentsRequest;
import io.infocommit.v1.KeepSegmentsRequest;
import io.infocommit.v1.ListSegmentsRequest;
import io.infocommit.v1.ListSegmentsResponse;
import io.infocommit.v1.ListUploadsRequest;
import io.infocommit.v1.ReadRowsRequest;
import io.infocommit.v1.ReadRowsResponse;
import io.infocommit.v1.RemoveUploadRequest;
import io.infocommit.v1.SegmentRef;
import io.infocommit.v1.StorageServiceGrpc;
import io.infocommit.v1.UploadSegmentRequest;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

record GrpcStorage(Peer peer, Endpoint endpoint, Duration stall) implements StorageApi {
    private static final int MOST_LISTED = 1_000_000;
    private static final int PAGE = 1000;
    private static final int ID_LENGTH = 32;

    @Override
    public <T> T upload(Header about, Function<ByteSink, T> writer) {
        Archive archive = about.archive();
        long length = new ArchiveRows(archive.description()).length();
        var header = UploadSegmentRequest.Header.newBuilder()
                .setSegment(encode(archive))
                .setPutId(about.putId())
                .setFolder(about.folder())
                .setLaterBytes(about.laterBytes())
                .setReplaces(about.replaces().orElse(0));
        try (var call =
                peer.exchange(StorageServiceGrpc.getUploadSegmentMethod(), WireLimits.patience(stall, length))) {
            call.send(UploadSegmentRequest.newBuilder().setHeader(header).build());
            var _ = call.replies().next();
            byte[] chunk = new byte[(int) Math.min(length, WireLimits.CHUNK_BYTES)];
            T result = writer.apply(new BlockSink(length, MemorySegment.ofArray(chunk), full -> {
                call.send(UploadSegmentRequest.newBuilder()
                        .setChunk(ByteString.copyFrom(chunk, 0, (int) full.byteSize()))
                        .build());
                return full;
            }));
            call.finish();
            var _ = call.replies().next();
            call.replies().expectEnd();
            return result;
        }
    }

    @Override
    public boolean keep(String name, String putId, int segments) {
        var request = KeepSegmentsRequest.newBuilder()
                .setName(name)
                .setPutId(putId)
                .setSegments(segments)
                .build();
        return peer.ask(StorageServiceGrpc.getKeepSegmentsMethod(), request, stall)
                .getKept();
    }

    @Override
    public void readRows(Archive archive, int first, int count, Consumer<ByteSource> reader) {
        var request = ReadRowsRequest.newBuilder()
                .setSegment(encode(archive))
                .setFirstRow(first)
                .setRows(count)
                .build();
        try (var replies = peer.stream(StorageServiceGrpc.getReadRowsMethod(), request, stall)) {
            reader.accept(replies.bytes(ReadRowsResponse::getRowsChunk));
            replies.expectEnd();
        }
    }

    @Override
    public List<Listed> list() {
        var all = new ArrayList<Listed>();
        String token = "";
        do {
            var page = peer.ask(
                    StorageServiceGrpc.getListUploadsMethod(),
                    ListUploadsRequest.newBuilder().setPageToken(token).build(),
                    stall);
            page.getUploadsList()
                    .forEach(one ->
                            all.add(new Listed(one.getName(), one.getFolder(), one.getSegments(), one.getBytes())));
            token = page.getNextPageToken();
            if (all.size() > MOST_LISTED
                    || (page.getUploadsCount() == 0 && !token.isEmpty())
                    || !page.getUploadsList().stream().allMatch(one -> Names.isValid(one.getName()))) {
                throw Replies.malformed(endpoint, "a list that is endless, or has a name that is not valid");
            }
        } while (!token.isEmpty());
        return all;
    }

    @Override
    public Segments segments(String name) {
        var all = new ArrayList<UploadKey.SegmentName>();
        ListSegmentsResponse page;
        do {
            var request = ListSegmentsRequest.newBuilder()
                    .setName(name)
                    .setAfter(all.isEmpty() ? 0 : all.getLast().number());
            page = peer.ask(StorageServiceGrpc.getListSegmentsMethod(), request.build(), stall);
            if (all.size() > MOST_LISTED
                    || (page.getMore() && page.getSegmentsCount() < PAGE)
                    || !page.getSegmentsList().stream()
                            .allMatch(one -> one.getPutId().length() == ID_LENGTH)) {
                throw Replies.malformed(endpoint, "a list that is endless, or has an id that is not valid");
            }
            page.getSegmentsList().forEach(one -> all.add(new UploadKey.SegmentName(one.getNumber(), one.getPutId())));
        } while (page.getMore());
        var last = page.getLastDeleted();
        return new Segments(
                all,
                page.hasLastDeleted()
                        ? Optional.of(new UploadKey.SegmentName(last.getNumber(), last.getPutId()))
                        : Optional.empty());
    }

    @Override
    public int delete(String name, List<UploadKey.SegmentName> segments) {
        int deleted = 0;
        for (int first = 0; first < segments.size(); first += PAGE) {
            var request = DeleteSegmentsRequest.newBuilder().setName(name);
            segments.subList(first, Math.min(first + PAGE, segments.size()))
                    .forEach(one ->
                            request.addSegmentsBuilder().setNumber(one.number()).setPutId(one.putId()));
            deleted += peer.ask(StorageServiceGrpc.getDeleteSegmentsMethod(), request.build(), stall)
                    .getSegments();
        }
        return deleted;
    }

    @Override
    public boolean remove(String name, Optional<String> putId) {
        var request = RemoveUploadRequest.newBuilder()
                .setName(name)
                .setPutId(putId.orElse(""))
                .build();
        return peer.ask(StorageServiceGrpc.getRemoveUploadMethod(), request, stall)
                        .getSegments()
                != 0;
    }

    static SegmentRef encode(Archive archive) {
        return SegmentRef.newBuilder()
                .setName(archive.name())
                .setNumber(archive.number())
                .setDescription(Codec.encode(archive.description()))
                .build();
    }
}
