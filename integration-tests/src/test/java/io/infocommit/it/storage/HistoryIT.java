package io.infocommit.it.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.folders.Prune;
import io.infocommit.internal.folders.ReadCache;
import io.infocommit.internal.folders.StoredFolder;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.Removal;
import io.infocommit.internal.verifier.storage.Storage;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A name over the years: prunes, old copies of its key, lost puts, and removal. */
class HistoryIT {
    private static final Set<String> CHANGING_CALLS = Set.of("upload", "write", "keep", "delete", "remove");

    private StorageSite at;
    private Path tree;
    private Storage storage;

    /** The tree that each put saw, by its number. */
    private final NavigableMap<Integer, Map<String, String>> days = new TreeMap<>();

    /** The dying storage stops before its changing call with this number, from 0. */
    private final AtomicInteger callsLeft = new AtomicInteger();

    private Storage dying;

    /** No handler catches it, so nothing is cleaned up. */
    private static final class Killed extends Error {}

    @BeforeEach
    void serve(@TempDir Path folder) throws IOException {
        at = new StorageSite(folder);
        tree = Files.createDirectory(at.path("tree"));
        storage = at.storage((_, _) -> {});
        dying = at.storage((call, _) -> {
            if (CHANGING_CALLS.contains(call) && callsLeft.getAndDecrement() == 0) {
                throw new Killed();
            }
        });
    }

    @AfterEach
    void stop() {
        at.close();
    }

    private boolean isKilled(int calls, ThrowableAssert.ThrowingCallable work) {
        callsLeft.set(calls);
        Throwable thrown = catchThrowable(work);
        if (thrown != null && !(thrown instanceof Killed)) {
            throw new AssertionError(thrown);
        }
        return thrown != null;
    }

    private void put(String name) throws IOException {
        days.put(at.putInSmallSegments(storage, name, tree).outcome().key().lastPut(), Trees.describe(tree));
    }

    private UploadKey key(String name) {
        return storage.find(name).orElseThrow();
    }

    private Prune.Result prune(Storage through, String name, int keep) {
        return new Prune(through, at.site.data("verifier")).run(name, keep, ProgressListener.SILENT);
    }

    private void assertRestores(String name, int put) throws IOException {
        Path out = at.path("out-" + Ids.draw());
        var folder = new StoredFolder(storage, key(name), OptionalInt.of(put));
        folder.fetch(folder.list(""), out, false, ProgressListener.SILENT);
        assertThat(Trees.describe(out)).as("put %d", put).isEqualTo(days.get(put));
    }

    private void assertRestoresEveryPut(String name) throws IOException {
        for (UploadKey.Put put : key(name).puts()) {
            assertRestores(name, put.number());
        }
    }

    private void assertProverHasOnlyWhatTheKeyLists(String name) {
        assertThat(at.prover.uploads().segments("verifier", name))
                .extracting(stored -> stored.id().number())
                .containsExactlyInAnyOrderElementsOf(key(name).segments().stream()
                        .map(UploadKey.Segment::number)
                        .toList());
    }

    /** Four puts, after which a prune that keeps two has segments to delete, to repack, and to keep with a dead file. */
    private void fourPuts(String name) throws IOException {
        at.shell("rm -r tree; mkdir tree");
        Map.of("a", 9000, "b", 9001, "c", 15_000, "d", 100, "e", 19_000)
                .forEach((path, size) -> at.write("tree/" + path, StorageSite.random(size)));
        put(name);
        at.shell("rm tree/b tree/d tree/e");
        put(name);
        at.write("tree/f", "third");
        put(name);
        at.write("tree/a", "fourth");
        put(name);
    }

    /** Runs the command that a message advises. */
    private Result follow(Result refusal) {
        String command = refusal.err().replaceFirst("(?s).*`infocommit verifier (.*?)`.*", "$1");
        return at.verifier((Object[]) command.split(" ", -1)).ok();
    }

