package io.infocommit.it.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.cli.certs.Authority;
import io.infocommit.internal.folders.Listing;
import io.infocommit.internal.folders.StoredFolder;
import io.infocommit.internal.folders.segment.Attributes;
import io.infocommit.internal.folders.segment.Entry;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.encoding.ArchiveRows;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.Storage;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Unchecked;
import io.infocommit.it.support.Wait;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a put stores is what is there: no missed change, no secret, and no failed dump. */
class ContentIT {
    private StorageSite at;
    private Path tree;
    private Path out;

    @BeforeEach
    void serve(@TempDir Path folder) throws IOException {
        at = new StorageSite(folder);
        tree = Files.createDirectory(at.path("tree"));
        out = at.path("out");
    }

    @AfterEach
    void stop() {
        at.close();
    }

    private void assertRestored(Path from) throws IOException {
        assertThat(at.fetched("t")).isEqualTo(Trees.describe(from));
    }

    /** Until then, a put does not trust the times of a file that was written now. */
    private static void awaitOldTimes(Path last) {
        Wait.until(
                "its time is evidence",
                () -> Unchecked.get(() -> Attributes.of(last))
                                .asEvidenceAt(Instant.now())
                                .changed()
                        != 0);
    }

    @Test
    void shardsThatEndInTheirOwnCrcAndSwapNamesAreSentAgain() throws IOException {
        for (String name : List.of("a", "b")) {
            byte[] body = name.repeat(100).getBytes(StandardCharsets.UTF_8);
            var crc = new CRC32();
            crc.update(body);
            var shard = ByteBuffer.allocate(104).order(ByteOrder.LITTLE_ENDIAN);
            at.write(
                    "tree/" + name, shard.put(body).putInt((int) crc.getValue()).array());
            Files.setLastModifiedTime(tree.resolve(name), FileTime.fromMillis(0));
        }
        at.verifier("put", "t", tree).ok();
        at.shell("cd tree && mv a c && mv b a && mv c b");

        assertThat(at.verifier("put", "t", tree).ok().err()).contains("(208 bytes)");
        assertRestored(tree);
    }

    @Test
    void newAttributesAloneSendNoContentAndOutliveAPrune() throws IOException {
        Path file = at.write("tree/a", StorageSite.random(50_000));
        at.write("tree/dead", StorageSite.random(40_000));
        at.verifier("put", "t", tree).ok();
        for (String change : List.of("touch -d 2001-01-01 a", "chmod 600 a; rm dead")) {
            at.shell("cd tree; " + change);
            assertThat(at.verifier("put", "t", tree).ok().err()).contains("(0 bytes)");
            assertRestored(tree);
        }

        assertThat(at.verifier("prune", "t", "--keep", 1).ok().err()).contains("deleted 1 segment, and repacked 1");
        assertRestored(tree);
        at.verifier("fetch", "t", "--path", "a", "--out", out).ok();
        assertThat(out.resolve("a")).hasSameBinaryContentAs(file);
    }

    @Test
    @Slow
    void aRestoredFileIsReadOnceAndItsCacheMayBeLostOrDamaged() throws IOException {
        at.write("tree/a", StorageSite.random(20_000_000));
        at.verifier("put", "t", tree).ok();
        at.verifier("fetch", "t", "--out", out).ok();
        awaitOldTimes(out.resolve("a"));
        Path cache = at.site.data("verifier").resolve("t.cache");

        assertThat(bytesReadByAPutWithNothingNew()).isGreaterThan(20_000_000);
        assertThat(bytesReadByAPutWithNothingNew()).isLessThan(5_000_000);
        Files.write(cache, StorageSite.random(21));
        assertThat(bytesReadByAPutWithNothingNew()).isGreaterThan(20_000_000);
        assertThat(bytesReadByAPutWithNothingNew()).isLessThan(5_000_000);

        at.shell("touch -r out/a time; printf edit | dd of=out/a conv=notrunc; touch -r time out/a");
        assertThat(at.verifier("put", "t", out).ok().err()).contains("Put 2 ");
        at.verifier("remove", "t", "--yes").ok();
        assertThat(cache).doesNotExist();
    }

    private long bytesReadByAPutWithNothingNew() throws IOException {
        Path counts = Path.of("/proc/thread-self/io");
        assumeTrue(Files.isReadable(counts), "Needs Linux's count of the bytes that a thread reads");
        long before = Long.parseLong(Files.readAllLines(counts).getFirst().substring("rchar: ".length()));
        assertThat(at.verifier("put", "t", out).ok().err()).contains("Nothing is new");
        return Long.parseLong(Files.readAllLines(counts).getFirst().substring("rchar: ".length())) - before;
    }

