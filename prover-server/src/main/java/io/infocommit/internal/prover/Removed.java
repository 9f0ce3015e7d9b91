package io.infocommit.internal.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.prover.access.AccessList;
import io.infocommit.internal.prover.access.Audience;
import io.infocommit.internal.prover.access.Scope;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A removed polynomial whose access, caps and initializers wait for the next one of its name. */
public record Removed(String name, Description description, Privacy privacy, OptionalLong maxLeak, Audience audience) {
    static Removed read(ResultSet row) throws SQLException {
        return new Removed(
                row.getString("name"),
                Codec.storedDescription(row.getBytes("description")),
                Privacy.parse(row.getString("privacy")),
                Caps.read(row),
                Audience.fromStored(row.getLong("restricted")));
    }

    /** Deletes a polynomial's row, and keeps what a later one must inherit, if there is anything. A dealing leaves nothing. */
    static void remove(Sql sql, StoredPolynomial polynomial) throws SQLException {
        String id = polynomial.id();
        sql.update("""
                INSERT INTO removed (name, description, privacy, max_leak, restricted)
                SELECT name, description, privacy, max_leak, restricted FROM polynomials
                WHERE id = ? AND id NOT IN (SELECT id FROM segments) AND (? = 1 OR restricted = 1 OR max_leak IS NOT NULL
                    OR name IN (SELECT polynomial FROM rules UNION SELECT polynomial FROM own_caps))""", id, polynomial.description().split().isPresent() ? 1 : 0);
        sql.update("DELETE FROM polynomials WHERE id = ?", id);
        if (polynomial.description().dealing().isPresent()) {
            sql.update("DELETE FROM removed WHERE name = ?", polynomial.name());
            forgetRules(sql, polynomial.name());
        }
    }

    static void forgetRules(Sql sql, String name) throws SQLException {
        for (String table : List.of("rules", "listed_points", "own_caps")) {
            sql.update("DELETE FROM " + table + " WHERE polynomial = ?", name);
        }
    }

    /** Takes the name's row, which locks it, so that it is inherited or forgotten once. */
    static Optional<Removed> take(Sql sql, String name) throws SQLException {
        return sql.first("DELETE FROM removed WHERE name = ? RETURNING *", Removed::read, name);
    }

    /** Refuses a polynomial for which the caps would count other things, or the listed points be other points, or that one initializer would see. */
    void checkFits(Description next, Privacy level, AccessList access) {
        if (description.split().isPresent() && next.split().isEmpty()) {
            throw new BadInputException(
                    "'" + name + "' was " + description.split().get()
                            + ", and one initializer would see all of this. Name the three again.",
                    Remedy.FORGET.with(name));
        }
        boolean listed = access.rules().values().stream().anyMatch(rule -> rule.scope() == Scope.LISTED);
        if (level != privacy
                || !next.field().equals(description.field())
                || !next.encoding().kind().equals(description.encoding().kind())
                || (listed && inputDecimals(next) != inputDecimals(description))) {
            throw new BadInputException(
                    "'" + name + "' was " + description + " at " + privacy
                            + ", and has kept its access and caps. They do not fit " + next + " at " + level + ".",
                    Remedy.FORGET.with(name));
        }
    }

    private static int inputDecimals(Description description) {
        return description.encoding() instanceof Encoding.FixedPoint model ? model.inputDecimals() : 0;
    }

    /** A cap that was within the level's default stays so, since that default falls with d. */
    OptionalLong capFor(Description next) {
        long most = privacy.defaultCap(next.d()).orElse(Long.MAX_VALUE);
        boolean wasWithin = maxLeak.isPresent()
                && maxLeak.getAsLong() <= privacy.defaultCap(description.d()).orElse(Long.MAX_VALUE);
        return wasWithin ? OptionalLong.of(Math.min(maxLeak.getAsLong(), most)) : maxLeak;
    }
}
