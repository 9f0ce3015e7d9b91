package io.infocommit.internal.prover;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Purchase;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What one verifier has learned under one name, within one transaction of the {@link Ledger}. Under a cap of N that is at
 * most N field elements. Of a keyed table it is at most N rows and 2N index entries, whatever the verifier asks.
 */
final class Account {
    private final StoredPolynomial polynomial;
    private final String verifier;
    private final Caps.Cap cap;
    private final Set<String> paid = new HashSet<>();
    private final List<String> newlyPaid = new ArrayList<>();
    private long learned;
    private long indexEntries;

    /**
     * Upserts the account's row, which takes a row lock until the transaction ends. That serialises all budget checks for
     * this verifier and polynomial, across threads and replicas.
     */
    Account(Sql sql, StoredPolynomial polynomial, String verifier) throws SQLException {
        this.polynomial = polynomial;
        this.verifier = verifier;
        record Total(long learned, long indexEntries) {}
        Total total = sql.first("""
                INSERT INTO accounts (polynomial, verifier, learned) VALUES (?, ?, 0)
                ON CONFLICT (polynomial, verifier) DO UPDATE SET learned = accounts.learned
                RETURNING learned, index_entries""", row -> new Total(row.getLong(1), row.getLong(2)), polynomial.name(), verifier)
                .orElseThrow();
        learned = total.learned();
        indexEntries = total.indexEntries();
        cap = Caps.of(sql, polynomial, verifier);
    }

    /**
     * Where an answer reveals only its value, asking again reveals nothing. Only a cap bounds the points to remember. A
     * keyed table's size does too, and its rows could not be counted otherwise.
     */
    private boolean remembersPurchases() {
        return polynomial.privacy().hasBudget() && (cap.most() != Long.MAX_VALUE || isKeyed(polynomial));
    }

    private static boolean isKeyed(StoredPolynomial polynomial) {
        return polynomial.description().encoding() instanceof Encoding.Keyed;
    }

    /** For a cap that is set late: the points of live commitments have been charged for. Those of ended ones are gone. */
    static void rememberAnswered(Sql sql, StoredPolynomial polynomial, Optional<String> verifier) throws SQLException {
        if (polynomial.privacy().hasBudget() && !isKeyed(polynomial)) {
            sql.update("""
                    INSERT INTO paid_points (polynomial_id, verifier, x)
                    SELECT DISTINCT polynomial_id, verifier, x FROM positions JOIN commitments ON id = commitment_id
                    WHERE polynomial_id = ? AND ? IN ('', verifier) ON CONFLICT DO NOTHING""", polynomial.id(), verifier.orElse(""));
        }
    }

    /** Finds out which of these are paid for. */
    void recall(Sql sql, List<Purchase> purchases) throws SQLException {
        if (remembersPurchases()) {
            String lookUp =
                    "SELECT 1 FROM paid_points WHERE polynomial_id = ? AND verifier = ? AND " + QuestionText.MATCHES;
            List<String> items =
                    purchases.stream().map(Purchase::item).distinct().toList();
            paid.addAll(sql.among(items, lookUp, polynomial.id(), verifier).keySet());
        }
    }

    /** Charges for a key. */
    void charge(long cost) {
        checkAffords(cost, learned + cost, false);
        learned += cost;
    }

    /** Refuses a recalled purchase, at this position of a commitment, if it would pass the cap. */
    void checkAffords(Purchase purchase, long position) {
        long cost = cost(purchase, position);
        checkAffords(
                cost,
                purchase.indexEntry() ? Math.ceilDiv(indexEntries + cost, 2) : learned + cost,
                purchase.indexEntry());
    }

    void charge(Purchase purchase, long position) {
        checkAffords(purchase, position);
        if (purchase.indexEntry()) {
            indexEntries += cost(purchase, position);
        } else {
            learned += cost(purchase, position);
        }
        if (remembersPurchases() && paid.add(purchase.item())) {
            newlyPaid.add(purchase.item());
        }
    }

    private long cost(Purchase purchase, long position) {
        return paid.contains(purchase.item()) ? 0 : polynomial.privacy().pointCost(position + 1);
    }

    private void checkAffords(long cost, long neededCap, boolean indexEntry) {
        if (cost > 0 && neededCap > cap.most()) {
            String name = polynomial.name();
            // A list's rows are read after its index entries, so only the count that refuses is up to date.
            String used = indexEntry
                    ? "has read " + indexEntries + " entries of the index of '" + name
                            + "', two for a look-up, and another look-up"
                    : isKeyed(polynomial)
                            ? "has had " + learned + " of the rows of '" + name + "', and another"
                            : "has learned " + learned + " field elements of '" + name + "', and " + cost + " more";
            // An index entry is one of a pair, and the next look-up needs both.
            long enough = isKeyed(polynomial) ? Math.max(learned + 1, Math.ceilDiv(indexEntries + 2, 2)) : neededCap;
            throw new Failure(
                    Reason.LEAK_CAP_REACHED,
                    "Verifier '" + verifier + "' " + used + " would pass its leak cap of " + cap.most() + ".",
                    cap.isOwn()
                            ? Remedy.RAISE_OWN_CAP.with(name, enough, verifier)
                            : Remedy.RAISE_CAP.with(name, enough));
        }
    }

    void save(Sql sql) throws SQLException {
        sql.update(
                "UPDATE accounts SET learned = ?, index_entries = ? WHERE polynomial = ? AND verifier = ?",
                learned,
                indexEntries,
                polynomial.name(),
                verifier);
        if (!newlyPaid.isEmpty()) {
            sql.updateEach(
                    "INSERT INTO paid_points (polynomial_id, verifier, x) VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
                    newlyPaid.stream()
                            .map(item -> List.of(polynomial.id(), verifier, item))
                            .toList());
        }
    }
}
