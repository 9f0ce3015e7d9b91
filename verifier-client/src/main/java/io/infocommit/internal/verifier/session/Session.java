package io.infocommit.internal.verifier.session;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.Pending;
import io.infocommit.internal.verifier.ProverApi;
import io.infocommit.internal.verifier.Query;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.keys.NamedKey;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * One caller's use of one name: a call, a list or a stream. It asks with the name's current key, and releases a value only while
 * that key is for the same polynomial. So once a key has moved, the old version gives no more values. With a program's
 * own storage, a move by another process is seen only at the next batch. It also asks {@link Freshness} just before it releases each value.
 */
public final class Session {
    /** A first call may spend a short max-age on connecting. */
    private static final int MOST_CHECKS = 3;

    private static final Policy WHEN_ASKED = new Policy(Settings.Renewals.AS_NEEDED);

    private final Policy policy;
    private final KeyMaker maker;
    private final Freshness freshness;
    private final EarlyRefreshes early;
    private final NamedKey named;
    private final ProgressListener renewals;
    private final Set<String> formerPins = new HashSet<>();
    /** The current key as it was last seen, whose description the caller's questions are made for. */
    private StoredKey key;

    /** What a key can still answer, if it has a budget, and when its commitment ends unless it is used. */
    public record Remaining(OptionalInt queries, Optional<Instant> end) {
        public static final Remaining UNKNOWN = new Remaining(OptionalInt.empty(), Optional.empty());

        /** Whether the prover has answered. */
        public boolean isKnown() {
            return !equals(UNKNOWN);
        }
    }

    public Session(KeyMaker maker, EarlyRefreshes early, NamedKey named, ProgressListener renewals) {
        policy = new Policy(maker.peers().settings().renewals());
        this.maker = maker;
        freshness = maker.freshness();
        this.early = early;
        this.named = named;
        this.renewals = renewals;
        key = named.latest();
        key.origin().ifPresent(origin -> maker.peers().settings().checkSameInitializers(origin.initializers()));
    }

    /** The key whose description turns numbers into questions, and values into answers. */
    public StoredKey key() {
        return key;
    }

    /** Reads the user's input by the key's description. Where that refuses it, a key that follows may move to one that does not. */
    public <T> T parse(Function<Description, T> parser) {
        while (true) {
            try {
                return parser.apply(key.description());
            } catch (BadInputException bad) {
                Failure refusal = Failure.of(bad);
                if (advanceTo(named.current())) {
                    recover(refusal, List.of(), _ -> {
                        throw refusal;
                    });
                }
            }
        }
    }

    /**
     * Gives {@code verified} the value for each question, in order, and stops at the first failure. After each move of the key,
     * {@code waiting} makes the questions that are left again.
     */
    public void query(Function<Description, List<Question>> waiting, Consumer<Element> verified) {
        while (!ask(parse(waiting), verified)) {
            // The key has moved.
        }
    }

    /** The same, for questions that only {@link #key}'s version takes. Returns false if the key moves before all have their values. */
    public boolean ask(List<Question> questions, Consumer<Element> verified) {
        return ask(peers -> new Query(peers, key.description(), questions), verified);
    }

