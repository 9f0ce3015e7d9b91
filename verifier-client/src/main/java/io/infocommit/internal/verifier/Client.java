package io.infocommit.internal.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.verifier.keys.KeyCache;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.verifier.KeyStorage;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Gets keys, and verified values. Any number of threads may share one, and any number of processes may share its keys. */
public final class Client implements AutoCloseable {
    public static final int MOST_ROUNDS = 1_000_000;

    private final Settings settings;
    private final Servers servers;
    private final KeyCache cache;
    private final Committer committer;
    private final Renewer renewer;
    private final Versions versions;

    /** What a key can still answer, if it has a budget, and when its commitment ends unless it is used. */
    public record Remaining(OptionalInt queries, Optional<Instant> end) {
        public static final Remaining UNKNOWN = new Remaining(OptionalInt.empty(), Optional.empty());
    }

    /** A key, and whether it was there already. */
    public record Committed(StoredKey key, boolean kept) {}

    public Client(Servers servers, KeyStorage keys, Settings settings) {
        this(
                servers,
                keys,
                settings,
                task -> Thread.ofPlatform().daemon().name("infocommit-refresh").start(task));
    }

    /** {@code background} runs early refreshes, and the releases that follow them. */
    public Client(Servers servers, KeyStorage keys, Settings settings, Executor background) {
        var maker = new KeyMaker(servers, settings);
        renewer = new Renewer(maker, new EarlyRefreshes(maker, background));
        this.settings = settings;
        this.servers = servers;
        cache = new KeyCache(keys);
        committer = new Committer(servers, settings);
        versions = new Versions(settings, cache, renewer);
    }

    public List<Announcement> list() {
        return settings.retries().of(servers.prover(settings.choose(Role.PROVER, Optional.empty()))::list);
    }

    /** What the prover that a new key would be for says of {@code name}. */
    public Announcement describe(String name) {
        Optional<Endpoint> remembered;
        try {
            remembered = Optional.of(cache.reread(name).prover());
        } catch (Failure _) {
            // There is no key yet, or a damaged one, which committing will report.
            remembered = Optional.empty();
        }
        ProverApi prover = servers.prover(settings.choose(Role.PROVER, remembered));
        return settings.retries().of(() -> prover.describe(name));
    }

    public Committed commit(String name, CommitParameters wanted, ProgressListener listener) {
        Committed committed = cache.locked(name, slot -> committer.commit(name, slot, wanted, listener));
        if (!committed.kept()) {
            renewer.early().forget(name);
        }
        return committed;
    }

    /** Replaces a key's stock now. A key at {@code none} has nothing to replace, and is kept. */
    public Committed renew(String name, OptionalInt queries, ProgressListener listener) {
        StoredKey first = storedKey(name);
        StoredKey key = following(
                first,
                true,
                listener,
                held -> held.isForSamePolynomialAs(first) || queries.isPresent()
                        ? holdingKey(held, () -> cache.locked(name, slot -> renewer.restock(slot, queries, listener)))
                        : held);
        return new Committed(key, !key.terms().privacy().isMasked());
    }

    /** Makes a key at {@code none} from the data itself, and calls nobody. {@code version} is 0 if it is not known. */
    public Committed commitFrom(
            String name,
            int version,
            Description description,
            Supplier<ByteSource> coefficients,
            CommitParameters wanted,
            ProgressListener listener) {
        return cache.locked(
                name, slot -> committer.commitFrom(name, version, slot, description, coefficients, wanted, listener));
    }

    /** The key to ask with, whose description turns numbers into questions and values into answers. */
    public StoredKey key(String name) {
        return cache.current(name);
    }

    /** The key as it is stored now. */
    public StoredKey storedKey(String name) {
        return cache.reread(name);
    }

