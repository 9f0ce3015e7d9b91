package io.infocommit.internal.prover;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.sql.SQLException;

/**
 * Replaces a polynomial by its next version, in one transaction, once the new file is durable.
 *
 * <p>No pad may answer for two versions, since that would reveal their difference. So that transaction ends every
 * commitment. And a commitment names its version's id, which is never used again, so even one that is inserted at that
 * very moment can answer for no other.
 */
public final class Updates {
    private final Database database;
    private final FileStore files;
    private final Catalog catalog;
    private final Commitments commitments;

    Updates(Database database, FileStore files, Catalog catalog, Commitments commitments) {
        this.database = database;
        this.files = files;
        this.catalog = catalog;
        this.commitments = commitments;
    }

    /** Returns false if the current version is the same, so that a job which runs every night ends no commitment in vain. */
    public boolean update(String name, Coefficients next, boolean resetTotals) {
        StoredPolynomial current = catalog.named(name);
        current.description().checkSuccessor(next.description());
        if (holds(current, next)) {
            database.change(sql -> {
                resetIf(resetTotals, sql, name);
                next.keepReading(sql, current.id());
            });
            return false;
        }
        if (!current.description().equals(next.description())) {
            current.description()
                    .split()
                    .ifPresent(split ->
                            split.checkIsBefore(next.description().split().orElseThrow()));
        }
        String id = next.write(database, files);
        try {
            database.change(sql -> {
                resetIf(resetTotals, sql, name);
                Coefficients.finish(sql, files, id);
                replace(sql, current, id, next.description());
                next.keepReading(sql, id);
            });
        } catch (Failure e) {
            if (e.reason() == Reason.POLYNOMIAL_CHANGED || e.reason() == Reason.UNKNOWN_POLYNOMIAL) {
                database.change(sql -> files.remove(sql, id));
            }
            throw e;
        }
        files.sweep();
        return true;
    }

    /** A damaged version holds nothing, so an update also repairs. */
    private boolean holds(StoredPolynomial current, Coefficients next) {
        if (!current.description().equals(next.description())) {
            return false;
        }
        try (var stored = catalog.open(current)) {
            return next.areIn(stored);
        } catch (Failure e) {
            if (e.reason() != Reason.POLYNOMIAL_DAMAGED) {
                throw e;
            }
            return false;
        }
    }

    private static void resetIf(boolean reset, Sql sql, String name) throws SQLException {
        if (reset) {
            sql.update("UPDATE accounts SET learned = 0 WHERE polynomial = ?", name);
        }
    }

    /** The old row makes way under its id, which is no name. What was paid for goes with it, by ON DELETE CASCADE. */
    private void replace(Sql sql, StoredPolynomial old, String id, Description description) throws SQLException {
        old.lock(sql);
        commitments.end(sql, "polynomial_id = ?", old.id());
        sql.update("UPDATE polynomials SET name = '/' || id WHERE id = ?", old.id());
        sql.update("""
                INSERT INTO polynomials (name, id, version, description, privacy, max_leak, restricted)
                SELECT ?, ?, version + 1, ?, privacy, max_leak, restricted FROM polynomials WHERE id = ?""", old.name(), id, Codec.encode(description).toByteArray(), old.id());
        sql.update("DELETE FROM polynomials WHERE id = ?", old.id());
        files.remove(sql, old.id());
    }
}
