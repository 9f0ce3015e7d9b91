package io.infocommit.internal.server.store;

import com.zaxxer.hikari.HikariConfig;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.remedy.Remedy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteJDBCLoader;

/** A database in one file, for one machine. */
public final class Sqlite implements Engine {
    static final int WAIT_MILLIS = 30_000;

    /** The least that SQLite's shared index of its log takes. */
    private static final int LOG_INDEX_BYTES = 32 << 10;

    /** A line for each column and each foreign key. */
    private static final String DEFINITIONS = """
            SELECT json_array(t.name, c.name, c.type, c."notnull", c.dflt_value, c.pk)
              FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'
            UNION ALL SELECT json_array(t.name, k."from", k."table", k."to", k.on_delete)
              FROM sqlite_schema t, pragma_foreign_key_list(t.name) k WHERE t.type = 'table'""";

    private static boolean libraryLoaded;

    private final Path file;

    /** Says that the file has held a schema. SQLite itself takes a file cut to nothing for a new database. */
    private final Path marker;

    /** The database {@code ROLE.db} in {@code folder}. */
    public Sqlite(Path folder, Role role) {
        file = folder.resolve(role + ".db");
        marker = folder.resolve(role + ".db-created");
    }

    public boolean exists() {
        return Files.exists(file);
    }

    Path file() {
        return file;
    }

    /**
     * SQLite shares a database through its log and the log's index, which the first process to open it creates. Where
     * they are missing and cannot be made, as on a read-only or full disk, no process has it open, so it is read with no
     * locks. A log that a crash left is still read.
     */
    @Override
    public HikariConfig connectToRead() throws IOException {
        if (Files.size(file) == 0) {
            if (Files.exists(marker) && Files.size(file) == 0) {
                throw damaged("it is empty", null);
            }
            return inMemory();
        }
        Path folder = PrivateFiles.parentOf(file);
        boolean hasLog = Files.exists(Path.of(file + "-wal"));
        boolean shared = (hasLog && Files.exists(Path.of(file + "-shm")))
                || (Files.isWritable(folder) && folder.toFile().getUsableSpace() >= LOG_INDEX_BYTES);
        String uri = file.toAbsolutePath().toUri() + "?mode=ro";
        if (shared) {
            return pool(uri);
        }
        // In exclusive mode the index is kept in memory, and unix-none takes none of the locks that this would need.
        HikariConfig config = pool(uri + (hasLog ? "&vfs=unix-none" : "&immutable=1"));
        if (hasLog) {
            config.addDataSourceProperty("locking_mode", "EXCLUSIVE");
        }
        return config;
    }

    /** An empty database, which lasts as long as its connections. */
    static HikariConfig inMemory() throws IOException {
        HikariConfig config = pool("file:" + Ids.draw() + "?mode=memory&cache=shared");
        config.setMaxLifetime(0);
        return config;
    }

    /** It takes a URI, so that a ? in a path starts no parameters. */
    private static HikariConfig pool(String uri) throws IOException {
        loadLibrary();
        var config = new HikariConfig();
        config.setDriverClassName("org.sqlite.JDBC");
        config.setJdbcUrl("jdbc:sqlite:" + uri);
        config.addDataSourceProperty("busy_timeout", String.valueOf(WAIT_MILLIS));
        // SQLite has one writer. Threads queue fairly for one connection, where with more they would poll.
        config.setMaximumPoolSize(1);
        config.setConnectionTimeout(WAIT_MILLIS);
        return config;
    }

    @Override
    public HikariConfig connect() throws IOException {
        HikariConfig config = pool(file.toAbsolutePath().toUri().toString());
        PrivateFiles.createFolder(PrivateFiles.parentOf(file));
        create();
        config.addDataSourceProperty("synchronous", "FULL");
        config.addDataSourceProperty("journal_mode", "WAL");
        config.addDataSourceProperty("foreign_keys", "true");
        config.addDataSourceProperty("secure_delete", "true");
        config.addDataSourceProperty("jdbc.get_generated_keys", "false");
        // On macOS, a plain sync stops at the drive's cache.
        config.setConnectionInitSql("PRAGMA fullfsync = ON");
        return config;
    }

    /**
     * Makes the file ourselves, for its permissions, which the log beside it inherits. Turning on WAL ignores the busy
     * timeout, so processes that start together take turns.
     */
    private void create() throws IOException {
        synchronized (Sqlite.class) {
            try (var turn = PrivateFiles.open(
                            file.resolveSibling(file.getFileName() + "-lock"), StandardOpenOption.CREATE);
                    var _ = turn.lock()) {
                if (!exists()) {
                    Files.deleteIfExists(marker);
                    PrivateFiles.open(file, StandardOpenOption.CREATE_NEW).close();
                }
                if (Files.size(file) > 0) {
                    return;
                }
                if (Files.exists(marker)) {
                    throw damaged("it is empty", null);
                }
                try (var connection = new org.sqlite.JDBC()
                        .connect("jdbc:sqlite:" + file.toAbsolutePath().toUri(), new Properties())) {
                    new Sql(connection).execute("PRAGMA journal_mode = WAL");
                } catch (SQLException e) {
                    throw explain(e);
                }
            }
        }
    }

