package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.netty.shaded.io.netty.util.internal.PlatformDependent;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.Peer;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Wait;
import io.infocommit.v1.FetchArchiveRequest;
import io.infocommit.v1.ListPolynomialsRequest;
import io.infocommit.v1.ProverServiceGrpc;
import java.io.IOException;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** The initializer abandons a prover's stream whenever a verifier hangs up, so that must cost it nothing. */
@Isolated("It counts the buffers of the whole process")
class AbandonedCallsIT {
    @Test
    void aStreamThatIsAbandonedGivesBackTheBuffersOfWhatHadArrived(@TempDir Path folder) throws IOException {
        try (var site = new Site(folder)) {
            new InProcessServers(site).prover();
            Path file = Files.write(folder.resolve("file"), new byte[700_000]);
            site.run("prover", "add", "file", file, "--format", "bytes", "--privacy", "none")
                    .ok();
            Terms terms = TermsRequest.DEFAULT.choose(Archives.describe(Field.GOLDILOCKS, 700_000), Privacy.NONE);
            var request = FetchArchiveRequest.newBuilder()
                    .setPolynomial("file")
                    .setTerms(Codec.encode(terms))
                    .build();
            Peer prover = site.own(new Peer(
                    Endpoint.parse(site.proverAddress(), Role.PROVER),
                    Credentials.load(site.tls("verifier"), Role.VERIFIER)));
            long before = directMemory();

            for (int i = 0; i < 200; i++) {
                try (var replies = prover.stream(ProverServiceGrpc.getFetchArchiveMethod(), request, Wait.LIMIT)) {
                    assertThat(replies.next().getFChunk().size()).isEqualTo(WireLimits.CHUNK_BYTES);
                    // A round trip on the same connection, during which the next chunk arrives.
                    prover.ask(
                            ProverServiceGrpc.getListPolynomialsMethod(),
                            ListPolynomialsRequest.getDefaultInstance(),
                            Wait.LIMIT);
                }
            }

            // One chunk kept of each call would be 50 MiB.
            assertThat(directMemory() - before).isLessThan(40L << 20);
        }
    }

    /** Netty counts it where it allocates by itself, and the JDK otherwise. */
    private static long directMemory() {
        return Math.max(0, PlatformDependent.usedDirectMemory())
                + ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                        .filter(pool -> pool.getName().equals("direct"))
                        .mapToLong(BufferPoolMXBean::getMemoryUsed)
                        .sum();
    }
}
