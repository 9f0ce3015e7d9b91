package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.filesIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.prover.FileCheck;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Unchecked;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that only read: beside a writer, on a read-only disk, and on the state of an older release. */
class ReadOnlyIT {
    private Site site;

    @BeforeEach
    void open(@TempDir Path folder) {
        site = new Site(folder);
    }

    @AfterEach
    void stop() {
        site.close();
    }

    @Test
    void theyTakeNoWriteLock() throws SQLException {
        store();
        try (var prover = connect("prover");
                var initializer = connect("initializer")) {
            execute(prover, "BEGIN IMMEDIATE");
            execute(initializer, "BEGIN IMMEDIATE");
            checkReads(site.folder().resolve("data"), "leak cap 7");
        }
    }

    @Test
    void aBackupOrACheckThatStopsAmongItsFilesHoldsUpNoWrite() throws IOException {
        store();
        Path data = site.data("prover");
        var cap = new AtomicInteger(7);
        ProgressListener writing = (_, _) ->
                site.run("prover", "limit", "exact", cap.incrementAndGet()).ok();
        try (var state = ProverState.openToRead(data, new Sqlite(data, Role.PROVER))) {
            state.backUp(site.folder().resolve("backup"), writing);
            assertThat(new FileCheck(state).run(state.catalog().list(), writing).damage())
                    .isEmpty();
        }
        assertThat(cap).hasValue(9);
    }

    /** A clean stop leaves no log. A crash leaves one and its index, which a copy may lack. */
    @ParameterizedTest
    @ValueSource(strings = {"", "-wal", "-wal -shm"})
    void theyWorkOnAReadOnlyDiskAndSeeWhatIsOnlyInTheLog(String leftBehind) throws Exception {
        store();
        Path crashed = site.folder().resolve("crashed");
        try (var prover = connect("prover")) {
            execute(prover, "UPDATE polynomials SET max_leak = 8");
            copy(site.folder().resolve("data"), crashed);
        }
        for (String suffix : List.of("-wal", "-shm")) {
            if (!leftBehind.contains(suffix)) {
                Files.delete(crashed.resolve("prover/prover.db" + suffix));
            }
        }
        checkReads(readOnly(crashed), leftBehind.isEmpty() ? "leak cap 7" : "leak cap 8");
    }

    @Test
    void aCheckOnAReadOnlyDiskStillReportsDamageAndAChangeSaysWhyItFails() {
        store();
        Corruption.FLIPPED_BIT.at(
                filesIn(site.data("prover").resolve("polynomials")).getFirst(), 70);
        Path data = readOnly(site.data("prover"));

        assertThat(site.run("prover", "check", "--data", data)
                        .endsWithError(3, "1 damaged file")
                        .err())
                .contains("not recorded", "fails its checksum");
        site.run("prover", "limit", "exact", 9, "--data", data).fails(1, data.toString());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theyLeaveAnOlderSchemaAsItIsAndBackItUpMigrated(boolean readOnly) throws Exception {
        Path released = Checkout.ROOT.resolve("integration-tests/src/test/resources/releases/1.0.0");
        Path data = site.folder().resolve("data");
        copy(released, data);

        checkReads(
                readOnly ? readOnly(data) : data,
                "leak cap 100\trestricted\n  banned\tdenied\tlearned 0\n  verifier\tlisted\tlearned 1");

        for (String database : List.of("prover/prover.db", "initializer/initializer.db")) {
            assertThat(data.resolve(database)).hasSameBinaryContentAs(released.resolve(database));
        }
        // The migration finds these in the commitments, which the backup then leaves out.
        try (var copy = DriverManager.getConnection(
                        "jdbc:sqlite:" + site.folder().resolve("backups/prover/prover.db"));
                var statement = copy.createStatement();
                var counts = statement.executeQuery(
                        "SELECT (SELECT COUNT(*) FROM paid_points), (SELECT COUNT(*) FROM commitments)")) {
            assertThat(List.of(counts.getInt(1), counts.getInt(2))).containsExactly(1, 0);
        }
    }

    @Test
    void aBackupRefusesAFlippedBitInATableThatItCopies() throws IOException {
        store();
        site.run("prover", "deny", "exact", "outcast").ok();
        Path database = site.data("prover").resolve("prover.db");
        Corruption.FLIPPED_BIT.at(
                database,
                Files.readString(database, StandardCharsets.ISO_8859_1).indexOf("exactoutcast"));
        Path backup = site.folder().resolve("backup");

        site.run("prover", "backup", backup).fails(2, "prover.db is damaged");

        assertThat(backup).isEmptyDirectory();
    }

    private void store() {
        site.add("exact", Known.MODEL, "--max-leak", 7);
        site.run("initializer", "pin", "exact", site.write("pinned.txt", Known.MODEL))
                .ok();
    }

    private void checkReads(Path data, String listed) {
        assertThat(site.run("prover", "list", "--data", data.resolve("prover"))
                        .ok()
                        .out())
                .contains(listed);
        assertThat(site.run("prover", "check", "--data", data.resolve("prover"))
                        .ok()
                        .out())
                .contains("exact\tok");
        for (String party : List.of("prover", "initializer")) {
            Path backup = site.folder().resolve("backups").resolve(party);
            site.run(party, "backup", backup, "--data", data.resolve(party)).ok();
            assertThat(site.run(party, "list", "--data", backup).ok().out())
                    .contains("exact")
                    .isEqualTo(site.run(party, "list", "--data", data.resolve(party))
                            .ok()
                            .out());
        }
    }

    private Connection connect(String party) throws SQLException {
        return DriverManager.getConnection("jdbc:sqlite:" + site.data(party).resolve(party + ".db"));
    }

    private static void execute(Connection connection, String sql) throws SQLException {
        try (var statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static void copy(Path from, Path to) throws IOException {
        try (var files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(from.relativize(file).toString()));
            }
        }
    }

    /** Permissions do not stop root, so this is a mount. */
    private Path readOnly(Path folder) {
        Path view = Unchecked.get(() -> Files.createDirectory(site.folder().resolve("read-only")));
        Result mounted = site.start(site.program("mount", "--bind", "-o", "ro", folder, view))
                .finish();
        assumeTrue(mounted.exitCode() == 0, "A read-only disk needs the right to mount: " + mounted.err());
        site.own(() -> site.start(site.program("umount", view)).finish().ok());
        return view;
    }
}