    /** The driver unpacks its library into the temporary folder, where every process that is killed would leave one. */
    private static synchronized void loadLibrary() throws IOException {
        if (libraryLoaded || System.getProperty("org.sqlite.tmpdir") != null) {
            return;
        }
        Path folder = Files.createTempDirectory("infocommit-sqlite");
        System.setProperty("org.sqlite.tmpdir", folder.toString());
        try {
            libraryLoaded = SQLiteJDBCLoader.initialize();
        } catch (Exception e) {
            throw new IOException("SQLite's library cannot be unpacked into " + folder.getParent() + " and loaded", e);
        } finally {
            System.clearProperty("org.sqlite.tmpdir");
            try (var unpacked = Files.list(folder)) {
                // Where a loaded library cannot be deleted, the driver deletes it at exit.
                Stream.concat(unpacked, Stream.of(folder))
                        .forEach(path -> path.toFile().delete());
            }
        }
    }

    @Override
    public boolean hasTable(Sql sql, String table) throws SQLException {
        return sql.number("SELECT COUNT(*) FROM sqlite_schema WHERE type = 'table' AND name = ?", table) > 0;
    }

    /** The file's inode. Its device's number is left out, because a reboot can change that. */
    @Override
    public String identity() {
        try {
            return "'inode " + Files.getAttribute(file, "unix:ino") + "'";
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    @Override
    public String beginRead() {
        return "BEGIN";
    }

    @Override
    public String beginWrite() {
        return "BEGIN IMMEDIATE";
    }

    /**
     * Moves the log into the file, and empties it. After a crash SQLite silently drops a log from its first damaged page
     * on, so the ledger would forget points that it has answered. In the file, damage is found.
     */
    @Override
    public void settle(Sql sql) throws SQLException {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(WAIT_MILLIS);
        // It waits for readers and writers, but while another process does the same it only returns 1.
        while (sql.number("PRAGMA wal_checkpoint(TRUNCATE)") != 0) {
            if (System.nanoTime() - deadline > 0) {
                throw busy(null);
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
    }

    @Override
    public String dialect(String script) {
        return script.replace("\n-- SQLite only: ", "\n");
    }

    @Override
    public void migrated() throws IOException {
        if (Files.notExists(marker)) {
            PrivateFiles.replace(marker, new byte[0]);
        }
    }

    @Override
    public void checkIntegrity(Sql sql, Optional<String> table) throws SQLException {
        String tableOrMostErrors = table.map(name -> "'" + name + "'").orElse("1");
        if (!sql.texts("PRAGMA integrity_check(" + tableOrMostErrors + ")").equals(List.of("ok"))) {
            throw damaged("it fails SQLite's integrity check", null);
        }
    }

    /** SQLite keeps them as text, in which a changed name or default still parses. An operator's additions may stay. */
    @Override
    public void checkDefinitions(Sql sql, Schema expected) throws SQLException {
        try (var connection = new org.sqlite.JDBC().connect("jdbc:sqlite::memory:", new Properties())) {
            var fresh = new Sql(connection);
            expected.migrate(fresh, this);
            if (!sql.texts(DEFINITIONS).containsAll(fresh.texts(DEFINITIONS))) {
                throw damaged("the definition of a table has changed", null);
            }
        }
    }

    @Override
    public Failure explain(SQLException e) {
        // The low byte is SQLite's primary result code.
        return switch (e.getErrorCode() & 0xff) {
            case 1, 11, 26 -> damaged("SQLite cannot read it", e);
            case 13 ->
                new Failure(
                        Reason.STORAGE_FAILED, "Cannot write " + this + ". Free some disk space, and try again.", e);
            case 10 ->
                new Failure(
                        Reason.STORAGE_FAILED,
                        "Cannot read or write " + this + ". Free some disk space, or check the disk.",
                        e);
            case 8, 14 ->
                new Failure(
                        Reason.STORAGE_FAILED,
                        "Cannot open or write " + this + ". Check its permissions, and that its disk is not read-only.",
                        e);
            case 0, 5, 6, 15 -> busy(e);
            default -> Failure.of(e);
        };
    }

    private Failure busy(@Nullable Throwable cause) {
        return new Failure(Reason.DATABASE_UNAVAILABLE, this + " is busy or closed. Try again.", cause);
    }

    private Failure damaged(String how, @Nullable Throwable cause) {
        return new Failure(Reason.BAD_STATE, this + " is damaged: " + how + ".", cause, Remedy.SERVE_BACKUP.with());
    }

    @Override
    public String toString() {
        return Printable.of(file.toString());
    }
}