    @Test
    void secretsAreToldByTheirContentAndTheUsersOwnKeysAreStored() throws IOException {
        at.verifier("put", "first", at.write("file", "data")).ok();
        new InProcessServers(at.site).initializer();
        String key = Files.readString(at.site.tls("prover").resolve("key.pem"));
        at.write("tree/apart", key);
        at.write("tree/windows", key.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16));
        at.write("tree/json", "{\"key\": \"" + key.replace("\n", "\\n") + "\"}");
        at.write("tree/der", Base64.getMimeDecoder().decode(key.replaceAll("-----[A-Z ]+-----", "")));
        at.site.issue(Role.VERIFIER, "far");
        Authority.openOrCreate(at.path("tree/web"));
        at.shell("""
                cp data/verifier/first.key tree/copy; cp certs/ca/key.pem tree/root; mkdir tree/db tree/x
                for end in '' -wal -shm; do cp data/initializer/initializer.db$end tree/db/pins$end; done
                echo notes | tee tree/db/initializer.db > tree/db/notes-wal
                mv certs/far/key.pem tree/far; mv certs/far/cert.pem far.txt""");
        List<String> secrets =
                List.of("apart", "windows", "json", "der", "copy", "root", "db/pins", "db/pins-wal", "db/pins-shm");

        Result put = at.verifier("put", "t", tree, "--json").ok();

        assertThat(put.err()).doesNotContain("the prover has it");

        secrets.forEach(secret -> {
            assertThat(put.err()).contains("Left out " + secret + ", which is ");
            assertThat(put.out().replaceFirst(".*left_out", "")).contains('"' + secret + '"');
            if (tree.resolve(secret).toFile().length() > 0) {
                at.verifier("put", "u", tree.resolve(secret)).fails(2, "secret keys");
            }
        });
        Map<String, String> expected = Trees.describe(tree);
        secrets.forEach(expected::remove);
        assertThat(at.fetched("t")).isEqualTo(expected).containsKeys("web/key.pem", "far", "db/initializer.db");

