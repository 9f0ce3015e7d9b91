package io.infocommit.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.Catalog;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.session.CommitParameters;
import io.infocommit.internal.verifier.session.Session;
import io.infocommit.verifier.KeyStorage;
import java.io.Closeable;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * One generated history of one polynomial, on one thread. At each step of any party, that party may be killed, or another
 * process may run a whole action, which is how races come about.
 */
final class History {
    private static final Field FIELD = Field.GOLDILOCKS;
    static final Description DESCRIPTION = new Description(FIELD, 9, new CoefficientsEncoding());
    private static final int CAP = 12;

    private final Random random;
    private final String name;
    private final List<Node<ProverState>> provers;
    private final List<Node<Pins>> initializers;
    private final Map<String, Integer> counts;
    private final List<Vector> versions = new ArrayList<>();
    private final Map<String, Vector> byPin = new HashMap<>();
    private final Auditor auditor;
    private final List<VerifierProcess> processes;
    private boolean faults = true;
    private boolean racing;

    History(
            int seed,
            List<Node<ProverState>> provers,
            List<Node<Pins>> initializers,
            Path masks,
            Map<String, Integer> counts) {
        random = new Random(seed * 0x9e3779b97f4a7c15L);
        name = "f" + seed;
        this.provers = provers;
        this.initializers = initializers;
        this.counts = counts;
        auditor = new Auditor(versions, masks);
        var shared = new Disk();
        processes = List.of(
                new VerifierProcess("alice", shared),
                new VerifierProcess("alice", shared),
                new VerifierProcess("bob", new Disk()));
    }

    void run() {
        boolean capped = random.nextInt(3) == 0;
        operator()
                .catalog()
                .add(new Catalog.Addition(
                        name,
                        DESCRIPTION,
                        pinNext(),
                        Privacy.EXACT,
                        Optional.of(capped ? OptionalLong.of(CAP) : OptionalLong.empty()),
                        List.of()));
        IntStream.range(0, 8).forEach(_ -> act());

        for (String verifier : List.of("alice", "bob")) {
            long charged = operator().ledger().totals(name).getOrDefault(verifier, 0L);
            assertThat(charged)
                    .as("the total")
                    .isBetween((long) auditor.learned(verifier), capped ? CAP : Long.MAX_VALUE);
        }
        // Whatever has happened, no repair is needed.
        faults = false;
        operator().caps().set(name, OptionalLong.empty());
        processes.get(2).commit(false);
        processes.get(random.nextInt(3)).query(List.of(FIELD.element(99)));
        operator().catalog().remove(name);
    }

    /** The author vouches for a new version. */
    private Supplier<ByteSource> pinNext() {
        Vector f = Entropy.of(random).vector(FIELD, 9);
        Supplier<ByteSource> coefficients = () -> ByteSource.of(MemorySegment.ofArray(f.encode()));
        var named = new Pins.Name("prover", name);
        Pins pins = anyInitializer().state();
        Pins.Entry pinned = versions.isEmpty()
                ? pins.vouch(named, DESCRIPTION, coefficients)
                : pins.vouchForUpdate(named, DESCRIPTION, coefficients);
        versions.add(f);
        byPin.put(pinned.pin().id(), f);
        return coefficients;
    }

    private void act() {
        VerifierProcess process = processes.get(random.nextInt(3));
        int choice = random.nextInt(20);
        if (choice == 0) {
            operator().commitments().revoke(Optional.of(process.verifier));
            count("revokes");
        } else if (choice == 19 || (choice == 18 && racing)) {
            operator().updates().update(name, new Coefficients(DESCRIPTION, pinNext()), false);
            count("updates");
        } else if (!process.busy) {
            process.attempt(
                    switch (choice) {
                        case 1 -> () -> process.commit(false);
                        case 2, 3 ->
                            () -> process.renew(
                                    random.nextBoolean() ? OptionalInt.empty() : OptionalInt.of(1 + random.nextInt(7)));
                        case 4 ->
                            () -> process.query(List.of(FIELD.element(
                                    process.key().terms().seedRange().first())));
                        default ->
                            () -> process.query(random.longs(1 + random.nextInt(5), 0, 16)
                                    .mapToObj(FIELD::element)
                                    .toList());
                    });
        }
    }

