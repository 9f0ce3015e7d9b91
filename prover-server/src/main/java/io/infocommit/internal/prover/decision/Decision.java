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
 * The longest prefix of a batch that may be answered, and what must be recorded first. The key of a split polynomial has a
 * commitment for each part. A request is admitted for all of them or for none, and is charged for once.
 *
 * @param positions for each request of that prefix, its first position in each commitment
 * @param additions what each commitment must record
 * @param newlyPaid the requests to remember as paid for
 * @param account with all of the charges
 * @param refusal why the prefix ends, unless it is the whole batch
 */
public record Decision(
        List<Long> positions, List<Used> additions, Set<String> newlyPaid, Account account, Optional<Failure> refusal) {
    /**
     * A commitment's stock, and some of its use.
     *
     * @param points the positions that it has used in all
     * @param recorded the first position of each of some requests, by its text
     */
    public record Used(Stock stock, long points, Map<String, Long> recorded) {}

    /**
     * What the ledger knows before it decides. The sets and the maps need cover only the batch.
     *
     * @param paid the requests that the verifier has paid for, under any commitment
     * @param listed the texts of the only questions that it may ask, if it is held to a list
     */
    public record Records(Account account, Set<String> paid, Optional<Set<String>> listed, List<Used> commitments) {}

    /** The requests in the prefix. */
    public int count() {
        return positions.size() / additions.size();
    }

    /** A recorded request keeps its positions, and is free. A new one takes the next, and is charged for unless it is paid. */
    public static Decision of(Records records, List<? extends Request> batch) {
        Terms terms = records.commitments().getFirst().stock().terms();
        List<Counter> counters =
                records.commitments().stream().map(Counter::new).toList();
        Account account = records.account();
        boolean remembers = account.remembersPurchases(terms.privacy());
        var positions = new ArrayList<Long>();
        var newlyPaid = new HashSet<String>();
        Optional<Failure> refusal = Optional.empty();
        for (Request request : batch) {
            boolean free = counters.stream().allMatch(counter -> counter.has(request))
                    || (remembers && records.paid().contains(request.text()));
            long cost = free ? 0 : terms.pointCost(counters.getFirst().position(request) + 1);
            Optional<Failure> byCap = account.refusal(cost);
            refusal = counters.stream()
                    .flatMap(counter -> refusal(records, request, counter, byCap).stream())
                    .findFirst();
            if (refusal.isPresent()) {
                break;
            }
            counters.forEach(counter -> positions.add(counter.take(request)));
            account = account.plus(cost);
            if (remembers && !free) {
                newlyPaid.add(request.text());
            }
        }
        return new Decision(
                List.copyOf(positions),
                counters.stream().map(Counter::additions).toList(),
                Set.copyOf(newlyPaid),
                account,
                refusal);
    }

    /** The list holds even for a recorded point. The cap comes before the stock, since no renewal would get past it. */
    private static Optional<Failure> refusal(
            Records records, Request request, Counter counter, Optional<Failure> byCap) {
        Stock stock = counter.before.stock();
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
        if (byCap.isPresent() || stock.has(counter.position(request) + request.positions() - 1)) {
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

    /** Gives out one commitment's positions. */
    private static final class Counter {
        private final Used before;
        private final Map<String, Long> added = new HashMap<>();
        private long points;

        Counter(Used before) {
            this.before = before;
            points = before.points();
        }

        boolean has(Request request) {
            return before.recorded().containsKey(request.text()) || added.containsKey(request.text());
        }

        long position(Request request) {
            return before.recorded().getOrDefault(request.text(), added.getOrDefault(request.text(), points));
        }

        long take(Request request) {
            if (!has(request)) {
                added.put(request.text(), points);
                points += request.positions();
            }
            return position(request);
        }

        Used additions() {
            return new Used(before.stock(), points, Map.copyOf(added));
        }
    }
}
