package io.infocommit.it.replicas;

import static io.infocommit.it.faults.Fixtures.race;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Schema;
import io.infocommit.it.faults.RestartableServer;
import io.infocommit.it.support.Known;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Slow;
import io.infocommit.it.support.Wait;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What PostgreSQL's own tools do to a prover's database, whose owner is no superuser. */
@Slow
class RestoreIT {
    private static final Known F = Known.random(100, 10);

    private Site site;
    private Cluster cluster;
    private RestartableServer<ProverState> prover;
    private int asked;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        site = new Site(folder);
        cluster = new Cluster(site);
        cluster.shell(
                "psql -d postgres -c \"CREATE ROLE plain LOGIN PASSWORD '$PGPASSWORD'\"; createdb -O plain prover");
    }

    @AfterEach
    void close() {
        site.close();
    }

    private String url(String database) {
        return "jdbc:postgresql://" + cluster.address() + "/" + database + "?user=plain&password=" + Cluster.PASSWORD;
    }

    private void serve(String database) {
        prover = RestartableServer.prover(
                site, site.data("prover"), Cluster.engine(url(database)), site.proverAddress());
    }

    private void commit() {
        site.add("f", F.text(), "--database", url("prover"));
        serve("prover");
        RestartableServer.initializer(site);
        site.run("verifier", "commit", "f").ok();
    }

    private Result ask() {
        return site.run("verifier", "query", "f", ++asked, "--no-renew");
    }

    private void assertEndedAndRenew() {
        assertThat(ask().err()).contains("has ended");
        assertThat(site.run("verifier", "query", "f", asked).values())
                .containsExactly(F.at(asked).toString());
        ask().ok();
    }

    /** The pool drops its broken connections, for reads and for writes, when one of them fails. */
    private void awaitDatabase() {
        Wait.until("the prover has its database again", () -> {
            try {
                prover.state()
                        .quotas()
                        .set("other", prover.state().commitments().count());
                return true;
            } catch (Failure _) {
                return false;
            }
        });
    }

    @Test
    void aCopyOrARestoreEndsTheCommitmentsAndMaintenanceDoesNot() throws Exception {
        commit();
        prover.close();
        cluster.shell("vacuumdb --full prover");
        serve("prover");
        RestartableServer.prover(site, site.data("prover"), Cluster.engine(url("prover")), "127.0.0.1:0")
                .close();
        ask().ok();

        prover.close();
        cluster.shell("createdb -O plain -T prover copy");
        serve("copy");
        assertEndedAndRenew();

        prover.close();
        cluster.shell("pg_dump -Fc -f dump copy; pg_restore --clean -1 -d copy dump");
        serve("copy");
        assertEndedAndRenew();

        // A base backup that is simply started has its source's identity.
        cluster.shell("pg_basebackup -D old -c fast --no-sync");
        ask().ok();
        prover.close();
        cluster.stop();
        cluster.shell("rm -r data; mv old data");
        cluster.start();
        serve("copy");
        assertEndedAndRenew();
    }

    @Test
    void aRunningProverKeepsThemThroughACrashButNotThroughAFailoverOrARecovery() {
        commit();
        cluster.stop();
        cluster.start();
        awaitDatabase();
        ask().ok();

        for (String recovery : List.of(
                "touch data/standby.signal",
                "touch data/recovery.signal; printf '%s\\n' restore_command=false recovery_target=immediate"
                        + " recovery_target_action=pause >>data/postgresql.conf")) {
            cluster.shell("pg_basebackup -D old -c fast --no-sync");
            cluster.stop();
            cluster.shell("rm -r data; mv old data; " + recovery);
            cluster.start();
            cluster.shell("pg_ctl -Ddata promote");
            awaitDatabase();
            assertEndedAndRenew();
        }
    }

    @Test
    void aMigrationAndTheWaitForItOutlastEveryTimeoutButLaterWorkDoesNot() {
        cluster.shell("psql -d prover -c 'ALTER ROLE plain SET lock_timeout = 500'");
        var slow = new Schema(Role.PROVER, List.of("DO 'BEGIN PERFORM pg_sleep(2); END'"));
        race(2, _ -> {
            try (var database = Database.open(Cluster.engine(url("prover") + "&socketTimeout=1"), slow)) {
                assertThatThrownBy(() -> database.change(sql -> sql.texts("SELECT pg_sleep(2)")))
                        .hasMessageContaining("is not available");
                return true;
            }
        });
    }

    @Test
    void aServerWithoutTlsIsToldToTurnItOn() {
        site.run("prover", "list", "--database", url("prover") + "&sslmode=verify-full")
                .fails(2, "offers no TLS", "sslrootcert=FILE");
    }
}
