package io.infocommit.internal.server.store;

import com.zaxxer.hikari.HikariConfig;
import io.infocommit.internal.party.Failure;
import java.io.IOException;
import java.sql.SQLException;

/** All that differs between SQLite and PostgreSQL. */
public sealed interface Engine permits Sqlite, Postgres {
    HikariConfig connect() throws IOException;

    /** Begins a transaction that reads one snapshot. */
    String beginRead();

    /** Begins a transaction in which each statement sees all that has been committed. */
    String beginWrite();

    /** Runs after a write's commit, which does not count until this returns. */
    void settle(Sql sql) throws SQLException;

    /** Keeps other processes from migrating until this transaction ends. */
    void lockSchema(Sql sql) throws SQLException;

    /** Runs once the schema is in place. */
    void migrated() throws IOException;

    void checkIntegrity(Sql sql) throws SQLException;

    Failure explain(SQLException e);
}
