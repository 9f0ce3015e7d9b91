package io.infocommit.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.verifier.Retries;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.keys.KeyCodec;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.session.CommitParameters;
import io.infocommit.internal.verifier.session.Session;
import io.infocommit.verifier.KeyStorage;
import java.io.Closeable;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/**
 * One process of the real verifier, with the invariants that hold whatever the prover does. A version here is always the
 * author's, found by the pin, and never the prover's number.
 */
final class VerifierProcess implements KeyStorage {
    /** A question may take four renewals and three moves, and each call may be tried again. */
    private static final int MOST_CALLS = 60;

    /** One verifier's stored key, which its processes share. */
    static final class Disk {
        private final String verifier;
        private final boolean follows;
        private byte[] key;
        private int version;
        private boolean locked;

        Disk(String verifier, boolean follows) {
            this.verifier = verifier;
            this.follows = follows;
        }
    }

    private final History history;
    private final Random random;
    private final Entropy entropy;
    private final String label;
    private final Disk disk;

    /** Early refreshes and releases, which run at later steps. */
    private final Queue<Runnable> background = new ArrayDeque<>();

    private Client client;
    private Optional<Session> stream;
    private int running;
    private boolean dead;
    private boolean holdsLock;
    private boolean acceptsChange;
    private boolean retrying;
    private int calls;
    private int storedWhenBatchBegan;
    private int newestGiven;

    /** How far the clock had been set back when this process first read it, which it cannot know. */
    private Optional<Duration> unseenSetBack;

    VerifierProcess(History history, Random random, Entropy entropy, int number, Disk disk) {
        this.history = history;
        this.random = random;
        this.entropy = entropy;
        this.disk = disk;
        label = disk.verifier + number;
        start();
    }

    private void start() {
        dead = false;
        background.clear();
        stream = Optional.empty();
        unseenSetBack = Optional.empty();
        var settings = new Settings(
                Optional.empty(),
                Optional.empty(),
                random.nextInt(3) > 0 ? Settings.Renewals.AHEAD : Settings.Renewals.AS_NEEDED,
                new Retries(
                        Duration.ZERO,
                        () -> TimeUnit.MILLISECONDS.toNanos(history.now().toEpochMilli())),
                1 << 20,
                notice -> history.record("notices", label + " " + notice),
                Optional.empty(),
                this::clock);
        client = new Client(new Network(history, this), this, settings, this::later, entropy);
    }

    private Instant clock() {
        unseenSetBack = unseenSetBack.or(() -> Optional.of(history.setBack()));
        return history.now().minus(history.setBack());
    }

    String verifier() {
        return disk.verifier;
    }

    boolean follows() {
        return disk.follows;
    }

    /** The stored key's version, or 0 if there is none. */
    int storedVersion() {
        return disk.version;
    }

    boolean isIdle() {
        return running == 0;
    }

    /** Runs one action, starts again if it was killed, and returns the action's failure. */
    Optional<Failure> attempt(Runnable action) {
        if (running++ == 0) {
            calls = 0;
        }
        try {
            action.run();
        } catch (Failure e) {
            history.record("failures with " + e.reason(), label + " " + e.getMessage());
            return Optional.of(e);
        } catch (Node.Killed _) {
            assertThat(dead).isTrue();
        } finally {
            if (--running == 0 && dead) {
                start();
            }
        }
        return Optional.empty();
    }

    /** Only the lock's holder waits for a refresh, and one thread cannot wait for itself. So a holder puts off nothing. */
    private void later(Runnable task) {
        if (holdsLock) {
            task.run();
        } else {
            background.add(task);
        }
    }

    void finishBackground() {
        while (!background.isEmpty()) {
            history.record("late tasks", label);
            background.remove().run();
        }
    }

    void step() {
        dead = dead || history.step();
        if (dead) {
            throw new Node.Killed();
        }
    }

    void calls(String what) {
        history.record("calls", label + " " + what);
        history.check(() -> assertThat(++calls).as("the calls for one question").isLessThanOrEqualTo(MOST_CALLS));
        step();
    }

