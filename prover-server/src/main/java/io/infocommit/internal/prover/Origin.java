package io.infocommit.internal.prover;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.prover.files.GenerationFile;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends all commitments when the state is a copy or has been restored. Its ledger may then lack points that were answered,
 * and would spend their pads again. There are two signs:
 *
 * <ul>
 *   <li>The database or the folder has another identity than the one recorded.
 *   <li>The database's generation is below one that it has had. That number rises when a server starts, and every few
 *       seconds while the ledger changes. The folder's {@link GenerationFile} follows it.
 * </ul>
 *
 * <p>Invariant: neither the file nor {@link #reached} gets a generation before it is durable, so a crash is no restore.
 * Lock order: the row of {@code origin} comes before all others.
 */
final class Origin {
    private static final Logger LOG = LoggerFactory.getLogger(Origin.class);

    private final Path data;
    private final Database database;
    private final Commitments commitments;

    /** The last generation that this process made. */
    private volatile long reached;

    /** A summary of the ledger, from before that generation. */
    private List<Long> covered = List.of();

    Origin(Path data, Database database, Commitments commitments) {
        this.data = data;
        this.database = database;
        this.commitments = commitments;
    }

    /** Checks the state now, and the database again in each write, since it can fail over under a running server. */
    synchronized void watch() {
        advance();
        database.guardWrites(sql -> {
            long least = reached;
            if (!isOriginal(sql, least)) {
                lock(sql);
                // Another writer may have dealt with it while this one waited.
                if (!isOriginal(sql, least)) {
                    endCommitments(sql, least);
                }
            }
        });
    }

    /** Starts a new generation if the ledger has changed, so that all copies made until now are known to be old. */
    synchronized void tidy() {
        if (!summary().equals(covered)) {
            advance();
        }
    }

    /** The same, after a server's last answer. A server must be able to stop without its database. */
    void stop() {
        try {
            tidy();
        } catch (Failure e) {
            LOG.warn("The ledger's last generation was not recorded: {}", e.getMessage());
        }
    }

    private List<Long> summary() {
        return database.read(sql -> sql.list(
                        "SELECT SUM(points), MAX(used_at) FROM commitments",
                        row -> List.of(row.getLong(1), row.getLong(2)))
                .getFirst());
    }

    private void advance() {
        List<Long> summary = summary();
        reached = database.write(sql -> {
            lock(sql);
            GenerationFile file = GenerationFile.in(data);
            String folder = file.identity(database.isShared());
            sql.update(
                    "UPDATE origin SET identity = " + database.identity() + ", folder = ? WHERE generation = 0",
                    folder);
            if (!isOriginal(sql, file.generation())
                    || sql.number("SELECT COUNT(*) FROM origin WHERE folder = ?", folder) == 0) {
                endCommitments(sql, file.generation());
            }
            return sql.number("UPDATE origin SET folder = ?, generation = generation + 1 RETURNING generation", folder);
        });
        database.change(sql -> {
            lock(sql);
            GenerationFile.in(data).raiseTo(reached);
        });
        covered = summary;
    }

    private static void lock(Sql sql) throws SQLException {
        sql.update("UPDATE origin SET generation = generation");
    }

    private boolean isOriginal(Sql sql, long leastGeneration) throws SQLException {
        return sql.number(
                        "SELECT COUNT(*) FROM origin WHERE generation >= ? AND identity = " + database.identity(),
                        leastGeneration)
                > 0;
    }

    /** Makes this state the original. If the transaction is undone, the next one finds the same signs. */
    private void endCommitments(Sql sql, long leastGeneration) throws SQLException {
        int ended = commitments.end(sql, "1 = 1");
        sql.update(
                "UPDATE origin SET identity = " + database.identity() + ", generation = ?",
                Math.max(leastGeneration, sql.number("SELECT generation FROM origin")));
        if (ended > 0) {
            LOG.warn(
                    "This state was copied or restored, or its database has failed over. Ending its {} commitments,"
                            + " so that no pad is spent twice. Verifiers will renew their keys.",
                    ended);
        }
    }
}
