package io.infocommit.internal.server.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.pool.HikariPool;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.server.admission.Gate;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One party's database, migrated to this release's schema. */
public final class Database implements AutoCloseable {
    /** PostgreSQL has undone one of two transactions that waited for each other, as two that end commitments can. */
    private static final String DEADLOCK = "40P01";

    private static final int ATTEMPTS = 3;

    static final String TOO_MANY_WRITERS = "Too many calls are waiting to write to the server's database.";

    private final Engine engine;
    private final Schema schema;
    private final HikariDataSource writers;

    /** Reads have connections of their own, so that monitoring never queues behind the ledger. */
    private final HikariDataSource readers;

    private final Gate writeQueue;

    /** For an engine that has one writer. PostgreSQL shares the syncs of its own transactions. */
    private final @Nullable SharedCommits sharedCommits;

    private volatile Change guard = _ -> {};

    /** The body of a transaction. If it throws, the transaction is undone. After a deadlock it runs again. */
    public interface Work<T extends @Nullable Object> {
        T run(Sql sql) throws SQLException;
    }

    /** The same, with no result. */
    public interface Change {
        void run(Sql sql) throws SQLException;
    }

    private Database(Engine engine, HikariConfig config, Schema schema) {
        this.schema = schema;
        this.engine = engine;
        config.setPoolName("database");
        try {
            writers = new HikariDataSource(config);
        } catch (HikariPool.PoolInitializationException e) {
            throw e.getCause() instanceof SQLException cause ? engine.explain(cause) : e;
        }
        writeQueue = new Gate(config.getMaximumPoolSize(), TOO_MANY_WRITERS);
        sharedCommits = engine.hasOneWriter() ? new SharedCommits(writers, engine) : null;
        var forReads = new HikariConfig();
        config.copyStateTo(forReads);
        forReads.setPoolName("reads");
        forReads.setMaximumPoolSize(4);
        forReads.setMinimumIdle(0);
        forReads.setInitializationFailTimeout(-1);
        readers = new HikariDataSource(forReads);
    }

    /** Opens a database, and applies the migrations that it lacks, in one transaction. */
    public static Database open(Engine engine, Schema schema) {
        try {
            return new Database(engine, engine.connect(), schema).preparedBy(database -> {
                database.migrate(schema);
                engine.migrated();
            });
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    /**
     * Opens a database for a command that changes nothing. It takes no write lock, so it works on a read-only disk, and
     * holds up no server between its transactions. An older schema stays as it is: the result is then a migrated copy in
     * memory.
     */
    public static Database openToRead(Engine engine, Schema schema) {
        var version = new AtomicInteger();
        try {
            Database source = new Database(engine, engine.connectToRead(), schema)
                    .preparedBy(database -> version.set(database.read(sql -> schema.versionOf(sql, engine))));
            if (version.get() == schema.migrations().size()) {
                return source;
            }
            try (source) {
                var memory = new Sqlite(Path.of("memory"), schema.owner());
                return new Database(memory, Sqlite.inMemory(), schema).preparedBy(copy -> {
                    copy.migrate(schema.at(version.get()));
                    Tables.copy(source, copy, Set.of());
                    copy.migrate(schema);
                });
            }
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    private interface Preparation {
        void run(Database database) throws IOException;
    }

    private Database preparedBy(Preparation preparation) throws IOException {
        try {
            preparation.run(this);
            return this;
        } catch (RuntimeException | IOException e) {
            close();
            throw e;
        }
    }

    private void migrate(Schema target) {
        change(sql -> {
            engine.lockSchema(sql);
            target.migrate(sql, engine);
        });
    }

    Schema schema() {
        return schema;
    }

    /** See {@link Engine#identity}. */
    public String identity() {
        return engine.identity();
    }

    /** Whether processes on several machines may have it open. */
    public boolean isShared() {
        return engine instanceof Postgres;
    }

    /** From now on, each write starts with {@code guard}, in the same transaction and so on the same server. */
    public void guardWrites(Change guard) {
        this.guard = guard;
    }

    /** Runs {@code work} on one snapshot. */
    public <T> T read(Work<T> work) {
        return transaction(readers, engine.beginRead(), work);
    }

    /** Runs {@code work}, and returns once its changes are durable. A call's first write may find the server BUSY. */
    public <T> T write(Work<T> work) {
        Work<T> guarded = sql -> {
            guard.run(sql);
            return work.run(sql);
        };
        if (sharedCommits != null) {
            try {
                return sharedCommits.write(guarded);
            } catch (SQLException e) {
                throw engine.explain(e);
            }
        }
        try (var _ = writeQueue.enter()) {
            return transaction(writers, engine.beginWrite(), guarded);
        }
    }

    public void change(Change change) {
        var _ = write(sql -> {
            change.run(sql);
            return true;
        });
    }

    private <T> T transaction(HikariDataSource pool, String begin, Work<T> work) {
        for (int attempt = 1; ; attempt++) {
            try {
                return attempt(pool, begin, work);
            } catch (SQLException e) {
                if (!DEADLOCK.equals(e.getSQLState()) || attempt == ATTEMPTS) {
                    throw engine.explain(e);
                }
            }
        }
    }

    private static <T> T attempt(HikariDataSource pool, String begin, Work<T> work) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            var sql = new Sql(connection);
            try {
                sql.execute(begin);
                T result = work.run(sql);
                sql.execute("COMMIT");
                return result;
            } catch (SQLException | RuntimeException | Error e) {
                undo(pool, sql, connection);
                throw e;
            }
        }
    }

    static void undo(HikariDataSource pool, Sql sql, Connection connection) {
        try {
            sql.execute("ROLLBACK");
        } catch (SQLException _) {
            // Closing a connection undoes its transaction too. What broke this one has likely broken the others.
            pool.evictConnection(connection);
            pool.getHikariPoolMXBean().softEvictConnections();
        }
    }

    public boolean isAvailable() {
        try {
            return read(sql -> sql.number("SELECT COUNT(*) FROM migrations")) > 0;
        } catch (Failure _) {
            return false;
        }
    }

    /** Refuses a database whose file is damaged. It reads all of it, so it is for the start of long work. */
    public void checkIntegrity() {
        checkIntegrity(Optional.empty());
        var _ = read(sql -> {
            engine.checkDefinitions(sql, schema);
            return true;
        });
    }

    void checkIntegrity(Optional<String> table) {
        var _ = read(sql -> {
            engine.checkIntegrity(sql, table);
            return true;
        });
    }

    @Override
    public void close() {
        readers.close();
        writers.close();
    }
}
