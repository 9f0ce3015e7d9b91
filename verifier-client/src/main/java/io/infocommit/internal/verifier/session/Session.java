package io.infocommit.internal.verifier.session;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.Pending;
import io.infocommit.internal.verifier.ProverApi;
import io.infocommit.internal.verifier.Query;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.keys.NamedKey;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.time.Instant;
import java.util.ArrayList;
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
 * own storage, a move by another process is seen only at the next batch.
 */
public final class Session {
    private final Policy policy;
    private final KeyMaker maker;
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
        this.early = early;
        this.named = named;
        this.renewals = renewals;
        key = named.latest();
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
        Predicate<T> release = value -> {
            boolean current = named.latest().isForSamePolynomialAs(asking);
            if (current) {
                verified.accept(value);
            }
            return current;
        };
        while (!query.waiting().isEmpty()) {
            if (!advanceTo(named.current())) {
                return false;
            }
            try {
                query.ask(key, Integer.MAX_VALUE, receiver(query, release));
            } catch (Failure refusal) {
                // The value is released after the lock, since a caller may take its time.
                var value = new ArrayList<T>();
                if (!recover(refusal, query.waiting(), next -> query.ask(next, 1, receiver(query, value::add)))
                        || !release.test(value.getFirst())) {
                    return false;
                }
            }
        }
        return true;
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

    /** Replaces the key's stock now, by one of the same size unless {@code queries} says otherwise, whatever the settings say. */
    public void renew(OptionalInt queries) {
        var task = new StepExecutor.Task(_ -> {}, List.of(), queries, renewals);
        advanceTo(execute(new Policy(Settings.Renewals.AS_NEEDED), task, StepExecutor::renew));
    }

    private StoredKey execute(Policy rules, StepExecutor.Task task, Function<StepExecutor, StoredKey> work) {
        try (var executor = new StepExecutor(rules, maker, early, named, key, task)) {
            return work.apply(executor);
        }
    }

    /** Takes the name's current key, and returns whether it is for the same polynomial. It goes on to another only by following. */
    private boolean advanceTo(StoredKey current) {
        boolean same = current.isForSamePolynomialAs(key);
        if (!same) {
            String pin = current.pin().map(Pin::id).orElse("");
            if (current.following().isEmpty()
                    || formerPins.contains(pin)
                    || !key.description().admitsSuccessor(current.description())) {
                throw new Failure(
                        Reason.POLYNOMIAL_CHANGED,
                        "The key for '" + key.name() + "' was replaced by one for another polynomial. Ask again.");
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
