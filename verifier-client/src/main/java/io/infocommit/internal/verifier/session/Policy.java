package io.infocommit.internal.verifier.session;

import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.terms.Renewal;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Decides what follows a refusal, with no I/O. A prover chooses its reasons, so none leads to more than a renewal, which the
 * initializer holds to the key's pin, and a question gets one renewal for each version. Nothing follows a wrong answer.
 */
record Policy(Settings.Renewals renewals) {
    /** The author's versions come to an end, but a prover could give one polynomial new numbers for ever. */
    private static final int MOST_RENUMBERINGS = 3;

    /**
     * @param key the key in hand
     * @param taken the steps taken for this question, in order
     * @param refusal why the question still has no value, unless the key in hand has yet to ask it
     */
    Step next(StoredKey key, List<Step> taken, Optional<Reason> refusal) {
        if (refusal.isEmpty()) {
            return Step.ASK;
        }
        Step cure = taken.getLast() == Step.MOVE ? Step.FAIL : cure(key, taken, refusal.get());
        if (cure == Step.FAIL || cure == Step.DESCRIBE) {
            return cure;
        }
        // A new key is always derived from the stored one, and another's renewal may be all that is needed.
        if (!taken.contains(Step.RELOAD)) {
            return Step.RELOAD;
        }
        if (cure == Step.MOVE) {
            return isPinPassed(refusal.get()) && key.following().isEmpty() ? Step.FAIL : cure;
        }
        return mayRenew() ? cure : Step.FAIL;
    }

    private Step cure(StoredKey key, List<Step> taken, Reason refusal) {
        List<Step> sinceMove = taken.subList(taken.lastIndexOf(Step.MOVE) + 1, taken.size());
        boolean renewable = key.terms().privacy().isMasked()
                && !sinceMove.contains(Step.REFRESH)
                && !sinceMove.contains(Step.RECOMMIT);
        boolean adopted = sinceMove.contains(Step.ADOPT);
        boolean refreshFailed = taken.getLast() == Step.REFRESH;
        boolean movable = key.hasVersions() && Collections.frequency(taken, Step.MOVE) < MOST_RENUMBERINGS;
        Step suspectUpdate =
                !movable || !mayRenew() ? Step.FAIL : sinceMove.contains(Step.DESCRIBE) ? Step.MOVE : Step.DESCRIBE;
        return switch (refusal) {
            case BUDGET_SPENT -> !renewable ? Step.FAIL : adopted ? Step.REFRESH : Step.ADOPT;
            case POINT_PROHIBITED -> renewable ? Step.RECOMMIT : Step.FAIL;
            case REFRESH_REFUSED -> refreshFailed ? Step.RECOMMIT : Step.FAIL;
            case COMMITMENT_ENDED -> {
                if (renewable || refreshFailed) {
                    // An early refresh can end while the commitment that it came from lives.
                    yield adopted && !refreshFailed ? Step.REFRESH : Step.RECOMMIT;
                }
                // An update can end the commitment that a renewal has just made.
                yield suspectUpdate;
            }
            case POLYNOMIAL_CHANGED, NEW_VERSION, WITHDRAWN -> movable ? Step.MOVE : Step.FAIL;
            // A later version may have the row, or the range, that this one lacks.
            case BAD_INPUT -> key.following().isPresent() ? suspectUpdate : Step.FAIL;
            default -> Step.FAIL;
        };
    }

    /** Whether the reason is about the key's pin, so that only a later pin cures it, whatever the prover's number. */
    private static boolean isPinPassed(Reason refusal) {
        return refusal == Reason.NEW_VERSION || refusal == Reason.WITHDRAWN || refusal == Reason.STALE_VERSION;
    }

    /** Whether a question may lead to a call of the initializer. */
    boolean mayRenew() {
        return renewals != Settings.Renewals.NEVER;
    }

    /** Whether an announcement may be of the update that caused this refusal. A key moves to no other level or meaning. */
    static boolean mayBeUpdate(StoredKey key, Announcement announced, Reason refusal) {
        boolean same =
                announced.version() == key.version() && announced.description().equals(key.description());
        return (!same || isPinPassed(refusal))
                && announced.privacy() == key.terms().privacy()
                && key.description().admitsSuccessor(announced.description());
    }

    /**
     * The stock to get ahead of need, if this one will run out.
     *
     * @param positions those that the prover has given a batch of {@code asked} questions
     * @param waiting the questions that have no value yet, that batch's included
     */
    Optional<Stock> refreshAhead(Stock stock, List<Long> positions, int asked, int waiting) {
        if (positions.isEmpty() || !positions.stream().allMatch(stock::has)) {
            return Optional.empty();
        }
        long left = stock.points() - 1 - Collections.max(positions);
        long shortfall = waiting - positions.size() - left;
        // A batch that stops short of a stock that is left has met a cap or a ban, which no refresh cures.
        boolean needed = shortfall > 0 && (left == 0 || positions.size() == asked);
        boolean early = switch (renewals) {
            case NEVER -> false;
            case AS_NEEDED -> needed;
            case AHEAD -> needed || left <= stock.points() / 2;
        };
        return early ? Optional.of(Renewal.refreshed(stock, shortfall)) : Optional.empty();
    }
}
