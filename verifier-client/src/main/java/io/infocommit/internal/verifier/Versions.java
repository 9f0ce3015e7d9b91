package io.infocommit.internal.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Fix;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.terms.Renewal;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.keys.KeyCache;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * What a verifier does when the prover no longer serves the version that its key is for. Only the initializer's word makes
 * that an update, and only a key whose owner asked for it moves to another pin.
 */
record Versions(Settings settings, KeyCache cache, Renewer renewer) {
    /** The author's versions come to an end, but a prover could give one polynomial new numbers for ever. */
    private static final int MOST_RENUMBERINGS = 3;

    /** Runs {@code work}, and runs it again with each key that a change of version leads to. */
    <T> T following(
            StoredKey first, boolean mayCallInitializer, ProgressListener listener, Function<StoredKey, T> work) {
        StoredKey held = first;
        for (int renumberings = 0; ; ) {
            try {
                return work.apply(held);
            } catch (Failure | BadInputException thrown) {
                StoredKey old = held;
                Failure cause = Failure.of(thrown);
                if (renumberings == MOST_RENUMBERINGS || !mayBeAnUpdate(old, cause.reason(), mayCallInitializer)) {
                    throw thrown;
                }
                held = cache.locked(old.name(), slot -> next(slot, old, cause, mayCallInitializer, listener));
                if (held.isForSamePolynomialAs(old)) {
                    renumberings++;
                } else {
                    settings.notices()
                            .accept("The key for '" + held.name() + "' has moved to version " + held.version()
                                    + ", with the pin "
                                    + held.pin().orElseThrow().id() + ".");
                }
            }
        }
    }

    private boolean mayBeAnUpdate(StoredKey held, Reason reason, boolean mayCallInitializer) {
        return held.origin().isPresent()
                && held.description().admitsSuccessor(held.description())
                && switch (reason) {
                    case POLYNOMIAL_CHANGED, NEW_VERSION -> true;
                    // An update can end the commitment that a renewal has just made.
                    case COMMITMENT_ENDED -> mayCallInitializer && announcesAnotherVersion(held);
                    // A later version may have the row, or the range, that this one lacks.
                    case BAD_INPUT ->
                        mayCallInitializer && held.following().isPresent() && announcesAnotherVersion(held);
                    default -> false;
                };
    }

    private boolean announcesAnotherVersion(StoredKey held) {
        try {
            return renewer.maker()
                            .servers()
                            .prover(settings.reach(held.prover()))
                            .describe(held.name())
                            .version()
                    != held.version();
        } catch (Failure _) {
            // The first failure says more.
            return false;
        }
    }

    /** The key to go on with: one that another process has stored meanwhile, or a new one. */
    private StoredKey next(
            KeyCache.Slot slot, StoredKey held, Failure cause, boolean mayCallInitializer, ProgressListener listener) {
        StoredKey stored = slot.key();
        if (!stored.isForSamePolynomialAs(held)) {
            if (stored.following().isPresent() && held.description().admitsSuccessor(stored.description())) {
                return stored;
            }
            throw cause;
        }
        if (stored.version() != held.version()) {
            return stored;
        }
        boolean follows = stored.following().isPresent();
        if (cause.reason() == Reason.NEW_VERSION && !follows) {
            throw cause;
        }
        KeyMaker maker = renewer.maker();
        StoredKey made = maker.forAnnounced(settings.reach(stored.prover()), stored.name(), announced -> {
            boolean same = announced.version() == stored.version()
                    && announced.description().equals(stored.description());
            if ((same && cause.reason() != Reason.NEW_VERSION)
                    || announced.privacy() != stored.terms().privacy()
                    || !stored.description().admitsSuccessor(announced.description())) {
                throw cause;
            }
            if (!mayCallInitializer) {
                throw unconfirmed(cause, "", List.of(Remedy.ALLOW_RENEWAL.with()));
            }
            return commit(stored, announced, cause, listener);
        });
        renewer.early().forget(stored.name());
        return maker.replace(slot, Optional.of(stored), made);
    }

    private StoredKey commit(StoredKey old, Announcement announced, Failure cause, ProgressListener listener) {
        int bits = old.following()
                .map(StoredKey.Following::soundnessBits)
                .orElse(old.terms().wholeSoundnessBits());
        try {
            return renewer.maker()
                    .commit(
                            KeyMaker.Parties.of(
                                    old, announced.version(), old.following().isPresent()),
                            Renewal.forVersion(old.stock(), announced.description(), bits),
                            false,
                            listener);
        } catch (Failure e) {
            if (e.reason() == Reason.POLYNOMIAL_CHANGED && !cause.fixes().isEmpty() && cause.reason() == e.reason()) {
                // The prover says what differs. Only the initializer knows which fix would work.
                throw new Failure(e.reason(), cause.getMessage() + " " + e.getMessage(), e, e.fixes());
            }
            throw e.exitCode() == 5 && cause.reason() == Reason.POLYNOMIAL_CHANGED
                    ? unconfirmed(cause, " " + e.getMessage(), e.fixes())
                    : e;
        }
    }

    private static Failure unconfirmed(Failure cause, String why, List<Fix> fixes) {
        return new Failure(
                cause.reason(),
                cause.getMessage() + " Only the initializer can tell whether that is an update." + why,
                cause,
                fixes);
    }
}
