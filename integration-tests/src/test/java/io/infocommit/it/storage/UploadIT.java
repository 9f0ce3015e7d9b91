package io.infocommit.it.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.grpc.GrpcServers;
import io.infocommit.internal.verifier.storage.Storage;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Unchecked;
import io.infocommit.verifier.KeyStatus;
import io.infocommit.verifier.ProverFailedException;
import io.infocommit.verifier.Verifier;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that their owners upload, and verified reads of a part. */
class UploadIT {
    private StorageSite at;
    private Path out;

    @BeforeEach
    void serve(@TempDir Path folder) {
        at = new StorageSite(folder);
        out = at.path("out");
    }

    @AfterEach
    void stop() {
        at.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"goldilocks", "babybear", "bls12-381", "2^40-87"})
    void anyRangeOfAnyFileComesBack(String field) throws IOException {
        var random = new Random(19);
        Verifier verifier = at.site.own(at.site.verifier("verifier").build());
        for (int length : List.of(0, 1, 7, 8, 31, 63, 1000, 700_001)) {
            byte[] content = StorageSite.random(length);
            String name = "f" + length;
            at.verifier("put", name, at.write(name, content), "--field", field).ok();
            verifier.fetch(name, out);
            assertThat(Files.readAllBytes(out)).isEqualTo(content);
            try (var channel = verifier.open(name)) {
                assertThat(channel.size()).isEqualTo(length);
                for (int i = 0; i < Checkout.effort(10, 1000); i++) {
                    int offset = random.nextInt(length + 1);
                    int count = random.nextInt(1 << random.nextInt(1, 18));
                    assertThat(Channels.newInputStream(channel.position(offset)).readNBytes(count))
                            .isEqualTo(Arrays.copyOfRange(content, offset, Math.min(length, offset + count)));
                }
            }
        }
    }

    @Test
    void anUploadNeedsAQuotaWithRoomAndRemovingOneFreesIt() {
        at.site.issue(Role.VERIFIER, "bob");
        Path file = at.write("file", StorageSite.random(500_000));
        asBob("put", "a", file).fails(4, "no quota", "prover quota bob SIZE");
        at.site.run("prover", "quota", "bob", "1MB").ok();
        asBob("put", "a", file).ok();
        asBob("put", "b", file).fails(4, "quota of 1000000", "verifier remove");
        asBob("remove", "a").fails(2, "--yes");
        asBob("remove", "a", "--yes").ok();
        assertThat(at.site.data("bob").resolve("a.key")).doesNotExist();
        asBob("remove", "a", "--yes").fails(4, "no upload 'a'");
        asBob("put", "b", file).ok();
        assertThat(at.site.run("prover", "quota", "bob").ok().out())
                .matches("bob\tused (\\d+)\tof 1000000\n  b\tfile\t\\1\n");
        at.site.run("prover", "remove", "b", "--owner", "bob").ok();
        asBob("audit", "b").fails(3, "no longer has 'b'");
        assertThat(at.site.data("prover").resolve("polynomials")).isEmptyDirectory();
        at.site.run("prover", "quota", "bob", "ten").fails(2, "not a size");
    }

    private Result asBob(Object... args) {
        return at.verifier(
                Stream.concat(Stream.of(args), Stream.of("--tls", at.site.tls("bob"), "--data", at.site.data("bob")))
                        .toArray());
    }

    @Test
    void anUploadIsPrivateEvenFromOneWhoHasItsKey() {
        at.site.issue(Role.VERIFIER, "bob");
        at.site.run("prover", "quota", "bob", "1MB").ok();
        at.verifier("put", "a", at.write("one", "mine")).ok();
        assertThat(asBob("list").ok().out()).isEmpty();
        assertThat(at.verifier("list").ok().out()).startsWith("a\tyour file");
        at.verifier("fetch", "a", "--out", out, "--tls", at.site.tls("bob")).fails(3, "no longer has");
        asBob("remove", "a", "--yes").fails(4, "no upload");
        asBob("put", "a", at.write("two", "Bob's")).ok();
        asBob("fetch", "a", "--out", out).ok();
        assertThat(out).hasContent("Bob's");
        at.verifier("fetch", "a", "--out", out).ok();
        assertThat(out).hasContent("mine");
    }

    @Test
    void aFileIsStoredOnceAndNoCommandReplacesItsKeyByAccident() throws IOException {
        Path file = at.write("file", "first");
        assertThat(at.verifier("put", "a", file).ok().err()).contains("The key has changed");
        byte[] key = Files.readAllBytes(at.key("a"));
        assertThat(at.verifier("put", "a", file).ok().err())
                .contains("already holds")
                .doesNotContain("has changed");
        at.verifier("put", "a", at.write("file", "other")).fails(4, "stored once");
        at.verifier("put", "a", at.site.tls("prover")).fails(4, "already holds a file");
        at.verifier("commit", "a", "--accept-change").fails(2, "key of an upload");
        assertThat(at.key("a")).hasBinaryContent(key);

        Files.delete(at.key("a"));
        at.verifier("fetch", "a", "--out", out).fails(2, "does not exist", "restore", "prover export a");
        at.verifier("put", "a", file).fails(4, "no key for");
        at.site
                .run("prover", "export", "a", "--owner", "verifier", "--out", out)
                .ok();
        assertThat(out.resolve("a")).hasContent("first");
        at.site
                .run("prover", "export", "a", "--owner", "verifier", "--out", out)
                .fails(2, "in the way");

        at.verifier("commit", "b", "--from", file, "--format", "bytes").ok();
        at.verifier("put", "b", file).fails(4, "not the key of an upload");
        at.verifier("remove", "b", "--yes").fails(4, "not the key of an upload");
    }

    @Test
    @Slow
    void standardInputGoesUpAndARangeComesOutOnStandardOutput() {
        String script =
                "seq 100000 | infocommit verifier put n - && infocommit verifier fetch n --offset 588882 --length 99 --out -";
        assertThat(at.site.start(at.site.shell(script)).finish().ok().out()).isEqualTo("99999\n100000\n");
        at.verifier("fetch", "n", "--offset", 588_896, "--out", out).fails(2, "from 0 to 588895");
        at.verifier("fetch", "n", "--length", -1, "--out", out).fails(2, "negative");
        at.verifier("fetch", "n", "--path", "a", "--out", out).fails(2, "not a folder");
    }

    @Test
    void aKeyWithoutThetasRefusesARangeUntilItsOwnerMakesOne() {
        new InProcessServers(at.site).initializer();
        at.site.add("a", "some text", "--format", "bytes", "--privacy", "none", "--field", "bn254");
        at.verifier("commit", "a").ok();
        String advice = "commit a --from FILE --format bytes --field bn254";
        at.verifier("fetch", "a", "--offset", 5, "--out", out)
                .fails(4, "cannot check a part", "`infocommit verifier " + advice + "`");
        at.verifier("fetch", "a", "--out", "-").fails(2, "Give --out a file");
        at.verifier("audit", "a").ok();
        at.verifier("fetch", "a", "--out", out).ok();
        at.verifier(Stream.of(advice.split(" ", -1))
                        .map(word -> word.equals("FILE") ? out : word)
                        .toArray())
                .ok();
        at.verifier("fetch", "a", "--offset", 5, "--out", out).ok();
        assertThat(out).hasContent("text");
        at.site.run("prover", "deny", "a", "verifier").ok();
        at.verifier("fetch", "a", "--offset", 5, "--out", out).fails(4, "not allowed");
    }

    @Test
    void theProverGivesNoRowOfAnArchiveThatIsMasked() {
        at.site.add("a", "some text", "--format", "bytes", "--privacy", "exact");
        var servers = at.site.own(
                new GrpcServers(() -> Credentials.load(at.site.tls("verifier"), Role.VERIFIER), WireLimits.STALL));
        StorageApi api = servers.storage(Endpoint.parse(at.site.proverAddress(), Role.PROVER));
        var archive = new StorageApi.Archive("a", 0, Archives.describe(Field.GOLDILOCKS, 9));
        assertThatThrownBy(() -> api.readRows(archive, 0, 1, rows -> rows.read(MemorySegment.ofArray(new byte[1]))))
                .hasMessageContaining("Only an archive at the level none");
        // Nor does it store more or less than was announced.
        var upload = new StorageApi.Archive("b", 1, archive.description());
        assertThatThrownBy(() ->
                        api.upload(new StorageApi.Header(upload, Ids.draw(), false, 0, OptionalInt.empty()), _ -> 0))
                .hasMessageContaining("less than it announced");
        assertThatThrownBy(() ->
                        api.upload(new StorageApi.Header(upload, Ids.draw(), false, -1, OptionalInt.empty()), _ -> 0))
                .hasMessageContaining("2^56");
        assertThat(at.used()).isZero();
    }

    @Test
    void theJavaChannelGivesEveryByteButThoseOfADamagedRow() throws IOException {
        byte[] content = StorageSite.random(70_000);
        Verifier verifier = at.site.own(at.site.verifier("verifier").build());
        try (var file = FileChannel.open(at.write("file", content))) {
            assertThat(verifier.put("a", file)).isEqualTo(70_000);
        }
        assertThat(verifier.audit("a")).isEqualTo(3);
        KeyStatus status = verifier.status("a");
        assertThat(status.polynomial().length()).hasValue(70_000);
        assertThat(status.soundnessBits()).isGreaterThanOrEqualTo(128);
        assertThat(status.puts()).hasSize(1);
        assertThat(status.isFolder()).isFalse();
        at.damage("a", 1, 7070);
        SeekableByteChannel channel = verifier.open("a");
        ByteBuffer buffer = ByteBuffer.allocate(70_000);
        assertThat(channel.read(buffer)).as("ten rows of 707 bytes").isEqualTo(7070);
        assertThatThrownBy(() -> channel.read(buffer))
                .isInstanceOf(IOException.class)
                .hasCauseInstanceOf(ProverFailedException.class);
        assertThat(buffer.array()).isEqualTo(Arrays.copyOf(Arrays.copyOf(content, 7070), 70_000));
        assertThat(Channels.newInputStream(channel.position(7777)).readAllBytes())
                .isEqualTo(Arrays.copyOfRange(content, 7777, 70_000));
        assertThatThrownBy(() -> channel.write(buffer)).isInstanceOf(NonWritableChannelException.class);
        channel.close();
        assertThatThrownBy(() -> channel.read(buffer)).isInstanceOf(ClosedChannelException.class);
        assertThatThrownBy(() -> verifier.fetch("a", out)).isInstanceOf(ProverFailedException.class);
        assertThat(out).doesNotExist();
        verifier.remove("a");
        assertThat(at.used()).isZero();
    }

    @Test
    void auditingAllGoesOnAfterAFailure() throws IOException {
        at.verifier("audit", "--all").fails(2, "nothing was audited");
        Path file = at.write("folder/file", "text");
        at.verifier("put", "a", file).ok();
        at.verifier("put", "b", file.getParent()).ok();
        at.site.add("c", "text", "--format", "bytes", "--privacy", "none");
        at.verifier("commit", "c", "--from", file, "--format", "bytes").ok();
        at.verifier("commit", "numbers", "--from", at.write("numbers", "1 2 3")).ok();
        assertThat(at.verifier("audit", "--all").ok().out().lines())
                .hasSize(3)
                .allMatch(line -> line.contains("passed"));
        at.damage("a", 1, 0);
        Files.write(at.key("broken"), new byte[3]);
        assertThat(at.verifier("audit", "--all", "--json")
                        .endsWithError(3, "2 of 4")
                        .out()
                        .lines()
                        .map(line -> line.split(",", 3)[0] + line.split(",", 3)[1]))
                .containsExactly(
                        "{\"name\":\"a\"\"passed\":false",
                        "{\"name\":\"b\"\"passed\":true",
                        "{\"name\":\"broken\"\"passed\":false",
                        "{\"name\":\"c\"\"passed\":true");
        assertThat(at.site
                        .run("prover", "check")
                        .endsWithError(3, "1 damaged file")
                        .out())
                .contains("verifier/a/1\tdamaged");
    }

    @Test
    void aPutWhoseDataFailsItsAuditStoresNoKey() throws IOException {
        Storage storage = at.storage((call, _) -> {
            if (call.equals("evaluate")) {
                Unchecked.get(() -> {
                    at.damage("a", 1, 0);
                    return call;
                });
            }
        });
        try (var file = FileChannel.open(at.write("file", "text"))) {
            assertThatThrownBy(() -> storage.putFile("a", file, StorageSite.TERMS, ProgressListener.SILENT, () -> {}))
                    .hasMessageContaining("damaged");
        }
        assertThat(at.key("a")).doesNotExist();
        assertThat(at.used()).isZero();
    }

    @Test
    void aFileThatDoesNotKnowItsSizeIsReadToItsEnd() throws IOException {
        at.verifier("put", "a", "/proc/version").ok();
        at.verifier("fetch", "a", "--out", out).ok();
        assertThat(out).hasContent(Files.readString(Path.of("/proc/version")));
    }

    @Test
    void aFileThatChangesWhileItIsReadIsNotStored() throws IOException {
        Path file = at.write("file", StorageSite.random(1_000_000));
        var put = CompletableFuture.supplyAsync(() -> at.verifier("put", "a", file));
        for (long time = 0; !put.isDone(); time++) {
            Files.setLastModifiedTime(file, FileTime.fromMillis(time));
        }
        put.join().fails(1, "changed while it was read");
        assertThat(at.key("a")).doesNotExist();
        assertThat(at.used()).isZero();
    }
}
