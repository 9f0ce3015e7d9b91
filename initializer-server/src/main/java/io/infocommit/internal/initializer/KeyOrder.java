package io.infocommit.internal.initializer;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import java.util.Optional;

/**
 * A verifier's request for a key, parsed.
 *
 * @param points the stock, or 0 for one pad and no seal
 * @param version the prover's number for it, which is only passed on
 * @param pinId the pin that the verifier accepts, or empty for any
 * @param follows whether it also accepts a later version than that
 * @param author who must have vouched for the pin, if the verifier insists on one
 * @param refreshed present for a refresh
 */
public record KeyOrder(
        Pins.Name name,
        Identity caller,
        int version,
        Terms terms,
        int points,
        Seeds seeds,
        String pinId,
        boolean follows,
        Optional<Identity> author,
        Optional<Refreshed> refreshed) {
    /** The commitment to refresh, and the seal that came with it. */
    public record Refreshed(String commitmentId, Vector seal) {
        public Refreshed {
            Ids.check("commitment", commitmentId);
        }
    }

    public KeyOrder {
        var _ = Stock.orOnePad(terms, points);
        if (!pinId.isEmpty()) {
            Ids.check("pin", pinId);
        }
        if (refreshed.isPresent() && points == 0) {
            throw new BadInputException("A refresh needs a stock, which only the exact level has.");
        }
    }

    public String verifier() {
        return caller.name();
    }

    public Stock stock() {
        return Stock.orOnePad(terms, points);
    }

    /** What the prover sends for it. */
    public long bytes() {
        return refreshed.isPresent() ? stock().maskBytes() : stock().commitmentBytes();
    }
}
