package io.infocommit.internal.prover.files;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Keeps files and their rows in step, through any crash. A row is pending, then ready, then removed, then gone, and
 * never goes back. In place of ready and removed, it may be cancelled.
 *
 * <p>Invariants: a file's row is committed before the file is created, and deleted only after the file is, so a crash
 * leaves nothing that {@link #tidy} and {@link #sweep} cannot find. A row turns ready only once its file and folder are
 * synced, and the file never changes after that. An id is never used again, so any process may delete a removed file.
 *
 * <p>Locks: this class has none of its own. {@link #begin}, {@link #finish} and {@link #remove} run in the caller's
 * transaction, and lock only the file's row. {@link #write}, {@link #sweep} and {@link #tidy} start transactions, so
 * they must be called outside one: SQLite has a single connection. The monitors of {@link Mappings} come after any
 * database lock, and no SQL runs under them.
 */
public final class FileStore implements AutoCloseable {
    /** A writer touches its pending row far more often than this. */
    public static final Duration ABANDONED_AFTER = Duration.ofMinutes(10);

    private static final Duration TOUCH_EVERY = Duration.ofSeconds(30);

    /** Writers that start together have all seen the same free space, so each looks again after this many bytes. */
    private static final int CHECK_ROOM_EVERY = 4 << 20;

    private static final int SOME = 16;

    private final Path data;
    private final Database database;
    private final InstantSource clock;
    private final Entropy entropy;
    private final long diskReserve;
    private final Mappings mappings;

    public FileStore(Path data, Database database, InstantSource clock, Entropy entropy, long diskReserve) {
        this.data = data;
        this.database = database;
        this.clock = clock;
        this.entropy = entropy;
        this.diskReserve = diskReserve;
        mappings = new Mappings(data);
    }

    /** Refuses a file that would eat into the space that is kept for the ledger. */
    public void checkRoom(long length) {
        try {
            PrivateFiles.createFolder(data);
            long free = data.toFile().getUsableSpace();
            if (free - StoredFile.size(length) < diskReserve) {
                throw new Failure(
                        Reason.LIMIT_EXCEEDED,
                        "The prover's disk has " + free + " bytes free: too few for " + StoredFile.size(length)
                                + " more and the disk reserve of " + diskReserve + ". Free some disk space there.");
            }
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    /** Inserts the pending row of a new file, and returns its id. */
    public String begin(Sql sql, FileKind kind) throws SQLException {
        String id = Ids.draw(entropy);
        sql.update(
                "INSERT INTO files (id, kind, state, touched_at) VALUES (?, ?, 'pending', ?)",
                id,
                kind.name(),
                clock.millis());
        return id;
    }

    /** Writes the file of a pending row. If that fails, nothing of it stays. */
    public void write(FileKind kind, String id, long length, Consumer<ByteSink> content) {
        var written = new AtomicLong();
        var touchedAt = new AtomicLong(clock.millis());
        try {
            StoredFile.write(
                    data,
                    kind,
                    id,
                    length,
                    out -> content.accept(bytes -> {
                        long before = written.getAndAdd(bytes.byteSize());
                        if (before / CHECK_ROOM_EVERY != written.get() / CHECK_ROOM_EVERY) {
                            checkRoom(length - before);
                        }
                        out.write(bytes);
                        if (clock.millis() - touchedAt.get() > TOUCH_EVERY.toMillis()) {
                            touchedAt.set(clock.millis());
                            database.change(sql ->
                                    sql.update("UPDATE files SET touched_at = ? WHERE id = ?", touchedAt.get(), id));
                        }
                    }));
        } catch (RuntimeException | Error e) {
            // The file goes first: on a full disk, the database may need its space.
            delete(kind, id);
            throw e;
        }
    }

    /** Turns a written file's row ready. If the row was removed meanwhile, deletes the file and returns false. */
    public boolean finish(Sql sql, FileKind kind, String id) throws SQLException {
        if (sql.update("UPDATE files SET state = 'ready' WHERE id = ? AND state = 'pending'", id) == 1) {
            return true;
        }
        delete(kind, id);
        return false;
    }

    /** Marks a file for the next {@link #sweep}. */
    public void remove(Sql sql, String id) throws SQLException {
        sql.update("UPDATE files SET state = 'removed' WHERE id = ? AND state <> 'cancelled'", id);
    }

    /** Marks a pending file for the next {@link #sweep}, which frees its space even while its writer has it open. */
    public void cancel(Sql sql, String id) throws SQLException {
        sql.update("UPDATE files SET state = 'cancelled' WHERE id = ? AND state = 'pending'", id);
    }

    /** Maps a file. {@code damaged} gives the failure to throw for damage, whenever that is found. */
    public Mappings.Reader read(
            FileKind kind, String id, long length, Function<DamagedFileException, Failure> damaged) {
        return mappings.read(kind, id, length, damaged);
    }

    /** Opens a file without mapping it, to check or copy it. */
    public StoredFile open(FileKind kind, String id, long length) throws DamagedFileException {
        return StoredFile.open(data, kind, id, length);
    }

    /** Opens a file whatever is wrong with it, unless it is missing. */
    public StoredFile openUnchecked(FileKind kind, String id, long length) throws DamagedFileException {
        try {
            return StoredFile.openUnchecked(kind.path(data, id), length);
        } catch (UnreadableFileException e) {
            throw e.failure();
        }
    }

    /** Whether the file's row says that it must be there. One that has gone since it was looked up is not damaged. */
    public boolean isReady(String id) {
        return database.read(sql -> sql.number("SELECT COUNT(*) FROM files WHERE id = ? AND state = 'ready'", id)) > 0;
    }

    public Mappings mappings() {
        return mappings;
    }

    /** Deletes the files of all removed and cancelled rows, and then those rows. */
    public void sweep() {
        sweep(Integer.MAX_VALUE);
    }

    /** The same for a call, which must not wait for the many that a revoke has left. Housekeeping takes the rest. */
    public void sweepSome() {
        sweep(SOME);
    }

    private void sweep(int most) {
        record Removed(FileKind kind, String id, boolean cancelled) {}
        List<Removed> removed = database.read(sql -> sql.list(
                "SELECT kind, id, state FROM files WHERE state IN ('removed', 'cancelled') LIMIT ?",
                row -> new Removed(
                        FileKind.valueOf(row.getString(1)),
                        row.getString(2),
                        row.getString(3).equals("cancelled")),
                most));
        if (!removed.isEmpty()) {
            removed.stream().filter(Removed::cancelled).forEach(file -> truncate(file.kind(), file.id()));
            removed.forEach(file -> delete(file.kind(), file.id()));
            database.change(sql -> sql.updateEach(
                    "DELETE FROM files WHERE id = ?",
                    removed.stream().map(Removed::id).sorted().map(List::of).toList()));
        }
    }

    /** Removes the rows of writers that have died, and lets go of files that other processes have deleted. */
    public void tidy() {
        String abandoned = "state = 'pending' AND touched_at < ?";
        long before = clock.millis() - ABANDONED_AFTER.toMillis();
        if (database.read(sql -> sql.number("SELECT COUNT(*) FROM files WHERE " + abandoned, before)) > 0) {
            database.change(sql -> sql.update("UPDATE files SET state = 'removed' WHERE " + abandoned, before));
        }
        mappings.dropDeleted();
    }

    /** A deleted file keeps its space while it is open. Only one that was never ready, and so never mapped, may be cut. */
    private void truncate(FileKind kind, String id) {
        Path path = kind.path(data, id);
        try {
            FileChannel.open(path, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)
                    .close();
        } catch (IOException e) {
            if (!Absence.explains(e, path)) {
                throw Failure.of(e);
            }
        }
    }

    private void delete(FileKind kind, String id) {
        mappings.drop(id);
        Path path = kind.path(data, id);
        try {
            Files.delete(path);
        } catch (IOException e) {
            if (!Absence.explains(e, path)) {
                throw Failure.of(e);
            }
        }
    }

    @Override
    public void close() {
        mappings.close();
    }
}
