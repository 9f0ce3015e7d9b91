package io.infocommit.internal.server.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.pool.HikariPool;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One party's database, migrated to this release's schema. */
public final class Database implements AutoCloseable {
    /** PostgreSQL has undone one of two transactions that waited for each other, as two that end commitments can. */
    private static final String DEADLOCK = "40P01";

    private static final int ATTEMPTS = 3;

    private final Engine engine;
    private final HikariDataSource pool;

    /** The body of a transaction. If it throws, the transaction is undone. After a deadlock it runs again. */
    public interface Work<T extends @Nullable Object> {
        T run(Sql sql) throws SQLException;
    }

    /** The same, with no result. */
    public interface Change {
        void run(Sql sql) throws SQLException;
    }

    private Database(Engine engine) throws IOException {
        this.engine = engine;
        HikariConfig config = engine.connect();
        config.setPoolName("database");
        try {
            pool = new HikariDataSource(config);
        } catch (HikariPool.PoolInitializationException e) {
            throw e.getCause() instanceof SQLException cause ? engine.explain(cause) : e;
        }
    }

    /**
     * Opens the database of {@code owner}, and applies the migrations that it lacks. Each is a script whose statements
     * end in a semicolon and a line break. A released migration never changes.
     */
    public static Database open(Engine engine, Role owner, List<String> migrations) {
        try {
            var database = new Database(engine);
            try {
                database.change(sql -> database.migrate(sql, owner, migrations));
                engine.migrated();
                return database;
            } catch (RuntimeException | IOException e) {
                database.close();
                throw e;
            }
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    private void migrate(Sql sql, Role owner, List<String> migrations) throws SQLException {
        engine.lockSchema(sql);
        sql.execute("CREATE TABLE IF NOT EXISTS migrations (version BIGINT PRIMARY KEY, party TEXT NOT NULL)");
        List<String> others = sql.texts("SELECT party FROM migrations WHERE party <> ?", owner.toString());
        if (!others.isEmpty()) {
            throw new BadInputException(engine + " belongs to the " + Printable.of(others.getFirst())
                    + ". Parties never share a database: give the " + owner + " its own.");
        }
        long found = sql.number("SELECT MAX(version) FROM migrations");
        if (found > migrations.size()) {
            throw new Failure(
                    Reason.NEWER_FORMAT,
                    engine + " has schema version " + found + ", which needs a newer infocommit (this one knows up to "
                            + migrations.size() + ").");
        }
        for (int version = (int) found + 1; version <= migrations.size(); version++) {
            for (String statement : migrations.get(version - 1).split(";\n", 0)) {
                sql.execute(statement);
            }
            sql.update("INSERT INTO migrations VALUES (?, ?)", version, owner.toString());
        }
    }

    /** Runs {@code work} on one snapshot. */
    public <T> T read(Work<T> work) {
        return transaction(engine.beginRead(), work, _ -> {});
    }

    /** Runs {@code work}, and returns once its changes are durable. */
    public <T> T write(Work<T> work) {
        return transaction(engine.beginWrite(), work, engine::settle);
    }

    public void change(Change change) {
        var _ = write(sql -> {
            change.run(sql);
            return true;
        });
    }

    private <T> T transaction(String begin, Work<T> work, Change afterwards) {
        for (int attempt = 1; ; attempt++) {
            try {
                return attempt(begin, work, afterwards);
            } catch (SQLException e) {
                if (!DEADLOCK.equals(e.getSQLState()) || attempt == ATTEMPTS) {
                    throw engine.explain(e);
                }
            }
        }
    }

    private <T> T attempt(String begin, Work<T> work, Change afterwards) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            var sql = new Sql(connection);
            T result;
            try {
                sql.execute(begin);
                result = work.run(sql);
                sql.execute("COMMIT");
            } catch (SQLException | RuntimeException | Error e) {
                undo(sql, connection);
                throw e;
            }
            afterwards.run(sql);
            return result;
        }
    }

    private void undo(Sql sql, Connection connection) {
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
        change(engine::checkIntegrity);
    }

    @Override
    public void close() {
        pool.close();
    }
}
