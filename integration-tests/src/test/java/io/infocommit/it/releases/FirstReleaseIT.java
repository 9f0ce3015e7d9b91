package io.infocommit.it.releases;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Release;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Release 1.0.0, as built from the history, works with the current build. */
class FirstReleaseIT {
    private static final List<String> LEVELS = List.of("exact", "paper", "none");

    private Site site;
    private Release first;

    @BeforeEach
    void open(@TempDir Path folder) {
        site = new Site(folder);
        first = Release.first();
    }

    @AfterEach
    void close() {
        site.close();
    }

    @Test
    void itsVerifierGetsValuesFromTheCurrentServers() {
        InProcessServers.serve(site);

        for (String level : LEVELS) {
            site.add(level, Known.MODEL, "--privacy", level, "--max-leak", "unlimited");
            getsValuesAndRenews(level, args -> site.start(first, args).finish());
        }

        // The current verifier takes over the key, whose budget is by then spent.
        assertThat(site.run("verifier", "query", "exact", 5, 6, 7).values()).containsExactly("2378", "6447", "14654");
    }

    @ParameterizedTest
    @ValueSource(strings = {"prover", "initializer"})
    void aServerOfItsGetsOneClearMessage(String older) {
        site.start(first, "prover", "add", "f", site.write("f.csv", Known.MODEL))
                .finish()
                .ok();
        site.serve(older.equals("prover") ? first : Release.CURRENT, older.equals("prover") ? Release.CURRENT : first);

        site.run("verifier", "commit", "f").fails(4, "The " + older, "too old", "upgraded");

        if (older.equals("prover")) {
            String other = "127.0.0.1:" + Site.freePort();
            site.run("verifier", "list").fails(4, "too old", "upgraded");
            site.start(first, "initializer", "serve", "--data", site.data("old"), "--listen", other)
                    .listening();
            site.start(first, "verifier", "commit", "f", "--initializer", other)
                    .finish()
                    .ok();
            site.run("verifier", "query", "f", 3).fails(4, "too old", "upgraded");
        }
    }

    private static void getsValuesAndRenews(String level, Function<Object[], Result> infocommit) {
        boolean hasBudget = level.equals("exact");
        Result committed = infocommit.apply(
                hasBudget
                        ? new Object[] {"verifier", "commit", level, "--queries", 2}
                        : new Object[] {"verifier", "commit", level});
        assertThat(committed.ok().err()).contains("first use");
        if (hasBudget) {
            Result refused = infocommit.apply(new Object[] {"verifier", "query", level, 3, 4, "0x10", "--no-renew"});
            assertThat(refused.endsWithError(4, "budget of 2").out()).isEqualTo("3\t102\n4\t659\n");
        }

        Result asked = infocommit.apply(new Object[] {"verifier", "query", level, 3, 4, "0x10", "-1"});

        assertThat(asked.ok().out()).as(level).isEqualTo("3\t102\n4\t659\n0x10\t1021187\n-1\t14\n");
    }

    @Test
    void aProgramCompiledAgainstItsClientRunsOnTheCurrentOne() throws IOException {
        String program = FirstReleaseProgram.class.getName();
        Path source = Checkout.ROOT.resolve("integration-tests/src/test/java/" + program.replace('.', '/') + ".java");
        Path classes = Files.createDirectory(site.folder().resolve("classes"));
        Path tools = Path.of(System.getProperty("java.home"), "bin");
        site.start(site.program(
                        tools.resolve("javac"),
                        "-J-XX:TieredStopAtLevel=1",
                        "-cp",
                        first.clientClassPath(),
                        "-d",
                        classes,
                        source))
                .finish()
                .ok();
        InProcessServers.serve(site);
        String archive = "Kept for later.\n".repeat(100);
        site.add("archive", archive, "--format", "bytes", "--privacy", "none");
        site.add("model", Known.MODEL, "--max-leak", "unlimited");

        Result result = site.start(site.program(
                        tools.resolve("java"),
                        "-XX:TieredStopAtLevel=1",
                        "--enable-native-access=ALL-UNNAMED",
                        "-cp",
                        classes + ":" + Release.CURRENT.clientClassPath(),
                        program,
                        site.proverAddress(),
                        site.initializerAddress()))
                .finish();

        assertThat(result.ok().out()).isEqualTo("""
                archive is at none
                model is at exact
                6 coefficients modulo 18446744069414584321
                budget 2, vouched for: false
                102
                left 1
                659
                2378
                6447
                same pin: true
                audited 3
                fetched 1600
                2
                BUDGET_SPENT
                invalid input
                """);
        assertThat(site.folder().resolve("fetched")).hasContent(archive);
    }
}
