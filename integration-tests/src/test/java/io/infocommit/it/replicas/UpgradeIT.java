package io.infocommit.it.replicas;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.Role;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.it.faults.RestartableServer;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Release;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A database of release 1.0.0 is migrated under a replica of that release that still runs. */
class UpgradeIT {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theOldReplicaRecordsNoPointAndTheNewOneKnowsAllThatItDid(boolean postgres, @TempDir Path folder)
            throws IOException {
        Release first = Release.first();
        try (var site = new Site(folder)) {
            String url = postgres ? new Cluster(site).newDatabase() : "";
            Function<ProcessBuilder, Running> start = command -> {
                command.environment().put("INFOCOMMIT_DATABASE", url);
                return site.start(command);
            };
            start.apply(site.command(first, "prover", "add", "f", site.write("f.csv", Known.MODEL), "--max-leak", 4))
                    .finish()
                    .ok();
            start.apply(site.command(first, "prover", "serve")).listening();
            site.start(first, "initializer", "serve").listening();
            Function<String, Result> oldVerifier =
                    words -> site.start(first, (Object[]) ("verifier " + words).split(" ", -1))
                            .finish();
            oldVerifier.apply("commit f --queries 3").ok();
            assertThat(oldVerifier.apply("query f 4 3").values()).containsExactly("659", "102");

            Path data = site.data("prover");
            var current = RestartableServer.prover(
                    site, data, postgres ? Cluster.engine(url) : new Sqlite(data, Role.PROVER), "127.0.0.1:0");

            oldVerifier
                    .apply("query f 5 --no-renew")
                    .fails(1, postgres ? "tables that do not fit" : "SQLite cannot read it");
            oldVerifier
                    .apply("query f 3 --no-renew")
                    .fails(1, postgres ? "tables that do not fit" : "SQLite cannot read it");
            assertThat(current.state().ledger().totals("f")).containsEntry("verifier", 2L);
            assertThat(site.run("verifier", "query", "f", 3, 5, 4, 6, "--no-renew", "--prover", current.address())
                            .endsWithError(4, "budget of 3")
                            .out())
                    .isEqualTo("3\t102\n5\t2378\n4\t659\n");

            // The points of before the upgrade stay paid for, so the cap of 4 leaves one more.
            var initializer = RestartableServer.initializer(
                    site, new Sqlite(site.data("initializer"), Role.INITIALIZER), "127.0.0.1:0", current.address());
            assertThat(site.run(
                                    "verifier",
                                    "query",
                                    "f",
                                    6,
                                    3,
                                    4,
                                    7,
                                    "--prover",
                                    current.address(),
                                    "--initializer",
                                    initializer.address())
                            .endsWithError(4, "At the point 7", "leak cap")
                            .out()
                            .lines())
                    .hasSize(3);
        }
    }
}