        // Its certificate turns up.
        Files.move(at.path("far.txt"), tree.resolve("x/far.txt"));
        assertThat(at.verifier("put", "t", tree).ok().err()).contains("Left out far,", "the prover has it", "1 gone");
        at.verifier("put", "u", "--run", "--", "cat", tree.resolve("apart")).fails(2, "output is the private key");
        assertThat(at.key("u")).doesNotExist();
    }

    @Test
    void aFileThatBecomesASecretOrIsTornAfterTheScanLeavesNoByteAtTheProver() throws IOException {
        at.write("tree/a", StorageSite.random(30_000));
        Path late = at.write("tree/b", "harmless");
        Path torn = at.write("tree/c", "torn".repeat(100_000));
        byte[] key = Files.readAllBytes(at.site.tls("prover").resolve("key.pem"));
        Storage storage = at.storage((call, _) -> {
            if (call.equals("upload")) {
                at.write("tree/b", key);
            }
        });
        var skipped = new ArrayList<String>();

        // A store through a mapping changes no time, once the page is dirty.
        try (var file = FileChannel.open(torn, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            ByteBuffer mapped = file.map(FileChannel.MapMode.READ_WRITE, 0, 1).put(0, (byte) 0);
            at.folderPut(storage, (path, _) -> skipped.add(path))
                    .run("t", tree, StorageSite.TERMS, (_, _) -> mapped.put(0, (byte) (mapped.get(0) + 1)));
        }

        assertThat(late).hasBinaryContent(key);
        assertThat(skipped).containsExactly("b", "c");
        at.site
                .run("prover", "export", "t", "--owner", "verifier", "--out", out)
                .ok();
        at.shell("! grep -r -e torntorn -e PRIVATE out");
    }

    @Test
    void aCommandsOutputIsStoredOnlyIfItSucceedsAndNothingRunsUnasked() {
        at.verifier("put", "db", "--run", "--", "sh", "-c", "echo half; exit 3").fails(1, "exited with 3");
        at.verifier("put", "db", "--run", "--", "echo dump").fails(2, "Cannot run");
        at.verifier("put", "db", "--", "touch", at.path("ran")).fails(2, "add --run");
        at.verifier("put", "db", "--run", "--dry-run", "--", "touch", at.path("ran"))
                .fails(2, "Nothing was run");
        at.verifier("put", "db", "/dev/null").fails(2, "is empty", "--run");
        assertThat(at.path("ran")).doesNotExist();
        assertThat(at.used()).isZero();

        at.verifier("put", "db", "--run", "--", "echo", "--json", "$HOME").ok();
        at.verifier("fetch", "db", "--out", out).ok();
        assertThat(out).hasContent("--json $HOME");
    }

    @Test
    @Slow
    void standardInputMustBeNeitherEmptyNorASecret() {
        assertThat(at.shell("""
                        false | infocommit verifier put db - && exit 1
                        cat certs/ca/key.pem | infocommit verifier put db - && exit 1
                        echo dump | infocommit verifier put db -""").err())
                .contains("Standard input is empty", "Standard input is the private key", "is stored and audited");
    }

    @Test
    void aDryRunChangesNothingAndWhatIsExcludedHasGone() throws IOException {
        List.of("a", "b.tmp", "cache/c").forEach(path -> at.write("tree/" + path, "one"));
        assertThat(at.verifier("put", "t", tree, "--dry-run", "--exclude", "cache")
                        .ok()
                        .out())
                .isEqualTo("store\t0\t.\nstore\t3\ta\nstore\t3\tb.tmp\n");
        assertThat(at.site.data("verifier")).doesNotExist();
        assertThat(at.used()).isZero();

        at.verifier("put", "t", tree).ok();
        assertThat(at.verifier("put", "t", tree, "--dry-run", "--exclude", "*.tmp")
                        .ok()
                        .out())
                .isEqualTo("remove\t0\tb.tmp\n");
        at.verifier("put", "t", tree, "--exclude", "*.tmp", "--exclude", "/cache/")
                .ok();
        assertThat(at.fetched("t")).containsOnlyKeys("", "a");
        at.verifier("put", "t", tree, "--exclude", "[a").fails(2, "no glob");
        at.verifier("put", "t", tree, "--exclude", tree.resolve("cache")).fails(2, "own path", "'/cache'");
    }

    @Test
    void anyTimeComesBack() throws IOException {
        at.shell("""
                cd tree; ln -s nowhere link; mkdir d
                touch -h -d '1969-07-20 20:17:40.123456789 UTC' early link d
                touch -d '2300-01-01 00:00:00.5 UTC' late; touch -d '2026-01-01 00:00:00.117853008 UTC' z""");
        at.verifier("put", "t", tree).ok();
        assertRestored(tree);
    }

    @Test
    void aPathThatIsTooLongForTheDestinationIsNamedAndTheRestIsRestored() throws IOException {
        // With its last name it is 4,095 bytes long, which is Linux's limit.
        assumeTrue(System.getProperty("os.name").equals("Linux"));
        int room = 4095 - (tree + "//f").length();
        String deep = ("d".repeat(99) + "/").repeat((room - 1) / 100) + "e".repeat((room - 1) % 100 + 1);
        at.write("tree/" + deep + "/f", "deep");
        at.write("tree/z", "shallow");
        at.verifier("put", "t", tree).ok();

        at.verifier("fetch", "t", "--out", at.path("same")).ok();
        assertThat(Trees.describe(at.path("same"))).isEqualTo(Trees.describe(tree));
        for (String longer : List.of("tree2", "x".repeat(250))) {
            assertThat(at.verifier("fetch", "t", "--out", at.path(longer))
                            .endsWithError(1, "The rest is restored")
                            .err())
                    .contains("Not written: " + deep + "/f (");
            assertThat(at.path(longer).resolve("z")).hasContent("shallow");
        }
    }

    @Test
    void whatAKilledFetchLeavesIsNotStoredAndTheNextFetchDeletesIt() {
        at.write("tree/d/a", "whole");
        Path part = at.write("tree/d/.infocommit-" + Ids.draw() + ".part", "half");
        at.write("tree/.infocommit-fetch-" + Ids.draw() + ".part", "half");

        assertThat(at.verifier("put", "t", tree).ok().err()).contains("an interrupted fetch");
        assertThat(at.fetched("t")).containsOnlyKeys("", "d", "d/a");
        at.verifier("fetch", "t", "--out", tree, "--force").ok();
        assertThat(part).doesNotExist();
    }

    /** Its segment is small, so the two copies of its index are as near as they can be. */
    @Test
    void noOneDamagedRowCostsMoreThanTheFilesInIt() throws IOException {
        at.write("tree/gone", "");
        at.verifier("put", "t", tree).ok();
        Files.delete(tree.resolve("gone"));
        IntStream.range(0, 4).forEach(i -> at.write("tree/" + i, StorageSite.random(50 + i)));
        at.verifier("put", "t", tree).ok();
        Storage storage = at.storage((_, _) -> {});
        UploadKey key = storage.find("t").orElseThrow();
        var folder = new StoredFolder(storage, key, OptionalInt.empty());
        List<Entry> whole = folder.list("").entries().toList();
        var rows = new ArchiveRows(key.segments().getLast().terms().description());

        for (int row = 0; row < rows.count(); row++) {
            long start = (long) row * rows.rowBytes();
            at.damage("t", 2, start);
            Listing listing = folder.list("");
            assertThat(listing.entries()).isEqualTo(whole);
            assertThat(folder.fetch(listing, at.path("row" + row), false, ProgressListener.SILENT)
                            .lost())
                    .isEqualTo(whole.stream()
                            .filter(entry -> entry.attributes().isFile()
                                    && entry.offset() < start + rows.rowBytes()
                                    && entry.offset() + entry.attributes().size() > start)
                            .map(Entry::path)
                            .toList());
            at.damage("t", 2, start);
        }
    }
}
