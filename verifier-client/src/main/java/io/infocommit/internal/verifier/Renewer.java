package io.infocommit.internal.verifier;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Renewal;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.keys.KeyCache;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;

/** Replaces a key by one for the same parties, pin, level and soundness: by a refresh wherever that is possible. */
record Renewer(KeyMaker maker, EarlyRefreshes early) {
    /** Puts an early refresh in the place of the spent key, whose release no answer waits for. */
    void adopt(KeyCache.Slot slot, StoredKey spent, StoredKey next) {
        slot.store(next);
        early.releaseLater(CompletableFuture.completedFuture(Optional.of(spent)));
    }

    /** The key that cures a refusal, not yet stored. A refresh keeps S and needs a live commitment, so it cures only a spent stock. */
    StoredKey cure(StoredKey old, Reason refusal, List<Question> waiting, ProgressListener listener) {
        early.forget(old.name());
        boolean spent = refusal == Reason.BUDGET_SPENT;
        try {
            Optional<StoredKey> refreshed = spent
                    ? maker.refresh(old, Renewal.refreshed(old.stock(), waiting.size()), false, listener)
                    : Optional.empty();
            return refreshed.orElseGet(() ->
                    maker.commit(KeyMaker.Parties.of(old), Renewal.committed(old.stock(), waiting), false, listener));
        } catch (Failure e) {
            if (e.reason() != Reason.UNREACHABLE) {
                throw e;
            }
            var fixes = new ArrayList<>(e.fixes());
            if (spent) {
                fixes.add(Remedy.STOCK_MORE.with(old.name()));
            }
            String why = spent
                    ? "The key's stock of " + old.stock().queries() + " is spent"
                    : refusal == Reason.COMMITMENT_ENDED
                            ? "The key's commitment has ended"
                            : "The point is in the key's prohibited set";
            throw new Failure(e.reason(), why + ", so it needs the initializer. " + e.getMessage(), e, fixes);
        }
    }

    /** Replaces the stock now, by one of the same size unless {@code queries} says otherwise. */
    StoredKey restock(KeyCache.Slot slot, OptionalInt queries, ProgressListener listener) {
        StoredKey old = slot.key();
        Stock wanted = queries.isPresent() ? Renewal.resized(old.stock(), queries.getAsInt()) : old.stock();
        if (!old.terms().privacy().isMasked()) {
            return old;
        }
        early.forget(old.name());
        StoredKey made = maker.refresh(old, wanted, queries.isPresent(), listener)
                .orElseGet(() -> maker.commit(KeyMaker.Parties.of(old), wanted, queries.isPresent(), listener));
        return maker.replace(slot, Optional.of(old), made);
    }
}
