package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.checkPrinted;
import static io.infocommit.it.faults.Fixtures.filesIn;
import static io.infocommit.it.faults.Fixtures.points;
import static io.infocommit.it.faults.Fixtures.pointsFile;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.infocommit.internal.prover.ProverState;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Unchecked;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each party on a small disk that fills up. The disk is a tmpfs, which only root on Linux can mount. */
@Slow
class FullDiskIT {
    private static final Known F = Known.random(100, 4);

    private Site site;
    private Path disk;

    @BeforeEach
    void open(@TempDir Path folder) {
        site = new Site(folder);
    }

    @AfterEach
    void stop() {
        site.close();
    }

    @Test
    void theProverKeepsItsLastSpaceForTheLedger() {
        mount(site.data("prover"));
        serve("exact");
        fill(1 << 20);

        site.run("prover", "add", "more", site.write("more", Known.MODEL)).fails(4, "disk reserve");
        site.run("verifier", "commit", "f").fails(4, "disk reserve");
        checkAnswers();

        free();
        site.add("more", Known.MODEL);
        site.run("verifier", "commit", "f").ok();
    }

    @Test
    void aProverThatCannotRecordAPointDoesNotAnswerIt() {
        mount(site.data("prover"));
        RestartableServer<ProverState> prover = serve("paper");
        List<BigDecimal> asked = points(1, 20_000);
        Object[] query = {"verifier", "query", "f", "--points", pointsFile(site, asked)};
        fill(0);

        Result refused = site.run(query).endsWithError(1, "prover.db", "Free some disk space");

        free();
        prover.close();
        RestartableServer.prover(site);
        assertThat(Fixtures.select(site, "SELECT x FROM positions")).hasSize(checkPrinted(refused.out(), F, asked));
        checkAnswers();
    }

    @Test
    void anInitializerThatCannotKeepAPinSendsNoKey() {
        mount(site.data("initializer"));
        serve("exact");
        site.add("wide", "x".repeat(1 << 22), "--format", "bytes", "--privacy", "exact");
        fill(0);

        site.run("verifier", "commit", "wide", "--queries", 1).fails(1, "initializer.db", "Free some disk space");
        assertThat(site.data("verifier").resolve("wide.key")).doesNotExist();
        site.run("verifier", "commit", "f").ok();
        site.run("verifier", "renew", "f").ok();

        free();
        site.run("verifier", "commit", "wide", "--queries", 1).ok();
    }

    @Test
    void aVerifierThatCannotStoreANewKeyKeepsTheOldOne() {
        mount(site.data("verifier"));
        serve("exact");
        fill(0);

        site.run("verifier", "commit", "f").fails(1, "f.key", "Free some disk space");
        checkAnswers();
        assertThat(disk.resolve("f.part")).doesNotExist();

        free();
        site.run("verifier", "commit", "f").ok();
    }

    @Test
    void aBackupThatDoesNotFitHasNoDatabaseToServeFrom() {
        mount(site.folder().resolve("backups"));
        serve("exact");
        fill(0);

        site.run("prover", "backup", disk.resolve("today")).fails(1, "Free some disk space");

        assertThat(disk.resolve("today")).isEmptyDirectory();
        checkAnswers();
        free();
        site.run("prover", "backup", disk.resolve("today")).ok();
    }

    @Test
    void aFullDiskCanBeBackedUpWithNoServerRunning() {
        mount(site.data("prover"));
        site.add("f", F.text());
        fill(0);
        Path backup = site.folder().resolve("backup");

        site.run("prover", "backup", backup).ok();

        assertThat(site.run("prover", "check", "--data", backup).ok().out()).isEqualTo("f\tok\n");
    }

    @Test
    void anInputThatDoesNotFitLeavesNothingBehind() {
        mount(site.data("prover"));
        serve("exact");
        String file = site.write("long", "1\n".repeat(1 << 20));
        fill(1 << 20);
        List<Path> before = filesIn(disk);

        Result refused = site.run("prover", "add", "long", file);

        assertThat(refused.exitCode()).isNotZero();
        assertThat(refused.err().lines().toList().getLast()).containsIgnoringCase("space");
        assertThat(filesIn(disk)).isEqualTo(before);
        checkAnswers();
    }

    /** Each fits as it is read, and outgrows the disk only where it is written through a mapping. */
    @Test
    void aWorkingFileThatOutgrowsTheDiskIsNoCrash() {
        mount(site.data("prover"));
        site.add("f", F.text());
        String padded = site.write("padded", "1\n".repeat((1 << 16) + 1));
        String scattered = site.write(
                "scattered",
                IntStream.range(0, 400).mapToObj(i -> "x^" + 1000 * i).collect(Collectors.joining(" + ")));
        fill(900 << 10);

        addInOwnProcess(padded, "--values", "--layout=1").fails(1, "No space left");
        addInOwnProcess(scattered).fails(1, "No space left");
    }

    @Test
    void aHugeDegreeIsRefusedBeforeItFillsTheDisk() {
        mount(site.data("prover"));

        addInOwnProcess(site.write("sum", "1 + x^4000000000")).fails(4, "disk reserve");
        addInOwnProcess(site.write("rows", "degree,a\n4000000000,1\n0,1")).fails(4, "disk reserve");
    }

    /** In this process, a working file's mapping would keep the disk from being unmounted. */
    private Result addInOwnProcess(String... input) {
        return Fixtures.startBriefly(
                        site,
                        Stream.concat(Stream.of("prover", "add", "g"), Stream.of(input))
                                .toArray())
                .finish();
    }

    private RestartableServer<ProverState> serve(String level) {
        site.add("f", F.text(), "--privacy", level, "--max-leak", "unlimited");
        RestartableServer<ProverState> prover = RestartableServer.prover(site);
        RestartableServer.initializer(site);
        site.run("verifier", "commit", "f").ok();
        return prover;
    }

    private void checkAnswers() {
        assertThat(site.run("verifier", "query", "f", 3, "--no-renew").values())
                .containsExactly(F.at(3).toString());
    }

    private void mount(Path folder) {
        disk = Unchecked.get(() -> Files.createDirectories(folder));
        Result mounted = site.start(site.program("mount", "-t", "tmpfs", "-o", "size=72m", "tmpfs", disk))
                .finish();
        assumeTrue(mounted.exitCode() == 0, "A full disk needs the right to mount a tmpfs: " + mounted.err());
        site.own(() -> site.start(site.program("umount", disk)).finish().ok());
    }

    private void fill(int bytesLeft) {
        Unchecked.get(() -> Files.write(
                disk.resolve("filler"), new byte[Math.toIntExact(disk.toFile().getUsableSpace() - bytesLeft)]));
    }

    private void free() {
        assertThat(disk.resolve("filler").toFile().delete()).isTrue();
    }
}
