package io.infocommit.internal.verifier.session;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Refreshes that run while the old commitment still answers, at most one for each name. Their keys wait in memory. One
 * that is never taken has answered nothing, and is released; after a crash the prover's own limits end it.
 */
public final class EarlyRefreshes implements AutoCloseable {
    /** How long closing waits for work under way. The initializer releases a refresh whose caller has gone. */
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private final KeyMaker maker;
    private final Executor executor;
    private final Map<String, Early> byName = new ConcurrentHashMap<>();
    private final Queue<CompletableFuture<?>> releases = new ConcurrentLinkedQueue<>();

    /** {@code next} is empty if the refresh failed. */
    private record Early(StoredKey refreshed, CompletableFuture<Optional<StoredKey>> next) {}

    public EarlyRefreshes(KeyMaker maker, Executor executor) {
        this.maker = maker;
        this.executor = executor;
    }

    /** Starts to refresh this key, unless that has been tried. */
    void start(StoredKey held, Stock wanted) {
        var early = new Early(held, new CompletableFuture<>());
        Early known = byName.get(held.name());
        if (known != null && known.refreshed().isSameAs(held)) {
            return;
        }
        if (known == null
                ? byName.putIfAbsent(held.name(), early) == null
                : byName.replace(held.name(), known, early)) {
            discard(known);
            executor.execute(() -> refresh(held, wanted, early.next()));
        }
    }

    private void refresh(StoredKey held, Stock wanted, CompletableFuture<Optional<StoredKey>> next) {
        try {
            next.complete(Optional.of(maker.refresh(held, wanted, false, ProgressListener.SILENT)));
        } catch (Failure | BadInputException _) {
            // The renewal that follows tries again, and reports what is still wrong then.
        } finally {
            next.complete(Optional.empty());
        }
    }

    /** The refresh of this key, which it waits for if it is under way. The caller holds the key's lock. */
    Optional<StoredKey> take(StoredKey held) {
        Early early = byName.remove(held.name());
        if (early != null && early.refreshed().isSameAs(held)) {
            return early.next().join();
        }
        discard(early);
        return Optional.empty();
    }

    /** Releases the refresh of a key that is being replaced in another way. */
    void forget(String name) {
        discard(byName.remove(name));
    }

    private void discard(@Nullable Early early) {
        if (early != null) {
            releaseLater(early.next());
        }
    }

    /** Releases a commitment without making an answer wait for that. */
    void releaseLater(StoredKey unwanted) {
        releaseLater(CompletableFuture.completedFuture(Optional.of(unwanted)));
    }

    private void releaseLater(CompletableFuture<Optional<StoredKey>> unwanted) {
        releases.removeIf(CompletableFuture::isDone);
        releases.add(unwanted.thenAcceptAsync(key -> key.ifPresent(maker::release), executor));
    }

    @Override
    public void close() {
        List.copyOf(byName.keySet()).forEach(this::forget);
        CompletableFuture.allOf(releases.toArray(CompletableFuture[]::new))
                .exceptionally(_ -> null)
                .completeOnTimeout(null, PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }
}
