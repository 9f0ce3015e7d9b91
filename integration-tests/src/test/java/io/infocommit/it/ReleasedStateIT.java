package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.verifier.keys.KeyCodec;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * State as each release wrote it must open in every later one. Each folder under {@code releases} came from that
 * release's run of the script {@code make} beside them, and never changes.
 */
class ReleasedStateIT {
    private static final Path RELEASES = Checkout.ROOT.resolve("integration-tests/src/test/resources/releases");
    private static final String ARCHIVE =
            IntStream.rangeClosed(1, 300).mapToObj(i -> i + "\n").collect(Collectors.joining());

    /** Copies the release's state to the site, and starts only the prover. */
    private static InProcessServers open(String release, Site site) throws IOException {
        Path released = RELEASES.resolve(release);
        try (var files = Files.walk(released)) {
            for (Path file : files.toList()) {
                Files.copy(
                        file,
                        site.folder()
                                .resolve("data")
                                .resolve(released.relativize(file).toString()));
            }
        }
        forgetOrigin(site.data("prover"));
        // A clock from before the release, or its commitments would have ended by now.
        var servers = new InProcessServers(site).clock(InstantSource.fixed(Instant.EPOCH));
        servers.prover();
        return servers;
    }

    @ParameterizedTest
    @CsvSource({"1.0.0, false", "1.1.0, true", "2.0.0, true"})
    void givesVerifiedValuesAndRenews(String release, boolean sealed, @TempDir Path folder) throws IOException {
        try (var site = new Site(folder)) {
            InProcessServers servers = open(release, site);
            byte[] released = seeds(site);

            assertThat(site.run("prover", "list").out())
                    .contains("leak cap 100\trestricted\n  banned\tdenied\tlearned 0\n  verifier\tlisted\tlearned 1");
            assertThat(site.run("verifier", "query", "exact", 3, 4, 5)
                            .endsWithError(5, "point 5")
                            .out())
                    .isEqualTo("3\t102\n4\t659\n");
            assertThat(site.run("verifier", "query", "paper", 3).values()).containsExactly("102");
            assertThat(site.run("verifier", "query", "table", 1).values()).containsExactly("1.90");
            assertThat(site.run("verifier", "query", "model", "-7.5").values()).containsExactly("-3.65427150");
            site.run("verifier", "fetch", "archive", "--out", folder.resolve("fetched"))
                    .ok();
            assertThat(folder.resolve("fetched")).hasContent(ARCHIVE);

            servers.initializer();
            assertThat(site.run("verifier", "query", "exact", 5).values()).containsExactly("2378");
            // A refresh keeps the seeds. For a key with no seal that renewal was a full commitment, and the next is a
            // refresh.
            byte[] seeds = seeds(site);
            assertThat(Arrays.equals(seeds, released)).isEqualTo(sealed);
            site.run("verifier", "renew", "exact").ok();
            assertThat(seeds(site)).isEqualTo(seeds);
            assertThat(site.run("verifier", "query", "exact", 3).values()).containsExactly("102");
            assertThat(site.run("verifier", "commit", "table").ok().err()).contains("vouched for by the author");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.0.0", "1.1.0"})
    void anUpdateAsksForTheFlagThatTheReleaseDidNotStore(String release, @TempDir Path folder) throws IOException {
        try (var site = new Site(folder)) {
            open(release, site);
            String next = site.write("next", "[1, 0, 0, 7]");

            site.run("prover", "update", "exact", next).fails(2, "with --order");
            String table = site.write("table", "1.25\n2.50\n3.75\n");
            site.run("initializer", "pin", "table", table, "--update").fails(2, "with --header");
            site.run("initializer", "pin", "table", table, "--update", "--header")
                    .ok();
            assertThat(site.run("initializer", "pin", "table", table, "--update")
                            .ok()
                            .err())
                    .contains("--header", "as version 2");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.1.0", "2.0.0"})
    void answersFromEveryPadAndSlotWithNoInitializer(String release, @TempDir Path folder) throws IOException {
        try (var site = new Site(folder)) {
            open(release, site);
            String points = site.write(
                    "points",
                    IntStream.rangeClosed(1, 257).mapToObj(x -> x + "\n").collect(Collectors.joining()));

            assertThat(site.run("verifier", "status", "stock", "--json").ok().out())
                    .contains("\"points_left\":255");
            assertThat(site.run("verifier", "query", "stock", "--points", points)
                            .values())
                    .isEqualTo(IntStream.rangeClosed(1, 257)
                            .mapToObj(x -> String.valueOf(1 + 2 * x + 3 * x * x))
                            .toList());
            site.run("verifier", "query", "stock", 258).fails(5, "needs the initializer");
            assertThat(site.run("verifier", "query", "score", "age=40,income=52.5")
                            .values())
                    .containsExactly("-2.5050000000");
            site.run("verifier", "query", "score", "age=41,income=1").fails(5, "needs the initializer");
            assertThat(site.run("prover", "list").out().lines().filter(line -> line.contains("damaged")))
                    .singleElement()
                    .asString()
                    .startsWith("spoilt");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = "1.1.0")
    void keepsATablesVersionsAndWhatWasPaidFor(String release, @TempDir Path folder) throws IOException {
        try (var site = new Site(folder)) {
            InProcessServers servers = open(release, site);
            IntFunction<String> prices =
                    acme -> site.write("prices.csv", "ticker,price\nACME," + acme + "\nBOLT,3.05\nCOG,99\n");
            // A follower gets the default max-age, and has no deadline yet.
            site.run("verifier", "lookup", "prices", "ACME").fails(5, "max-age of 1d");
            assertThat(site.run("verifier", "lookup", "prices", "ACME", "--max-age", "never")
                            .ok()
                            .out())
                    .isEqualTo("ACME\tACME\t2\n");
            assertThat(site.run("prover", "list").out())
                    .as("a row that was paid for is free")
                    .contains("learned 2\tleak cap 3");

            servers.initializer();
            // The release pinned this version, and so in its own layout.
            site.run("prover", "update", "prices", prices.apply(3), "--key", "ticker", "--layout", 1)
                    .ok();
            assertThat(site.run("verifier", "lookup", "prices", "ACME").ok().out())
                    .isEqualTo("ACME\tACME\t3\n");
            // Its own cap is three rows, and it has paid for one in each version.
            site.run("verifier", "lookup", "prices", "BOLT").fails(4, "--verifier verifier");

            // The first version is retired.
            site.run("prover", "update", "prices", prices.apply(1), "--key", "ticker", "--reset-totals", "--layout", 1)
                    .ok();
            site.run("verifier", "lookup", "prices", "ACME").fails(3, "other coefficients than its pin");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = "1.1.0")
    void aStoredTableKeepsItsLayoutThroughRepairsAndMovesWithItsFollowerAtAnUpdate(String release, @TempDir Path folder)
            throws IOException {
        try (var site = new Site(folder)) {
            open(release, site).initializer();
            String second = site.write("prices.csv", "ticker,price\nACME,2\nBOLT,3.05\nCOG,99\n");
            Supplier<String> added = () -> site.run("prover", "add", "prices", second, "--key", "ticker", "--json")
                    .ok()
                    .out();

            assertThat(added.get()).contains("\"layout\":1", "\"added\":false");
            site.run("prover", "add", "prices", second, "--key", "ticker", "--layout", 2)
                    .fails(4, "Use --layout 1.");
            site.run("prover", "remove", "prices").ok();
            assertThat(added.get()).contains("\"layout\":1", "\"added\":true");
            assertThat(site.run("initializer", "pin", "prices", second, "--key", "ticker", "--json")
                            .ok()
                            .out())
                    .contains("\"layout\":1");
            site.run("prover", "limit", "prices", 9, "--verifier", "verifier").ok();
            assertThat(site.run("verifier", "lookup", "prices", " ACME").exitCode())
                    .isEqualTo(6);

            site.run("initializer", "pin", "prices", second, "--update", "--fresh-flags", "--key", "ticker")
                    .ok();
            assertThat(site.run("prover", "update", "prices", second).ok().err())
                    .contains("The layout changes from 1 to 2.");
            Result moved = site.run("verifier", "lookup", "prices", " ACME").ok();

            assertThat(moved.out()).isEqualTo(" ACME\tACME\t2\n");
            assertThat(moved.err()).contains("has moved");
            assertThat(site.run("verifier", "status", "prices", "--json").ok().out())
                    .contains("\"encoding\":\"keyed_table\"", "\"layout\":2");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.0.0", "1.1.0"})
    void aTablesPinIsRepairedInItsOwnLayout(String release, @TempDir Path folder) throws IOException {
        try (var site = new Site(folder)) {
            open(release, site).initializer();
            site.run("initializer", "unpin", "table").ok();

            site.run(
                            "initializer",
                            "pin",
                            "table",
                            Checkout.ROOT.resolve("examples/table/rates.csv"),
                            "--values",
                            "--column",
                            "rate",
                            "--decimals",
                            2,
                            "--field",
                            "bls12-381")
                    .ok();

            assertThat(site.run("verifier", "commit", "table", "--accept-change")
                            .ok()
                            .err())
                    .contains("vouched for");
            assertThat(site.run("verifier", "query", "table", 1).values()).containsExactly("1.90");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.1.0", "2.0.0"})
    void restoresUploadsAndAddsToAFolderWithinTheQuota(String release, @TempDir Path folder) throws IOException {
        try (var site = new Site(folder)) {
            open(release, site);
            Path first = folder.resolve("first");
            Path last = folder.resolve("last");

            site.run("verifier", "fetch", "upload", "--out", folder.resolve("upload"))
                    .ok();
            site.run("verifier", "fetch", "folder", "--at", 1, "--out", first).ok();
            site.run("verifier", "fetch", "folder", "--out", last).ok();
            assertThat(folder.resolve("upload")).hasContent(ARCHIVE);
            assertThat(first.resolve("sub/changed")).hasContent("first");
            assertThat(first.resolve("gone")).hasContent("gone");
            assertThat(last.resolve("link")).isSymbolicLink().hasContent("second");
            assertThat(last.resolve("gone")).doesNotExist();

            Files.writeString(last.resolve("new"), "third");
            assertThat(site.run("verifier", "put", "folder", last, "--json")
                            .ok()
                            .out())
                    .contains("\"put\":3");
            site.run("verifier", "audit", "--all").ok();
            site.run("verifier", "put", "large", site.write("large", "x".repeat(100 << 10)))
                    .fails(4, "quota");
        }
    }

    /** A prover that knows its state for a copy ends all commitments, and then no stored masks would be read. */
    private static void forgetOrigin(Path prover) throws IOException {
        List<Path> generations;
        try (var files = Files.list(prover)) {
            generations = files.filter(file -> file.getFileName().toString().startsWith("generation-"))
                    .toList();
        }
        for (Path generation : generations) {
            Files.delete(generation);
            try (var connection = DriverManager.getConnection("jdbc:sqlite:" + prover.resolve("prover.db"));
                    var statement = connection.createStatement()) {
                statement.executeUpdate("UPDATE origin SET generation = 0");
            } catch (SQLException e) {
                throw new IOException(e);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = "2.0.0")
    void keepsAuthorsBansCategoriesSplitsAndDealings(String release, @TempDir Path folder) throws IOException {
        try (var site = new Site(folder)) {
            InProcessServers servers = open(release, site);
            Path files = site.data("files");

            assertThat(site.run("verifier", "lookup", "prices", " ACME", "--max-age", "never")
                            .ok()
                            .out())
                    .isEqualTo(" ACME\tACME\t2\n");
            assertThat(site.run("verifier", "query", "risk", "age=1,region=West")
                            .values())
                    .singleElement()
                    .asString()
                    .startsWith("0\t0.5");
            assertThat(site.run("verifier", "query", "line", 2).values()).containsExactly("19");
            assertThat(site.run("prover", "add", "line", files.resolve("line.split"))
                            .ok()
                            .err())
                    .contains("already there");
            assertThat(site.run("prover", "list").err()).contains("'thief' is banned");

            servers.initializer();
            assertThat(site.run("verifier", "query", "vouched", 1, 2).values()).containsExactly("2", "3");
            assertThat(site.run("initializer", "list").ok().out()).contains("by author 'ann'", "withdrawn");
            site.run("verifier", "share", "vault", "--out", folder.resolve("again"))
                    .ok();
            assertThat(folder.resolve("again")).hasSameTextualContentAs(files.resolve("verifier.share"));
            site.run(
                            "combine",
                            files.resolve("amy.share"),
                            files.resolve("verifier.share"),
                            "--out",
                            folder.resolve("secret"))
                    .ok();
            assertThat(folder.resolve("secret")).hasContent("secret");
        }
    }

    private static byte[] seeds(Site site) throws IOException {
        return ((StoredKey)
                        KeyCodec.decode(Files.readAllBytes(site.data("verifier").resolve("exact.key"))))
                .key()
                .seeds()
                .encode();
    }
}
