package io.infocommit.internal.verifier.client;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.Query;
import io.infocommit.internal.verifier.Servers;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.keys.Key;
import io.infocommit.internal.verifier.keys.Keys;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.session.Committer;
import io.infocommit.internal.verifier.session.EarlyRefreshes;
import io.infocommit.internal.verifier.session.Freshness;
import io.infocommit.internal.verifier.session.Holder;
import io.infocommit.internal.verifier.session.KeyMaker;
import io.infocommit.internal.verifier.session.Session;
import io.infocommit.internal.verifier.storage.Storage;
import io.infocommit.verifier.KeyStorage;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;

/** All that a verifier can do. Any number of threads may share one, and any number of processes may share its keys. */
public final class Client implements AutoCloseable {
    public static final int MOST_ROUNDS = 1_000_000;
    private static final Executor BACKGROUND =
            task -> Thread.ofPlatform().daemon().name("infocommit-refresh").start(task);

    private final Peers peers;
    private final Keys keys;
    private final KeyMaker maker;
    private final EarlyRefreshes early;

    /** A key of either kind, and what the prover says is left of it and of the leak cap. */
    public record Status(Key key, Session.Remaining remaining, OptionalLong capLeft) {}

    public Client(Servers servers, KeyStorage keys, Settings settings) {
        this(servers, keys, settings, BACKGROUND, Entropy.system());
    }

    /** {@code background} runs early refreshes and the releases that follow them, and {@code entropy} gives a key's secret seeds. */
    public Client(Servers servers, KeyStorage keyStorage, Settings settings, Executor background, Entropy entropy) {
        peers = new Peers(servers, settings);
        keys = new Keys(keyStorage, new InsistedKey(peers)::remember);
        maker = new KeyMaker(peers, new Freshness(peers), entropy);
        early = new EarlyRefreshes(maker, background);
    }

    public Keys keys() {
        return keys;
    }

    /** Gets keys. */
    public Committer committer() {
        return new Committer(maker, early, keys);
    }

    /** Gets shares of secrets. */
    public Holder holder() {
        return new Holder(maker);
    }

    /** Puts, fetches and removes data. */
    public Storage storage() {
        return new Storage(
                peers, keys, name -> session(name, ProgressListener.SILENT).requireFresh());
    }

    /** Gets verified values, for one thread. {@code renewals} sees the progress of each renewal that a value waits for. */
    public Session session(String name, ProgressListener renewals) {
        return new Session(maker, early, keys.named(name), renewals);
    }

    public List<Announcement> list() {
        return peers.retrying(peers.prover(peers.defaultProver())::list);
    }

    /** Replaces a key's stock now, and renews its deadline. A key at {@code none} has no stock, and is kept unless it moves. */
    public Committer.Committed renew(String name, OptionalInt queries, ProgressListener listener) {
        Session session = session(name, listener);
        StoredKey before = session.key();
        session.renew(queries);
        StoredKey after = session.key();
        return new Committer.Committed(
                withLatestWord(after), !after.terms().privacy().isMasked() && after.isSameAs(before));
    }

    private StoredKey withLatestWord(StoredKey key) {
        return key.confirmed(maker.freshness().confirmationOf(key));
    }

    public Status status(String name) {
        Key stored = storage().key(name);
        Key key = stored instanceof StoredKey polynomial ? withLatestWord(polynomial) : stored;
        if (!(key instanceof StoredKey held) || !held.terms().privacy().isMasked()) {
            return new Status(key, Session.Remaining.UNKNOWN, OptionalLong.empty());
        }
        Session.Remaining remaining = session(name, ProgressListener.SILENT).remaining();
        try {
            return new Status(
                    key,
                    remaining,
                    remaining.isKnown() ? peers.prover(key.prover()).capLeft(name) : OptionalLong.empty());
        } catch (Failure _) {
            return new Status(key, Session.Remaining.UNKNOWN, OptionalLong.empty());
        }
    }

    /** Whether the prover announces another version than the key's. One that cannot be asked announces nothing. */
    public boolean isOutdated(StoredKey key) {
        try {
            Announcement now = peers.prover(key.prover()).describe(key.name());
            // A key or a prover from before there were versions says 0 for the first.
            return Math.max(1, now.version()) != Math.max(1, key.version())
                    || !now.description().equals(key.description());
        } catch (Failure _) {
            return false;
        }
    }

    /** Asks at random points, and returns how many. Each segment of an upload is asked at its own. */
    public int audit(String name, OptionalInt rounds, ProgressListener listener) {
        rounds.ifPresent(count -> Setting.ROUNDS.requireWithin(count, 1, MOST_ROUNDS));
        if (storage().key(name) instanceof UploadKey upload) {
            return storage().audit(upload, rounds, listener);
        }
        Session session = session(name, ProgressListener.SILENT);
        while (true) {
            Description description = session.key().description();
            if (description.restrictsPoints()) {
                throw auditRefused(name, "is " + description.encoding());
            }
            List<Question> points = Query.auditPoints(session.key().terms(), rounds);
            long bytes = description.d() * description.field().bytes();
            var passed = new AtomicLong();
            try {
                if (session.ask(
                        points, _ -> listener.update(passed.incrementAndGet() * bytes / points.size(), bytes))) {
                    return points.size();
                }
            } catch (Failure e) {
                throw e.reason() == Reason.POINT_NOT_ALLOWED
                        ? auditRefused(name, "is open to you at listed points")
                        : e;
            }
        }
    }

    private static Failure auditRefused(String name, String why) {
        return new Failure(
                Reason.POINT_NOT_ALLOWED,
                "'" + name + "' " + why + ", so an audit at random points is not possible.",
                Remedy.QUERY_INSTEAD.with(name));
    }

    @Override
    public void close() {
        early.close();
        peers.servers().close();
    }
}
