package io.infocommit.internal.server.store;

import com.zaxxer.hikari.HikariConfig;
import io.infocommit.internal.party.Failure;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Optional;

/** All that differs between SQLite and PostgreSQL. */
public sealed interface Engine permits Sqlite, Postgres {
    HikariConfig connect() throws IOException;

    /** The same database, for a process that only reads it and so must create, lock and change nothing. */
    default HikariConfig connectToRead() throws IOException {
        return connect();
    }

    boolean hasTable(Sql sql, String table) throws SQLException;

    /** Begins a transaction that reads one snapshot. */
    String beginRead();

    /** Begins a transaction in which each statement sees all that has been committed. */
    String beginWrite();

    /** Whether it takes one writer at a time, so that writers gain from sharing a commit. */
    default boolean hasOneWriter() {
        return true;
    }

    /** Runs after each commit of an engine that has one writer. The commit does not count until this returns. */
    default void settle(Sql sql) throws SQLException {}

    /**
     * An SQL expression for a text that tells this database from its copies, as far as the engine can. A restart does not
     * change it.
     */
    String identity();

    /**
     * Keeps other processes from migrating until this transaction ends, however long that takes. In SQLite, every write
     * transaction does.
     */
    default void lockSchema(Sql sql) throws SQLException {}

    /** A migration, as this engine runs it. */
    String dialect(String script);

    /** Runs once the schema is in place. */
    default void migrated() throws IOException {}

    /** Refuses damage in one table and its indexes, or else anywhere, where that is not the job of a database server. */
    default void checkIntegrity(Sql sql, Optional<String> table) throws SQLException {}

    /** Refuses damage to the tables' definitions, which the check above does not see. */
    default void checkDefinitions(Sql sql, Schema expected) throws SQLException {}

    Failure explain(SQLException e);
}
