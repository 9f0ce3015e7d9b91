package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.it.faults.RestartableServer;
import io.infocommit.it.support.Release;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.verifier.CommitOptions;
import io.infocommit.verifier.RefusedException;
import io.infocommit.verifier.Verifier;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Updates, as verifiers that follow and verifiers that do not see them. */
class VersionsIT {
    private Site site;
    private RestartableServer<?> initializer;

    @BeforeEach
    void serve(@TempDir Path folder) {
        site = new Site(folder);
        RestartableServer.prover(site);
        initializer = RestartableServer.initializer(site);
    }

    @AfterEach
    void stop() {
        site.close();
    }

    private Result pin(String text, Object... flags) {
        return site.run(Stream.concat(
                        Stream.of("initializer", "pin", "f", site.write("next", text), "--update"), Stream.of(flags))
                .toArray());
    }

    private Result update(String text, Object... flags) {
        return site.run(Stream.concat(Stream.of("prover", "update", "f", site.write("next", text)), Stream.of(flags))
                .toArray());
    }

    /** A command with the keys of this folder. */
    private Result as(String keys, Object... words) {
        return site.run(Stream.of(Stream.of("verifier"), Stream.of(words), Stream.of("--data", site.data(keys)))
                .flatMap(some -> some)
                .toArray());
    }

