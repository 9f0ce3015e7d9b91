package io.infocommit.internal.prover.uploads;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** What each verifier may upload, in bytes of the prover's disk. */
public final class Quotas {
    private final Database database;

    /** {@code used} counts uploads that are under way too. */
    public record Quota(String owner, long bytes, long used) {}

    private static final String SELECT = """
        SELECT owner, bytes, (SELECT COALESCE(SUM(bytes), 0) FROM segments WHERE owner = quotas.owner) FROM quotas""";

    public Quotas(Database database) {
        this.database = database;
    }

    /** A quota below what is used deletes nothing, and refuses every upload. */
    public void set(String owner, long bytes) {
        database.change(sql -> sql.update(
                "INSERT INTO quotas (owner, bytes) VALUES (?, ?) ON CONFLICT (owner) DO UPDATE SET bytes = excluded.bytes",
                Names.check("verifier", owner),
                bytes));
    }

    public List<Quota> list() {
        return database.read(sql -> sql.list(SELECT + " ORDER BY owner", Quotas::read));
    }

    private static Quota read(ResultSet row) throws SQLException {
        return new Quota(row.getString(1), row.getLong(2), row.getLong(3));
    }

    /** Takes a lock on the owner's row until the transaction ends. That serialises all changes to its segments, across replicas. It returns false if there is no such row. */
    static boolean lock(Sql sql, String owner) throws SQLException {
        return sql.update("UPDATE quotas SET bytes = bytes WHERE owner = ?", owner) == 1;
    }

    /** Refuses {@code more} bytes that do not fit. The caller holds the owner's lock. */
    static void checkRoom(Sql sql, String owner, long more) throws SQLException {
        Quota quota =
                sql.first(SELECT + " WHERE owner = ?", Quotas::read, owner).orElseThrow(() -> none(owner));
        if (more > quota.bytes() - quota.used()) {
            throw new Failure(
                    Reason.LIMIT_EXCEEDED,
                    "Verifier '" + owner + "' has used " + quota.used() + " bytes of its quota of " + quota.bytes()
                            + ", and this needs " + more + " more.",
                    Remedy.SET_QUOTA.with(owner),
                    Remedy.REMOVE_UPLOAD.with());
        }
    }

    static Failure none(String owner) {
        return new Failure(
                Reason.NOT_PERMITTED,
                "Verifier '" + owner + "' has no quota, so it may not upload.",
                Remedy.SET_QUOTA.with(owner));
    }
}
