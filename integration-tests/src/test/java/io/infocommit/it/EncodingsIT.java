package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.party.Role;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Site;
import io.infocommit.verifier.InvalidInputException;
import io.infocommit.verifier.RefusedException;
import io.infocommit.verifier.Verifier;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables, shares, models and blobs, through the service. */
class EncodingsIT {
    private static Site site;

    @BeforeAll
    static void serve(@TempDir Path folder) {
        site = new Site(folder);
        InProcessServers.serve(site);
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    @Test
    void noRowOfATableInLayoutOneNeedsTheInitializerUnlessAFlagPutsItInS() {
        // With 64 entries over Goldilocks, one point is 2⁶³.
        List<String> entries = Known.random(61, 7).coefficients().stream()
                .map(BigInteger::toString)
                .toList();
        site.add("table", String.join("\n", entries), "--values", "--layout", 1);
        assertThat(site.run("verifier", "commit", "table", "--queries", 100)
                        .ok()
                        .err())
                .doesNotContain("Warning");
        String indices = site.write(
                "indices.txt", IntStream.range(0, 61).mapToObj(i -> i + "\n").collect(Collectors.joining()));

        assertThat(site.run("verifier", "query", "table", "--points", indices, "--no-renew")
                        .values())
                .isEqualTo(entries);

        assertThat(site.run("verifier", "commit", "table", "--queries", 100, "--max-input", Long.MAX_VALUE)
                        .ok()
                        .err())
                .contains("Warning: 1 row of this table lies in the prohibited set");
        site.run("verifier", "query", "table", "--points", indices, "--no-renew")
                .endsWithError(4, "prohibited");
        assertThat(site.run("verifier", "query", "table", "--points", indices).values())
                .isEqualTo(entries);

        site.run("verifier", "query", "table", 61).fails(2, "from 0 to 60");
        site.run("verifier", "audit", "table").fails(4, "verifier query");
    }

    @Test
    void catchesATableThatIsNotTheAuthors() {
        site.run("initializer", "pin", "rows", site.write("authors.txt", "5\n6\n7\n"), "--values")
                .ok();
        site.add("rows", "5\n6\n8\n", "--values");

        site.run("verifier", "commit", "rows").fails(3, "other coefficients");

        assertThat(site.data("verifier").resolve("rows.key")).doesNotExist();
    }

    @Test
    void refusesThePaperLevelForTablesAndModels() {
        String file = site.write("small.txt", "5\n6\n7\n");
        site.run("prover", "add", "small", file, "--values", "--privacy", "paper")
                .fails(2, "--privacy exact");
        site.run(
                        "prover",
                        "add",
                        "small",
                        file,
                        "--privacy",
                        "paper",
                        "--decimals",
                        1,
                        "--order",
                        "low-first",
                        "--input-decimals",
                        0,
                        "--input-range",
                        "0:9")
                .fails(2, "--privacy exact");
    }

    @Test
    void dealsTheSharesOfTheFrostVectorAndNothingElse() throws IOException {
        List<String[]> shares = Files.readAllLines(Checkout.data("frost/secp256k1-cases.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        site.run(
                        "prover",
                        "add",
                        "frost",
                        Checkout.data("frost/secp256k1-coefficients.txt"),
                        "--field",
                        "secp256k1",
                        "--allow",
                        "party1=1",
                        "--allow",
                        "party2=2",
                        "--allow",
                        "party3=3")
                .ok();
        var pins = new HashSet<String>();
        for (String[] share : shares) {
            String party = "party" + share[0];
            site.issue(Role.VERIFIER, party);
            try (Verifier verifier = site.verifier(party).build()) {
                pins.add(verifier.commit("frost").pin().orElseThrow());

                assertThat(verifier.query("frost", new BigInteger(share[0]))).hasToString(share[1]);
                for (long other : List.of(0L, Long.parseLong(share[0]) % 3 + 1)) {
                    assertThatThrownBy(() -> verifier.query("frost", BigInteger.valueOf(other)))
                            .isInstanceOf(RefusedException.class);
                }
                assertThatThrownBy(() -> verifier.audit("frost"))
                        .isInstanceOf(RefusedException.class)
                        .hasMessageContaining("listed");
            }
        }
        assertThat(shares).hasSize(3);
        assertThat(pins).hasSize(1);
        site.run("verifier", "commit", "frost").fails(4, "not allowed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "none"})
    void aModelsAnswersEqualExactArithmeticOnItsRoundedCoefficients(String level) {
        String name = "model-" + level;
        site.add(
                name,
                "[-2.50000000e-04  1.23456789e+00 -3.99995000e+02  7.77e+04]",
                "--privacy",
                level,
                "--decimals",
                4,
                "--order",
                "high-first",
                "--input-decimals",
                3,
                "--input-range",
                "-1000:1000");
        List<BigDecimal> rounded = Stream.of("-0.0002", "1.2346", "-399.9950", "77700")
                .map(BigDecimal::new)
                .toList();
        var random = new Random(1);
        List<BigDecimal> xs = LongStream.concat(
                        LongStream.of(-1_000_000, 0, 1_000_000), random.longs(40, -1_000_000, 1_000_000))
                .mapToObj(x -> BigDecimal.valueOf(x, 3))
                .toList();
        try (Verifier verifier = site.verifier("verifier").build()) {
            verifier.commit(name);
            var answers = new ArrayList<BigDecimal>();

            verifier.queryDecimals(name, xs, answers::add);

            assertThat(answers)
                    .usingElementComparator(BigDecimal::compareTo)
                    .isEqualTo(xs.stream()
                            .map(x -> rounded.stream()
                                    .reduce(
                                            BigDecimal.ZERO,
                                            (sum, a) -> sum.multiply(x).add(a)))
                            .toList());
            assertThatThrownBy(() -> verifier.query(name, BigInteger.ONE))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("BigDecimal");
        }
        site.run("verifier", "query", name, "0.0001").fails(2, "3 decimals");
        site.run("verifier", "query", name, "1", "--hex").fails(2, "--hex");
    }

    @Test
    void aBlobGivesEthereumsValuesAndAnInvalidOneIsRefused() throws IOException {
        Path cases = Checkout.data("kzg/cases.csv");
        site.run("prover", "add", "blob", Checkout.data("kzg/blob.hex"), "--format", "eip4844")
                .ok();
        site.run("verifier", "commit", "blob").ok();

        assertThat(site.run("verifier", "query", "blob", "--points", cases, "--column", "x")
                        .ok()
                        .out()
                        .replace('\t', ',')
                        .lines())
                .isNotEmpty()
                .isEqualTo(Files.readAllLines(cases).stream().skip(1).toList());
        site.run("prover", "add", "invalid", Checkout.data("kzg/invalid-blob.hex"), "--format", "eip4844")
                .fails(2, "2111");
    }

    @Test
    void anAuditAtExactSpendsTheCapLikeAnyQuery() {
        site.add("audited", Known.MODEL, "--max-leak", 4);
        site.run("verifier", "commit", "audited").ok();

        assertThat(site.run("verifier", "audit", "audited").ok().out()).contains("3 random points");
        site.run("verifier", "audit", "audited").fails(4, "leak cap of 4");
    }
}