    /** Perhaps lets another process run, and says whether the party that has reached this step is killed. */
    boolean step() {
        if (faults && !racing && random.nextInt(30) == 0) {
            racing = true;
            count("races");
            act();
            racing = false;
        }
        boolean killed = faults && random.nextInt(100) == 0;
        if (killed) {
            count("kills");
        }
        return killed;
    }

    private ProverState operator() {
        return anyProver().state();
    }

    Node<ProverState> anyProver() {
        return provers.get(random.nextInt(provers.size()));
    }

    Node<Pins> anyInitializer() {
        return initializers.get(random.nextInt(initializers.size()));
    }

    Auditor auditor() {
        return auditor;
    }

    void count(String event) {
        counts.merge(event, 1, Integer::sum);
    }

    private static final class Disk {
        byte[] key;
        boolean locked;
    }

    private final class VerifierProcess implements KeyStorage {
        private final String verifier;
        private final Disk disk;
        private Client client;
        private boolean busy;
        private boolean dead;

        VerifierProcess(String verifier, Disk disk) {
            this.verifier = verifier;
            this.disk = disk;
            start();
        }

        private void start() {
            dead = false;
            var renewals = random.nextBoolean() ? Settings.Renewals.AHEAD : Settings.Renewals.AS_NEEDED;
            client = new Client(
                    new Network(History.this, verifier, this::ownStep),
                    this,
                    new Settings(Optional.empty(), Optional.empty(), renewals, Duration.ZERO).withNotices(_ -> {}),
                    Runnable::run);
        }

        private void ownStep() {
            dead = dead || step();
            if (dead) {
                throw new Node.Killed();
            }
        }

        void attempt(Runnable action) {
            busy = true;
            try {
                action.run();
            } catch (Failure e) {
                if (verifier.equals("bob") && e.reason() == Reason.NEW_VERSION) {
                    count("stale keys");
                    return;
                }
                // Without the initializer's word, a change is no update.
                if (e.reason() == Reason.POLYNOMIAL_CHANGED
                        && e.getMessage().endsWith("whether that is an update. The server was killed.")) {
                    return;
                }
                assertThat(e.reason())
                        .as(e.getMessage())
                        .isIn(Reason.UNREACHABLE, Reason.BUSY, Reason.LEAK_CAP_REACHED, Reason.COMMITMENT_ENDED);
            } catch (Node.Killed _) {
                assertThat(dead).isTrue();
            } finally {
                busy = false;
                if (dead) {
                    start();
                }
            }
        }

        StoredKey key() {
            if (disk.key == null) {
                commit(true);
            }
            return client.keys().named(name).current();
        }

        void commit(boolean ifMissing) {
            var terms = new TermsRequest(
                    OptionalInt.of(1 + random.nextInt(3)),
                    OptionalInt.empty(),
                    Optional.empty(),
                    OptionalInt.empty(),
                    Optional.empty());
            // Alice follows. Bob moves only when he commits again.
            boolean follows = verifier.equals("alice");
            client.committer()
                    .commit(
                            name,
                            new CommitParameters(
                                    terms,
                                    Optional.empty(),
                                    !follows && !ifMissing,
                                    ifMissing,
                                    follows,
                                    Optional.empty()),
                            ProgressListener.SILENT);
        }

        void renew(OptionalInt points) {
            key();
            client.renew(name, points, ProgressListener.SILENT);
        }

        void query(List<Element> points) {
            var waiting = new ArrayDeque<>(points);
            StoredKey first = key();
            Session session = client.session(name, ProgressListener.SILENT);
            session.query(_ -> waiting.stream().map(Question::of).toList(), value -> {
                StoredKey held = session.key();
                assertThat(held.isForSamePolynomialAs(first) || verifier.equals("alice"))
                        .isTrue();
                assertThat(value)
                        .isEqualTo(byPin.get(held.pin().orElseThrow().id()).dot(Vector.powers(waiting.remove(), 9)));
                count("values");
            });
            assertThat(waiting).isEmpty();
        }

        @Override
        public Optional<byte[]> read(String ignored) {
            return Optional.ofNullable(disk.key);
        }

        @Override
        public void write(String ignored, byte[] key) {
            ownStep();
            disk.key = key;
            ownStep();
        }

        /** One thread cannot wait for the process that it has interrupted, so the waiter is killed instead. */
        @Override
        public Closeable lock(String ignored) {
            dead |= disk.locked;
            if (dead) {
                throw new Node.Killed();
            }
            disk.locked = true;
            return () -> disk.locked = false;
        }
    }
}
