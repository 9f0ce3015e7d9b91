package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.it.faults.RestartableServer;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The job that all else serves: add, commit, query and renew. */
class MainJobIT {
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
    void givesVerifiedValuesThroughThreeProcesses() {
        List<Running> servers = site.serve();
        Result added = site.start("prover", "add", "model", site.write("model.csv", Known.MODEL))
                .finish()
                .ok();
        Result committed = site.start("verifier", "commit", "model").finish().ok();
        Result asked = site.start("verifier", "query", "model", "3", "4", "0x10", "-1")
                .finish()
                .ok();

        assertThat(added.err()).contains("low-first", "6 coefficients", "goldilocks", "nothing else");
        assertThat(committed.err()).contains("2^-128", "first use");
        assertThat(asked).isEqualTo(new Result(0, "3\t102\n4\t659\n0x10\t1021187\n-1\t14\n", ""));
        assertThat(servers.getFirst().terminate().ok().err())
                .contains("Kernel: vector", "Committed 'model' for verifier 'verifier'");
        servers.getLast().terminate().ok();
    }

    @ParameterizedTest
    @CsvSource({
        "exact, bls12-381, kzg/coefficients.txt, kzg/cases.csv",
        "paper, bls12-381, kzg/coefficients.txt, kzg/cases.csv",
        "none, bls12-381, kzg/coefficients.txt, kzg/cases.csv",
        "exact, secp256k1, frost/secp256k1-coefficients.txt, frost/secp256k1-cases.csv",
        "paper, secp256k1, frost/secp256k1-coefficients.txt, frost/secp256k1-cases.csv",
        "none, secp256k1, frost/secp256k1-coefficients.txt, frost/secp256k1-cases.csv"
    })
    @Slow
    void givesThePublishedValues(String level, String field, String coefficients, String cases) throws IOException {
        InProcessServers.serve(site);
        String name = field + "-" + level;
        List<String> expected = Files.readAllLines(Checkout.data(cases)).stream()
                .skip(1)
                .map(line -> line.replace(',', '\t'))
                .toList();
        site.run(
                        "prover",
                        "add",
                        name,
                        Checkout.data(coefficients),
                        "--field",
                        field,
                        "--privacy",
                        level,
                        "--max-leak",
                        "unlimited")
                .ok();
        site.run("verifier", "commit", name).ok();

        Result asked = site.start("verifier", "query", name, "--points", Checkout.data(cases), "--column", "x")
                .finish()
                .ok();

        assertThat(asked.out().lines()).isNotEmpty().containsExactlyElementsOf(expected);
    }

    @Test
    void renewsWhenTheBudgetIsSpentUnlessToldNotTo() {
        InProcessServers.serve(site);
        site.add("budget", Known.MODEL);
        site.run("verifier", "commit", "budget", "--queries", 2).ok();

        Result refused = site.run("verifier", "query", "budget", 3, 4, 3, 5, "--no-renew");
        assertThat(refused.endsWithError(4, "At the point 5", "budget of 2").out())
                .isEqualTo("3\t102\n4\t659\n3\t102\n");
        assertThat(refused.err()).hasLineCount(1);
        assertThat(site.run("verifier", "status", "budget").out()).contains("0 of 2");

        assertThat(site.run("verifier", "query", "budget", 5, 6, 7).values()).containsExactly("2378", "6447", "14654");
        assertThat(site.run("verifier", "status", "budget", "--json").out())
                .contains("\"budget\":3", "\"points_left\":0");
        assertThat(site.run("prover", "list").out()).contains("learned 5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "paper"})
    void movesTheProhibitedSetOffAPointUnlessToldNotTo(String level) {
        InProcessServers.serve(site);
        String name = "prohibited-" + level;
        site.add(name, Known.MODEL, "--privacy", level, "--max-leak", "unlimited");
        site.run("verifier", "commit", name, "--max-input", 3).ok();
        assertThat(site.run("verifier", "query", name, 3, "--no-renew").values())
                .containsExactly("102");

        assertThat(site.run("verifier", "query", name, 4, "--no-renew")
                        .fails(4, "point 4", "prohibited")
                        .err())
                .hasLineCount(1);

        assertThat(site.run("verifier", "query", name, 4).values()).containsExactly("659");
    }

    @Test
    void keepsItsPromisesAcrossARestartOfEachServer() {
        var prover = RestartableServer.prover(site);
        var initializer = RestartableServer.initializer(site);
        site.add("restart", Known.MODEL);
        String pin = site.run("verifier", "commit", "restart", "--queries", 2)
                .ok()
                .err()
                .lines()
                .filter(line -> line.startsWith("Pin: "))
                .findFirst()
                .orElseThrow();
        assertThat(site.run("verifier", "query", "restart", 3).values()).containsExactly("102");

        prover.close();
        assertThat(site.run("verifier", "query", "restart", 4)
                        .fails(5, site.proverAddress(), "prover serve")
                        .err())
                .hasLineCount(1);
        site.run("verifier", "commit", "restart").fails(5, "prover serve");
        assertThat(site.run("verifier", "status", "restart").ok().out()).contains("at most 2");
        initializer.close();
        RestartableServer.prover(site);

        assertThat(site.run("verifier", "query", "restart", 4, 3).values()).containsExactly("659", "102");
        assertThat(site.run("verifier", "query", "restart", 5)
                        .fails(5, "initializer serve")
                        .err())
                .hasLineCount(1);
        RestartableServer.initializer(site);

        assertThat(site.run("verifier", "query", "restart", 5).values()).containsExactly("2378");
        assertThat(site.run("verifier", "commit", "restart").ok().err()).contains(pin);
    }

    @Test
    @Slow
    void handlesSixteenMillionCoefficientsInHeapsOf256Mebibytes() throws IOException {
        site.serve();
        int d = 1 << 24;
        Path file = site.folder().resolve("large.txt");
        try (var out = Files.newBufferedWriter(file)) {
            for (int i = 0; i < d; i++) {
                out.write(i % 2 == 0 ? "1\n" : "-2\n");
            }
        }
        // f(x) = (1 − 2x)·(x^d − 1)/(x² − 1).
        BigInteger q = Known.GOLDILOCKS;
        BigInteger sum = BigInteger.valueOf(3).modPow(BigInteger.valueOf(d), q).subtract(BigInteger.ONE);
        BigInteger at3 = sum.multiply(BigInteger.valueOf(-5))
                .multiply(BigInteger.valueOf(8).modInverse(q))
                .mod(q);

        site.start("prover", "add", "large", file).finish().ok();
        site.start("verifier", "commit", "large").finish().ok();

        assertThat(site.start("verifier", "query", "large", 3).finish().values())
                .containsExactly(at3.toString());
    }
}
