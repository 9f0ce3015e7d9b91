package io.infocommit.internal.verifier.session;

import io.infocommit.internal.base.Fix;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Renewal;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.keys.NamedKey;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the {@link Policy}'s steps for one question, until a key answers it, the key moves, or it fails.
 *
 * <p>From {@link Step#RELOAD} on it holds the name's lock, and derives each new key from the stored one. A renewed key answers
 * before it is stored, since others read the stored key without the lock, and could spend it first. Closing stores it.
 */
final class StepExecutor implements AutoCloseable {
    private final Policy policy;
    private final KeyMaker maker;
    private final EarlyRefreshes early;
    private final NamedKey named;
    private final Task task;
    private final List<Step> taken = new ArrayList<>();

    private NamedKey.@Nullable Lock lock;
    private StoredKey stored;
    private Optional<StoredKey> renewed = Optional.empty();

    /**
     * What a new key is wanted for.
     *
     * @param ask asks the first question that waits
     * @param queries the size of stock that the user has chosen
     */
    record Task(Consumer<StoredKey> ask, List<Question> waiting, OptionalInt queries, ProgressListener listener) {}

    StepExecutor(Policy policy, KeyMaker maker, EarlyRefreshes early, NamedKey named, StoredKey key, Task task) {
        this.policy = policy;
        this.maker = maker;
        this.early = early;
        this.named = named;
        this.task = task;
        stored = key;
    }

    /** Goes on from the prover's refusal, and returns the key that has answered, or one for another polynomial. */
    StoredKey after(Failure refusal) {
        taken.add(Step.ASK);
        return run(Optional.of(refusal));
    }

    /** Replaces the stored key's stock, whatever is left of it, and returns the new key. */
    StoredKey renew() {
        var _ = carryOut(Step.RELOAD, Optional.empty());
        return run(carryOut(Step.REFRESH, Optional.empty()));
    }

    /** Moves a key that follows to what the prover serves, unless another has moved it, and returns the stored key. */
    StoredKey follow(Failure outdated) {
        StoredKey asking = stored;
        var _ = carryOut(Step.RELOAD, Optional.empty());
        if (stored.isForSamePolynomialAs(asking)) {
            var _ = move(outdated);
        }
        return stored;
    }

    private StoredKey run(Optional<Failure> first) {
        StoredKey asking = stored;
        Optional<Failure> refusal = first;
        while (stored.isForSamePolynomialAs(asking) && (refusal.isPresent() || taken.getLast() != Step.ASK)) {
            Step step = policy.next(inHand(), taken, refusal.map(Failure::reason));
            if (step == Step.FAIL || (step == Step.DESCRIBE && !announcesAnotherVersion())) {
                throw stored.interpret(refusal.orElseThrow());
            }
            refusal = carryOut(step, refusal);
        }
        return inHand();
    }

    private StoredKey inHand() {
        return renewed.orElse(stored);
    }

    /** Returns the refusal that stands after the step: its own, none if it has brought an answer or another key, or else the last. */
    private Optional<Failure> carryOut(Step step, Optional<Failure> refusal) {
        taken.add(step);
        try {
            boolean advanced = switch (step) {
                case ASK -> {
                    task.ask().accept(inHand());
                    yield true;
                }
                case RELOAD -> reload();
                case ADOPT -> {
                    renewed = early.take(stored)
                            .map(key -> key.withProver(stored.prover())
                                    .with(stored.author(), stored.following())
                                    .confirmed(maker.freshness().confirmationOf(stored)));
                    yield renewed.isPresent();
                }
                case REFRESH, RECOMMIT -> renew(step);
                case MOVE -> move(refusal.orElseThrow());
                case DESCRIBE, FAIL -> false;
            };
            return advanced ? Optional.empty() : refusal;
        } catch (Failure failure) {
            if (step == Step.RELOAD) {
                throw failure;
            }
            return Optional.of(failure);
        }
    }

    private boolean reload() {
        StoredKey refused = stored;
        lock = named.lock();
        stored = named.reread();
        return !stored.isSameAs(refused);
    }

    private boolean renew(Step step) {
        early.forget(stored.name());
        renewed.ifPresent(early::releaseLater);
        renewed = Optional.empty();
        Stock old = stored.stock();

        Stock wanted = task.queries().isPresent()
                ? Renewal.resized(old, task.queries().getAsInt())
                : step == Step.REFRESH
                        ? Renewal.refreshed(old, task.waiting().size())
                        : Renewal.committed(old, task.waiting());
        try {
            renewed = Optional.of(
                    step == Step.REFRESH
                            ? maker.refresh(stored, wanted, task.queries().isPresent(), task.listener())
                            : commit(stored.version(), false, wanted));
            return true;
        } catch (Failure e) {
            throw e.reason() == Reason.UNREACHABLE && !task.waiting().isEmpty() ? needsInitializer(e) : e;
        }
    }

    private StoredKey commit(int version, boolean mayMove, Stock stock) {
        var order = KeyMaker.Order.like(stored, mayMove);
        try {
            return maker.commit(order, version, stock, task.queries().isPresent(), task.listener())
                    .with(stored.author(), stored.following());
        } catch (Failure refusal) {
            maker.freshness().examine(stored, refusal);
            throw refusal;
        }
    }

    private Failure needsInitializer(Failure unreachable) {
        var fixes = new ArrayList<>(unreachable.fixes());
        String why = "The key's commitment has ended";
        if (stored.terms().prohibits(task.waiting().getFirst())) {
            why = "The point is in the key's prohibited set";
        } else if (taken.contains(Step.ADOPT)) {
            why = "The key's stock of " + stored.stock().queries() + " is spent";
            fixes.add(Remedy.STOCK_MORE.with(stored.name()));
        }
        return new Failure(
                Reason.UNREACHABLE,
                why + ", so it needs "
                        + (stored.initializers().size() > 1 ? "all three initializers. " : "the initializer. ")
                        + unreachable.getMessage(),
                unreachable,
                fixes);
    }

    private boolean announcesAnotherVersion() {
        try {
            return maker.peers().prover(stored.prover()).describe(stored.name()).version() != stored.version();
        } catch (Failure _) {
            // The first failure says more.
            return false;
        }
    }

    /** The new key is stored at once, so that it is the current one whatever its first question meets. */
    private boolean move(Failure refusal) {
        saveRenewal();
        early.forget(stored.name());
        StoredKey moved = maker.forAnnounced(stored.prover(), stored.name(), announced -> {
            if (!Policy.mayBeUpdate(stored, announced, refusal.reason())) {
                throw refusal;
            }
            if (!policy.mayRenew()) {
                throw unconfirmed(refusal, "", List.of(Remedy.ALLOW_RENEWAL.with()));
            }
            return commitTo(announced, refusal);
        });
        stored = maker.replace(Objects.requireNonNull(lock), Optional.of(stored), moved);
        return true;
    }

    private StoredKey commitTo(Announcement announced, Failure refusal) {
        int bits = stored.following()
                .map(StoredKey.Following::soundnessBits)
                .orElse(stored.terms().wholeSoundnessBits());
        Stock stock = Renewal.forVersion(stored.stock(), announced.description(), bits);
        if (task.queries().isPresent()) {
            stock = Renewal.resized(stock, task.queries().getAsInt());
        }

        try {
            // Only a key whose owner asked for it moves to another pin. A split is pinned once, so another pin for
            // the same one is a corrupt initializer's, which could keep the key moving for ever.
            boolean sameSplit = stored.description().split().isPresent()
                    && stored.description().equals(announced.description());
            return commit(announced.version(), stored.following().isPresent() && !sameSplit, stock);
        } catch (Failure e) {
            if (refusal.reason() != Reason.POLYNOMIAL_CHANGED) {
                throw e;
            }
            if (e.reason() == refusal.reason() && !refusal.fixes().isEmpty()) {
                // The prover says what differs. Only the initializer knows which fix would work.
                throw new Failure(e.reason(), refusal.getMessage() + " " + e.getMessage(), e, e.fixes());
            }
            throw e.exitCode() == Reason.UNREACHABLE.exitCode()
                    ? unconfirmed(refusal, " " + e.getMessage(), e.fixes())
                    : e;
        }
    }

    private static Failure unconfirmed(Failure refusal, String why, List<Fix> fixes) {
        return new Failure(
                refusal.reason(),
                refusal.getMessage() + " Only the initializer can tell whether that is an update." + why,
                refusal,
                fixes);
    }

    /** The old commitment is released only once the new key is durable. */
    private void saveRenewal() {
        renewed.ifPresent(next -> {
            renewed = Optional.empty();
            Objects.requireNonNull(lock).store(next);
            // An answer that has not waited for a renewal does not wait for this.
            if (taken.contains(Step.REFRESH) || taken.contains(Step.RECOMMIT)) {
                maker.release(stored);
            } else {
                early.releaseLater(stored);
            }
            stored = next;
        });
    }

    @Override
    public void close() {
        try (var _ = lock) {
            saveRenewal();
        }
    }
}
