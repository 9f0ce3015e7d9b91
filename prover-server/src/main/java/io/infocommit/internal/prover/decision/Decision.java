package io.infocommit.internal.prover.decision;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Purchase;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The longest prefix of a batch that may be answered, and what must be recorded first.
 *
 * @param positions one for each question of that prefix
 * @param newPoints the position of each point that the commitment had not answered, by its text
 * @param newlyPaid the purchases to remember
 * @param account with all of the charges
 * @param refusal why the prefix ends, unless it is the whole batch
 */
public record Decision(
        List<Long> positions,
        Map<String, Long> newPoints,
        Set<String> newlyPaid,
        Account account,
        Optional<Failure> refusal) {

    /**
     * A question that is in range.
     *
     * @param point what it resolves to
     * @param text how the ledger writes that point down
     */
    public record Request(Question question, Question point, String text, Purchase purchase) {
        public static Request of(Encoding encoding, Question question, Question point, String text) {
            Purchase purchase =
                    encoding instanceof Encoding.Keyed table ? table.purchase(question) : new Purchase(text, false);
            return new Request(question, point, text, purchase);
        }
    }

    /**
     * What the ledger knows before it decides. The sets and the map need cover only the batch.
     *
     * @param paid the purchases that the verifier has paid for, under any commitment
     * @param listed the texts of the only questions that it may ask, if it is held to a list
     * @param points how many the commitment has answered
     * @param recorded their positions, by their texts
     */
    public record Records(
            Account account,
            Set<String> paid,
            Optional<Set<String>> listed,
            Stock stock,
            long points,
            Map<String, Long> recorded) {
        public Records {
            paid = Set.copyOf(paid);
            listed = listed.map(Set::copyOf);
            recorded = Map.copyOf(recorded);
        }
    }

    /** A recorded point keeps its position, and is free. A new one takes the next, and is charged for unless it is paid. */
    public static Decision of(Records records, List<Request> batch) {
        Terms terms = records.stock().terms();
        Account account = records.account();
        boolean remembers = account.remembersPurchases(terms.privacy());
        var positions = new ArrayList<Long>();
        var newPoints = new HashMap<String, Long>();
        var newlyPaid = new HashSet<String>();
        Optional<Failure> refusal = Optional.empty();
        for (Request request : batch) {
            Long known = records.recorded().getOrDefault(request.text(), newPoints.get(request.text()));
            long position = known != null ? known : records.points() + newPoints.size();
            String item = request.purchase().item();
            boolean free = known != null || (remembers && (records.paid().contains(item) || newlyPaid.contains(item)));
            var charge = new Account.Charge(
                    free ? 0 : terms.pointCost(position + 1), request.purchase().indexEntry());
            refusal = refusal(records, request, position, account.refusal(charge));
            if (refusal.isPresent()) {
                break;
            }
            positions.add(position);
            account = account.plus(charge);
            if (known == null) {
                newPoints.put(request.text(), position);
            }
            if (remembers && !free) {
                newlyPaid.add(item);
            }
        }
        return new Decision(List.copyOf(positions), Map.copyOf(newPoints), Set.copyOf(newlyPaid), account, refusal);
    }

    /** The list holds even for a recorded point. The cap comes before the stock, since no renewal would get past it. */
    private static Optional<Failure> refusal(Records records, Request request, long position, Optional<Failure> byCap) {
        Stock stock = records.stock();
        Account account = records.account();
        if (records.listed().isPresent()
                && !records.listed().get().contains(request.question().text())) {
            return Optional.of(new Failure(
                    Reason.POINT_NOT_ALLOWED,
                    "This verifier is allowed only listed points of '" + account.name() + "', and this is not one.",
                    Remedy.CHANGE_LISTED_POINTS.with(account.name(), account.verifier())));
        }
        if (stock.terms().prohibits(request.point())) {
            return Optional.of(new Failure(
                    Reason.POINT_PROHIBITED,
                    "The point is in this commitment's prohibited set. Renewing moves the set."));
        }
        if (byCap.isPresent() || stock.has(position)) {
            return byCap;
        }
        String spent = "This commitment's budget of " + stock.points() + " points is spent.";
        return Optional.of(new Failure(Reason.BUDGET_SPENT, spent, Remedy.ALLOW_RENEWAL.with()));
    }
}
