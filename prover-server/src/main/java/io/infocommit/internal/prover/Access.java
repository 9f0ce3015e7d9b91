package io.infocommit.internal.prover;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.math.BigInteger;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Who may use a polynomial, and at which points. It is read on every call, so a change holds at once. */
public final class Access {
    private final Database database;

    /** What the operator has said of one verifier. */
    public enum Rule {
        ALLOWED,
        LISTED,
        DENIED
    }

    Access(Database database) {
        this.database = database;
    }

    /** Restricts the polynomial for good, and replaces whatever was said of this verifier. */
    public void allow(StoredPolynomial polynomial, Grant grant) {
        database.change(sql -> allow(sql, polynomial, grant));
    }

    public void deny(StoredPolynomial polynomial, String verifier) {
        database.change(sql -> set(sql, polynomial, Names.check("verifier", verifier), Rule.DENIED));
    }

    public Map<String, Rule> rules(StoredPolynomial polynomial) {
        return database.read(sql -> sql.map(
                "SELECT verifier, rule FROM access WHERE polynomial_id = ?",
                row -> Rule.valueOf(row.getString(2)),
                polynomial.id()));
    }

    /** The grants in force, as {@link #allow} took them. */
    public Set<Grant> grants(StoredPolynomial polynomial) {
        Field field = polynomial.description().field();
        return database.read(sql -> {
            var grants = new HashSet<Grant>();
            for (String verifier : sql.texts(
                    "SELECT verifier FROM access WHERE polynomial_id = ? AND rule <> 'DENIED'", polynomial.id())) {
                grants.add(new Grant(
                        verifier,
                        Set.copyOf(sql.list(
                                "SELECT question FROM listed_questions WHERE polynomial_id = ? AND verifier = ?",
                                row -> field.element(new BigInteger(row.getString(1))),
                                polynomial.id(),
                                verifier))));
            }
            return grants;
        });
    }

    static void allow(Sql sql, StoredPolynomial polynomial, Grant grant) throws SQLException {
        grant.checkFits(polynomial.description(), polynomial.privacy());
        sql.update("UPDATE polynomials SET restricted = 1 WHERE id = ?", polynomial.id());
        set(sql, polynomial, grant.verifier(), grant.questions().isEmpty() ? Rule.ALLOWED : Rule.LISTED);
        sql.updateEach(
                "INSERT INTO listed_questions (polynomial_id, verifier, question) VALUES (?, ?, ?)",
                grant.questions().stream()
                        .map(question -> List.of(
                                polynomial.id(),
                                grant.verifier(),
                                Question.of(question).text()))
                        .toList());
    }

    private static void set(Sql sql, StoredPolynomial polynomial, String verifier, Rule rule) throws SQLException {
        polynomial.lock(sql);
        sql.update("""
                INSERT INTO access (polynomial_id, verifier, rule) VALUES (?, ?, ?)
                ON CONFLICT (polynomial_id, verifier) DO UPDATE SET rule = excluded.rule""", polynomial.id(), verifier, rule.name());
        sql.update("DELETE FROM listed_questions WHERE polynomial_id = ? AND verifier = ?", polynomial.id(), verifier);
    }

    /** Refuses a verifier that may not use the polynomial at all. */
    static Rule check(Sql sql, StoredPolynomial polynomial, String verifier) throws SQLException {
        // One statement, so that a concurrent change is seen whole or not at all.
        Rule rule = sql.first(
                        "SELECT " + RULE + " FROM polynomials WHERE id = ?",
                        row -> Rule.valueOf(row.getString(1)),
                        verifier,
                        polynomial.id())
                .orElse(null);
        if (rule == null) {
            throw polynomial.gone(sql);
        }
        if (rule == Rule.DENIED) {
            throw new Failure(
                    Reason.NOT_PERMITTED,
                    "Verifier '" + verifier + "' is not allowed to use '" + polynomial.name() + "'.",
                    Remedy.ALLOW.with(polynomial.name(), verifier));
        }
        return rule;
    }

    /** The rule that holds for a verifier, its one parameter, as an expression on a row of {@code polynomials}. */
    static final String RULE = """
            COALESCE((SELECT rule FROM access WHERE polynomial_id = polynomials.id AND verifier = ?),
                     CASE restricted WHEN 0 THEN 'ALLOWED' ELSE 'DENIED' END)""";

    /** The texts of those of {@code questions} that are on the verifier's list, if it is held to one. */
    static Optional<Set<String>> listed(Sql sql, StoredPolynomial polynomial, String verifier, List<Question> questions)
            throws SQLException {
        if (check(sql, polynomial, verifier) == Rule.ALLOWED) {
            return Optional.empty();
        }
        String lookUp =
                "SELECT 1 FROM listed_questions WHERE polynomial_id = ? AND verifier = ? AND question = candidate";
        List<String> texts = questions.stream().map(Question::text).toList();
        return Optional.of(sql.among(texts, lookUp, polynomial.id(), verifier).keySet());
    }
}
