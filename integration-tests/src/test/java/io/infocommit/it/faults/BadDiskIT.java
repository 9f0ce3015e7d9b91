package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.filesIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.infocommit.internal.party.Role;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.it.replicas.Monitoring;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bad sectors, and signals in the middle of a write. Both come from {@code bad-disk.c}, so these are real processes. */
@Slow
class BadDiskIT {
    private static final String LARGE = "x".repeat(16 << 20);

    private Site site;
    private Path library;

    @BeforeEach
    void open(@TempDir Path folder) {
        site = new Site(folder);
        assumeTrue(
                site.start(site.shell("test -d /proc/self/fd && command -v cc"))
                                .finish()
                                .exitCode()
                        == 0,
                "It needs Linux and a C compiler");
        library = folder.resolve("bad-disk.so");
        Path source = Checkout.ROOT.resolve("integration-tests/src/test/resources/bad-disk.c");
        site.start(site.program("cc", "-shared", "-fPIC", "-o", library, source))
                .finish()
                .ok();
    }

    @AfterEach
    void stop() {
        site.close();
    }

    @Test
    void aBadSectorFailsItsOwnPolynomialAndKillsNothing() throws IOException {
        Path file = addArchive();
        site.add("other", Known.MODEL);
        Path link = site.folder().resolve("bad-sector");
        Running prover =
                site.start(with("BAD_SECTOR", link, site.command("prover", "serve", "--metrics", "127.0.0.1:0")));
        RestartableServer.initializer(site);
        prover.listening();
        site.run("verifier", "commit", "large").ok();
        site.run("verifier", "commit", "other").ok();

        // First it is met by a stream from a file that is mapped, and then by the check before a new mapping.
        Files.createSymbolicLink(link, file);
        site.run("verifier", "fetch", "large", "--out", site.folder().resolve("fetched"))
                .fails(1, "Cannot read " + file, "its disk");
        site.run("verifier", "audit", "large").fails(1, "Cannot read " + file, "its disk");
        assertThat(site.run("verifier", "query", "other", 3).values()).containsExactly("102");
        Wait.until(
                "the damage is counted",
                () -> Monitoring.get(prover, "/metrics").body().contains("infocommit_damaged_files 1"));

        Path backup = site.folder().resolve("backup");
        run("BAD_SECTOR", link, "prover", "backup", backup).fails(3, "all but what is damaged", "Cannot read " + file);
        assertThat(site.run("prover", "check", "--data", backup).ok().out()).isEqualTo("other\tok\n");
        assertThat(filesIn(backup.resolve("polynomials"))).hasSize(1);
        assertThat(run("BAD_SECTOR", link, "prover", "check")
                        .endsWithError(3, "1 damaged file")
                        .out())
                .isEqualTo("large\tdamaged\nother\tok\n");

        Files.delete(link);
        site.run("verifier", "audit", "large").ok();
    }

    @Test
    void anInterruptedAddLeavesNoFile() {
        Object[] add = {"prover", "add", "large", site.write("large", LARGE), "--format", "bytes", "--privacy", "exact"
        };

        assertThat(run("SIGNAL_IN_WRITE", 15, add).exitCode()).isEqualTo(143);

        assertThat(site.data("prover").resolve("polynomials")).isEmptyDirectory();
        assertThat(site.run(add).ok().err()).contains("Added 'large'");
    }

    @Test
    void anInterruptedFetchLeavesNoFile() throws IOException {
        addArchive();
        InProcessServers.serve(site);
        site.run("verifier", "commit", "large").ok();
        Path folder = Files.createDirectory(site.folder().resolve("downloads"));

        Running held = startHeldFetch(folder.resolve("large"));

        assertThat(held.terminate().exitCode()).isEqualTo(143);
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(ints = {15, 9})
    void anInterruptedBackupCannotBeServedAndCanBeRunAgain(int signal) {
        addArchive();
        Path backup = site.folder().resolve("backup");

        assertThat(run("SIGNAL_IN_WRITE", signal, "prover", "backup", backup).exitCode())
                .isEqualTo(128 + signal);

        assertThat(filesIn(backup)).hasSize(signal == 9 ? 1 : 0).noneMatch(file -> file.endsWith("prover.db"));
        site.run("prover", "backup", backup).ok();
        assertThat(filesIn(backup)).noneMatch(file -> file.toString().contains("unfinished"));
        assertThat(site.run("prover", "check", "--data", backup).ok().out()).isEqualTo("large\tok\n");
    }

    @Test
    void aBackupLeavesAloneTheFolderOfOneThatIsUnderWay() throws IOException {
        site.add("model", Known.MODEL);
        Path data = site.data("prover");
        Path backup = site.folder().resolve("backup");
        try (var state = ProverState.openToRead(data, new Sqlite(data, Role.PROVER))) {
            state.backUp(
                    backup,
                    (_, _) -> Fixtures.startBriefly(site, "prover", "backup", backup)
                            .finish()
                            .fails(2, "Another backup"));
        }
        assertThat(site.run("prover", "check", "--data", backup).ok().out()).isEqualTo("model\tok\n");
    }

    @Test
    void theNextFetchDeletesWhatAKilledOneLeftButNotWhatALiveOneIsWriting() throws IOException {
        addArchive();
        InProcessServers.serve(site);
        site.run("verifier", "commit", "large").ok();
        Path folder = Files.createDirectory(site.folder().resolve("downloads"));
        Path out = folder.resolve("large");
        Running held = startHeldFetch(out);

        site.run("verifier", "fetch", "large", "--out", out).ok();
        assertThat(filesIn(folder)).hasSize(2);

        held.close();
        site.run("verifier", "fetch", "large", "--out", out).ok();
        assertThat(filesIn(folder)).containsExactly(out);
        assertThat(out).hasSize(LARGE.length());
    }

    /** A fetch that has written part of the archive, and gets no more. */
    private Running startHeldFetch(Path out) {
        var proxy = site.own(new TcpProxy(site.proverAddress()));
        proxy.hold(4 << 20);
        Running held =
                Fixtures.startBriefly(site, "verifier", "fetch", "large", "--out", out, "--prover", proxy.address());
        Wait.until(
                "it has written",
                () -> filesIn(out.getParent()).stream()
                        .anyMatch(file -> file.toFile().length() > 0));
        return held;
    }

    private Path addArchive() {
        site.add("large", LARGE, "--format", "bytes", "--privacy", "none");
        return filesIn(site.data("prover").resolve("polynomials")).getFirst();
    }

    private Result run(String variable, Object value, Object... args) {
        return site.start(with(variable, value, Fixtures.brief(site.command(args))))
                .finish();
    }

    private ProcessBuilder with(String variable, Object value, ProcessBuilder command) {
        command.environment().putAll(Map.of("LD_PRELOAD", library.toString(), variable, value.toString()));
        return command;
    }
}
