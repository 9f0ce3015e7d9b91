package io.infocommit.internal.prover;

import io.infocommit.internal.prover.replies.Admission;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Purchase;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.server.store.Database;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Decides what each verifier may learn, and records it durably before it is told. The level {@code exact} fails at the
 * first point past a pad's budget, so this class is part of its proof.
 *
 * <p>Invariants: a commitment's recorded points have the positions 0 to {@code points} − 1, one each, which never change
 * and stay below its stock. An account falls only when the operator resets it, and no charge takes it past its cap. No
 * answer leaves before the transaction that records its point is durable.
 *
 * <p>Lock order: the account's row, then commitments' rows, then files' rows. The operator's changes start from the
 * polynomial's row instead, so on PostgreSQL they can deadlock with a charge, and the loser runs again.
 */
public final class Ledger {
    private final Database database;
    private final Commitments commitments;

    Ledger(Database database, Commitments commitments) {
        this.database = database;
        this.commitments = commitments;
    }

    /** Charges for a new commitment, with no refund, and returns its id. {@code refreshedId} is empty for a full one. */
    String open(StoredPolynomial polynomial, String verifier, Stock stock, String refreshedId) {
        return database.write(sql -> {
            var account = new Account(sql, polynomial, verifier);
            Access.check(sql, polynomial, verifier);
            if (!refreshedId.isEmpty()) {
                // Revoking also stops a refresh that has already mapped the old pad.
                commitments.use(sql, polynomial, verifier, refreshedId);
            }
            account.charge(stock.terms().commitCost());
            account.save(sql);
            return commitments.insert(sql, polynomial, verifier, stock, refreshedId);
        });
    }

    /**
     * Records the longest admissible prefix of {@code questions}, in one transaction. A recorded point keeps its position.
     *
     * @param decided is told the outcome before it is durable, so it must reveal nothing, and must not wait
     */
    Admission admit(
            StoredPolynomial polynomial,
            String verifier,
            String commitmentId,
            List<Question> questions,
            Consumer<Admission> decided) {
        Admission inRange = Admission.inRange(polynomial.description().encoding(), questions);
        if (!polynomial.privacy().isMasked()) {
            return inRange;
        }
        List<String> xs = inRange.points().stream().map(QuestionText::of).toList();
        List<Purchase> purchases = IntStream.range(0, xs.size())
                .mapToObj(i -> polynomial.description().encoding() instanceof Encoding.Keyed table
                        ? table.purchase(questions.get(i))
                        : new Purchase(xs.get(i), false))
                .toList();
        return database.write(sql -> {
            var account = new Account(sql, polynomial, verifier);
            Predicate<Question> permitted = Access.permits(sql, polynomial, verifier, questions);
            Commitments.Live commitment = commitments.use(sql, polynomial, verifier, commitmentId);
            Map<String, Long> recorded = sql.among(
                    xs,
                    "SELECT place FROM positions WHERE commitment_id = ? AND " + QuestionText.MATCHES,
                    commitmentId);
            account.recall(sql, purchases);
            var positions = new ArrayList<Long>();
            var fresh = new ArrayList<List<?>>();
            Optional<Failure> refusal = inRange.refusal();
            try {
                for (int i = 0; i < xs.size(); i++) {
                    String x = xs.get(i);
                    checkPoint(
                            polynomial,
                            verifier,
                            commitment.stock().terms(),
                            permitted.test(questions.get(i)),
                            inRange.points().get(i));
                    Long position = recorded.get(x);
                    if (position == null) {
                        position = commitment.points() + fresh.size();
                        chargePoint(account, commitment.stock(), purchases.get(i), position);
                        recorded.put(x, position);
                        fresh.add(List.of(commitmentId, x, position));
                    }
                    positions.add(position);
                }
            } catch (Failure refused) {
                refusal = Optional.of(refused);
            }
            if (!fresh.isEmpty()) {
                sql.updateEach("INSERT INTO positions (commitment_id, x, place) VALUES (?, ?, ?)", fresh);
                sql.update("UPDATE commitments SET points = points + ? WHERE id = ?", fresh.size(), commitmentId);
                account.save(sql);
            }
            var admission = new Admission(inRange.points().subList(0, positions.size()), positions, refusal);
            decided.accept(admission);
            return admission;
        });
    }

    private static void checkPoint(
            StoredPolynomial polynomial, String verifier, Terms terms, boolean permitted, Question x) {
        if (!permitted) {
            throw new Failure(
                    Reason.POINT_NOT_ALLOWED,
                    "This verifier is allowed only listed points of '" + polynomial.name() + "', and this is not one.",
                    Remedy.CHANGE_LISTED_POINTS.with(polynomial.name(), verifier));
        }
        if (terms.prohibits(x)) {
            throw new Failure(
                    Reason.POINT_PROHIBITED,
                    "The point is in this commitment's prohibited set. Renewing moves the set.");
        }
    }

    /** Charges for a commitment's new point. The cap comes first, since no renewal would get past it. */
    private static void chargePoint(Account account, Stock stock, Purchase purchase, long position) {
        account.checkAffords(purchase, position);
        if (!stock.has(position)) {
            throw new Failure(
                    Reason.BUDGET_SPENT,
                    "This commitment's budget of " + stock.points() + " points is spent.",
                    Remedy.ALLOW_RENEWAL.with());
        }
        account.charge(purchase, position);
    }

    /** The field elements, or a keyed table's rows, that each verifier has had under this name, over all versions. */
    public Map<String, Long> totals(String polynomial) {
        return perVerifier("learned", polynomial);
    }

    /** The same, for the entries of a keyed table's index. */
    public Map<String, Long> indexEntries(String polynomial) {
        return perVerifier("index_entries", polynomial);
    }

    private Map<String, Long> perVerifier(String column, String polynomial) {
        var totals = new TreeMap<String, Long>();
        database.read(sql -> sql.list(
                        "SELECT verifier, " + column + " FROM accounts WHERE polynomial = ?",
                        row -> Map.entry(row.getString(1), row.getLong(2)),
                        polynomial))
                .forEach(entry -> totals.put(entry.getKey(), entry.getValue()));
        return totals;
    }
}
