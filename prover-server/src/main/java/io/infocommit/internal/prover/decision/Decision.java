package io.infocommit.internal.prover.decision;

import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Purchase;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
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
        Optional<Refusal> refusal) {

    /**
     * A question that is in range.
     *
     * @param point what it resolves to
     * @param text how the ledger writes that point down
     */
    public record Request(Question question, Question point, String text, Purchase purchase) {
        public static Request of(Encoding encoding, Question question, Question point, String text) {
            return new Request(
                    question,
                    point,
                    text,
                    encoding instanceof Encoding.Keyed table ? table.purchase(question) : new Purchase(text, false));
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
        var newPoints = new LinkedHashMap<String, Long>();
        var newlyPaid = new HashSet<String>();
        Optional<Refusal> refusal = Optional.empty();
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
        return new Decision(
                List.copyOf(positions),
                Collections.unmodifiableMap(newPoints),
                Collections.unmodifiableSet(newlyPaid),
                account,
                refusal);
    }

    /** The list holds even for a recorded point. The cap comes before the stock, since no renewal would get past it. */
    private static Optional<Refusal> refusal(Records records, Request request, long position, Optional<Refusal> byCap) {
        Stock stock = records.stock();
        if (records.listed().isPresent()
                && !records.listed().get().contains(request.question().text())) {
            return Optional.of(new Refusal.NotListed());
        }
        if (stock.terms().prohibits(request.point())) {
            return Optional.of(new Refusal.Prohibited());
        }
        return byCap.isPresent() || stock.has(position) ? byCap : Optional.of(new Refusal.StockSpent(stock.points()));
    }
}
