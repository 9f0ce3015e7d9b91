package io.infocommit.internal.prover;

import io.infocommit.internal.party.Ids;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.prover.decision.Account;
import io.infocommit.internal.prover.decision.Decision;
import io.infocommit.internal.prover.decision.Opening;
import io.infocommit.internal.prover.decision.Request;
import io.infocommit.internal.prover.replies.Admission;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Records durably what each verifier may learn, before it is told. Each transaction loads, leaves the choice to {@link
 * Opening} or {@link Decision}, and saves. A caller that is denied, or whose commitment has ended, fails while it loads.
 * The level {@code exact} fails at the first point past a pad's budget, so these classes are part of its proof.
 *
 * <p>Invariants: a commitment's recorded requests share out the positions 0 to {@code points} − 1, which never change
 * and stay below its stock. An account falls only when the operator resets it, and no charge takes it past its cap. No
 * answer leaves before the transaction that records its point is durable.
 *
 * <p>Lock order: the account's row, then commitments' rows, then files' rows. The operator's changes start from the
 * polynomial's row instead, so on PostgreSQL they can deadlock with a charge, and the loser runs again.
 */
public final class Ledger {
    private final Database database;
    private final Commitments commitments;
    private final ProverLimits limits;

    Ledger(Database database, Commitments commitments, ProverLimits limits) {
        this.database = database;
        this.commitments = commitments;
        this.limits = limits;
    }

    /** Charges for a new commitment, with no refund, and returns its id. {@code refreshedId} is empty for a full one. */
    String open(StoredPolynomial polynomial, String verifier, Stock stock, String refreshedId) {
        return database.write(sql -> {
            Account account = Accounts.lock(sql, polynomial, verifier);
            Access.check(sql, polynomial, verifier);
            if (!refreshedId.isEmpty()) {
                // Revoking also stops a refresh that has already mapped the old pad.
                commitments.use(sql, polynomial, verifier, refreshedId);
            }
            List<Opening.Older> older = commitments.mostRecentFirst(
                    sql, polynomial, verifier, stock.terms().description().part(), refreshedId);
            Opening opening = Opening.of(account, stock, older, limits.commitments(), limits.maskBytes());
            Accounts.save(sql, polynomial, opening.account(), Set.of());
            for (String id : opening.ended()) {
                commitments.end(sql, "id = ?", id);
            }
            return commitments.insert(sql, polynomial, verifier, stock);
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
        Encoding encoding = polynomial.description().encoding();
        Admission inRange = Admission.inRange(encoding, questions);
        if (!polynomial.privacy().isMasked()) {
            return inRange;
        }
        List<Question> points = inRange.points();
        List<Request.Value> batch = IntStream.range(0, points.size())
                .mapToObj(i -> new Request.Value(questions.get(i), points.get(i), QuestionText.of(points.get(i))))
                .toList();
        return database.write(sql -> {
            Decision decision = decide(sql, polynomial, verifier, commitmentId, batch, Set.of());
            var admission = new Admission(
                    points.subList(0, decision.count()),
                    decision.positions(),
                    decision.refusal().or(inRange::refusal));
            decided.accept(admission);
            return admission;
        });
    }

    /** The same for look-ups. The texts in {@code prepaid} cost nothing. */
    Decision admitLookUps(
            StoredPolynomial polynomial,
            String verifier,
            String commitmentId,
            List<Request> batch,
            Set<String> prepaid) {
        return database.write(sql -> decide(sql, polynomial, verifier, commitmentId, batch, prepaid));
    }

    /** Locks the account and then the commitments, reads what bears on the batch, and saves what is decided. */
    private Decision decide(
            Sql sql,
            StoredPolynomial polynomial,
            String verifier,
            String commitmentId,
            List<? extends Request> batch,
            Set<String> prepaid)
            throws SQLException {
        Account account = Accounts.lock(sql, polynomial, verifier);
        List<Question> questions = batch.stream()
                .flatMap(request ->
                        request instanceof Request.Value value ? Stream.of(value.question()) : Stream.empty())
                .toList();
        Optional<Set<String>> listed = Access.listed(sql, polynomial, verifier, questions);
        List<String> texts = batch.stream().map(Request::text).distinct().toList();
        List<String> ids =
                Ids.parts("commitment", commitmentId, polynomial.description().partCount());
        var used = new ArrayList<Decision.Used>();
        for (String id : ids) {
            Commitments.Live commitment = commitments.use(sql, polynomial, verifier, id);
            Map<String, Long> recorded = sql.among(
                    texts, "SELECT place FROM positions WHERE commitment_id = ? AND " + QuestionText.MATCHES, id);
            used.add(new Decision.Used(commitment.stock(), commitment.points(), recorded));
        }
        var paid = new HashSet<>(prepaid);
        if (account.remembersPurchases(polynomial.privacy())) {
            paid.addAll(Accounts.paid(sql, polynomial, verifier, texts));
        }
        Decision decision = Decision.of(new Decision.Records(account, paid, listed, used), batch);
        save(sql, polynomial, ids, decision);
        return decision;
    }

    /** Only a new request is charged for, so without one there is nothing to save. */
    private static void save(Sql sql, StoredPolynomial polynomial, List<String> ids, Decision decision)
            throws SQLException {
        boolean anyNew = false;
        for (int i = 0; i < ids.size(); i++) {
            String id = ids.get(i);
            Decision.Used added = decision.additions().get(i);
            if (!added.recorded().isEmpty()) {
                anyNew = true;
                sql.updateEach(
                        "INSERT INTO positions (commitment_id, x, place) VALUES (?, ?, ?)",
                        added.recorded().entrySet().stream()
                                .map(point -> List.of(id, point.getKey(), point.getValue()))
                                .toList());
                sql.update("UPDATE commitments SET points = ? WHERE id = ?", added.points(), id);
            }
        }
        if (anyNew) {
            Accounts.save(sql, polynomial, decision.account(), decision.newlyPaid());
        }
    }

    /** What is left of a verifier's leak cap, if it has one. */
    OptionalLong capLeft(StoredPolynomial polynomial, String verifier) {
        return database.read(sql -> Accounts.read(sql, polynomial, verifier)).left();
    }

    /** The field elements, or a keyed table's look-ups, that each verifier has had under this name, over all versions. */
    public Map<String, Long> totals(String polynomial) {
        return database.read(sql -> sql.map(
                "SELECT verifier, learned FROM accounts WHERE polynomial = ?", row -> row.getLong(2), polynomial));
    }
}
