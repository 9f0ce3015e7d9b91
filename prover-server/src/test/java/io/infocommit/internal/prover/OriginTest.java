package io.infocommit.internal.prover;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.server.store.Sqlite;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an operator's own tools do to the folder {@code data}, with SQLite. */
class OriginTest {
    private static final String V = "verifier";

    @TempDir
    Path folder;

    private String commitment;

    /** The state as an older release leaves it: with a commitment, and no record of its origin. */
    @BeforeEach
    void commit() {
        try (var state = open()) {
            state.catalog().add(StoreSuite.addition(Privacy.EXACT, () -> StoreSuite.coefficients(2)));
            commitment = commit(state);
        }
    }

    private static String commit(ProverState state) {
        return StoreSuite.open(state, state.catalog().named("f"), V, StoreSuite.exact(9));
    }

    private ProverState open() {
        Path data = folder.resolve("data");
        return new ProverState(data, new Sqlite(data, Role.PROVER), StoreSuite.LIMITS, InstantSource.system());
    }

    private ProverState start() {
        ProverState state = open();
        state.origin().watch();
        return state;
    }

    private List<Long> ask(ProverState state, long x) {
        return StoreSuite.admit(state, state.catalog().named("f"), V, commitment, StoreSuite.points(x))
                .positions();
    }

    private void shell(String script) throws IOException, InterruptedException {
        Process process = new ProcessBuilder("sh", "-ec", script)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }

    private void assertEndedAndThatANewOneLasts() {
        try (var state = start()) {
            assertThat(StoreSuite.reasonOf(() -> ask(state, 2))).isEqualTo(Reason.COMMITMENT_ENDED);
            commitment = commit(state);
        }
        try (var state = start()) {
            assertThat(ask(state, 2)).containsExactly(0L);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mv data gone; mv old data",
                "rm -r data; cp -a old data",
                "rm -r data/*; tar -cf - -C old . | tar -xf - -C data",
                "cp -a old/. data",
                "rm data/generation-*; cp -a old/. data",
                "cp old/prover.db data/prover.db",
                "mv old/prover.db data/prover.db"
            })
    void aRestoreEndsTheCommitments(String restore) throws Exception {
        start().close();
        shell("cp -a data old");
        try (var state = start()) {
            assertThat(ask(state, 1)).containsExactly(0L);
        }
        shell(restore);

        assertEndedAndThatANewOneLasts();
    }

    @Test
    void soDoesADatabaseFromBeforeTheUpgrade() throws Exception {
        shell("cp data/prover.db old.db");
        start().close();
        shell("cp old.db data/prover.db");

        assertEndedAndThatANewOneLasts();
    }

    @ParameterizedTest
    @ValueSource(strings = {"mv old.db data/prover.db", "cp old.db data/prover.db"})
    void soDoesACopyThatWasMadeWhileServing(String restore) throws Exception {
        try (var state = start()) {
            shell("cp data/prover.db old.db");
            ask(state, 1);
            // A new inode shows even if the server is killed at once.
            if (restore.startsWith("cp")) {
                state.origin().tidy();
            }
        }
        shell(restore);

        assertEndedAndThatANewOneLasts();
    }

    @Test
    void aRunningServerAnswersNothingFromADatabaseThatHasGoneBack() {
        try (var state = start();
                var operator = open()) {
            operator.database().change(sql -> sql.update("UPDATE origin SET generation = generation - 1"));

            assertThat(StoreSuite.reasonOf(() -> ask(state, 1))).isEqualTo(Reason.COMMITMENT_ENDED);
            assertThat(StoreSuite.reasonOf(() -> ask(state, 1))).isEqualTo(Reason.COMMITMENT_ENDED);
            commitment = commit(state);
            state.origin().tidy();
            assertThat(ask(state, 1)).containsExactly(0L);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cp -a data old",
                "chmod -R g+r data; chown -R $(id -u) data",
                "mv data moved; ln -s moved data",
                // As after a crash between the commit and the rename.
                "mv data/generation-1 data/generation-0"
            })
    void anUpgradeARestartAndASecondServerKeepThem(String meanwhile) throws Exception {
        try (var state = start()) {
            assertThat(ask(state, 1)).containsExactly(0L);
        }
        shell(meanwhile);

        try (var one = start();
                var other = start()) {
            assertThat(ask(one, 2)).containsExactly(1L);
            one.origin().tidy();
            other.origin().tidy();
            assertThat(ask(other, 3)).containsExactly(2L);
        }
    }
}
