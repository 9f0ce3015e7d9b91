package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.filesIn;
import static io.infocommit.it.faults.Fixtures.inBackground;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.it.support.Known;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import io.infocommit.verifier.CommitOptions;
import io.infocommit.verifier.InfoCommitException;
import io.infocommit.verifier.ProverFailedException;
import io.infocommit.verifier.RefusedException;
import io.infocommit.verifier.Verifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A load from a mapping whose file was cut short can kill the JVM, so this prover is a real process. */
@Slow
class TruncatedMappingIT {
    private static Site site;
    private static Running prover;
    private static TcpProxy toProver;
    private static Verifier verifier;

    @BeforeAll
    static void serve(@TempDir Path folder) {
        site = new Site(folder);
        site.add("other", Known.MODEL);
        prover = site.start("prover", "serve");
        toProver = site.own(new TcpProxy(site.proverAddress()));
        RestartableServer.initializer(site, toProver.address());
        verifier = site.own(site.verifier("verifier").build());
        prover.listening();
        verifier.commit("other");
    }

    @AfterEach
    void theProverStillAnswers() {
        assertThat(prover.process().isAlive()).as(prover.err()).isTrue();
        assertThat(verifier.query("other", BigInteger.valueOf(3))).isEqualTo(102);
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    @Test
    void aPolynomialThatIsCutBetweenCallsIsReported() {
        Path file = add("between", 1 << 16);
        verifier.commit("between");
        verifier.query("between", BigInteger.ONE);

        Corruption.TRUNCATION.at(file, 100);

        site.run("verifier", "query", "between", 2).fails(3, "is damaged", "has 100 bytes");
    }

    @ParameterizedTest
    @ValueSource(strings = {"polynomials", "masks"})
    void aFileThatIsCutWhileAnswersWaitForTheirReaderEndsThatCall(String kind) {
        Path polynomial = add(kind, 1 << 20);
        Path file = kind.equals("masks") ? newFileIn(kind, () -> verifier.commit(kind)) : polynomial;
        verifier.commit(kind, CommitOptions.defaults().ifMissing());
        BigDecimal expected = verifier.query(kind, BigDecimal.TWO);
        var values = new ArrayList<BigDecimal>();
        Verifier slow = site.own(site.verifier("verifier")
                .prover(toProver.address())
                .renew(false)
                .build());

        InfoCommitException failure = cutWhileHeld(
                file, () -> slow.queryDecimals(kind, Collections.nCopies(4096, BigDecimal.TWO), values::add));

        assertThat(failure).hasMessageContainingAll(file.toString(), "has 100 bytes");
        assertThat(failure).isInstanceOf(kind.equals("masks") ? RefusedException.class : ProverFailedException.class);
        assertThat(values).containsOnly(expected);
    }

    @Test
    void aPolynomialThatIsCutOnItsWayToTheInitializerGivesNoKey() {
        Path file = add("streamed", 24 << 20);

        InfoCommitException failure = cutWhileHeld(file, () -> verifier.commit("streamed"));

        assertThat(failure).isInstanceOf(ProverFailedException.class).hasMessageContaining("has 100 bytes");
    }

    /** The test cuts the file once the prover has stopped sending, which is when its thread waits on a semaphore. */
    private static InfoCommitException cutWhileHeld(Path file, Runnable call) {
        toProver.hold(300_000);
        var ending = inBackground(() -> catchThrowableOfType(InfoCommitException.class, call::run));
        Wait.until("the stream is held", () -> toProver.isHolding() || ending.isDone());
        assertThat(ending).isNotDone();
        Wait.until(
                "the prover waits",
                () -> Vitals.jcmd(site, prover, "Thread.print")
                        .matches(
                                "(?s).*Semaphore\\.tryAcquire[^\\n]*\\s+at io\\.infocommit\\.internal\\.server\\.Call\\.send.*"));
        Corruption.TRUNCATION.at(file, 100);
        toProver.resume();
        return ending.join();
    }

    private static Path add(String name, int bytes) {
        return newFileIn(
                "polynomials", () -> site.add(name, "x".repeat(bytes), "--format", "bytes", "--privacy", "exact"));
    }

    private static Path newFileIn(String kind, Runnable make) {
        Path folder = site.data("prover").resolve(kind);
        List<Path> old = filesIn(folder);
        make.run();
        return filesIn(folder).stream()
                .filter(file -> !old.contains(file))
                .findFirst()
                .orElseThrow();
    }
}
