package io.infocommit.internal.prover;

import io.infocommit.internal.base.Fix;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.time.Duration;

/**
 * What one verifier may keep at the prover, for one polynomial. Past the first two, its least recently used commitment ends.
 *
 * @param maskBytes never applied to the two most recent commitments together, and to one alone only if it is large
 * @param queries the largest stock, and the largest budget of one pad
 * @param diskReserve the bytes that polynomials and masks leave free, for the ledger
 * @param idle how long a commitment lasts unused
 */
public record ProverLimits(int commitments, long maskBytes, int queries, long diskReserve, Duration idle) {
    public static final ProverLimits DEFAULT =
            new ProverLimits(16, 1L << 30, Stock.MAX_POINTS, 64L << 20, Duration.ofDays(30));

    public ProverLimits {
        Setting.MAX_COMMITMENTS.requireWithin(commitments, 1, Integer.MAX_VALUE);
        Setting.MAX_MASK_BYTES.requireWithin(maskBytes, 0, Long.MAX_VALUE);
        Setting.MAX_QUERIES.requireWithin(queries, 1, Integer.MAX_VALUE);
        Setting.IDLE_DAYS.requireWithin(idle.toDays(), 1, 36_500);
    }

    /** Refuses a stock that is too large, and names the largest that is not. What release 1.0.0 took needs no room. */
    void check(Stock stock) {
        if (!stock.terms().privacy().hasBudget()) {
            return;
        }
        int budget = stock.terms().budget();
        int fits = Math.max(
                stock.queriesIn(Math.min(Terms.MAX_BUDGET, Stock.FEW_PADS * budget)),
                Math.max(inRoomOfFewPads(stock), stock.queriesWithin(maskBytes, stock.maskBytes())));
        Fix fewer = Remedy.FEWER_QUERIES.with(Math.min(fits, queries));
        if (stock.queriesIn(Math.max(stock.points(), budget)) > queries) {
            throw new Failure(
                    Reason.LIMIT_EXCEEDED, "The prover's limit for one key is " + queries + " queries.", fewer);
        }
        if (stock.queries() > fits) {
            throw new Failure(
                    Reason.LIMIT_EXCEEDED,
                    "A stock of " + stock.queries() + " takes " + stock.maskBytes()
                            + " bytes of masks, and the prover's limit is " + maskBytes + ".",
                    fewer);
        }
    }

    /** Smaller pads may always answer as much as a few full ones, if they take no more room. */
    private static int inRoomOfFewPads(Stock stock) {
        Terms terms = stock.terms();
        var full = new Terms(terms.description(), terms.privacy(), terms.c(), terms.seedRange(), Stock.PAD_BUDGET);
        return Math.min(
                stock.queriesIn(Terms.MAX_BUDGET),
                stock.queriesWithin(Stock.FEW_PADS * full.shape().maskBytes(), stock.maskBytes()));
    }
}
