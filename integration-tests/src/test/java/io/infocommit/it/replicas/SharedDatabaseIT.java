package io.infocommit.it.replicas;

import static io.infocommit.it.faults.Fixtures.inBackground;
import static io.infocommit.it.faults.Fixtures.race;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.it.faults.RestartableServer;
import io.infocommit.it.faults.TcpProxy;
import io.infocommit.it.support.Checkout;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Wait;
import io.infocommit.verifier.CommitOptions;
import io.infocommit.verifier.ProverFailedException;
import io.infocommit.verifier.RefusedException;
import io.infocommit.verifier.Verifier;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two replicas on one PostgreSQL database. They run in this process, and share nothing else but a folder. */
class SharedDatabaseIT {
    private static final int ROUNDS = Math.min(100, Checkout.effort(5, 1000));
    private static final int CLIENTS = 32;
    private static final String ANY_PORT = "127.0.0.1:0";
    private static final Known F = Known.random(100, 8);

    private static Site site;
    private static Cluster cluster;
    private static String database;
    private static String pins;
    private static List<RestartableServer<ProverState>> provers;

    @BeforeAll
    static void serve(@TempDir Path folder) throws IOException {
        site = new Site(folder);
        cluster = new Cluster(site);
        database = cluster.newDatabase();
        provers = race(
                2,
                i -> RestartableServer.prover(
                        site, site.data("prover"), Cluster.engine(database), i == 0 ? site.proverAddress() : ANY_PORT));
        pins = cluster.newDatabase();
        RestartableServer.initializer(site, Cluster.engine(pins), site.initializerAddress(), site.proverAddress());
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    @Test
    void thirtyTwoRacingClientsGetExactlyTheBudgetOfFive() {
        site.add("budget", F.text(), "--database", database);
        List<Verifier> clients = List.of(client(0, "shared"), client(1, "shared"));
        for (int round = 0; round < ROUNDS; round++) {
            clients.get(0).commit("budget", CommitOptions.defaults().queries(5));
            assertThat(clients.get(1).status("budget").pointsLeft()).hasValue(5);

            assertThat(answered(clients, "budget", round, "budget of 5 points is spent"))
                    .isEqualTo(5);
        }
        assertThat(provers.get(1).state().ledger().totals("budget")).containsEntry("verifier", 5L * ROUNDS);
    }

    /** Each client has a commitment of its own, so that only the lock on the verifier's total stands between them. */
    @Test
    void thirtyTwoRacingClientsGetExactlyWhatTheLeakCapLeaves() {
        site.add("cap", F.text(), "--database", database);
        List<Verifier> clients =
                IntStream.range(0, 16).mapToObj(i -> client(i % 2, "own-" + i)).toList();
        for (int round = 0; round < ROUNDS; round++) {
            // A client has two threads, so its budget of 32 lasts for 16 rounds at least.
            if (round % 16 == 0) {
                clients.forEach(
                        client -> client.commit("cap", CommitOptions.defaults().queries(32)));
            }
            provers.get(round % 2).state().caps().set("cap", OptionalLong.of(5L * (round + 1)));

            assertThat(answered(clients, "cap", round, "leak cap")).isEqualTo(5);
        }
        assertThat(provers.get(1).state().ledger().totals("cap")).containsEntry("verifier", 5L * ROUNDS);
    }

    /** PostgreSQL compresses what it indexes, and refuses it if a third of a page is left. So the names are random. */
    @Test
    void aModelWithSixHundredNamesIsPinnedCommittedAndRefreshed() {
        List<String> names = new SplittableRandom(1)
                .longs(600)
                .mapToObj(n -> "f" + Long.toHexString(n))
                .toList();
        String model = names.stream().map(name -> name + ",2\n").collect(Collectors.joining());
        Object[] flags = {
            "--features", "--no-intercept", "--decimals", 0, "--input-decimals", 0, "--input-range", "0:9", "--database"
        };
        site.add(
                "wide",
                model,
                Stream.concat(Stream.of(flags), Stream.of(database)).toArray());
        site.run(Stream.of(
                                new Object[] {"initializer", "pin", "wide", site.write("wide.csv", model)},
                                flags,
                                new Object[] {pins})
                        .flatMap(Stream::of)
                        .toArray())
                .ok();

        site.run("verifier", "commit", "wide", "--queries", 1).ok();
        for (int x = 1; x <= 2; x++) {
            String asked = String.join("=" + x + ",", names) + "=" + x;
            assertThat(site.run("verifier", "query", "wide", asked).values()).containsExactly("" + 1200 * x);
        }
    }

    private static long answered(List<Verifier> clients, String name, int round, String refusal) {
        List<Boolean> outcomes = race(CLIENTS, i -> {
            long x = (long) round * CLIENTS + i;
            try {
                assertThat(clients.get(i % clients.size()).query(name, BigInteger.valueOf(x)))
                        .isEqualTo(F.at(x));
                return true;
            } catch (RefusedException e) {
                assertThat(e).hasMessageContaining(refusal);
                return false;
            }
        });
        return Collections.frequency(outcomes, true);
    }

    /** Both provers' streams are held up until both initializers have seen that there is no pin. */
    @Test
    void twoInitializersThatRaceOnFirstUseEndWithOnePinAndNoKeyForTheOther() {
        record Side(Known f, Path data, TcpProxy relay, Pins pins, Path keys, Verifier verifier) {}
        String pinsDatabase = cluster.newDatabase();
        List<Side> sides = race(2, i -> {
            Path data = site.data("rival-" + i);
            String prover = RestartableServer.prover(site, data, new Sqlite(data, Role.PROVER), ANY_PORT)
                    .address();
            TcpProxy relay = site.own(new TcpProxy(prover));
            RestartableServer<Pins> initializer =
                    RestartableServer.initializer(site, Cluster.engine(pinsDatabase), ANY_PORT, relay.address());
            Path keys = site.data("keys-" + i);
            Verifier verifier = site.verifier("verifier")
                    .keys(keys)
                    .prover(prover)
                    .initializer(initializer.address())
                    .build();
            return new Side(Known.random(20, i), data, relay, initializer.state(), keys, site.own(verifier));
        });
        for (int round = 0; round < ROUNDS; round++) {
            String name = "rival-" + round;
            sides.forEach(side -> site.add(name, side.f().text(), "--data", side.data()));
            sides.forEach(side -> side.relay().hold(1));
            var commits = sides.stream()
                    .map(side -> inBackground(() -> side.verifier().commit(name)))
                    .toList();
            Wait.until(
                    "both have called",
                    () -> sides.stream().allMatch(side -> side.relay().isHolding()));
            sides.forEach(side -> side.relay().resume());
            List<Boolean> won = commits.stream()
                    .map(commit -> commit.handle((key, _) -> key != null).join())
                    .toList();

            assertThat(won).containsExactlyInAnyOrder(true, false);
            Side winner = sides.get(won.indexOf(true));
            Side loser = sides.get(won.indexOf(false));
            assertThat(commits.get(won.indexOf(false)).exceptionNow())
                    .isInstanceOf(ProverFailedException.class)
                    .hasMessageContaining("other coefficients than its pin");
            assertThat(loser.keys().resolve(name + ".key")).doesNotExist();
            assertThat(loser.pins().list())
                    .filteredOn(entry -> entry.name().polynomial().equals(name))
                    .extracting(entry -> entry.pin().id())
                    .containsExactly(winner.verifier().status(name).pin().orElseThrow());
            assertThat(winner.verifier().query(name, BigInteger.TEN))
                    .isEqualTo(winner.f().at(10));
        }
    }

    @Test
    void addDenyAndRemoveHoldAtBothReplicasAtOnce() {
        site.add("model", Known.MODEL, "--database", database);
        site.run("verifier", "commit", "model", "--prover", provers.get(1).address())
                .ok();
        atBoth(result -> assertThat(result.values()).containsExactly("102"));

        site.run("prover", "deny", "model", "verifier", "--database", database).ok();
        atBoth(result -> result.fails(4, "not allowed"));

        site.run("prover", "allow", "model", "verifier", "--database", database).ok();
        atBoth(result -> assertThat(result.values()).containsExactly("102"));

        provers.get(0).state().catalog().remove("model", false);
        atBoth(result -> result.fails(3, "no longer has 'model'"));
    }

    private static void atBoth(Consumer<Result> check) {
        provers.forEach(
                prover -> check.accept(site.run("verifier", "query", "model", 3, "--prover", prover.address())));
    }

    @Test
    void backupsFromPostgresServeWithTheTotalsAndThePinsButNoCommitment() {
        String pins = cluster.newDatabase();
        String initializer = RestartableServer.initializer(site, Cluster.engine(pins), ANY_PORT, site.proverAddress())
                .address();
        site.add("kept", Known.MODEL, "--max-leak", 2, "--allow", "verifier=3,4,5", "--database", database);
        site.run("verifier", "commit", "kept", "--initializer", initializer).ok();
        site.run("verifier", "query", "kept", 3).ok();
        Path proverCopy = site.data("prover-copy");
        Path pinsCopy = site.data("pins-copy");

        site.run("prover", "backup", proverCopy, "--database", database).ok();
        site.run("initializer", "backup", pinsCopy, "--database", pins).ok();

        String prover = RestartableServer.prover(site, proverCopy, new Sqlite(proverCopy, Role.PROVER), ANY_PORT)
                .address();
        String restored = RestartableServer.initializer(site, new Sqlite(pinsCopy, Role.INITIALIZER), ANY_PORT, prover)
                .address();
        site.run("verifier", "query", "kept", 4, "--no-renew", "--prover", prover)
                .fails(4, "has ended");
        Function<Integer, Result> query =
                x -> site.run("verifier", "query", "kept", x, "--prover", prover, "--initializer", restored);
        assertThat(query.apply(4).values()).containsExactly("659");
        query.apply(5).fails(4, "leak cap of 2");
        query.apply(6).fails(4, "only listed points");
    }

    @Test
    void aWrongDatabaseDestroysNothing() {
        site.add("safe", Known.MODEL, "--database", database);

        site.run("initializer", "list", "--database", database).fails(2, "belongs to the prover");
        try (var stranger =
                RestartableServer.prover(site, site.data("prover"), Cluster.engine(cluster.newDatabase()), ANY_PORT)) {
            stranger.state().tidy();
        }

        site.run("verifier", "commit", "safe").ok();
        assertThat(site.run("verifier", "query", "safe", 3).values()).containsExactly("102");
    }

    private static Verifier client(int replica, String keys) {
        return site.own(site.verifier("verifier")
                .keys(site.data(keys))
                .prover(provers.get(replica).address())
                .renew(false)
                .build());
    }
}