    /**
     * Gives {@code verified} the value for each question, in order, and stops at the first failure. Returns the key to go on
     * with, which is for the same polynomial.
     */
    public StoredKey ask(
            StoredKey held, List<Question> questions, Consumer<Element> verified, ProgressListener renewals) {
        return holdingKey(
                held, () -> new Query(servers, settings, cache, renewer, held, questions).run(verified, renewals));
    }

    /** The same, for questions of one element each. */
    public StoredKey query(
            StoredKey held, List<Element> questions, Consumer<Element> verified, ProgressListener renewals) {
        return ask(held, questions.stream().map(Question::of).toList(), verified, renewals);
    }

    /**
     * Runs {@code work}, which must pick up where it stopped, again with each key that an update leads to. A key that does
     * not follow leads to none for another pin.
     */
    public <T> T following(StoredKey held, ProgressListener listener, Function<StoredKey, T> work) {
        return following(held, settings.renewals() != Settings.Renewals.NEVER, listener, work);
    }

    private <T> T following(
            StoredKey held, boolean mayCallInitializer, ProgressListener listener, Function<StoredKey, T> work) {
        return holdingKey(held, () -> versions.following(held, mayCallInitializer, listener, work));
    }

    /** What the prover's ledger says is left, if the prover can be reached. */
    public Remaining remaining(StoredKey held) {
        Privacy privacy = held.terms().privacy();
        if (!privacy.isMasked()) {
            return Remaining.UNKNOWN;
        }
        try {
            ProverApi.Usage usage = holdingKey(
                    held, () -> settings.retries().of(() -> proverOf(held).usage(held.name(), held.commitmentId())));
            int left = held.stock().queriesIn(Math.max(0, held.stock().points() - usage.points()));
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

    /** Asks at random points outside S, and returns how many. By default they are enough for the key's soundness. */
    public int audit(String name, OptionalInt rounds, ProgressListener listener) {
        return following(key(name), ProgressListener.SILENT, held -> audit(held, rounds, listener));
    }

    private int audit(StoredKey held, OptionalInt rounds, ProgressListener listener) {
        String name = held.name();
        if (held.description().restrictsPoints()) {
            throw auditRefused(name, "is " + held.description().encoding());
        }
        int count = rounds.orElseGet(held.terms()::auditRounds);
        Setting.ROUNDS.requireWithin(count, 1, MOST_ROUNDS);
        List<Element> points = Stream.generate(() -> held.terms().auditPoint(Entropy.system()))
                .limit(count)
                .toList();
        long bytesEach = held.description().d() * held.description().field().bytes();
        var passed = new AtomicLong();
        try {
            query(
                    held,
                    points,
                    _ -> listener.update(passed.incrementAndGet() * bytesEach / count, bytesEach),
                    ProgressListener.SILENT);
        } catch (Failure e) {
            throw e.reason() == Reason.POINT_NOT_ALLOWED ? auditRefused(name, "is open to you at listed points") : e;
        }
        return count;
    }

    private static Failure auditRefused(String name, String why) {
        return new Failure(
                Reason.POINT_NOT_ALLOWED,
                "'" + name + "' " + why + ", so an audit at random points is not possible.",
                Remedy.QUERY_INSTEAD.with());
    }

    /** Runs work that needs only the name's key and its prover, and never a renewal. */
    public <T> T withKey(String name, BiFunction<StoredKey, ProverApi, T> work) {
        StoredKey held = key(name);
        return holdingKey(held, () -> work.apply(held, proverOf(held)));
    }

    private <T> T holdingKey(StoredKey held, Supplier<T> work) {
        try {
            return work.get();
        } catch (Failure e) {
            // The key in memory may be stale, if another process has accepted a change.
            cache.forget(held.name());
            throw Committer.whileHolding(held, e);
        }
    }

    private ProverApi proverOf(StoredKey held) {
        return servers.prover(settings.reach(held.prover()));
    }

    @Override
    public void close() {
        renewer.early().close();
        servers.close();
    }
}
