package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.checkPrinted;
import static io.infocommit.it.faults.Fixtures.filesIn;
import static io.infocommit.it.faults.Fixtures.points;
import static io.infocommit.it.faults.Fixtures.pointsFile;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each stream, cut in the middle: once, which nobody notices, and every time, which is exit code 5 and never 3. */
class CutConnectionIT {
    private static final Known F = Known.random(1 << 12, 3);
    private static final int ALWAYS = 1000;

    private Site site;
    private RestartableServer<ProverState> prover;
    private RestartableServer<Pins> initializer;
    private TcpProxy toProver;

    @BeforeEach
    void serve(@TempDir Path folder) {
        site = new Site(folder);
        prover = RestartableServer.prover(site);
        toProver = site.own(new TcpProxy(site.proverAddress()));
        initializer = RestartableServer.initializer(site, toProver.address());
        site.add("f", F.text());
    }

    @AfterEach
    void stop() {
        site.close();
    }

    @Test
    @Slow
    void answersThatAreCutAreAskedAgainAtNoCost() {
        site.run("verifier", "commit", "f", "--queries", 256).ok();
        List<BigDecimal> asked = points(1, 256);
        Object[] query = {"verifier", "query", "f", "--prover", toProver.address(), "--points", pointsFile(site, asked)
        };

        toProver.cut(ALWAYS, 100_000);
        site.run(query).fails(5, "At the point 1:", "Cannot reach the prover");
        toProver.cut(1, 200_000);
        Result recovered = site.run(query).ok();

        assertThat(toProver.cutsLeft()).isZero();
        assertThat(checkPrinted(recovered.out(), F, asked)).isEqualTo(256);
        assertThat(prover.state().ledger().totals("f")).containsEntry("verifier", 256L);
    }

    @Test
    void aPolynomialThatIsCutOnItsWayToTheInitializerLeavesNoPinAndNoKey() {
        toProver.cut(ALWAYS, 50_000);
        site.run("verifier", "commit", "f").fails(5, "At the initializer", "Cannot reach the prover");
        assertThat(initializer.state().list()).isEmpty();
        assertThat(site.data("verifier").resolve("f.key")).doesNotExist();

        toProver.cut(1, 50_000);
        site.run("verifier", "commit", "f").ok();

        assertThat(toProver.cutsLeft()).isZero();
        checkAnswers();
    }

    @Test
    void aKeyThatIsCutOnItsWayLeavesTheOldOneInUse() throws IOException {
        TcpProxy toInitializer = site.own(new TcpProxy(site.initializerAddress()));
        site.run("verifier", "commit", "f").ok();
        Path key = site.data("verifier").resolve("f.key");
        byte[] old = Files.readAllBytes(key);

        toInitializer.cut(ALWAYS, old.length - 1000);
        site.run("verifier", "commit", "f", "--initializer", toInitializer.address())
                .fails(5, "Cannot reach the initializer");

        assertThat(key).hasBinaryContent(old);
        checkAnswers();
    }

    @Test
    void anArchiveThatIsCutLeavesNoFile() throws IOException {
        String text = F.text().repeat(10);
        site.add("archive", text, "--format", "bytes", "--privacy", "none");
        site.run("verifier", "commit", "archive").ok();
        Path folder = Files.createDirectory(site.folder().resolve("fetched"));
        Object[] fetch = {"verifier", "fetch", "archive", "--prover", toProver.address(), "--out", folder.resolve("a")};

        toProver.cut(ALWAYS, 400_000);
        site.run(fetch).fails(5, "Cannot reach the prover");
        assertThat(filesIn(folder)).isEmpty();

        toProver.cut(0, 0);
        site.run(fetch).ok();
        assertThat(folder.resolve("a")).hasContent(text);
    }

    private void checkAnswers() {
        assertThat(site.run("verifier", "query", "f", 3, "--no-renew").values())
                .containsExactly(F.at(3).toString());
    }
}
