package io.infocommit.internal.prover;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.access.Audience;
import io.infocommit.internal.prover.files.DamagedFileException;
import io.infocommit.internal.prover.replies.CoefficientFile;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A polynomial's row.
 *
 * @param id its file's id, which no later version or polynomial of the same name shares. Commitments refer to it
 * @param maxLeak the field elements of f that one verifier may learn, unless unlimited
 * @param reading how its file was read, unless an earlier release stored it
 */
public record StoredPolynomial(
        String name,
        String id,
        int version,
        Description description,
        Privacy privacy,
        OptionalLong maxLeak,
        Audience audience,
        Optional<String> reading) {

    static StoredPolynomial read(ResultSet row) throws SQLException {
        return new StoredPolynomial(
                row.getString("name"),
                row.getString("id"),
                row.getInt("version"),
                Codec.storedDescription(row.getBytes("description")),
                Privacy.parse(row.getString("privacy")),
                Caps.read(row),
                Audience.fromStored(row.getLong("restricted")),
                Optional.ofNullable(row.getString("reading")));
    }

    static Optional<StoredPolynomial> find(Sql sql, String name) throws SQLException {
        return sql.first(
                "SELECT * FROM polynomials WHERE name = ?", StoredPolynomial::read, Names.check("polynomial", name));
    }

    /** The polynomial that an operator names. */
    static StoredPolynomial named(Sql sql, String name) throws SQLException {
        return find(sql, name).orElseThrow(() -> unknown(name, Remedy.LIST_POLYNOMIALS));
    }

    static Failure unknown(String name, Remedy remedy) {
        return new Failure(
                Reason.UNKNOWN_POLYNOMIAL, "The prover has no polynomial '" + name + "'.", remedy.with(name));
    }

    /** The failure of work on this row, which has been removed or updated since it was read. */
    Failure gone(Sql sql) throws SQLException {
        return find(sql, name).isEmpty()
                ? unknown(name, Remedy.ADD_POLYNOMIAL)
                : new Failure(Reason.POLYNOMIAL_CHANGED, "The prover's '" + name + "' has just changed. Try again.");
    }

    /** Locks this row until the transaction ends, unless it has gone. */
    void lock(Sql sql) throws SQLException {
        if (sql.update("UPDATE polynomials SET restricted = restricted WHERE id = ?", id) == 0) {
            throw gone(sql);
        }
    }

    void checkIs(Description expected, Privacy level) {
        if (!expected.equals(description) || level != privacy) {
            throw new Failure(
                    Reason.POLYNOMIAL_CHANGED,
                    "The prover's '" + name + "' is " + description + " at " + privacy + ", not " + expected + " at "
                            + level + ".",
                    Remedy.ACCEPT_CHANGE.with(name));
        }
    }

    /** Refuses a key that is for some other polynomial, level or version. */
    void checkAgrees(Subject subject) {
        checkIs(subject.terms().description(), subject.terms().privacy());
        if (subject.version() != 0 && subject.version() != version) {
            throw new Failure(
                    Reason.POLYNOMIAL_CHANGED,
                    "The prover's '" + name + "' is at version " + version + ", and the key is for version "
                            + subject.version() + ".");
        }
    }

    void checkFetchable() {
        if (privacy.isMasked() || description.fileLength().isEmpty()) {
            throw new Failure(
                    Reason.NOT_PERMITTED,
                    "Only an archive at the level none can be fetched.",
                    Remedy.ADD_AS_ARCHIVE.with());
        }
    }

    long fileBytes() {
        return CoefficientFile.bodyBytes(description);
    }

    Failure damaged(DamagedFileException e) {
        return new Damage(id, name, Optional.empty(), e.getMessage()).failure();
    }
}