    /** A batch begins, unless this is the last one's next attempt. */
    void asks(StoredKey key) {
        if (!retrying) {
            storedWhenBatchBegan = disk.version;
        }
        retrying = false;
        assertThat(history.versionOf(key))
                .as("the version of the key that asks, against the one stored when its batch began")
                .isGreaterThanOrEqualTo(storedWhenBatchBegan);
    }

    void refused(Failure refusal) {
        retrying = refusal.exitCode() == Reason.UNREACHABLE.exitCode();
    }

    StoredKey key() {
        if (disk.key == null) {
            commit(true);
        }
        return (StoredKey) KeyCodec.decode(disk.key);
    }

    /** A key that does not follow moves only here, when its owner accepts the change and so ends any stream. */
    void commit(boolean ifMissing) {
        var terms = new TermsRequest(
                OptionalInt.of(1 + random.nextInt(4)),
                OptionalInt.empty(),
                Optional.empty(),
                OptionalInt.empty(),
                Optional.empty());
        acceptsChange = !disk.follows && !ifMissing;
        if (acceptsChange) {
            stream = Optional.empty();
        }
        try {
            client.committer()
                    .commit(
                            History.NAME,
                            new CommitParameters(
                                    terms,
                                    Optional.empty(),
                                    acceptsChange,
                                    ifMissing,
                                    disk.follows,
                                    Optional.empty(),
                                    Optional.empty(),
                                    Optional.empty()),
                            ProgressListener.SILENT);
        } finally {
            acceptsChange = false;
        }
    }

    void renew(OptionalInt points) {
        key();
        client.renew(History.NAME, points, ProgressListener.SILENT);
    }

    /** Asks in a session of its own, or in the stream, which outlives failures and lasts as long as the process. */
    void query(List<Element> points, boolean inStream) {
        key();
        Session session =
                stream.filter(_ -> inStream).orElseGet(() -> client.session(History.NAME, ProgressListener.SILENT));
        if (inStream) {
            stream = Optional.of(session);
        }
        retrying = false;
        var waiting = new ArrayDeque<>(points);
        session.query(
                _ -> waiting.stream().map(Question::of).toList(),
                value -> gives(history.versionOf(session.key()), waiting.remove(), value));
        assertThat(waiting).isEmpty();
    }

    private void gives(int version, Element x, Element value) {
        history.record("values", label + " f" + version + "(" + x + ") = " + value);
        assertThat(value).as("a value, by the session's pin").isEqualTo(history.valueOf(version, x));
        assertThat(version)
                .as("a value's version, against the one stored when its batch began")
                .isGreaterThanOrEqualTo(storedWhenBatchBegan);
        assertThat(version).as("a value's version, against those given before").isGreaterThanOrEqualTo(newestGiven);
        if (disk.follows) {
            Duration age = history.author().age(version);
            assertThat(age)
                    .as("how long ago the version of a follower's value was replaced or withdrawn")
                    .isLessThan(History.MAX_AGE.plus(unseenSetBack.orElseThrow()));
            if (!age.isZero()) {
                history.record("values within the max-age", age);
            }
        }
        newestGiven = version;
        calls = 0;
        // The caller takes its time.
        if (random.nextInt(8) == 0) {
            history.passTime();
        }
    }

    @Override
    public Optional<byte[]> read(String name) {
        return Optional.ofNullable(disk.key);
    }

    @Override
    public void write(String name, byte[] key) {
        step();
        int version = history.versionOf((StoredKey) KeyCodec.decode(key));
        history.record("keys stored", label + " f" + version + " " + Arrays.hashCode(key));
        history.check(() -> {
            assertThat(holdsLock).as("the writer holds the lock").isTrue();
            assertThat(version).as("the stored key's version").isGreaterThanOrEqualTo(disk.version);
            if (disk.key != null && !disk.follows && !acceptsChange) {
                assertThat(version)
                        .as("the version of a key that does not follow")
                        .isEqualTo(disk.version);
            }
        });
        disk.key = key;
        disk.version = version;
        step();
    }

    /** One thread cannot wait for the process that it has interrupted, so the waiter is killed instead. */
    @Override
    public Closeable lock(String name) {
        finishBackground();
        dead |= disk.locked;
        if (dead) {
            throw new Node.Killed();
        }
        disk.locked = true;
        holdsLock = true;
        return () -> {
            disk.locked = false;
            holdsLock = false;
        };
    }
}
