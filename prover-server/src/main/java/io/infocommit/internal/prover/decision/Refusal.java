package io.infocommit.internal.prover.decision;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;

/** Why the ledger admits no further point, or no new commitment. */
public sealed interface Refusal {
    record NotListed() implements Refusal {}

    record Prohibited() implements Refusal {}

    record StockSpent(int points) implements Refusal {}

    record CapReached(Account account, Account.Charge charge) implements Refusal {
        private String cause(String name) {
            return switch (account.unit()) {
                case FIELD_ELEMENTS ->
                    "has learned " + account.learned() + " field elements of '" + name + "', and " + charge.cost()
                            + " more";
                // A list's rows are read after its index entries, so only the count that refuses is up to date.
                case ROWS ->
                    charge.indexEntry()
                            ? "has read " + account.indexEntries() + " entries of the index of '" + name
                                    + "', two for a look-up, and another look-up"
                            : "has had " + account.learned() + " of the rows of '" + name + "', and another";
            };
        }

        /** The least cap that gets past this refusal. A look-up needs a row, and both entries of a pair. */
        long enough() {
            return switch (account.unit()) {
                case FIELD_ELEMENTS -> account.learned() + charge.cost();
                case ROWS -> Math.max(account.learned() + 1, Math.ceilDiv(account.indexEntries() + 2, 2));
            };
        }
    }

    /** As it is told to {@code verifier}, who asked of the polynomial {@code name}. */
    default Failure failure(String name, String verifier) {
        return switch (this) {
            case NotListed() ->
                new Failure(
                        Reason.POINT_NOT_ALLOWED,
                        "This verifier is allowed only listed points of '" + name + "', and this is not one.",
                        Remedy.CHANGE_LISTED_POINTS.with(name, verifier));
            case Prohibited() ->
                new Failure(
                        Reason.POINT_PROHIBITED,
                        "The point is in this commitment's prohibited set. Renewing moves the set.");
            case StockSpent(int points) ->
                new Failure(
                        Reason.BUDGET_SPENT,
                        "This commitment's budget of " + points + " points is spent.",
                        Remedy.ALLOW_RENEWAL.with());
            case CapReached reached -> {
                Account.Cap cap = reached.account().cap();
                yield new Failure(
                        Reason.LEAK_CAP_REACHED,
                        "Verifier '" + verifier + "' " + reached.cause(name) + " would pass its leak cap of "
                                + cap.most() + ".",
                        cap.isOwn()
                                ? Remedy.RAISE_OWN_CAP.with(name, reached.enough(), verifier)
                                : Remedy.RAISE_CAP.with(name, reached.enough()));
            }
        };
    }
}
