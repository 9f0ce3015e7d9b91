package io.infocommit.internal.prover.uploads;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.ArchiveRows;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.prover.files.StoredFile;
import io.infocommit.internal.prover.replies.CoefficientFile;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The segments that verifiers upload. Each is also a row of {@code polynomials}, closed to all, so that checks and backups cover it.
 *
 * <p>A segment is pending, then provisional once its file is durable, and then kept. It counts against the quota from the start.
 * Only {@link #remove} and {@link #prune} delete one that is kept. Every change holds the owner's lock, {@link Quotas#lock}.
 */
public final class Uploads {
    /** A put that has sent nothing for this long has died. Between two segments, it may be reading a large file. */
    public static final Duration PROVISIONAL_FOR = Duration.ofHours(1);

    /** Even an empty file takes a block of the disk, and some rows. */
    private static final long LEAST_CHARGE = 4096;

    /** It keeps a sum of sizes within a long. */
    private static final long MOST_LATER_BYTES = 1L << 56;

    private static final String TURN = "COALESCE(original, place)";

    private static final String SUMMARY =
            "SELECT owner, name, MAX(folder), COUNT(*), SUM(bytes) FROM segments WHERE kept = 1";

    private final Database database;
    private final FileStore files;
    private final InstantSource clock;

    /** The kept segments under one name, and what they take of the quota. */
    public record Summary(String owner, String name, boolean folder, int segments, long bytes) {
        static Summary read(ResultSet row) throws SQLException {
            return new Summary(row.getString(1), row.getString(2), row.getLong(3) != 0, row.getInt(4), row.getLong(5));
        }
    }

    /**
     * A segment whose file is durable.
     *
     * @param turn its number, or that of the segment from which it was first repacked. Later turns replace the files of earlier ones
     * @param pruned how many numbers were unused when the owner last deleted a segment
     */
    public record Stored(SegmentId id, String fileId, Description description, boolean folder, int turn, int pruned) {}

    /**
     * What an owner says of a segment before it sends it.
     *
     * @param laterBytes the quota must have room for so many bytes of archives too
     * @param replaces the number of the kept segment that this one is repacked from, or 0
     */
    public record Header(
            SegmentId segment, String putId, boolean folder, Description description, long laterBytes, int replaces) {}

    /** A segment of a given upload, as its owner knows it. */
    public record Name(int number, String putId) {}

    public Uploads(Database database, FileStore files, InstantSource clock) {
        this.database = database;
        this.files = files;
        this.clock = clock;
    }

    /** Stores a provisional segment. {@code content} runs once the quota has room, and gives the archive's bytes. */
    public void store(Header header, Supplier<ByteSource> content) {
        SegmentId segment = header.segment();
        Description description = header.description();
        Ids.check("put", header.putId());
        if (!header.folder() && segment.number() > 1) {
            throw new BadInputException("Only a folder has more than one segment.");
        }
        long length = Polynomial.bytes(description.field(), description.d());
        if (header.laterBytes() < 0 || header.laterBytes() > MOST_LATER_BYTES) {
            throw new BadInputException("One put can have at most 2^56 bytes.");
        }
        long charge = Math.max(LEAST_CHARGE, StoredFile.size(length));
        long later = new ArchiveRows(description).packedSizeOf(header.laterBytes());
        String id = database.write(sql -> begin(sql, header, charge, later));
        try {
            files.sweepSome();
            files.checkRoom(length);
            ByteSource coefficients = Archives.pack(description, content.get());
            files.write(
                    FileKind.POLYNOMIAL,
                    id,
                    length,
                    out -> Polynomial.layOut(description.field(), description.d(), coefficients, whileWanted(id, out)));
            database.change(sql -> finish(sql, segment, id, description));
        } catch (RuntimeException e) {
            database.change(sql -> delete(sql, segment.owner(), "id = ?", id));
            files.sweepSome();
            throw e;
        }
    }

    private String begin(Sql sql, Header header, long charge, long later) throws SQLException {
        SegmentId segment = header.segment();
        String putId = header.putId();
        String owner = segment.owner();
        if (!Quotas.lock(sql, owner)) {
            throw Quotas.none(owner);
        }
        if (sql.number(
                        "SELECT COUNT(*) FROM segments WHERE owner = ? AND name = ? AND kept = 1 AND place >= ?",
                        owner,
                        segment.name(),
                        segment.number())
                > 0) {
            throw new Failure(
                    Reason.NAME_TAKEN,
                    "The prover holds data under your name '" + segment.name()
                            + "' that you have no key for here. To reach that, restore the newest copy of its key.",
                    Remedy.CHOOSE_OTHER_NAME.with());
        }
        delete(
                sql,
                owner,
                "name = ? AND kept = 0 AND (put_id <> ? OR place >= ?)",
                segment.name(),
                putId,
                segment.number());
        if (segment.number() > 1
                && sql.number(
                                "SELECT COUNT(*) FROM segments WHERE owner = ? AND name = ? AND place = ?",
                                owner,
                                segment.name(),
                                segment.number() - 1)
                        == 0) {
            throw replaced();
        }
        Optional<Replaced> old =
                header.replaces() == 0 ? Optional.empty() : Optional.of(toReplace(sql, segment, header.replaces()));
        // So an owner is over its quota by at most one segment, and no further than before once it has deleted either
        // of the two.
        if (old.isEmpty() || charge > old.get().bytes() || isRepacking(sql, owner)) {
            Quotas.checkRoom(sql, owner, charge + later);
        }
        String id = files.begin(sql, FileKind.POLYNOMIAL);
        sql.update(
                "INSERT INTO segments (id, owner, name, place, put_id, folder, bytes, kept) VALUES (?, ?, ?, ?, ?, ?, ?, 0)",
                id,
                owner,
                segment.name(),
                segment.number(),
                putId,
                header.folder() ? 1 : 0,
                charge);
        if (old.isPresent()) {
            sql.update(
                    "UPDATE segments SET original = ? WHERE id = ?", old.get().turn(), id);
        }
        return id;
    }

    private record Replaced(long turn, long bytes) {}

    private static Replaced toReplace(Sql sql, SegmentId segment, int number) throws SQLException {
        return sql.first(
                        "SELECT " + TURN
                                + ", bytes FROM segments WHERE owner = ? AND name = ? AND place = ? AND kept = 1",
                        row -> new Replaced(row.getLong(1), row.getLong(2)),
                        segment.owner(),
                        segment.name(),
                        number)
                .orElseThrow(Uploads::replaced);
    }

    /** Whether the owner has both a segment and one that was repacked from it. */
    private static boolean isRepacking(Sql sql, String owner) throws SQLException {
        return !sql.texts(
                        "SELECT name FROM segments WHERE owner = ? GROUP BY name, " + TURN + " HAVING COUNT(*) > 1",
                        owner)
                .isEmpty();
    }

    /** A segment that has been removed or replaced no longer counts against the quota, so it must write no more blocks. */
    private ByteSink whileWanted(String id, ByteSink out) {
        var written = new AtomicLong();
        return bytes -> {
            if (written.getAndAdd(bytes.byteSize()) / StoredFile.BLOCK_BYTES != written.get() / StoredFile.BLOCK_BYTES
                    && database.read(sql -> sql.number("SELECT COUNT(*) FROM segments WHERE id = ?", id)) == 0) {
                throw replaced();
            }
            out.write(bytes);
        };
    }

    private void finish(Sql sql, SegmentId segment, String id, Description description) throws SQLException {
        Quotas.lock(sql, segment.owner());
        if (!files.finish(sql, FileKind.POLYNOMIAL, id)) {
            throw replaced();
        }
        sql.update(
                "INSERT INTO polynomials (name, id, description, privacy, restricted) VALUES (?, ?, ?, ?, 1)",
                segment.polynomialName(),
                id,
                Codec.encode(description).toByteArray(),
                Privacy.NONE.toString());
    }

    private static Failure replaced() {
        return new Failure(
                Reason.NAME_TAKEN, "The upload was removed, or another under the same name took its place. Try again.");
    }

    /** Keeps all of a put's segments and returns true, unless some are gone. */
    public boolean keep(String owner, String name, String putId, int segments) {
        Names.check("upload", name);
        Ids.check("put", putId);
        return database.write(sql -> {
            Quotas.lock(sql, owner);
            String ofPut =
                    "owner = ? AND name = ? AND put_id = ? AND EXISTS (SELECT 1 FROM polynomials WHERE id = segments.id)";
            return segments > 0
                    && sql.number("SELECT COUNT(*) FROM segments WHERE " + ofPut, owner, name, putId) == segments
                    && sql.update("UPDATE segments SET kept = 1 WHERE " + ofPut, owner, name, putId) > 0;
        });
    }

    /** Deletes a put's provisional segments, and returns how many. */
    public int abandon(String owner, String name, String putId) {
        return deleteNow(
                owner, "name = ? AND kept = 0 AND put_id = ?", Names.check("upload", name), Ids.check("put", putId));
    }

    /** Deletes all of an upload, and returns how many segments it had. */
    public int remove(String owner, String name) {
        return deleteNow(Names.check("verifier", owner), "name = ?", Names.check("upload", name));
    }

    /** Deletes some of an upload's segments, and returns how many were there. */
    public int prune(String owner, String name, List<Name> segments) {
        Names.check("upload", name);
        segments.forEach(segment -> Ids.check("put", segment.putId()));
        int deleted = database.write(sql -> {
            var gone = new ArrayList<Name>();
            for (Name one : segments) {
                if (delete(sql, owner, "name = ? AND place = ? AND put_id = ?", name, one.number(), one.putId()) > 0) {
                    gone.add(one);
                }
            }
            String kept = " WHERE owner = ? AND name = ? AND kept = 1";
            if (!gone.isEmpty()) {
                long unused = sql.number("SELECT MAX(place) - COUNT(*) FROM segments" + kept, owner, name);
                sql.update(
                        "UPDATE segments SET pruned = ?, deleted_place = ?, deleted_put_id = ?" + kept,
                        unused,
                        gone.getLast().number(),
                        gone.getLast().putId(),
                        owner,
                        name);
            }
            return gone.size();
        });
        files.sweep();
        return deleted;
    }

    /** Deletes what dead puts have left. */
    public void tidy() {
        record Put(String owner, String name, String id) {}
        database.read(sql -> sql.list(
                        """
            SELECT owner, name, put_id FROM segments JOIN files ON files.id = segments.id WHERE kept = 0
            GROUP BY owner, name, put_id HAVING MAX(touched_at) < ?""",
                        row -> new Put(row.getString(1), row.getString(2), row.getString(3)),
                        clock.millis() - PROVISIONAL_FOR.toMillis()))
                .forEach(put -> abandon(put.owner(), put.name(), put.id()));
    }

    private int deleteNow(String owner, String condition, Object... values) {
        int deleted = database.write(sql -> delete(sql, owner, condition, values));
        files.sweep();
        return deleted;
    }

    private int delete(Sql sql, String owner, String condition, Object... values) throws SQLException {
        Quotas.lock(sql, owner);
        List<String> ids = sql.texts(
                "DELETE FROM segments WHERE owner = ? AND " + condition + " RETURNING id",
                Stream.concat(Stream.of(owner), Stream.of(values)).toArray());
        for (String id : ids) {
            sql.update("DELETE FROM polynomials WHERE id = ?", id);
            files.cancel(sql, id);
            files.remove(sql, id);
        }
        return ids.size();
    }

    public List<Summary> list() {
        return database.read(sql -> sql.list(SUMMARY + " GROUP BY owner, name ORDER BY owner, name", Summary::read));
    }

    /** Up to {@code most} uploads of one owner, whose names follow {@code after}. */
    public List<Summary> list(String owner, String after, int most) {
        return database.read(sql -> sql.list(
                SUMMARY + " AND owner = ? AND name > ? GROUP BY owner, name ORDER BY name LIMIT ?",
                Summary::read,
                owner,
                after,
                most));
    }

    /** Up to {@code most} kept segments of an upload, whose numbers follow {@code after}. */
    public List<Name> names(String owner, String name, int after, int most) {
        Names.check("upload", name);
        return database.read(sql -> sql.list(
                "SELECT place, put_id FROM segments WHERE owner = ? AND name = ? AND kept = 1 AND place > ? ORDER BY place LIMIT ?",
                row -> new Name(row.getInt(1), row.getString(2)),
                owner,
                name,
                after,
                most));
    }

    /** The segment that {@link #prune} last deleted from an upload. */
    public Optional<Name> lastDeleted(String owner, String name) {
        Names.check("upload", name);
        return database.read(sql -> sql.first(
                "SELECT deleted_place, deleted_put_id FROM segments WHERE owner = ? AND name = ? AND deleted_place IS NOT NULL LIMIT 1",
                row -> new Name(row.getInt(1), row.getString(2)),
                owner,
                name));
    }

    /** The kept segments of an upload, in order. */
    public List<Stored> segments(String owner, String name) {
        List<Stored> found = select(Names.check("verifier", owner), Names.check("upload", name), "kept = ?", 1);
        if (found.isEmpty()) {
            throw unknown(owner, name);
        }
        return found;
    }

    public static Failure unknown(String owner, String name) {
        return new Failure(
                Reason.UNKNOWN_POLYNOMIAL, "The prover has no upload '" + name + "' of verifier '" + owner + "'.");
    }

    /** A segment, kept or provisional. */
    public Stored find(SegmentId segment) {
        return select(segment.owner(), segment.name(), "place = ?", segment.number()).stream()
                .findFirst()
                .orElseThrow(() -> new Failure(
                        Reason.UNKNOWN_POLYNOMIAL,
                        "The prover has no segment " + segment.number() + " of '" + segment.name() + "' for verifier '"
                                + segment.owner() + "'."));
    }

    CoefficientFile file(Stored segment) {
        String what = "The prover's '" + segment.id().polynomialName() + "'";
        return new CoefficientFile(
                files,
                segment.fileId(),
                segment.description(),
                e -> files.isReady(segment.fileId())
                        ? new Failure(Reason.POLYNOMIAL_DAMAGED, what + " is damaged: " + e.getMessage() + ".")
                        : new Failure(Reason.UNKNOWN_POLYNOMIAL, what + " has just been removed."));
    }

    private List<Stored> select(String owner, String name, String condition, int value) {
        return database.read(sql -> sql.list(
                "SELECT place, segments.id, description, folder, " + TURN + ", pruned"
                        + " FROM segments JOIN polynomials ON polynomials.id = segments.id"
                        + " WHERE owner = ? AND segments.name = ? AND " + condition + " ORDER BY place",
                row -> new Stored(
                        new SegmentId(owner, name, row.getInt(1)),
                        row.getString(2),
                        Codec.storedDescription(row.getBytes(3)),
                        row.getLong(4) != 0,
                        row.getInt(5),
                        row.getInt(6)),
                owner,
                name,
                value));
    }
}
