package io.infocommit.internal.initializer;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Who may vouch for each name, and withdraw its versions. Each name has at most one entry for each author's name. */
public final class Authors {
    private static final String SELECT = "SELECT prover, polynomial, author, key_hash FROM authors";

    private final Database database;

    /** With a key, {@code author} stands for only that key. */
    public record Allowed(Pins.Name name, Identity author) {
        private static Allowed read(ResultSet row) throws SQLException {
            return new Allowed(
                    new Pins.Name(row.getString(1), row.getString(2)),
                    new Identity(
                            Role.AUTHOR,
                            row.getString(3),
                            Optional.of(row.getString(4)).filter(key -> !key.isEmpty())));
        }
    }

    Authors(Database database) {
        this.database = database;
    }

    public List<Allowed> list() {
        return database.read(sql -> sql.list(SELECT + " ORDER BY prover, polynomial, author", Allowed::read));
    }

    List<Identity> of(Pins.Name name) {
        return database.read(sql -> of(sql, name));
    }

    static List<Identity> of(Sql sql, Pins.Name name) throws SQLException {
        return sql.list(
                SELECT + " WHERE prover = ? AND polynomial = ? ORDER BY author",
                row -> Allowed.read(row).author(),
                name.prover(),
                name.polynomial());
    }

    /** The names that the holder of this certificate may vouch for. */
    List<Pins.Name> namesOf(Identity caller) {
        return database
                .read(sql -> sql.list(
                        SELECT + " WHERE author = ? ORDER BY prover, polynomial", Allowed::read, caller.name()))
                .stream()
                .filter(allowed -> allowed.author().admits(caller))
                .map(Allowed::name)
                .toList();
    }

    /** Refuses the holder of this certificate, in words that do not tell whether the name has pins or other authors. */
    static void check(Sql sql, Pins.Name name, Identity caller, boolean forSplit) throws SQLException {
        List<Identity> allowed = of(sql, name);
        if (allowed.stream().noneMatch(author -> author.admits(caller))) {
            boolean otherKey = allowed.stream().anyMatch(caller::hasSameName);
            throw new Failure(
                    Reason.NOT_PERMITTED,
                    "The " + caller + " is not allowed to vouch for " + name
                            + (otherKey
                                    ? " with this key. If it has a new private key, its KEY must come from its owner."
                                    : "."),
                    Remedy.ALLOW_AUTHOR.with(
                            name.polynomial(), name.prover(), caller.name() + (otherKey || forSplit ? "@KEY" : "")));
        }
    }

    /** For a split, the prover holds the CA, and could make a certificate for any author that is known by name alone. */
    static void checkKnownByKey(Sql sql, Pins.Name name, Identity caller) throws SQLException {
        if (!of(sql, name).contains(caller)) {
            throw new Failure(
                    Reason.NOT_PERMITTED,
                    "For a split, the " + caller + " must be allowed " + name
                            + " by its KEY, and is allowed only by name.",
                    Remedy.ALLOW_AUTHOR.with(name.polynomial(), name.prover(), caller.name() + "@KEY"));
        }
    }

    /** Returns the author as it is allowed now. A name with no key keeps the key that it has, so that a slip opens nothing. */
    public Identity allow(Pins.Name name, Identity author) {
        return database.write(sql -> {
            sql.update(
                    """
                    INSERT INTO authors (prover, polynomial, author, key_hash) VALUES (?, ?, ?, ?)
                    ON CONFLICT (prover, polynomial, author) DO UPDATE SET key_hash = excluded.key_hash
                    WHERE excluded.key_hash <> ''""",
                    name.prover(),
                    name.polynomial(),
                    author.name(),
                    author.key().orElse(""));
            return of(sql, name).stream()
                    .filter(author::hasSameName)
                    .findFirst()
                    .orElseThrow();
        });
    }

    /** What the author has vouched for stays. A key that is not the allowed one is refused, since it could not vouch anyway. */
    public void deny(Pins.Name name, Identity author) {
        String key = author.key().orElse("");
        int removed = database.write(sql -> sql.update(
                "DELETE FROM authors WHERE prover = ? AND polynomial = ? AND author = ? AND (key_hash IN ('', ?) OR ? = '')",
                name.prover(),
                name.polynomial(),
                author.name(),
                key,
                key));
        if (removed == 0) {
            throw new Failure(
                    Reason.UNKNOWN_POLYNOMIAL,
                    name + " has no author " + author.asFlag() + ", so nothing has changed.",
                    Remedy.LIST_PINS.with());
        }
    }
}