    @Test
    void aPruneFreesAFullQuotaAndKeepsItsPutsUnderTheirNumbers() throws IOException {
        fourPuts("t");
        long used = at.used();
        at.prover.quotas().set("verifier", used / 3);

        at.verifier("prune", "t", "--keep", 0).fails(2, "at least 1");
        assertThat(at.verifier("prune", "t", "--keep", 2).ok().err())
                .contains("keeps puts 3 to 4", "Older copies of the key may now restore nothing");

        assertThat(at.used()).isLessThan(used - 28_000);
        assertRestoresEveryPut("t");
        assertProverHasOnlyWhatTheKeyLists("t");
        at.verifier("ls", "t", "--at", 2).fails(2, "has been pruned", "from 3 to 4");
        assertThat(at.verifier("status", "t").ok().out()).contains("put 3 ").doesNotContain("put 1 ");
        assertThat(at.verifier("prune", "t", "--keep", 2).ok().err()).doesNotContain("has changed");

        // The repacked copy of 'a' has the highest number, and yet comes before the last put's.
        at.site
                .run("prover", "export", "t", "--owner", "verifier", "--out", at.path("zips"))
                .ok();
        assumeTrue(at.site.start(at.site.shell("command -v unzip")).finish().exitCode() == 0, "Needs unzip");
        at.shell("for zip in zips/*.zip; do unzip -qo $zip -d unzipped || exit; done; diff unzipped/a tree/a");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Slow
    void aPruneThatStopsAtAnyStepLeavesAKeyThatRestoresAndWorksWhenRunAgain(boolean expired) throws IOException {
        int step = 0;
        for (boolean killed = true; killed; step++) {
            String name = "t" + step;
            at.prover.quotas().set("verifier", 1 << 30);
            fourPuts(name);
            at.prover.quotas().set("verifier", 1);
            killed = isKilled(step, () -> prune(dying, name, 2));
            if (expired) {
                key(name).unconfirmed().ifPresent(last -> at.prover.uploads().abandon("verifier", name, last.id()));
            }
            assertThat(key(name).puts()).extracting(UploadKey.Put::number).contains(3, 4);
            assertRestoresEveryPut(name);
            assertThat(storage.isOutdated(key(name))).isFalse();

            prune(storage, name, 2);
            assertThat(key(name).puts()).hasSize(2);
            assertRestoresEveryPut(name);
            assertProverHasOnlyWhatTheKeyLists(name);
        }
        assertThat(step)
                .as("a key and a deletion, then an upload, two keys, a keep and a deletion")
                .isGreaterThan(7);
    }

    @Test
    void aPruneForgetsNothingWhileAKeptPutIsDamagedButShedsDamageToDeadBytes() throws IOException {
        fourPuts("t");
        byte[] before = Files.readAllBytes(at.key("t"));
        int last = key("t").segments().getLast().number();
        for (int segment : List.of(last, 1)) {
            int place = segment == 1 ? 5000 : 300;
            at.damage("t", segment, place);
            at.verifier("prune", "t", "--keep", 2).fails(3, "Nothing was pruned");
            assertThat(at.key("t")).hasBinaryContent(before);
            at.damage("t", segment, place);
        }

        at.damage("t", 1, 14_000);
        at.verifier("prune", "t", "--keep", 2).ok();
        at.verifier("audit", "t").ok();
        assertRestoresEveryPut("t");
    }

    @Test
    void anOldCopyOfTheKeySaysSoAndDeletesNothing() throws IOException {
        at.write("tree/a", "old");
        put("t");
        byte[] old = Files.readAllBytes(at.key("t"));
        at.write("tree/a", "newer");
        put("t");
        long used = at.used();
        Files.write(at.key("t"), old);
        at.write("tree/a", "old");

        at.verifier("fetch", "t", "--out", at.path("out")).fails(4, "later puts", "add --at 1");
        assertThat(at.path("out")).doesNotExist();
        assertThat(at.fetched("t", "--at", 1)).isEqualTo(days.get(1));
        assertThat(at.verifier("ls", "t").ok().err()).contains("later puts");
        at.verifier("put", "t", tree, "--dry-run").fails(4, "later puts");
        at.verifier("prune", "t", "--keep", 1).fails(4, "later puts");
        at.verifier("remove", "t", "--since", 1, "--yes").fails(4, "later puts");
        at.verifier("remove", "t", "--yes").fails(4, "later puts", "--lost-key");
        Files.delete(at.key("t"));
        Result refusal = at.verifier("remove", "t", "--yes").fails(2, "missing or damaged");
        assertThat(at.used()).isEqualTo(used);

        follow(refusal);
        assertThat(at.used()).isZero();
    }

    @Test
    void afterAPruneAnOldKeysAuditStillFailsAndSaysWhy() throws IOException {
        fourPuts("t");
        byte[] old = Files.readAllBytes(at.key("t"));
        prune(storage, "t", 2);
        Files.write(at.key("t"), old);

        at.verifier("audit", "t").fails(3, "or a later prune");
        assertThat(at.verifier("put", "t", tree).fails(3, "or a later prune").err())
                .doesNotContain("--since");
    }

    @Test
    void aProverThatCannotListSegmentsStillShowsAnOldKeyAndNoPruneStarts() throws IOException {
        Storage older = at.storage((call, _) -> {
            if (call.equals("segments")) {
                throw new Failure(Reason.OLDER_RELEASE, "Too old.");
            }
        });
        UploadKey first = at.putInSmallSegments(older, "t", tree).outcome().key();
        at.write("tree/a", "second");
        at.putInSmallSegments(older, "t", tree);

        assertThat(older.isOutdated(first)).isTrue();
        assertThat(catchThrowable(() -> prune(older, "t", 1))).hasMessage("Too old.");
        assertThat(key("t").puts()).hasSize(2);
        older.remove("t");
        assertThat(at.used()).isZero();
    }

    @Test
    void aKeyThatWasAboutToDeleteAPutLeavesItToAnotherCopyThatHasBuiltOnIt() throws IOException {
        fourPuts("t");
        byte[] copy = Files.readAllBytes(at.key("t"));
        assertThat(isKilled(1, () -> new Removal(dying, "t").since(4))).isTrue();
        byte[] discarding = Files.readAllBytes(at.key("t"));
        Files.write(at.key("t"), copy);
        at.write("tree/g", "fifth");
        put("t");
        long used = at.used();

        Files.write(at.key("t"), discarding);
        at.verifier("put", "t", tree).fails(4, "later puts");
        assertThat(at.used()).isEqualTo(used);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theOwnerDropsAPutThatTheProverHasLostAndCarriesOn(boolean rowsToo) throws IOException, SQLException {
        fourPuts("t");
        UploadKey.Segment lost = key("t").puts().get(2).segments().getFirst();
        if (rowsToo) {
            try (var database = DriverManager.getConnection(
                            "jdbc:sqlite:" + at.site.data("prover").resolve("prover.db") + "?busy_timeout=30000");
                    var sql = database.createStatement()) {
                sql.execute("DELETE FROM polynomials WHERE id IN (SELECT id FROM segments WHERE place = "
                        + lost.number() + ")");
                sql.execute("DELETE FROM segments WHERE place = " + lost.number());
            }
        } else {
            Files.delete(at.segmentFile("t", lost.number()));
        }
        byte[] before = Files.readAllBytes(at.key("t"));

        Result refusal = at.verifier("put", "t", tree).fails(3, "put 3 fails its audit");
        at.verifier("remove", "t", "--since", 3).fails(2, "--yes");
        at.verifier("remove", "t", "--since", 3, "--yes", "--tls", at.site.issue(Role.VERIFIER, "eve"))
                .fails(4, "its key is kept");
        assertThat(at.key("t")).hasBinaryContent(before);
        assertThat(follow(refusal).err()).contains("keeps puts 1 to 2");
        follow(refusal);

        put("t");
        assertThat(key("t").lastPut()).isEqualTo(3);
        assertRestoresEveryPut("t");
        assertProverHasOnlyWhatTheKeyLists("t");
    }

    @Test
    void aNameThatTheProverHasLostWholeStartsAgain() throws IOException {
        put("t");
        at.prover.uploads().remove("verifier", "t");

        at.verifier("remove", "t", "--yes").fails(4, "its key is kept", "move ", "t.key elsewhere");
        Files.move(at.key("t"), at.path("t.key"));
        assertThat(at.verifier("put", "t", tree).ok().err()).contains("Put 1 ");
    }

    @Test
    void droppingEveryPutUnderAnotherCertificateKeepsTheOnlyKey() throws IOException {
        put("t");
        at.verifier("remove", "t", "--since", 1, "--yes", "--tls", at.site.issue(Role.VERIFIER, "eve"))
                .fails(4, "its key is kept");
        assertRestores("t", 1);
    }

    @Test
    void droppingEveryPutWorksWhenRunAgainAfterACrash() throws IOException {
        fourPuts("t");
        prune(storage, "t", 1);
        assertThat(isKilled(2, () -> new Removal(dying, "t").since(4))).isTrue();
        assertThat(at.used()).isPositive();
        at.verifier("remove", "t", "--since", 4, "--yes").ok();
        assertThat(at.used()).isZero();
        at.verifier("prune", "t", "--keep", 1).fails(2, "No put");
    }

    @Test
    void aKeyFromBeforeAPruneThatOnlyDeletedIsOldTooAndDeletesNothing() throws IOException {
        for (String content : List.of("first", "second")) {
            at.write("tree/a", content);
            Files.setLastModifiedTime(tree, FileTime.fromMillis(content.length()));
            put("t");
        }
        byte[] old = Files.readAllBytes(at.key("t"));
        assertThat(prune(storage, "t", 1))
                .extracting(Prune.Result::deleted, Prune.Result::repacked)
                .containsExactly(1, 0);
        byte[] newest = Files.readAllBytes(at.key("t"));

        Files.write(at.key("t"), old);
        assertThat(at.verifier("put", "t", tree).fails(3, "or a later prune").err())
                .doesNotContain("--since");
        at.verifier("remove", "t", "--since", 1, "--yes").fails(4, "or a later prune");
        at.verifier("remove", "t", "--yes").fails(4, "or a later prune");

        Files.write(at.key("t"), newest);
        assertThat(at.verifier("fetch", "t", "--out", at.path("out")).ok().err())
                .contains("This is put 2, of ");
        assertRestores("t", 2);
    }

    @Test
    void aPruneThatTheProverBreaksOffSaysThatTheKeyHasChanged() throws IOException {
        fourPuts("t");
        Storage refusing = at.storage((call, _) -> {
            if (call.equals("upload")) {
                throw new Failure(Reason.STORAGE_FAILED, "No.");
            }
        });
        assertThat(catchThrowable(() -> prune(refusing, "t", 2))).hasMessageContainingAll("key has changed", "No.");
        assertThat(catchThrowable(() -> prune(refusing, "t", 2))).hasMessage("No.");
        assertRestoresEveryPut("t");
    }

    @Test
    void aRemovalThatStopsAtAnyStepWorksWhenRunAgain() throws IOException {
        int step = 0;
        for (put("t"); isKilled(step, () -> dying.remove("t")); put("t")) {
            at.verifier("remove", "t", "--yes").ok();
            assertThat(at.key("t")).doesNotExist();
            assertThat(at.used()).isZero();
            step++;
        }
        assertThat(step).as("a key, a removal, a key and its deletion").isEqualTo(4);
    }

    static IntStream seeds() {
        return IntStream.range(0, Checkout.effort(1, 10));
    }

    /** The year takes minutes, so only the full effort runs all of it. */
    @ParameterizedTest
    @MethodSource("seeds")
    @Slow
    void throughAYearOfChangesRestoresCrashesAndPrunesEachKeptPutIsTheTreeOfItsDay(int seed) throws IOException {
        assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")), "Needs a UTF-8 locale");
        var random = new Random(seed);
        Trees.change(tree, 30, random);
        put("t");
        int repacked = 0;
        for (int day = 1; day <= Math.min(365, Checkout.effort(60, 600)); day++) {
            Trees.change(tree, random.nextInt(4), random);
            Trees.disturb(tree, random.nextInt(4), random);
            if (random.nextInt(4) == 0) {
                isKilled(random.nextInt(6), () -> at.putInSmallSegments(dying, "t", tree));
                expireSometimes(random);
                assertRestoresLastPutOrToday();
            }
            put("t");
            if (random.nextInt(7) == 0) {
                int keep = 1 + random.nextInt(5);
                List<Integer> wanted = key("t").puts().reversed().stream()
                        .limit(keep)
                        .map(UploadKey.Put::number)
                        .toList();
                at.prover.quotas().set("verifier", at.used());
                boolean killed = random.nextBoolean() && isKilled(random.nextInt(20), () -> prune(dying, "t", keep));
                expireSometimes(random);
                // After a crash, it may be a put that comes next.
                if (!killed || random.nextBoolean()) {
                    repacked += prune(storage, "t", keep).repacked();
                    assertThat(key("t").puts()).hasSameSizeAs(wanted);
                    assertProverHasOnlyWhatTheKeyLists("t");
                }
                at.prover.quotas().set("verifier", 1 << 30);
                assertThat(key("t").puts()).extracting(UploadKey.Put::number).containsAll(wanted);
                assertRestoresEveryPut("t");
            }
            if (random.nextInt(15) == 0) {
                // The disk is lost, and work goes on from some kept put.
                tree = at.path("restored-" + day);
                at.verifier(
                                "fetch",
                                "t",
                                "--at",
                                Trees.pick(key("t").puts(), random).number(),
                                "--out",
                                tree)
                        .ok();
                if (random.nextBoolean()) {
                    ReadCache.delete(at.site.data("verifier"), "t");
                }
            }
        }
        assertRestoresEveryPut("t");
        assertThat(repacked).isPositive();
    }

    private void expireSometimes(Random random) {
        if (random.nextBoolean()) {
            key("t").unconfirmed().ifPresent(last -> at.prover.uploads().abandon("verifier", "t", last.id()));
        }
    }

    private void assertRestoresLastPutOrToday() throws IOException {
        days.putIfAbsent(key("t").lastPut(), Trees.describe(tree));
        assertRestores("t", key("t").lastPut());
    }

    @Test
    @Slow
    void aResticRepositoryThatIsPrunedTakesUnderOneAndAHalfTimesItsSize() throws IOException {
        assumeTrue(at.site.start(at.site.shell("command -v restic")).finish().exitCode() == 0, "Needs restic");
        String restic = "export HOME=$PWD RESTIC_PASSWORD=secret; restic -q -r repo ";
        at.shell(restic + "init");
        var random = new Random(1);
        for (int day = 0; day < Checkout.effort(5, 80); day++) {
            for (int i = 0; i < (day == 0 ? 20 : 3); i++) {
                at.write(
                        "tree/" + (day == 0 ? i : random.nextInt(20)),
                        StorageSite.random(200_000 + random.nextInt(99_999)));
            }
            at.shell(restic + "backup tree && " + restic + "forget --keep-last 2 --prune");
            at.verifier("put", "repo", at.path("repo")).ok();
            at.verifier("prune", "repo", "--keep", 1).ok();

            try (var files = Files.walk(at.path("repo"))) {
                long size = files.filter(Files::isRegularFile)
                        .mapToLong(file -> file.toFile().length())
                        .sum();
                assertThat(at.used()).isLessThan(size * 3 / 2);
            }
        }
        assertThat(at.fetched("repo").values().stream().skip(1))
                .isEqualTo(Trees.describe(at.path("repo")).values().stream()
                        .skip(1)
                        .toList());
    }
}
