package io.infocommit.internal.prover;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The leak caps: one for each polynomial, and in its place one for any verifier that has its own. Empty is no cap. */
public final class Caps {
    private final Database database;

    Caps(Database database) {
        this.database = database;
    }

    public void set(String name, OptionalLong maxLeak) {
        database.change(sql -> {
            StoredPolynomial polynomial = locked(sql, name, maxLeak);
            sql.update("UPDATE polynomials SET max_leak = ? WHERE id = ?", orNull(maxLeak), polynomial.id());
            if (maxLeak.isPresent()) {
                Accounts.rememberAnswered(sql, polynomial, Optional.empty());
            }
        });
    }

    /** With no {@code own} cap, the polynomial's holds for this verifier again. */
    public void setFor(String name, String verifier, Optional<OptionalLong> own) {
        Names.check("verifier", verifier);
        database.change(sql -> {
            StoredPolynomial polynomial = locked(sql, name, own.orElse(OptionalLong.empty()));
            sql.update("DELETE FROM own_caps WHERE polynomial = ? AND verifier = ?", name, verifier);
            if (own.isPresent()) {
                sql.update(
                        "INSERT INTO own_caps (polynomial, verifier, max_leak) VALUES (?, ?, ?)",
                        name,
                        verifier,
                        orNull(own.get()));
            }
            if (own.orElse(polynomial.maxLeak()).isPresent()) {
                Accounts.rememberAnswered(sql, polynomial, Optional.of(verifier));
            }
        });
    }

    private static StoredPolynomial locked(Sql sql, String name, OptionalLong maxLeak) throws SQLException {
        StoredPolynomial polynomial = StoredPolynomial.named(sql, name);
        check(polynomial.privacy(), maxLeak);
        polynomial.lock(sql);
        return polynomial;
    }

    /** The verifiers that have a cap of their own. */
    public Map<String, OptionalLong> own(StoredPolynomial polynomial) {
        return database.read(sql ->
                sql.map("SELECT verifier, max_leak FROM own_caps WHERE polynomial = ?", Caps::read, polynomial.name()));
    }

    /** The verifier's own cap, or else the polynomial's. It is 0 for a polynomial that has gone. */
    static long of(Sql sql, StoredPolynomial polynomial, String verifier) throws SQLException {
        String select = """
                SELECT CASE WHEN verifier IS NULL THEN polynomials.max_leak ELSE own_caps.max_leak END AS max_leak
                FROM polynomials LEFT JOIN own_caps ON polynomial = name AND verifier = ? WHERE id = ?""";
        return sql.first(select, row -> read(row).orElse(Long.MAX_VALUE), verifier, polynomial.id())
                .orElse(0L);
    }

    static void check(Privacy privacy, OptionalLong maxLeak) {
        if (!privacy.isMasked() && maxLeak.isPresent()) {
            throw new BadInputException(
                    "The level " + privacy + " keeps nothing private, so it has no leak cap.",
                    Remedy.USE.with(Setting.PRIVACY, "exact"));
        }
    }

    static OptionalLong read(ResultSet row) throws SQLException {
        return row.getObject("max_leak") == null ? OptionalLong.empty() : OptionalLong.of(row.getLong("max_leak"));
    }

    static @Nullable Long orNull(OptionalLong value) {
        return value.isPresent() ? value.getAsLong() : null;
    }
}
