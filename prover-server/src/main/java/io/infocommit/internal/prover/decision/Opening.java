package io.infocommit.internal.prover.decision;

import io.infocommit.internal.protocol.terms.Stock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What must be recorded before a verifier has a new commitment.
 *
 * @param account with the charge for the key
 * @param ended the ids of the commitments that make way for it
 */
public record Opening(Account account, List<String> ended) {
    /** One of the verifier's commitments to this polynomial. {@code isRefreshed} marks the one that the new one refreshes. */
    public record Older(String id, long maskBytes, boolean isRefreshed) {}

    /**
     * Past either limit, the least recently used commitments end. The one that is refreshed stays whatever the limits,
     * and {@code mostMaskBytes} spares the two most recent, of which the new one is the first.
     *
     * @throws Failure if the key would pass the leak cap
     */
    public static Opening of(
            Account account, Stock stock, List<Older> mostRecentFirst, int mostCommitments, long mostMaskBytes) {
        long charge = stock.terms().commitCost();
        account.refusal(charge).ifPresent(refusal -> {
            throw refusal;
        });
        var ended = new ArrayList<String>();
        int count = 1;
        long maskBytes = stock.maskBytes();
        for (Older older : mostRecentFirst.stream()
                .sorted(Comparator.comparing(Older::isRefreshed).reversed())
                .toList()) {
            count++;
            maskBytes += older.maskBytes();
            if (!older.isRefreshed() && (count > mostCommitments || (count > 2 && maskBytes > mostMaskBytes))) {
                ended.add(older.id());
            }
        }
        return new Opening(account.plus(charge), List.copyOf(ended));
    }
}