    private Stream<String> lists() {
        return Stream.of("prover", "initializer", "verifier")
                .map(party -> site.run(party, "list").ok().out());
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "none"})
    void aKeyFollowsAtTheOtherLevelsToo(String level) {
        site.add("f", "1, 1", "--privacy", level, "--max-leak", "unlimited");
        as("fixed", "commit", "f").ok();
        as("moving", "commit", "f", "--follow").ok();
        pin("2, 1").ok();

        update("3, 1").ok();
        as("moving", "query", "f", 10).fails(3, "other coefficients than its pin");

        update("2, 1").ok();
        as("fixed", "query", "f", 10).fails(4, "new version", "commit f --follow");
        assertThat(as("moving", "query", "f", 10).values()).containsExactly("12");
        assertThat(as("moving", "status", "f").ok().out()).contains(level, "3, and the key follows");

        update("1, 1").ok();
        as("moving", "query", "f", 10).fails(3, "'f'");
    }

    @Test
    void onlyAKeyThatFollowsMovesAndOnlyOnTheInitializersWord() {
        site.add("f", "1, 1", "--max-leak", "unlimited");
        String first = site.run("initializer", "pin", "f", site.write("f.txt", "1, 1"))
                .ok()
                .out()
                .strip();
        as("fixed", "commit", "f").ok();
        as("moving", "commit", "f", "--pin", first, "--follow", "--soundness-bits", 200, "--queries", 8)
                .ok();

        assertThat(lists()).noneMatch(list -> list.contains("version"));
        pin("2, 1").ok();
        assertThat(as("fixed", "query", "f", 10).values()).containsExactly("11");
        assertThat(as("late", "commit", "f").ok().err()).contains("vouched for a newer version");
        assertThat(as("moving", "renew", "f").ok().err()).contains("vouched for a newer version");

        update("3, 1").ok();
        as("fixed", "query", "f", 10).fails(3, "other coefficients than its pin");
        as("moving", "query", "f", 10).fails(3, "other coefficients than its pin");

        update("2, 1").ok();
        as("moving", "query", "f", 10, "--no-renew").fails(3, "Only the initializer can tell", "--no-renew");
        as("fixed", "query", "f", 10).fails(4, "new version", "commit f --follow");
        as("fixed", "commit", "f").fails(4, "--follow");
        Result moved = as("moving", "query", "f", 10, "--json").ok();
        assertThat(moved.out()).isEqualTo("{\"x\":\"10\",\"value\":\"12\",\"version\":3}\n");
        assertThat(moved.err()).contains("has moved to version 3").doesNotContain("Warning");
        as("moving", "commit", "f", "--pin", first, "--follow", "--if-missing").ok();

        pin("2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1").ok();
        update("2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1").ok();
        initializer.close();
        as("moving", "query", "f", 2).fails(3, "Only the initializer can tell", "Cannot reach");
        RestartableServer.initializer(site);
        assertThat(as("moving", "query", "f", 2).values()).containsExactly("65540");
        try (Verifier verifier =
                site.verifier("verifier").keys(site.data("moving")).build()) {
            assertThat(verifier.status("f").soundnessBits()).isGreaterThanOrEqualTo(200);
            assertThat(verifier.status("f").polynomial().privacy()).isEqualTo("exact");
            assertThat(verifier.status("f").polynomial().version()).isEqualTo(4);
        }
        as("fixed", "commit", "f", "--follow").ok();
        assertThat(as("fixed", "status", "f").ok().out()).contains("version      4, and the key follows");
        assertThat(lists()).allMatch(list -> list.contains("\tversion "));

        update("2, 1").ok();
        as("moving", "query", "f", 2).fails(3, "not 17 coefficients", "unlike its pin", "--update");
        as("new", "commit", "f").fails(3, "unlike its pin");
        as("late", "commit", "f", "--follow").fails(3, "'f'");
    }

    @Test
    void aJavaClientFollowsToARowThatOnlyTheNextVersionHas() {
        site.add("f", "1.25\n2.5\n", "--values", "--decimals", 2);
        try (Verifier moving = site.verifier("verifier").build();
                Verifier sharing = site.verifier("verifier").build();
                Verifier fixed =
                        site.verifier("verifier").keys(site.data("fixed")).build()) {
            moving.commit("f", CommitOptions.defaults().follow());
            fixed.commit("f");
            assertThat(sharing.query("f", BigDecimal.ONE)).isEqualTo("2.50");
            pin("1\n2\n3.5\n", "--values").ok();
            update("1\n2\n3.5\n", "--values").ok();
            assertThat(moving.query("f", BigDecimal.TWO)).isEqualTo("3.50");
            assertThatThrownBy(() -> fixed.query("f", BigDecimal.ONE))
                    .isInstanceOfSatisfying(
                            RefusedException.class, e -> assertThat(e.reason()).isEqualTo("NEW_VERSION"))
                    .hasMessageContaining("CommitOptions.follow");
            initializer.close();
            assertThat(sharing.query("f", BigDecimal.ONE)).isEqualTo("2.00");
        }
    }

    @Test
    void anUpdateDefaultsToTheCurrentFieldScaleAndColumnsAndRefusesOthers() {
        site.add("f", "0.5 + 2*x", "--decimals", 2, "--input-decimals", 1, "--input-range", "0:10", "--field", "bn254");
        as("moving", "commit", "f", "--follow").ok();
        pin("1 + x^2").ok();
        for (List<?> flags : List.<List<?>>of(
                List.of("--field", "goldilocks"),
                List.of("--decimals", 3),
                List.of("--input-decimals", 2),
                List.of("--values"))) {
            update(
                            "1, 0, 1",
                            Stream.concat(
                                            flags.stream(),
                                            flags.contains("--values")
                                                    ? Stream.of()
                                                    : Stream.of("--order", "low-first"))
                                    .toArray())
                    .fails(2, "keeps the field, the scale and the kind");
        }
        assertThat(update("1 + x^2").ok().err()).contains("to version 2");
        assertThat(update("1 + x^2").ok().err()).contains("is the same");
        assertThat(as("moving", "query", "f", "1.5").values()).containsExactly("3.2500");

        site.run("prover", "remove", "f").ok();
        site.add("f", "id,price,cost\na,2,1\n", "--key", "id", "--columns", "price");
        update("id,price,cost\na,3,1\n", "--fresh-flags").fails(2, "Add --key=id");
        assertThat(update("id,price,cost\na,3,1\n", "--key", "id", "--json")
                        .ok()
                        .out())
                .contains("\"columns\":[\"id\",\"price\"]");
        update("id,net\na,3\n", "--key", "id").fails(2, "no column 'price'", "give --columns");
        update("id,price\na,3\n", "--key", "price").fails(2, "keyed by 'id'", "keyed by 'price'", "another name");

        site.run("prover", "remove", "f").ok();
        site.add("f", "a file", "--format", "bytes", "--privacy", "none");
        update("another", "--format", "bytes").fails(2, "An archive has no versions");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "none"})
    @Slow
    void noKeyOrVerifierOfTheFirstReleaseGivesAValueOfAnotherVersion(String level) {
        Release first = Release.first();
        site.add("f", "1, 1", "--privacy", level);
        site.start(first, "verifier", "commit", "f").finish().ok();
        pin("2, 1").ok();
        update("2, 1").ok();
        site.start(first, "verifier", "query", "f", 10).finish().fails(level.equals("none") ? 3 : 4, "'f'");
        site.run("verifier", "query", "f", 10).fails(4, "--follow");
        site.start(first, "verifier", "commit", "f", "--accept-change").finish().ok();
        assertThat(site.start(first, "verifier", "query", "f", 10).finish().values())
                .containsExactly("12");
        assertThat(site.run("verifier", "query", "f", 10).values()).containsExactly("12");
    }
}
