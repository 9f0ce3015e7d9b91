package io.infocommit.it.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.folders.Listing;
import io.infocommit.internal.folders.StoredFolder;
import io.infocommit.internal.folders.segment.Entry;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.Storage;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Slow;
import io.infocommit.verifier.KeyStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders: put, listed, fetched, damaged and exported. */
class FolderIT {
    /** No handler catches it, so nothing is cleaned up. */
    private static final class Killed extends Error {}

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

    private List<String> listed(Object... flags) {
        return at.verifier(Stream.concat(Stream.of("ls", "t"), Stream.of(flags)).toArray())
                .ok()
                .out()
                .lines()
                .map(line -> line.split("\t", -1)[4])
                .toList();
    }

    static IntStream seeds() {
        return IntStream.range(0, Checkout.effort(1, 200));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyPutOfAGeneratedTreeComesBackWholeAndInPart(int seed) throws IOException {
        assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")), "Needs a UTF-8 locale");
        var random = new Random(seed);
        Storage storage = at.storage((_, _) -> {});
        var history = new ArrayList<Map<String, String>>();
        for (int put = 0; put < 4; put++) {
            Trees.change(tree, 25, random);
            history.add(Trees.describe(tree));
            at.putInSmallSegments(storage, "t", tree);
        }
        for (int put = 1; put <= history.size(); put++) {
            Map<String, String> expected = history.get(put - 1);
            at.verifier("fetch", "t", "--at", put, "--out", at.path("all" + put))
                    .ok();
            assertThat(Trees.describe(at.path("all" + put))).isEqualTo(expected);

            String path = Trees.pick(expected.keySet().stream().skip(1).toList(), random);
            at.verifier("fetch", "t", "--at", put, "--path=" + path, "--out", at.path("part" + put))
                    .ok();
            Map<String, String> part = Trees.describe(at.path("part" + put));
            part.keySet().removeIf(above -> above.isEmpty() || path.startsWith(above + "/"));
            var wanted = new TreeMap<>(expected);
            wanted.keySet().removeIf(other -> !(other + "/").startsWith(path + "/"));
            assertThat(part).isEqualTo(wanted);
        }
    }

    @Test
    void aLaterPutSendsOnlyWhatChangedAndAnOlderKeyRestoresWhatItKnows() throws IOException {
        at.write("tree/large", StorageSite.random(500_000));
        Path note = at.write("tree/2026/note", "one");
        at.write("tree/old", "old");
        assertThat(at.verifier("put", "t", tree).ok().err()).contains("Put 1 ", "The key has changed");
        byte[] firstKey = Files.readAllBytes(at.key("t"));
        long used = at.used();
        assertThat(at.verifier("put", "t", tree).ok().err())
                .contains("Nothing is new")
                .doesNotContain("has changed");
        assertThat(at.used()).isEqualTo(used);

        // An edit that keeps the size and the time.
        FileTime time = Files.getLastModifiedTime(note);
        Files.setLastModifiedTime(Files.writeString(note, "two"), time);
        Files.delete(tree.resolve("old"));
        at.verifier("put", "t", tree).ok();
        assertThat(at.used()).isEqualTo(used + 4096);
        assertThat(listed()).containsExactly("2026", "2026/note", "large");
        assertThat(listed("--at", 1, "--path", "./old")).containsExactly("old");
        assertThat(at.verifier("status", "t").ok().out()).contains("put 2 ");
        at.verifier("ls", "t", "--at", 3).fails(2, "from 1 to 2");
        at.verifier("fetch", "t", "--path", "old", "--out", out).fails(2, "has no 'old' as of put 2");
        at.verifier("fetch", "t", "--path", "2026/note", "--offset", 1, "--out", at.path("range"))
                .ok();
        assertThat(at.path("range")).hasContent("wo");
        at.verifier("fetch", "t", "--path", "2026", "--out", "-").fails(2, "Only a file");

        Files.write(at.key("t"), firstKey);
        at.verifier("fetch", "t", "--at", 1, "--out", out).ok();
        assertThat(out.resolve("2026/note")).hasContent("one");
        at.verifier("put", "t", tree).fails(4, "newest copy of its key");
    }

    @Test
    void oneSmallFileOfManyCostsAFewRows() throws IOException {
        IntStream.range(100, 200).forEach(i -> at.write("tree/" + i, StorageSite.random(1000 + i)));
        var segments = new HashSet<Integer>();
        Storage storage = at.storage((call, args) -> {
            if (call.equals("readRows")) {
                segments.add(((StorageApi.Archive) args[0]).number());
            }
        });
        UploadKey key = at.putInSmallSegments(storage, "t", tree).outcome().key();
        assertThat(key.segments()).hasSizeGreaterThan(8);
        KeyStatus status = at.site.own(at.site.verifier("verifier").build()).status("t");
        assertThat(status.isFolder()).isTrue();
        assertThat(status.polynomial().length()).hasValue(key.length());
        assertThat(new StoredFolder(storage, key, OptionalInt.empty())
                        .list("105")
                        .entries())
                .extracting(Entry::path)
                .containsExactly("105");
        assertThat(segments).containsExactly(1);
    }

    @Test
    void whatCannotBeStoredIsNamedAndTheRestIsStored() throws IOException {
        at.write("tree/good", "good");
        at.shell(
                "cd tree && mkfifo pipe && touch $'bad\\xff' && ln -s $'\\xf0\\x9f\\x90' crooked && ln -s ..//tree/ slashes");
        Result put = at.verifier("put", "t", tree).endsWithError(1, "3 paths", "The rest is stored");
        assertThat(put.err())
                .contains(
                        "pipe is a socket, a pipe or a device",
                        "has a name that is not UTF-8",
                        "crooked is a link to",
                        "The key has changed");
        at.verifier("fetch", "t", "--out", out).ok();
        assertThat(Trees.describe(out)).containsOnlyKeys("", "good", "slashes");
        assertThat(Files.readSymbolicLink(out.resolve("slashes"))).hasToString("..//tree/");
    }

    @Test
    void theVerifiersOwnSecretsAreNeverStored() throws IOException {
        Path keys = tree.resolve("keys");
        at.shell("cp -r certs/verifier tree/tls");
        for (int put = 0; put < 2; put++) {
            assertThat(at.verifier("put", "t", tree, "--data", keys, "--tls", tree.resolve("tls"))
                            .ok()
                            .err())
                    .contains("Left out keys,", "Left out tls/key.pem,");
        }
        assertThat(listed("--data", keys)).containsExactly("tls", "tls/ca.pem", "tls/cert.pem");
        at.verifier("put", "u", keys, "--data", keys).fails(2, "secret keys");
    }

    @Test
    void aLaterPutKeepsTheSoundnessThatTheFirstAskedFor() {
        at.write("tree/a", "one");
        at.verifier("put", "t", tree, "--soundness-bits", 300).ok();
        at.write("tree/b", StorageSite.random(100_000));

        at.verifier("put", "t", tree).ok();

        UploadKey key = at.storage((_, _) -> {}).find("t").orElseThrow();
        assertThat(key.segments()).hasSize(2);
        assertThat(key.soundnessBits()).isGreaterThanOrEqualTo(300);
    }

    @Test
    void aFetchThatFailsClosesNoFolderThatWasOpenAndOpensNoneThatWasClosed() throws IOException {
        at.write("tree/d/a", "one");
        at.verifier("put", "t", tree).ok();
        at.shell("mkdir -p out/d && chmod 755 out/d");
        var cut = new AtomicBoolean();
        Storage storage = at.storage((_, _) -> assertThat(cut).isFalse());
        var stored = new StoredFolder(storage, storage.find("t").orElseThrow(), OptionalInt.empty());
        Listing listing = stored.list("");
        cut.set(true);

        for (Path into : List.of(out, at.path("new"))) {
            assertThatThrownBy(() -> stored.fetch(listing, into, true, ProgressListener.SILENT))
                    .isInstanceOf(AssertionError.class);
        }

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(out.resolve("d"))))
                .isEqualTo("rwxr-xr-x");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(at.path("new"))))
                .isEqualTo("rwx------");
    }

    @Test
    void removingUnderAnotherCertificateKeepsTheOnlyKey() {
        at.write("tree/a", "one");
        at.verifier("put", "t", tree).ok();

        at.verifier("remove", "t", "--yes", "--tls", at.site.issue(Role.VERIFIER, "eve"))
                .fails(4, "its key is kept");

        at.verifier("audit", "t").ok();
    }

    @Test
    void aFetchFollowsNoLinkAndOverwritesNothingUnlessForced() throws IOException {
        at.write("tree/a", "stored");
        at.write("tree/d/b", "stored");
        at.verifier("put", "t", tree).ok();
        Path outside = at.write("outside/b", "outside");
        Files.createSymbolicLink(Files.createDirectory(out).resolve("d"), outside.getParent());
        at.verifier("fetch", "t", "--out", out).fails(2, "d exists", "--force");
        at.verifier("fetch", "t", "--path", "d/b", "--out", out).fails(2, "d exists");
        at.verifier("fetch", "t", "--path", "../outside", "--out", out).fails(2, "leaves the folder");
        assertThat(out.resolve("a")).doesNotExist();
        Files.createSymbolicLink(out.resolve("a"), outside);
        at.verifier("fetch", "t", "--out", out, "--force").ok();
        assertThat(outside).hasContent("outside");
        assertThat(Trees.describe(out.resolve("d"))).isEqualTo(Trees.describe(tree.resolve("d")));
        assertThat(out.resolve("a")).hasContent("stored");

        at.write("out/d/b", "mine");
        at.verifier("fetch", "t", "--path", "d", "--out", out).fails(2, "b exists");
        assertThat(out.resolve("d/b")).hasContent("mine");
    }

    @Test
    void anotherUsersProgramDoesNotComeBackToRunAsUs() throws IOException {
        assumeTrue(System.getProperty("user.name").equals("root"), "Only root can make another user's file");
        Path program = at.write("tree/program", "");
        Files.setAttribute(program, "unix:uid", 12345);
        Files.setAttribute(program, "unix:mode", 04755);
        at.verifier("put", "t", tree).ok();
        at.verifier("fetch", "t", "--out", out).ok();
        assertThat(Files.getAttribute(out.resolve("program"), "unix:mode")).isEqualTo(0100755);
    }

    @Test
    void damageLosesOnlyTheFilesInItsRow() throws IOException {
        List.of("a", "b", "c").forEach(name -> at.write("tree/" + name, StorageSite.random(100_000)));
        at.verifier("put", "t", tree).ok();
        at.damage("t", 1, 150_000);
        assertThat(at.verifier("fetch", "t", "--out", out)
                        .endsWithError(3, "1 file of 't'")
                        .err())
                .contains("Lost: b\n");
        assertThat(Trees.describe(out)).containsOnlyKeys("", "a", "c");
        assertThat(out.resolve("c")).hasSameBinaryContentAs(tree.resolve("c"));
        at.verifier("audit", "t").fails(3, "failed verification");
        at.verifier("put", "t", tree).fails(3, "Nothing was added", "under a new name");
        at.site
                .run("prover", "export", "t", "--owner", "verifier", "--out", at.path("zips"))
                .endsWithError(3, "1 damaged segment");
        try (var zip = new java.util.zip.ZipFile(at.path("zips/t-000001.zip").toFile())) {
            assertThat(zip.getInputStream(zip.getEntry("c"))).hasBinaryContent(StorageSite.random(100_000));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"flipped", "cut", "dropped"})
    void aLostIndexGivesNoOlderCopyFromItsRangeOfPaths(String how) throws IOException {
        at.write("tree/a", "old");
        at.write("tree/z", "outside the range");
        at.write("tree/b", "a file, and then a folder");
        at.verifier("put", "t", tree).ok();
        at.write("tree/a", "newer");
        Files.delete(tree.resolve("b"));
        FileTime time = Files.getLastModifiedTime(Files.createDirectory(tree.resolve("b")));
        at.verifier("put", "t", tree).ok();
        at.write("tree/b/c", "newest");
        Files.setLastModifiedTime(tree.resolve("b"), time);
        at.verifier("put", "t", tree).ok();
        switch (how) {
            case "flipped" -> {
                for (long copy : at.storage((_, _) -> {})
                        .find("t")
                        .orElseThrow()
                        .segments()
                        .get(1)
                        .index()
                        .offsets()) {
                    at.damage("t", 2, copy);
                }
            }
            case "cut" -> Files.write(at.segmentFile("t", 2), new byte[10]);
            default -> Files.delete(at.segmentFile("t", 2));
        }
        assertThat(at.verifier("fetch", "t", "--out", out)
                        .endsWithError(3, "Older copies were not given")
                        .err())
                .contains("index of segment 2 is lost", "Lost: a\n");
        assertThat(Trees.describe(out)).containsOnlyKeys("", "b", "b/c", "z");
        at.verifier("fetch", "t", "--path", "a", "--length", 3, "--out", at.path("a"))
                .fails(3, "is lost");
        assertThat(out.resolve("b/c")).hasContent("newest");
        at.verifier("ls", "t").endsWithError(3, "files are missing");
        at.verifier("fetch", "t", "--at", 1, "--out", at.path("first")).ok();
        at.verifier("audit", "--all").endsWithError(3, "1 of 1");
    }

    @Test
    void unzipOpensAnExportWithNoKey() throws IOException {
        assumeTrue(at.site.start(at.site.shell("command -v unzip")).finish().exitCode() == 0, "Needs unzip");
        at.write("tree/d/a", "old");
        at.write("tree/gone", "");
        Files.createSymbolicLink(tree.resolve("link"), Path.of("d/a"));
        at.verifier("put", "t", tree).ok();
        at.write("tree/d/a", "newer");
        Files.delete(tree.resolve("gone"));
        at.verifier("put", "t", tree).ok();
        at.site
                .run("prover", "export", "t", "--owner", "verifier", "--out", at.path("zips"))
                .ok();
        at.shell(
                "for zip in zips/*.zip; do unzip -qo $zip -d out || exit; done; cd out && xargs -0 rm < .infocommit-removed-* && rm .infocommit-* && diff -r . ../tree");
        assertThat(out.resolve("link")).isSymbolicLink().hasContent("newer");
    }

    /** The process dies, as far as the prover and the key store can tell, just before each of its calls in turn. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPutThatStopsAtAnyStepLosesNothingAndWorksWhenRunAgain(boolean expired) throws IOException {
        Storage storage = at.storage((_, _) -> {});
        at.write("tree/a", "first");
        Map<String, String> first = Trees.describe(tree);
        Path second = at.write("second/b", StorageSite.random(30_000)).getParent();
        int step = 0;
        for (boolean stopped = true; stopped; step++) {
            String name = "t" + step;
            at.putInSmallSegments(storage, name, tree);
            var left = new AtomicInteger(step);
            Storage dying = at.storage((call, _) -> {
                if (Set.of("upload", "write", "keep").contains(call) && left.getAndDecrement() == 0) {
                    throw new Killed();
                }
            });
            stopped = catchThrowable(() -> at.putInSmallSegments(dying, name, second)) instanceof Killed;
            if (expired) {
                storage.find(name)
                        .flatMap(UploadKey::unconfirmed)
                        .ifPresent(put -> at.prover.uploads().abandon("verifier", name, put.id()));
            }
            at.verifier("fetch", name, "--out", at.path("before" + step)).ok();
            assertThat(Trees.describe(at.path("before" + step))).isEqualTo(stopped ? first : Trees.describe(second));

            UploadKey key =
                    at.putInSmallSegments(storage, name, second).outcome().key();
            at.verifier("fetch", name, "--out", at.path("after" + step)).ok();
            assertThat(Trees.describe(at.path("after" + step))).isEqualTo(Trees.describe(second));
            assertThat(key.puts()).hasSize(2);
            assertThat(at.prover.uploads().remove("verifier", name))
                    .isEqualTo(key.segments().size());
        }
        assertThat(step).as("two uploads, two writes, a keep, and no stop").isEqualTo(6);
    }

    @Test
    void aFolderThatCannotFitIsRefusedBeforeAnyOfItIsSent() {
        IntStream.range(0, 10).forEach(i -> at.write("tree/" + i, StorageSite.random(15_000)));
        at.prover.quotas().set("verifier", 160_000);
        var calls = new ArrayList<String>();
        Storage storage = at.storage((call, _) -> calls.add(call));
        assertThatThrownBy(() -> at.putInSmallSegments(storage, "t", tree)).hasMessageContaining("has used 0 bytes");
        assertThat(calls).containsOnlyOnce("upload").doesNotContain("evaluate");
    }

    @Test
    @Slow
    void namesSurviveALocaleThatIsNotInstalled() {
        at.shell("""
            name=$'\\xe7\\x8c\\xab'; touch tree/$name; unset LC_ALL LC_CTYPE
            LANG=xx_XX.UTF-8 infocommit verifier put t tree && LANG=C infocommit verifier fetch t --out out && test -f out/$name""");
    }
}
