package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.initializer.AuthorApi;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.initializer.Vouching;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.it.faults.RestartableServer;
import io.infocommit.it.support.Release;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.verifier.CommitOptions;
import io.infocommit.verifier.InfoCommitException;
import io.infocommit.verifier.KeyStatus;
import io.infocommit.verifier.Pinned;
import io.infocommit.verifier.RefusedException;
import io.infocommit.verifier.Verifier;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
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
        String second = pin("2, 1").ok().out().strip();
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
        assertThat(moved.out()).isEqualTo("{\"x\":\"10\",\"value\":\"12\",\"version\":3,\"pin\":\"" + second + "\"}\n");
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

    /** The author's clock says that it pinned this next version 25 hours ago. */
    private String pinnedYesterday(long... coefficients) {
        InstantSource yesterday = InstantSource.offset(InstantSource.system(), Duration.ofHours(-25));
        Vector f = Vector.of(
                Field.GOLDILOCKS,
                LongStream.of(coefficients).mapToObj(Field.GOLDILOCKS::element).toList());
        var description = new Description(Field.GOLDILOCKS, f.size(), new CoefficientsEncoding());
        try (var pins = new Pins(new Sqlite(site.data("initializer"), Role.INITIALIZER), Entropy.system(), yesterday)) {
            return Vouching.asOperator(pins)
                    .vouch(
                            new AuthorApi.Submission(new Pins.Name("prover", "f"), description, "", true),
                            () -> ByteSource.of(MemorySegment.ofArray(f.encode())))
                    .id();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "none"})
    void aProverThatStaysOnAReplacedVersionIsCaught(String level) {
        site.add("f", "1, 1", "--privacy", level, "--max-leak", "unlimited");
        as("fixed", "commit", "f", "--max-age", "1h").fails(2, "--max-age needs --follow");
        as("fixed", "commit", "f").ok();
        as("moving", "commit", "f", "--follow").ok();
        pinnedYesterday(2, 1);

        as("moving", "renew", "f").fails(3, "still serves", "--max-age");
        as("moving", "query", "f", 10).fails(3, "still serves", "max-age is 1d", "--max-age");
        as("moving", "query", "f", 10, "--no-renew").fails(4, "past its deadline", "--max-age");
        assertThat(as("moving", "query", "f", 10, "--max-age", "26h").values()).containsExactly("11");
        assertThat(as("moving", "status", "f").ok().out()).contains("max-age      1d", "standing     replaced");

        initializer.close();
        as("moving", "query", "f", 10).fails(5, "Cannot reach", "--max-age");
        as("fixed", "query", "f", 10, "--max-age", "1h").fails(2, "does not follow");
        assertThat(as("fixed", "query", "f", 10).values()).containsExactly("11");
        as("moving", "commit", "f", "--follow", "--if-missing", "--max-age", "never")
                .ok();
        assertThat(as("moving", "query", "f", 10).values()).containsExactly("11");
        as("moving", "commit", "f", "--follow", "--if-missing", "--max-age", "1d")
                .ok();

        RestartableServer.initializer(site);
        update("2, 1").ok();
        assertThat(as("moving", "query", "f", 10).values()).containsExactly("12");
    }

    @Test
    void aJavaClientInsistsOnItsAuthorAndKnowsEachValuesPin() {
        site.add("f", "1, 1", "--max-leak", "unlimited");
        site.run("initializer", "allow", "f", "author").ok();
        String first = site.run("author", "pin", "f", site.write("f.txt", "1, 1"))
                .ok()
                .out()
                .strip();
        var values = new ArrayList<Pinned<BigDecimal>>();
        try (Verifier verifier = site.verifier("verifier").build();
                Verifier lenient = site.verifier("verifier")
                        .maxAge(ChronoUnit.FOREVER.getDuration())
                        .build()) {
            CommitOptions following = CommitOptions.defaults().follow().maxAge(Duration.ofHours(2));
            assertThat(reasonOf(() -> verifier.commit("f", following.author("ann"))))
                    .isEqualTo("WRONG_AUTHOR");
            KeyStatus status = verifier.commit("f", following.author("author"));
            assertThat(status.author())
                    .contains(site.run("certs", "id", site.tls("author")).out().strip());
            assertThat(status.deadline().orElseThrow())
                    .isAfter(status.vouchedAt()
                            .orElseThrow()
                            .plus(status.maxAge().orElseThrow()));

            String second = pinnedYesterday(2, 1);
            assertThat(reasonOf(() -> verifier.renew("f"))).isEqualTo("STALE_VERSION");
            lenient.queryPinned("f", List.of(BigDecimal.TEN), values::add);
            update("2, 1").ok();
            assertThat(reasonOf(() -> verifier.query("f", BigDecimal.TEN)))
                    .as("the operator is not the author")
                    .isEqualTo("WRONG_AUTHOR");
            site.run("author", "pin", "f", site.write("f.txt", "2, 1")).ok();
            verifier.queryPinned("f", List.of(BigDecimal.TEN), values::add);
            assertThat(values)
                    .map(one -> one.value() + " " + one.pin().orElseThrow())
                    .containsExactly("11 " + first, "12 " + second);

            site.run("author", "withdraw", "f", second).ok();
            assertThat(reasonOf(() -> verifier.renew("f"))).isEqualTo("WITHDRAWN");
            assertThat(lenient.status("f").isWithdrawn()).isTrue();
            assertThat(reasonOf(() -> lenient.query("f", BigDecimal.TEN))).isEqualTo("WITHDRAWN");

            site.run("author", "pin", "f", site.write("f.txt", "2, 1"), "--update")
                    .ok();
            assertThat(verifier.query("f", BigDecimal.TEN))
                    .as("with no update at the prover")
                    .isEqualTo("12");
        }
    }

    @Test
    void anArchiveThatIsKnownToBeWithdrawnIsNotFetched() {
        site.add("f", "a file", "--format", "bytes", "--privacy", "none");
        Path out = site.folder().resolve("out");
        String pin = site.run("initializer", "pin", "f", site.write("f.txt", "a file"), "--format", "bytes")
                .ok()
                .out()
                .strip();
        as("moving", "commit", "f", "--follow").ok();
        site.run("initializer", "withdraw", "f", pin).ok();

        as("moving", "renew", "f").fails(4, "withdrawn");
        as("moving", "fetch", "f", "--out", out).fails(4, "withdrawn");
        assertThat(out).doesNotExist();
    }

    private static String reasonOf(Runnable refused) {
        return catchThrowableOfType(InfoCommitException.class, refused::run).reason();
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
