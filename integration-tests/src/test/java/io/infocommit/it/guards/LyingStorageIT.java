package io.infocommit.it.guards;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.v1.AuditSegmentRequest;
import io.infocommit.v1.AuditSegmentResponse;
import io.infocommit.v1.ListSegmentsResponse;
import io.infocommit.v1.ReadRowsResponse;
import io.infocommit.v1.StorageServiceGrpc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A prover that lies about an upload, through a proxy that has its certificate. */
class LyingStorageIT {
    private static final int ROW = 8 * 101;
    private Site site;
    private GrpcProxy proxy;
    private Path out;

    @BeforeEach
    void upload(@TempDir Path folder) throws IOException {
        site = new Site(folder);
        out = folder.resolve("out");
        String real = "127.0.0.1:" + Site.freePort();
        new InProcessServers(site).listenOn(real).prover();
        proxy = site.own(new GrpcProxy(
                site, Role.PROVER, List.of(StorageServiceGrpc.getServiceDescriptor()), site.proverAddress(), real));
        site.run("prover", "quota", "verifier", "1MB").ok();
        byte[] content = new byte[70_000];
        new Random(1).nextBytes(content);
        site.run("verifier", "put", "a", Files.write(folder.resolve("a"), content), "--prover", real)
                .ok();
    }

    @AfterEach
    void stop() {
        site.close();
    }

    private Result fetchThreeRows() {
        return site.run("verifier", "fetch", "a", "--length", 3 * 707, "--out", out);
    }

    private void changeRows(UnaryOperator<ByteString> change) {
        proxy.changeReplies(
                StorageServiceGrpc.getReadRowsMethod(),
                replies -> List.of(ReadRowsResponse.newBuilder()
                        .setRowsChunk(change.apply(replies.getFirst().getRowsChunk()))
                        .build()));
    }

    private static ByteString flipped(ByteString bytes, int at) {
        byte[] copy = bytes.toByteArray();
        copy[at] ^= 1;
        return ByteString.copyFrom(copy);
    }

    @Test
    void aChangedRowAnotherRowAndAStreamOfAnotherLengthAreCaught() {
        changeRows(rows -> flipped(rows, 2 * ROW + 8));
        fetchThreeRows().fails(3, "row 2 ", "failed verification");
        changeRows(rows -> rows.substring(0, ROW).concat(rows.substring(0, ROW)).concat(rows.substring(2 * ROW)));
        fetchThreeRows().fails(3, "row 1 ");
        changeRows(rows -> rows.substring(0, 2 * ROW));
        fetchThreeRows().fails(3, "less than it should");
        changeRows(rows -> rows.concat(rows));
        fetchThreeRows().fails(3, "more than it should");
        proxy.changeRequests(
                StorageServiceGrpc.getReadRowsMethod(),
                request -> request.toBuilder().setFirstRow(1).build());
        fetchThreeRows().fails(3, "row 0 ");
        proxy.refuse(StorageServiceGrpc.getReadRowsMethod(), Reason.UNKNOWN_POLYNOMIAL);
        fetchThreeRows().fails(3, "no longer has");
        assertThat(out).doesNotExist();
        proxy.reset();
        fetchThreeRows().ok();
    }

    @Test
    void anAuditChecksEveryAnswer() {
        site.run("verifier", "audit", "a", "--rounds", 40).ok();
        assertThat(proxy.requests(AuditSegmentRequest.class))
                .extracting(request -> request.getPoints().size() / 8)
                .containsExactly(16, 16, 8);
        proxy.changeReplies(
                StorageServiceGrpc.getAuditSegmentMethod(),
                replies -> List.of(AuditSegmentResponse.newBuilder()
                        .setVChunk(flipped(replies.getFirst().getVChunk(), 2 * ROW))
                        .build()));
        site.run("verifier", "audit", "a").fails(3, "failed verification");
    }

    @Test
    void theProverRefusesRowsThatAreNotThereAndTooManyPoints() {
        proxy.changeRequests(
                StorageServiceGrpc.getReadRowsMethod(),
                request -> request.toBuilder().setFirstRow(99).build());
        fetchThreeRows().fails(2, "from 0 to 99");
        proxy.changeRequests(
                StorageServiceGrpc.getAuditSegmentMethod(),
                request -> request.toBuilder()
                        .setPoints(ByteString.copyFrom(new byte[8 * 17]))
                        .build());
        site.run("verifier", "audit", "a").fails(4, "1 to 16 points");
    }

    @Test
    void noListOfSegmentsChangesTheKeyOrGoesOnForEver() throws IOException {
        Path key = site.data("verifier").resolve("a.key");
        byte[] before = Files.readAllBytes(key);
        var stranger = ListSegmentsResponse.newBuilder();
        stranger.addSegmentsBuilder().setNumber(1).setPutId(Ids.draw());
        for (boolean more : List.of(false, true)) {
            proxy.changeReplies(
                    StorageServiceGrpc.getListSegmentsMethod(),
                    _ -> List.of(stranger.setMore(more).build()));
            site.run("verifier", "remove", "a", "--yes", "--prover", site.proverAddress())
                    .fails(more ? 3 : 4, more ? "endless" : "Nothing was deleted");
        }
        assertThat(key).hasBinaryContent(before);
    }
}
