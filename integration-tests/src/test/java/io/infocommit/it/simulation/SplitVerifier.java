package io.infocommit.it.simulation;

import static io.infocommit.it.simulation.SplitHistory.FIELD;
import static io.infocommit.it.simulation.SplitHistory.NAMES;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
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
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A real verifier of a split, and its stored key. Each action is a process of its own, as a command is. */
final class SplitVerifier implements KeyStorage {
    private static final String NAME = SplitHistory.NAME.polynomial();
    /** In another order than the split's. */
    private static final String INITIALIZERS = IntStream.of(2, 0, 1)
            .mapToObj(place -> NAMES.get(place) + "@" + Integer.toString(place).repeat(64) + "=localhost:1")
            .collect(Collectors.joining(","));

    private final SplitHistory history;
    private final Random random;
    private final String name;
    private final boolean follows;
    private Optional<byte[]> stored = Optional.empty();
    private int version = -1;
    private boolean acceptsChange;
    private boolean dead;

    SplitVerifier(SplitHistory history, String name, boolean follows) {
        this.history = history;
        this.name = name;
        this.follows = follows;
        random = history.random;
    }

    void act() {
        int choice = random.nextInt(10);
        boolean behind = !follows && version != history.prover.served();
        if (stored.isEmpty() || choice == 0 || (behind && choice > 5)) {
            var _ = attempt(this::commit);
        } else if (choice == 1) {
            var _ = attempt(client -> client.renew(NAME, OptionalInt.empty(), ProgressListener.SILENT));
        } else {
            int start = history.trace.size();
            boolean calm = history.isCalm() && !behind;
            Optional<Failure> failure = attempt(this::query);
            if (calm && !history.saw("kills", start) && !history.saw("races", start)) {
                history.record("undisturbed questions", name);
                assertThat(failure).as("the failure with nobody corrupt or off").isEmpty();
            }
        }
    }

    /** Once all keep to the protocol again, a value comes. Only a key that does not follow needs its owner's word. */
    void needsNoRepair() {
        if (!follows || stored.isEmpty()) {
            assertThat(attempt(this::commit)).as("the failure of a new key").isEmpty();
        }
        assertThat(attempt(this::query)).as("the failure in the end").isEmpty();
        assertThat(version).as("the last stored version").isEqualTo(history.versions.size() - 1);
    }

    /** Unless something was killed, an action leaves no commitment but those that were there, and its stored key's. */
    private Optional<Failure> attempt(Consumer<Client> action) {
        int start = history.trace.size();
        var allowed = new HashSet<>(history.prover.liveAndHonest(name));
        commitmentIds().forEach(allowed::remove);
        dead = false;
        acceptsChange = false;
        var settings = new Settings(
                Optional.empty(),
                Optional.of(INITIALIZERS),
                random.nextBoolean() ? Settings.Renewals.AHEAD : Settings.Renewals.AS_NEEDED,
                new Retries(
                        Duration.ZERO,
                        () -> TimeUnit.MILLISECONDS.toNanos(history.now().toEpochMilli())),
                1 << 20,
                notice -> history.record("notices", notice),
                Optional.empty(),
                history::now);
        Optional<Failure> failure = Optional.empty();
        try (var client = new Client(
                new SplitNetwork(history, name, this::step), this, settings, Runnable::run, history.entropy)) {
            action.accept(client);
        } catch (Failure e) {
            failure = Optional.of(e);
            history.record("failures with " + e.reason(), name + " " + e.getMessage());
            if (e.reason() == Reason.WRONG_ANSWER) {
                assertThat(history.honest())
                        .as("the honest initializers, where an answer fails")
                        .hasSize(2);
                history.record(
                        e.getMessage().contains("each passed") ? "answers off the line" : "parts that failed", name);
            }
        } catch (Node.Killed _) {
            assertThat(dead).isTrue();
        }
        if (!history.saw("kills", start)) {
            allowed.addAll(commitmentIds());
            assertThat(history.prover.liveAndHonest(name))
                    .as("the commitments that are left")
                    .allMatch(allowed::contains);
            if (failure.isPresent() && history.saw("full commitments", start) && !history.saw("keys stored", start)) {
                history.record("failed attempts that were released", name);
            }
        }
        return failure;
    }

    private List<String> commitmentIds() {
        return stored.map(key -> Ids.parts("commitment", ((StoredKey) KeyCodec.decode(key)).commitmentId()))
                .orElse(List.of());
    }

    private void step() {
        dead = dead || history.happens(200, "kills of a verifier");
        if (dead) {
            throw new Node.Killed();
        }
    }

    private void commit(Client client) {
        acceptsChange = !follows;
        var terms = new TermsRequest(
                OptionalInt.of(1 + random.nextInt(6)),
                OptionalInt.empty(),
                Optional.empty(),
                OptionalInt.empty(),
                Optional.empty());
        var wanted = new CommitParameters(
                terms,
                Optional.empty(),
                acceptsChange,
                false,
                follows,
                Optional.empty(),
                Optional.of(SplitHistory.AUTHOR),
                Optional.empty());
        client.committer().commit(NAME, wanted, ProgressListener.SILENT);
    }

    private void query(Client client) {
        Session session = client.session(NAME, ProgressListener.SILENT);
        var waiting = new ArrayDeque<>(random.longs(1 + random.nextInt(3), 0, 8)
                .mapToObj(FIELD::element)
                .toList());
        session.query(
                _ -> waiting.stream().map(Question::of).toList(),
                value -> gives(history.versionOf(session.key().description()), waiting.remove(), value));
        assertThat(waiting).isEmpty();
    }

    private void gives(int asked, Element x, Element value) {
        history.record(
                follows ? "values of followers" : "values of plain keys", "f" + asked + "(" + x + ") = " + value);
        Vector f = history.versions.get(asked).f();
        assertThat(value).as("a value").isEqualTo(f.dot(Vector.powers(x, f.size())));
        assertThat(asked).as("a value's version, against the stored key's").isEqualTo(version);
        if (follows && !history.age(asked).isZero()) {
            history.record("values within the max-age", history.age(asked));
            assertThat(history.age(asked))
                    .as("how long ago the version of a follower's value was replaced or withdrawn")
                    .isLessThan(History.MAX_AGE);
        }
        // The caller takes its time.
        history.passTime(10);
    }

    @Override
    public Optional<byte[]> read(String polynomial) {
        return stored;
    }

    @Override
    public void write(String polynomial, byte[] bytes) {
        step();
        var key = (StoredKey) KeyCodec.decode(bytes);
        int next = history.versionOf(key.description());
        history.record("keys stored", name + " f" + next + " " + Arrays.hashCode(bytes));
        assertThat(next).as("the stored key's version").isGreaterThanOrEqualTo(version);
        if (next > version && stored.isPresent() && !acceptsChange) {
            history.record("moves", name);
            assertThat(follows).as("a key that moves follows").isTrue();
        }
        List<String> pins = Ids.parts("pin", key.pin().orElseThrow().id());
        history.honest()
                .forEach(place -> assertThat(pins.get(place))
                        .as("an honest initializer's pin")
                        .isEqualTo(history.versions.get(next).pins().get(place)));
        stored = Optional.of(bytes);
        version = next;
        step();
    }

    @Override
    public Closeable lock(String polynomial) {
        return () -> {};
    }
}
