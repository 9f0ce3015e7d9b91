package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files as people save them, from {@code add} to a verified value. */
class InputIT {
    private static Site site;

    @BeforeAll
    static void serve(@TempDir Path folder) {
        site = new Site(folder);
        site.serve();
        Result added = site.add(
                "fit",
                "\"\";\"x\"\n\"(Intercept)\";4\n\"I(x^2)\";0,25\n\"x\";-0,5\n",
                "--decimals",
                2,
                "--input-decimals",
                1,
                "--input-range",
                "-10:10",
                "--field",
                "2^89-1",
                "--privacy",
                "none");
        assertThat(added.err()).contains("by its own degrees");
        site.run("verifier", "commit", "fit").ok();
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    @Test
    void aFitFromRIsAskedAtPointsWithDecimalCommas() {
        String points = site.write("points.csv", "\"x\"\n3,0\n0,5\n");

        site.run("verifier", "query", "fit", "--points", points).fails(2, "--decimal-comma");
        Result asked = site.run("verifier", "query", "fit", "--points", points, "--decimal-comma");

        assertThat(asked.ok().out()).isEqualTo("3,0\t4.7500\n0,5\t3.8125\n");
        assertThat(asked.err()).contains("Line 1 was taken as a heading");
    }

    @Test
    void aLendersOwnFileIsScoredUnderItsIdsAndAnUpdateKeepsTheCategoriesAndTheLink() {
        String flags =
                "--features --category region=East,North,West --link logit --decimals 6 --input-decimals 2 --input-range 0:1000";
        String model = "(Intercept),-1.5\nage,0.02\nregionNorth,0.1\nregionWest,0.2945\n";
        site.add("risk", model, (Object[]) flags.split(" ", -1));
        site.run("verifier", "commit", "risk", "--follow").ok();
        String rows = site.write("applicants.csv", "Name,Age,Region\nA-17,40,West\n");
        String bad = site.write("bad.csv", "name,age,region\na,40,South\nb,1,East\nc,,West\n");

        assertThat(site.run("verifier", "query", "risk", "--points", rows, "--id", "name", "--json")
                        .ok()
                        .out())
                .startsWith(
                        "{\"id\":\"A-17\",\"x\":\"age=40,region=West\",\"value\":\"-0.40550000\",\"prediction\":\"0.399991625");
        assertThat(site.run("verifier", "query", "risk", "--points", bad)
                        .fails(2, "bad.csv:4: ")
                        .err())
                .hasLineCount(2)
                .contains("bad.csv:2: ", "'South'");
        site.run("verifier", "query", "risk", "age=1,region=East", "--id", "name")
                .fails(2, "--id says how to read");

        String next = site.write("next.csv", model.replace("0.2945", "0.7"));
        site.run("initializer", "pin", "risk", next, "--update").ok();
        site.run("prover", "update", "risk", next).ok();
        assertThat(site.run("verifier", "query", "risk", "--points", rows, "--id", "name")
                        .ok()
                        .out())
                .isEqualTo("A-17\tage=40,region=West\t0.00000000\t0.5\n");
        try (var verifier = site.verifier("verifier").build()) {
            BigDecimal value = verifier.query("risk", Map.of("age", BigDecimal.valueOf(40), "region", "West"));
            var summary = verifier.status("risk").polynomial();
            assertThat(summary.prediction(value)).hasValue(0.5);
            assertThat(summary.link()).hasValue("logit");
            assertThat(summary.features()).containsExactly("age");
            assertThat(summary.categories()).isEqualTo(Map.of("region", List.of("East", "North", "West")));
        }
    }

    @Test
    void aBadPointFarPastTheFirstBatchIsFoundBeforeAnyIsAsked() {
        String points = site.write("late.txt", "3\n".repeat(70_000) + "11\n");

        site.run("verifier", "query", "fit", 2, "--points", points).fails(2, "late.txt:70001: ");
    }

    @Test
    @Slow
    void moreThanTheHeapHoldsOfPointsAreAnsweredInOrder() {
        int count = 500_000;
        String points = IntStream.range(0, count).mapToObj(i -> i % 7 + "\n").collect(Collectors.joining());
        ProcessBuilder query = site.command("verifier", "query", "fit", "--points", site.write("many.txt", points));
        query.environment().put("INFOCOMMIT_JAVA_OPTS", "-Xmx64m");

        List<String> values = site.start(query).finish().values();

        var cycle = List.of("4.0000", "3.7500", "4.0000", "4.7500", "6.0000", "7.7500", "10.0000");
        assertThat(values.size()).isEqualTo(count);
        assertThat(IntStream.range(0, count)
                        .filter(i -> !values.get(i).equals(cycle.get(i % 7)))
                        .findFirst())
                .isEmpty();
    }
}
