package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.inBackground;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.protocol.encoding.ArchiveRows;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.uploads.SegmentId;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.v1.ReadRowsRequest;
import io.infocommit.v1.ReadRowsResponse;
import io.infocommit.v1.SegmentRef;
import io.infocommit.v1.StorageServiceGrpc;
import io.infocommit.v1.UploadSegmentRequest;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The real limits, since gRPC pings no sooner than after 10 s. It takes over two minutes, nearly all of it idle. */
class SlowLinkIT {
    /** More than a window and the sender's own buffer. */
    private static final int BYTES = 4_300_000;

    @Test
    @Slow
    @Timeout(300)
    void oneCallCarriesMoreThanAWindowEitherWay(@TempDir Path folder) throws IOException {
        try (var site = new Site(folder)) {
            ProverState prover = new InProcessServers(site).prover();
            prover.quotas().set("verifier", 1 << 30);
            site.run("verifier", "put", "a", Files.write(folder.resolve("a"), new byte[BYTES]))
                    .ok();
            var description =
                    prover.uploads().find(new SegmentId("verifier", "a", 1)).description();
            var segment = SegmentRef.newBuilder()
                    .setName("a")
                    .setNumber(1)
                    .setDescription(Codec.encode(description))
                    .build();
            Peer reader = overSlowLink(site);
            Peer writer = overSlowLink(site);

            CompletableFuture<Boolean> down =
                    inBackground(() -> download(reader, segment, new ArchiveRows(description)));
            CompletableFuture<Boolean> up = inBackground(
                    () -> upload(writer, segment.toBuilder().setName("b").build()));

            assertThat(new CompletableFuture<?>[] {down, up}).allSatisfy(CompletableFuture::join);
            assertThat(prover.uploads().find(new SegmentId("verifier", "b", 1)).description())
                    .isEqualTo(description);
        }
    }

    private static Peer overSlowLink(Site site) throws IOException {
        var endpoint =
                Endpoint.parse(site.own(new SlowLink(site.proverAddress())).address(), Role.PROVER);
        return site.own(new Peer(endpoint, Credentials.load(site.tls("verifier"), Role.VERIFIER)));
    }

    private static boolean download(Peer prover, SegmentRef segment, ArchiveRows rows) {
        var request = ReadRowsRequest.newBuilder()
                .setSegment(segment)
                .setRows(rows.count())
                .build();
        try (var replies = prover.stream(StorageServiceGrpc.getReadRowsMethod(), request, WireLimits.STALL)) {
            replies.bytes(ReadRowsResponse::getRowsChunk)
                    .read(MemorySegment.ofArray(new byte[Math.toIntExact(rows.packedBytes(0, rows.count()))]));
            replies.expectEnd();
            return true;
        }
    }

    private static boolean upload(Peer prover, SegmentRef segment) {
        var header =
                UploadSegmentRequest.Header.newBuilder().setSegment(segment).setPutId(Ids.draw());
        try (var call = prover.exchange(StorageServiceGrpc.getUploadSegmentMethod(), WireLimits.STALL)) {
            call.send(UploadSegmentRequest.newBuilder().setHeader(header).build());
            call.replies().next();
            for (int left = BYTES; left > 0; left -= WireLimits.CHUNK_BYTES) {
                var chunk = ByteString.copyFrom(new byte[Math.min(left, WireLimits.CHUNK_BYTES)]);
                call.send(UploadSegmentRequest.newBuilder().setChunk(chunk).build());
            }
            call.finish();
            call.replies().next();
            call.replies().expectEnd();
            return true;
        }
    }
}
