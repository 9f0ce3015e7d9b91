package io.infocommit.it.guards;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Slow;
import io.infocommit.verifier.InvalidInputException;
import io.infocommit.verifier.Verifier;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Verified predictions, against a prover that is honest, and against one that is not. */
class FeaturesIT extends ProxiedSuite {
    private static final String SCORE =
            "term,coefficient\n(Intercept),1.5\nage,0.25\nincome,-0.002\nage:income,0.001\nI(age^2),-0.01\n";
    private static final List<String> FLAGS = List.of(
            "--features --decimals 6 --input-decimals 2 --input-range 0:1000 --input-range age=18:120".split(" ", -1));

    private static Object[] withFlags(Object... words) {
        return Stream.concat(Stream.of(words), FLAGS.stream()).toArray();
    }

    private static String score(int age, int income) {
        return BigDecimal.valueOf(1500 + 250L * age - 2L * income + (long) age * income - 10L * age * age, 3)
                .setScale(10)
                .toPlainString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "none"})
    void predictsFromTheCommandLineAFileAndJavaAcrossPadsAndRefreshes(String level) {
        assertThat(site.add("m", SCORE, withFlags("--privacy", level)).err())
                .contains("values reveal a model", "prover sees the features", "initializer pin");
        (level.equals("none")
                        ? site.run("verifier", "commit", "m")
                        : site.run("verifier", "commit", "m", "--queries", 100))
                .ok();
        String rows = site.write(
                "rows.csv",
                IntStream.range(0, 600)
                        .mapToObj(i -> i + ",\"A, B\"," + (18 + i % 100) + "\n")
                        .collect(Collectors.joining("", "income,name,age\n", "")));

        Result many = site.run("verifier", "query", "m", "--points", rows);

        assertThat(many.values())
                .isEqualTo(IntStream.range(0, 600)
                        .mapToObj(i -> score(18 + i % 100, i))
                        .toList());
        assertThat(many.err()).containsOnlyOnce("'name'");
        assertThat(proxied.commits()).hasSize(1);
        assertThat(proxied.refreshes().isEmpty()).isEqualTo(level.equals("none"));
        assertThat(site.run("verifier", "query", "m", "age=40,income=52.5").ok().out())
                .isEqualTo("age=40,income=52.5\t-2.5050000000\n");
        assertThat(site.run("verifier", "status", "m").ok().out()).contains("prohibited   nothing");
        site.run("verifier", "query", "m", "age=40").fails(2, "'income' is missing");
        site.run("verifier", "query", "m", "age,income").fails(2, "NAME=VALUE");
        site.run("verifier", "audit", "m").fails(4, "not possible");
        site.run("prover", "allow", "m", "verifier=1").fails(2, "no listed points");
        try (Verifier verifier = site.verifier("verifier").build()) {
            assertThat(verifier.list().getFirst().features()).containsExactly("age", "income");
            assertThat(verifier.query("m", Map.of("income", BigDecimal.ONE, "age", new BigDecimal("2E+1"))))
                    .hasToString(score(20, 1));
            assertThatThrownBy(() -> verifier.query("m", BigDecimal.ONE)).isInstanceOf(InvalidInputException.class);
        }
    }

    @Test
    void aFollowingKeyMovesToAVouchedUpdateWithANewFeature() {
        site.add("m", SCORE, withFlags());
        site.run(withFlags(
                        "initializer",
                        "pin",
                        "m",
                        site.write("own.txt", "1.5 + .25*age - .002*income + .001*age*income - .01*age^2")))
                .ok();
        site.run("verifier", "commit", "m", "--follow", "--queries", 300).ok();
        String next = site.write("next.csv", SCORE + "regionWest,2\n");

        site.run("prover", "update", "m", next, "--fresh-flags").fails(2, "Add --features");
        site.run("prover", "update", "m", next, "--features", "--fresh-flags").fails(2, "has no range");
        site.run("initializer", "pin", "m", next, "--update", "--features", "--input-range", "regionWest=0:1")
                .ok();
        site.run("prover", "update", "m", next, "--features", "--input-range", "regionWest=0:1")
                .ok();

        assertThat(site.run("verifier", "query", "m", "age=40,income=52.5,regionWest=1")
                        .values())
                .containsExactly("-0.5050000000");
        site.run("verifier", "query", "m", "age=17,income=1,regionWest=1").fails(2, "18.00 to 120.00");
    }

    @ParameterizedTest
    @CsvSource({"-1, no position", "-16, no position", "16, no position", "1, failed verification"})
    void anotherPositionGivesNoValue(long position, String why) {
        site.add("m", SCORE, withFlags());
        site.run("verifier", "commit", "m", "--queries", 16).ok();
        proxied.prover()
                .changeReplies(
                        RawRequests.EVALUATE,
                        replies -> List.of(replies.getFirst().toBuilder()
                                .setPositions(0, position)
                                .build()));

        site.run("verifier", "query", "m", "age=40,income=1").fails(3, why);
    }

    @Test
    void theProverChecksTheCountAndTheRangesItself() {
        site.add("m", SCORE, withFlags("--field", "goldilocks"));
        site.run("verifier", "commit", "m").ok();
        StoredKey key = RawRequests.key(site, "m");
        RawConnection prover = proxied.prover().bypass("verifier");

        assertThat(RawRequests.answers(
                        prover.call(
                                RawRequests.EVALUATE, RawRequests.evaluate("m", key, List.of(1800, 0, 12000, 100_000))),
                        key))
                .isEqualTo(2);
        for (List<Integer> bad :
                List.of(List.of(1800), List.of(1800, 0, 0), List.of(1799, 0), List.of(1800, 100_001))) {
            prover.call(RawRequests.EVALUATE, RawRequests.evaluate("m", key, bad))
                    .refused(Reason.BAD_INPUT);
        }
    }

    @Test
    void planGivesTheSizesOfTheRealKeyAndPaperIsRefused() {
        site.run(withFlags("prover", "add", "p", site.write("p.csv", SCORE), "--privacy", "paper"))
                .fails(2, "exact or none");
        site.add("m", SCORE, withFlags("--field", "goldilocks"));
        site.run("verifier", "commit", "m").ok();
        Stock stock = RawRequests.key(site, "m").stock();

        assertThat(site.run("plan", "--features", 2, "--degree", 2, "--json")
                        .ok()
                        .out())
                .contains("\"key_bytes\":" + stock.keyBytes() + ",", "\"mask_bytes\":" + stock.maskBytes() + ",");
        site.run("plan", "--features", 100, "--degree", 3).fails(2, "4096 monomials");
        site.run("plan", "--degree", 3).fails(2, "--features N");
    }

    @Test
    @Slow
    void theDemoCatchesALiar() {
        Result demo = site.start(withFlags("demo", site.write("m.csv", SCORE))).finish();

        assertThat(demo.values()).containsExactly(score(18, 0), score(120, 1000));
        assertThat(demo.err()).contains("Caught");
    }
}
