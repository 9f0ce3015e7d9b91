package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Manual;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The recipes of docs/models.md, as printed, give the predictions of the programs that fitted them. */
@EnabledIfEnvironmentVariable(
        named = "INFOCOMMIT_TEST_STATISTICS",
        matches = ".+",
        disabledReason = "R, statsmodels and scikit-learn are absent: source .ci/tools.sh, and run use_statistics")
class RecipesIT {
    private static final int ROWS = 200;

    @Slow
    @ParameterizedTest
    @CsvSource({"r, glm, logit", "python, statsmodels, log", "python, LogisticRegression, logit"})
    void ourPredictionsAreTheFitsOwn(String language, String words, String link, @TempDir Path folder)
            throws IOException {
        try (var site = new Site(folder)) {
            InProcessServers.serve(site);
            String train = site.write("train.csv", customers());
            fit(site, language, Manual.block("docs/models.md", language, words));

            String flags =
                    "--features --category region=East,North,West --decimals 14 --input-decimals 2 --input-range 0:200";
            site.add("risk", Files.readString(folder.resolve("model.csv")), (Object[])
                    (flags + " --max-leak unlimited --link " + link).split(" ", -1));
            site.run("verifier", "commit", "risk").ok();
            List<String> ours = site.run("verifier", "query", "risk", "--points", train, "--id", "name")
                    .ok()
                    .out()
                    .lines()
                    .toList();

            List<String> theirs = Files.readAllLines(folder.resolve("predictions.txt"));
            assertThat(ours).hasSize(ROWS).hasSameSizeAs(theirs);
            for (int i = 0; i < ROWS; i++) {
                String[] cells = ours.get(i).split("\t", -1);
                assertThat(cells[0]).isEqualTo("A-" + i);
                assertThat(Double.parseDouble(cells[3]))
                        .isCloseTo(Double.parseDouble(theirs.get(i)), withinPercentage(1e-6));
            }
        }
    }

    private static void fit(Site site, String language, String recipe) {
        Path programs = Path.of(System.getenv("INFOCOMMIT_TEST_STATISTICS"));
        String inR = "train <- read.csv('train.csv')\n" + recipe
                + "writeLines(format(fitted(fit), digits = 15), 'predictions.txt')\n";
        site.write("recipe.py", recipe);
        ProcessBuilder program = language.equals("r")
                ? site.program(programs.resolve("Rscript"), site.write("recipe.R", inR))
                : site.program(
                        programs.resolve("python"),
                        Checkout.ROOT.resolve("integration-tests/src/test/resources/recipes/predict.py"));
        site.start(program.directory(site.folder().toFile())).finish().ok();
    }

    private static String customers() {
        var random = new Random(1);
        var rows = new StringBuilder("name,age,income,region,late,claims\n");
        for (int i = 0; i < ROWS; i++) {
            int age = random.nextInt(18, 80);
            int region = random.nextInt(3);
            rows.append("A-%s,%s,%s,%s,%s,%s\n"
                    .formatted(
                            i,
                            age,
                            BigDecimal.valueOf(random.nextInt(20_000), 2),
                            List.of("East", "North", "West").get(region),
                            random.nextInt(120) < age + 15 * region ? 1 : 0,
                            random.nextInt(2 + region + age / 30)));
        }
        return rows.toString();
    }
}
