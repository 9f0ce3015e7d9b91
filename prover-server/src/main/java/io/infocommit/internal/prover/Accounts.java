package io.infocommit.internal.prover;

import io.infocommit.internal.prover.decision.Account;
import io.infocommit.internal.server.store.Sql;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Loads and saves what verifiers have learned and paid for, within the caller's transaction. */
final class Accounts {
    private Accounts() {}

    /**
     * Upserts the account's row, which takes a row lock until the transaction ends. That serialises all budget checks for
     * this verifier and polynomial, across threads and replicas.
     */
    static Account lock(Sql sql, StoredPolynomial polynomial, String verifier) throws SQLException {
        return load(sql, polynomial, verifier, """
                INSERT INTO accounts (polynomial, verifier, learned) VALUES (?, ?, 0)
                ON CONFLICT (polynomial, verifier) DO UPDATE SET learned = accounts.learned
                RETURNING learned""");
    }

    /** The account as it is now, with no lock. */
    static Account read(Sql sql, StoredPolynomial polynomial, String verifier) throws SQLException {
        return load(sql, polynomial, verifier, "SELECT learned FROM accounts WHERE polynomial = ? AND verifier = ?");
    }

    private static Account load(Sql sql, StoredPolynomial polynomial, String verifier, String totals)
            throws SQLException {
        long learned = sql.first(totals, row -> row.getLong(1), polynomial.name(), verifier)
                .orElse(0L);
        long cap = Caps.of(sql, polynomial, verifier);
        return new Account(polynomial.name(), verifier, unit(polynomial), cap, learned);
    }

    private static Account.Unit unit(StoredPolynomial polynomial) {
        return Account.Unit.of(polynomial.description().encoding());
    }

    /** Those of these requests' texts that are paid for. */
    static Set<String> paid(Sql sql, StoredPolynomial polynomial, String verifier, List<String> texts)
            throws SQLException {
        String lookUp =
                "SELECT 1 FROM paid_points WHERE polynomial_id = ? AND verifier = ? AND " + QuestionText.MATCHES;
        return sql.among(texts, lookUp, polynomial.id(), verifier).keySet();
    }

    static void save(Sql sql, StoredPolynomial polynomial, Account account, Set<String> newlyPaid) throws SQLException {
        sql.update(
                "UPDATE accounts SET learned = ? WHERE polynomial = ? AND verifier = ?",
                account.learned(),
                account.name(),
                account.verifier());
        if (!newlyPaid.isEmpty()) {
            sql.updateEach(
                    "INSERT INTO paid_points (polynomial_id, verifier, x) VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
                    newlyPaid.stream()
                            .map(item -> List.of(polynomial.id(), account.verifier(), item))
                            .toList());
        }
    }

    /** For a cap that is set late: the points of live commitments have been charged for. Those of ended ones are gone. */
    static void rememberAnswered(Sql sql, StoredPolynomial polynomial, Optional<String> verifier) throws SQLException {
        if (polynomial.privacy().hasBudget() && unit(polynomial) == Account.Unit.FIELD_ELEMENTS) {
            sql.update("""
                    INSERT INTO paid_points (polynomial_id, verifier, x)
                    SELECT DISTINCT polynomial_id, verifier, x FROM positions JOIN commitments ON id = commitment_id
                    WHERE polynomial_id = ? AND ? IN ('', verifier) ON CONFLICT DO NOTHING""", polynomial.id(), verifier.orElse(""));
        }
    }
}