    /** The same, for results of any kind. */
    public <T> boolean ask(Function<Peers, Pending<T>> pending, Consumer<T> verified) {
        StoredKey asking = key;
        Pending<T> query = pending.apply(maker.peers());
        // Verified results that wait for the initializer's word, or for the lock to be let go, since a caller may take
        // its time.
        var held = new ArrayDeque<T>();
        Predicate<T> take = value -> {
            StoredKey latest = named.latest();
            if (!latest.isForSamePolynomialAs(asking)) {
                return false;
            }
            if (held.isEmpty() && freshness.allows(latest)) {
                verified.accept(value);
            } else {
                held.add(value);
            }
            return true;
        };
        while (!held.isEmpty() || !query.waiting().isEmpty()) {
            boolean reread = held.isEmpty() || !freshness.allows(key);
            if (!advanceTo(reread ? named.current() : named.latest()) || !ensureFresh(policy)) {
                return false;
            }
            if (!held.isEmpty()) {
                verified.accept(held.remove());
                continue;
            }
            try {
                query.ask(key, Integer.MAX_VALUE, receiver(query, take));
            } catch (Failure refusal) {
                // Earlier results go first, and a refusal then comes again. But nothing follows a wrong answer.
                boolean now = held.isEmpty() || refusal.exitCode() == Reason.WRONG_ANSWER.exitCode();
                if (now && !recover(refusal, query.waiting(), next -> query.ask(next, 1, receiver(query, held::add)))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** For data that is verified in another way, such as a whole archive: fails unless the key may give it now. */
    public void requireFresh() {
        if (!advanceTo(named.current()) || !ensureFresh(policy)) {
            throw replaced();
        }
    }

    /** Returns true if the key may give a value now, and false if it has moved. Past its deadline, it asks the initializer. */
    private boolean ensureFresh(Policy rules) {
        for (int checks = 0; !freshness.allows(key); checks++) {
            if (freshness.isWithdrawn(key) && (key.following().isEmpty() || !rules.mayRenew())) {
                freshness.save(named);
                throw freshness.withdrawn(key);
            }
            if (!rules.mayRenew()) {
                throw freshness.unconfirmed(
                        key, Reason.DEADLINE_PASSED, "It may not ask.", List.of(Remedy.ALLOW_RENEWAL.with()));
            }
            if (checks == MOST_CHECKS) {
                throw freshness.unconfirmed(key, Reason.STALLED, "Each reply took longer than that.", List.of());
            }
            if (!check(rules)) {
                return false;
            }
        }
        return true;
    }

    /** Renews the deadline of a key that follows, and returns false if it has moved. It fails if the version is too old to stay on. */
    private boolean check(Policy rules) {
        Standing standing = askInitializer();
        freshness.save(named);
        if (!advanceTo(named.current())) {
            return false;
        }
        if (standing.state() == Standing.State.CURRENT) {
            return true;
        }
        Failure outdated = freshness.isWithdrawn(key) ? freshness.withdrawn(key) : freshness.stale(key, standing);
        var task = new StepExecutor.Task(_ -> {}, List.of(), OptionalInt.empty(), renewals);
        if ((standing.repinned() || !isProverOnKeysVersion())
                && !advanceTo(execute(rules, task, executor -> executor.follow(outdated)))) {
            return false;
        }
        // Another process may have moved the key during those calls.
        if (!advanceTo(named.current())) {
            return false;
        }
        // A slow call can use up a recent version's deadline. That is not the prover's fault, so we ask again.
        if (!freshness.allows(key) && freshness.isTooOld(key, standing)) {
            throw outdated;
        }
        return true;
    }

    private Standing askInitializer() {
        try {
            return freshness.ask(key);
        } catch (Failure e) {
            if (freshness.isWithdrawn(key)) {
                throw freshness.withdrawn(key);
            }
            throw e.exitCode() == Reason.UNREACHABLE.exitCode() && !freshness.allows(key)
                    ? freshness.unconfirmed(key, e.reason(), e.getMessage(), e.fixes())
                    : e;
        }
    }

    /** By its own word, which saves a commitment that would move all of f in vain. A lie here only makes the key fail. */
    private boolean isProverOnKeysVersion() {
        Announcement announced = maker.peers()
                .retrying(key, () -> maker.peers().prover(key.prover()).describe(key.name()));
        if (announced.version() != key.version() || !announced.description().equals(key.description())) {
            return false;
        }
        try {
            // Numbers begin again where a name is removed and added, but that ends its commitments.
            if (key.terms().privacy().isMasked()) {
                var _ = maker.peers().prover(key.prover()).usage(key.name(), key.commitmentId());
            }
            return true;
        } catch (Failure _) {
            return false;
        }
    }

    private <T> Pending.Receiver<T> receiver(Pending<T> query, Predicate<T> values) {
        return new Pending.Receiver<>() {
            @Override
            public boolean take(T value) {
                return values.test(value);
            }

            @Override
            public void admitted(StoredKey used, List<Long> positions, int asked) {
                policy.refreshAhead(
                                used.stock(), positions, asked, query.waiting().size())
                        .ifPresent(stock -> early.start(used, stock));
            }
        };
    }

    /** Returns true once {@code ask} has passed, and false if the key has moved first. */
    private boolean recover(Failure refusal, List<Question> waiting, Consumer<StoredKey> ask) {
        var task = new StepExecutor.Task(ask, waiting, OptionalInt.empty(), renewals);
        return advanceTo(execute(policy, task, executor -> executor.after(refusal)));
    }

    /**
     * Replaces the key's stock now, by one of the same size unless {@code queries} says otherwise, whatever the settings say.
     * A key at {@code none} has only a deadline to renew, if it follows.
     */
    public void renew(OptionalInt queries) {
        if (queries.isPresent() || key.terms().privacy().isMasked()) {
            var task = new StepExecutor.Task(_ -> {}, List.of(), queries, renewals);
            advanceTo(execute(WHEN_ASKED, task, StepExecutor::renew));
        } else if (advanceTo(named.current()) && key.following().isPresent()) {
            var _ = check(WHEN_ASKED);
        }
        while (!ensureFresh(WHEN_ASKED)) {
            // The key has moved.
        }
    }

    private StoredKey execute(Policy rules, StepExecutor.Task task, Function<StepExecutor, StoredKey> work) {
        return freshness.savingWithdrawal(named, () -> {
            try (var executor = new StepExecutor(rules, maker, early, named, key, task)) {
                return work.apply(executor);
            }
        });
    }

    /** Takes the name's current key, and returns whether it is for the same polynomial. It goes on to another only by following. */
    private boolean advanceTo(StoredKey current) {
        boolean same = current.isForSamePolynomialAs(key);
        if (!same) {
            String pin = current.pin().map(Pin::id).orElse("");
            if (current.following().isEmpty()
                    || formerPins.contains(pin)
                    || !key.description().admitsSuccessor(current.description())) {
                throw replaced();
            }
            key.pin().map(Pin::id).ifPresent(formerPins::add);
            maker.peers()
                    .settings()
                    .notices()
                    .accept("The key for '" + key.name() + "' has moved to version " + current.version()
                            + ", with the pin " + pin + ".");
        }
        key = current;
        return same;
    }

    private Failure replaced() {
        return new Failure(
                Reason.POLYNOMIAL_CHANGED,
                "The key for '" + key.name() + "' was replaced by one for another polynomial. Ask again.");
    }

    /** What the prover's ledger says is left, if the prover can be reached. */
    public Remaining remaining() {
        Privacy privacy = key.terms().privacy();
        if (!privacy.isMasked()) {
            return Remaining.UNKNOWN;
        }
        try {
            Peers peers = maker.peers();
            ProverApi.Usage usage =
                    peers.retrying(key, () -> peers.prover(key.prover()).usage(key.name(), key.commitmentId()));
            int left = key.stock().queriesIn(Math.max(0, key.stock().points() - usage.points()));
            return new Remaining(privacy.hasBudget() ? OptionalInt.of(left) : OptionalInt.empty(), usage.end());
        } catch (Failure | BadInputException thrown) {
            // Without a budget, the key itself has all that matters, so nothing that goes wrong here hides it.
            return !privacy.hasBudget()
                    ? Remaining.UNKNOWN
                    : switch (Failure.of(thrown).reason()) {
                        case COMMITMENT_ENDED -> new Remaining(OptionalInt.of(0), Optional.empty());
                        case UNREACHABLE, STALLED, DATABASE_UNAVAILABLE -> Remaining.UNKNOWN;
                        default -> throw thrown;
                    };
        }
    }
}
