package io.infocommit.internal.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.decision.Opening;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.prover.replies.Pads;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.sql.SQLException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Finds commitments and ends them. Ending one deletes its masks and points, and leaves its verifier's total. */
public final class Commitments {
    private final Database database;
    private final FileStore files;
    private final ProverLimits limits;
    private final InstantSource clock;

    /** A commitment that has not ended, and the positions that it has used. */
    public record Live(Stock stock, long points, Instant end) {}

    Commitments(Database database, FileStore files, ProverLimits limits, InstantSource clock) {
        this.database = database;
        this.files = files;
        this.limits = limits;
        this.clock = clock;
    }

    /** Those of one part alone. An initializer can name any verifier, and must not push out another initializer's commitments. */
    List<Opening.Older> mostRecentFirst(
            Sql sql, StoredPolynomial polynomial, String verifier, int part, String refreshedId) throws SQLException {
        return sql.list(
                "SELECT id, mask_bytes FROM commitments WHERE polynomial_id = ? AND verifier = ? AND part = ?"
                        + " ORDER BY used_at DESC, id",
                row -> new Opening.Older(row.getString(1), row.getLong(2), refreshedId.equals(row.getString(1))),
                polynomial.id(),
                verifier,
                part);
    }

    /** Inserts a commitment whose masks are still to be written, and returns its id. */
    String insert(Sql sql, StoredPolynomial polynomial, String verifier, Stock stock) throws SQLException {
        String id = files.begin(sql, FileKind.MASKS);
        sql.update(
                "INSERT INTO commitments (id, polynomial_id, verifier, part, terms, stock, mask_bytes, points, used_at)"
                        + " VALUES (?, ?, ?, ?, ?, ?, ?, 0, ?)",
                id,
                polynomial.id(),
                verifier,
                stock.terms().description().part(),
                Codec.encode(stock.terms()).toByteArray(),
                stock.points(),
                stock.maskBytes(),
                clock.millis());
        return id;
    }

    /** The commitment {@code id}, if it is live and was made for this verifier and polynomial. */
    Live find(Sql sql, StoredPolynomial polynomial, String verifier, String id) throws SQLException {
        Sql.Row<Live> ifOwn = row -> {
            if (!row.getString(1).equals(verifier)) {
                throw new Failure(
                        Reason.NOT_PERMITTED,
                        "This commitment was made for another verifier than '" + verifier + "'.",
                        Remedy.COMMIT.with(polynomial.name()));
            }
            Stock stock = Stock.orOnePad(Codec.storedTerms(row.getBytes(2)), row.getInt(3));
            Instant end = Instant.ofEpochMilli(row.getLong(5)).plus(limits.idle());
            return new Live(stock, row.getLong(4), end);
        };
        String select = """
                SELECT verifier, terms, stock, points, used_at FROM commitments
                WHERE id = ? AND polynomial_id = ? AND used_at >= ?""";
        return sql.first(select, ifOwn, Ids.check("commitment", id), polynomial.id(), idleBefore())
                .orElseThrow(() -> ended(polynomial, ""));
    }

    /** A key's commitments as one, which has used as much as any of them, and ends with the first. */
    public Live find(StoredPolynomial polynomial, String verifier, String joinedIds) {
        return Ids.parts("commitment", joinedIds).stream()
                .map(id -> database.read(sql -> find(sql, polynomial, verifier, id)))
                .reduce((one, other) -> new Live(
                        one.stock(),
                        Math.max(one.points(), other.points()),
                        Collections.min(List.of(one.end(), other.end()))))
                .orElseThrow();
    }

    /** What a live commitment is to, whoever it was made for. */
    Optional<Description> descriptionOf(String id) {
        return database.read(sql -> sql.first(
                "SELECT terms FROM commitments WHERE id = ?",
                row -> Codec.storedTerms(row.getBytes(1)).description(),
                Ids.check("commitment", id)));
    }

    /** The pads of that commitment, if it has these terms. Damaged masks can be replaced, so damage ends it. */
    Pads open(StoredPolynomial polynomial, String verifier, String id, Terms terms) {
        Stock stock = find(polynomial, verifier, id).stock();
        if (!stock.terms().equals(terms)) {
            throw new BadInputException("These are not the terms of this commitment. Send the terms that made it.");
        }
        return new Pads(stock, files.read(FileKind.MASKS, id, stock.maskBytes(), e -> {
            release(verifier, id);
            return ended(polynomial, ", because " + e.getMessage());
        }));
    }

    /** Marks the commitment as used now. That locks its row, so nothing ends it before this transaction does. */
    Live use(Sql sql, StoredPolynomial polynomial, String verifier, String id) throws SQLException {
        sql.update(
                "UPDATE commitments SET used_at = ? WHERE id = ? AND verifier = ? AND used_at >= ?",
                clock.millis(),
                id,
                verifier,
                idleBefore());
        return find(sql, polynomial, verifier, id);
    }

    private static Failure ended(StoredPolynomial polynomial, String why) {
        return new Failure(
                Reason.COMMITMENT_ENDED,
                "The commitment to '" + polynomial.name() + "' has ended" + why + ".",
                Remedy.ALLOW_RENEWAL.with());
    }

    /** Ends one of a verifier's own commitments, or the three of a key together. */
    public void release(String verifier, String joinedIds) {
        database.change(sql -> {
            for (String id : Ids.parts("commitment", joinedIds)) {
                end(sql, "id = ? AND verifier = ?", id, verifier);
            }
        });
        files.sweepSome();
    }

    /** Ends the commitments of one verifier, or of all, and returns how many there were. */
    public int revoke(Optional<String> verifier) {
        return verifier.map(name -> endNow("verifier = ?", Names.check("verifier", name)))
                .orElseGet(() -> endNow("1 = 1"));
    }

    /** Ends the commitments that are idle, or whose polynomial or masks have gone. */
    void tidy() {
        String stale = """
                used_at < ?
                OR NOT EXISTS (SELECT 1 FROM polynomials WHERE polynomials.id = commitments.polynomial_id)
                OR NOT EXISTS (SELECT 1 FROM files WHERE files.id = commitments.id AND state <> 'removed')""";
        if (database.read(sql -> sql.number("SELECT COUNT(*) FROM commitments WHERE " + stale, idleBefore())) > 0) {
            endNow(stale, idleBefore());
        }
    }

    public long count() {
        return database.read(sql -> sql.number("SELECT COUNT(*) FROM commitments"));
    }

    private int endNow(String condition, Object... values) {
        int ended = database.write(sql -> end(sql, condition, values));
        files.sweep();
        return ended;
    }

    int end(Sql sql, String condition, Object... values) throws SQLException {
        List<String> ids = sql.texts("DELETE FROM commitments WHERE " + condition + " RETURNING id", values);
        for (String id : ids) {
            files.remove(sql, id);
        }
        return ids.size();
    }

    private long idleBefore() {
        return clock.millis() - limits.idle().toMillis();
    }
}
