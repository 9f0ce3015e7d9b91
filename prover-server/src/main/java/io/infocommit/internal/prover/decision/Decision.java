package io.infocommit.internal.prover.decision;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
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
 * @param positions the first of each request of that prefix
 * @param newPoints the same for each request that the commitment had not recorded, by its text
 * @param points the positions that the commitment has used, with those
 * @param newlyPaid the requests to remember as paid for
 * @param account with all of the charges
 * @param refusal why the prefix ends, unless it is the whole batch
 */
public record Decision(
        List<Long> positions,
        Map<String, Long> newPoints,
        long points,
        Set<String> newlyPaid,
        Account account,
        Optional<Failure> refusal) {

    /**
     * What the ledger knows before it decides. The sets and the map need cover only the batch.
     *
     * @param paid the requests that the verifier has paid for, under any commitment
     * @param listed the texts of the only questions that it may ask, if it is held to a list
     * @param points the positions that the commitment has used
     * @param recorded the first position of each request that took them, by its text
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

    /** A recorded request keeps its positions, and is free. A new one takes the next, and is charged for unless it is paid. */
    public static Decision of(Records records, List<? extends Request> batch) {
        Terms terms = records.stock().terms();
        Account account = records.account();
        boolean remembers = account.remembersPurchases(terms.privacy());
        var positions = new ArrayList<Long>();
        var newPoints = new HashMap<String, Long>();
        var newlyPaid = new HashSet<String>();
        Optional<Failure> refusal = Optional.empty();
        long points = records.points();
        for (Request request : batch) {
            String text = request.text();
            Long known = records.recorded().getOrDefault(text, newPoints.get(text));
            long position = known != null ? known : points;
            boolean free = known != null || (remembers && records.paid().contains(text));
            long cost = free ? 0 : terms.pointCost(position + 1);
            refusal = refusal(records, request, position, account.refusal(cost));
            if (refusal.isPresent()) {
                break;
            }
            positions.add(position);
            account = account.plus(cost);
            if (known == null) {
                newPoints.put(text, position);
                points += request.positions();
            }
            if (remembers && !free) {
                newlyPaid.add(text);
            }
        }
        return new Decision(
                List.copyOf(positions), Map.copyOf(newPoints), points, Set.copyOf(newlyPaid), account, refusal);
    }

    /** The list holds even for a recorded point. The cap comes before the stock, since no renewal would get past it. */
    private static Optional<Failure> refusal(Records records, Request request, long position, Optional<Failure> byCap) {
        Stock stock = records.stock();
        Account account = records.account();
        if (records.listed().isPresent()
                && !(request instanceof Request.Value value
                        && records.listed().get().contains(value.question().text()))) {
            return Optional.of(new Failure(
                    Reason.POINT_NOT_ALLOWED,
                    "This verifier is allowed only listed points of '" + account.name() + "', and this is not one.",
                    Remedy.CHANGE_LISTED_POINTS.with(account.name(), account.verifier())));
        }
        if (request instanceof Request.Value value && stock.terms().prohibits(value.point())) {
            return Optional.of(prohibited());
        }
        if (byCap.isPresent() || stock.has(position + request.positions() - 1)) {
            return byCap;
        }
        String spent = "This commitment's budget of " + stock.queries()
                + (request instanceof Request.LookUp ? " look-ups" : " points") + " is spent.";
        return Optional.of(new Failure(Reason.BUDGET_SPENT, spent, Remedy.ALLOW_RENEWAL.with()));
    }

    /** The refusal of a point in S. */
    public static Failure prohibited() {
        return new Failure(
                Reason.POINT_PROHIBITED, "The point is in this commitment's prohibited set. Renewing moves the set.");
    }
}
