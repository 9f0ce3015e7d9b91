package io.infocommit.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.initializer.AuthorApi;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.initializer.Version;
import io.infocommit.internal.initializer.Vouching;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.prover.Addition;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.ProverLimits;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * One generated history of one polynomial, on one thread. At each step of any party, that party may be killed, or another
 * process may run a whole action, which is how races come about. With an odd seed, the prover deviates until the end.
 *
 * <p>The seed decides all: the history has its own databases, its clocks stand still, and every party draws its secrets and
 * ids from the seed.
 */
final class History implements AutoCloseable {
    private static final Field FIELD = Field.GOLDILOCKS;
    static final String NAME = "f";
    static final Description DESCRIPTION = new Description(FIELD, 9, new CoefficientsEncoding());
    private static final int CAP = 12;

    /** What happened. Equal traces have the same ids, keys and answers. */
    record Event(String kind, String detail) {
        @Override
        public String toString() {
            return kind + ": " + detail;
        }
    }

    private final Random random;
    private final Entropy entropy;
    private final List<Node<ProverState>> provers;
    private final List<Node<Pins>> initializers;
    private final List<Event> trace = new ArrayList<>();
    private final List<Vector> versions = new ArrayList<>();
    private final List<String> pins = new ArrayList<>();
    private final Auditor auditor;
    private final List<VerifierProcess> processes;
    private Optional<DeviatingProver> deviating;
    private Optional<Throwable> violation = Optional.empty();
    private boolean faults = true;
    private boolean racing;

    /** {@code folder} is empty. */
    History(int seed, Path folder) {
        var seeded = new SplittableRandom(seed);
        random = new Random(seeded.nextLong());
        entropy = Entropy.of(seeded);
        var limits = new ProverLimits(3, 1 << 30, 20, 0, Duration.ofDays(30));
        Supplier<ProverState> prover = () -> new ProverState(
                folder, new Sqlite(folder, Role.PROVER), limits, InstantSource.fixed(Instant.EPOCH), entropy);
        Supplier<Pins> initializer =
                () -> new Pins(new Sqlite(folder, Role.INITIALIZER), entropy, InstantSource.fixed(Instant.EPOCH));
        provers = List.of(new Node<>(prover), new Node<>(prover));
        initializers = List.of(new Node<>(initializer), new Node<>(initializer));
        auditor = new Auditor(versions, folder.resolve("masks"));
        deviating =
                seed % 2 == 0 ? Optional.empty() : Optional.of(new DeviatingProver(this, random, entropy, versions));
        var shared = new VerifierProcess.Disk("alice", true);
        processes = List.of(
                new VerifierProcess(this, random, entropy, 1, shared),
                new VerifierProcess(this, random, entropy, 2, shared),
                new VerifierProcess(this, random, entropy, 1, new VerifierProcess.Disk("bob", false)));
    }

    void run() {
        boolean capped = random.nextInt(3) == 0;
        operator()
                .catalog()
                .add(new Addition(
                        NAME,
                        new Coefficients(DESCRIPTION, pinNext(), Optional.empty()),
                        Privacy.EXACT,
                        Optional.of(capped ? OptionalLong.of(CAP) : OptionalLong.empty()),
                        List.of(),
                        true));
        for (int left = deviating.isPresent() ? 60 : 12; left > 0; left--) {
            deviating.ifPresent(DeviatingProver::changeCourse);
            check(this::act);
        }
        for (String verifier : List.of("alice", "bob")) {
            long charged = operator().ledger().totals(NAME).getOrDefault(verifier, 0L);
            assertThat(charged)
                    .as("the total")
                    .isBetween((long) auditor.learned(verifier), capped ? CAP : Long.MAX_VALUE);
        }
        faults = false;
        deviating = Optional.empty();
        operator().caps().set(NAME, OptionalLong.empty());
        processes.forEach(process -> check(() -> needsNoRepair(process)));
    }

    /** Whatever has happened, an honest prover's answer comes. Only a key that was left behind needs its owner's word. */
    private void needsNoRepair(VerifierProcess process) {
        Runnable query = () -> process.query(List.of(FIELD.element(99)), true);
        if (!process.follows() && process.storedVersion() > 0 && process.storedVersion() < versions.size()) {
            assertThat(process.attempt(query).map(Failure::reason)).contains(Reason.NEW_VERSION);
            assertThat(process.attempt(() -> process.commit(false))).isEmpty();
        }
        assertThat(process.attempt(query)).as("the failure at an honest prover").isEmpty();
        assertThat(process.storedVersion()).as("the last stored version").isEqualTo(versions.size());
    }

    /** The author vouches for a new version. */
    private Supplier<ByteSource> pinNext() {
        Vector f = entropy.vector(FIELD, 9);
        Supplier<ByteSource> coefficients = () -> ByteSource.of(MemorySegment.ofArray(f.encode()));
        var named = new Pins.Name("prover", NAME);
        Version pinned = Vouching.asOperator(anyInitializer().state())
                .vouch(new AuthorApi.Submission(named, DESCRIPTION, "", !versions.isEmpty()), coefficients);
        versions.add(f);
        pins.add(pinned.pin().id());
        return coefficients;
    }

    private void act() {
        VerifierProcess process = processes.get(random.nextInt(3));
        int choice = random.nextInt(24);
        if (choice == 0) {
            operator().commitments().revoke(Optional.of(process.verifier()));
            record("revokes", process.verifier());
        } else if (choice == 23 || (choice > 20 && deviating.isPresent()) || (choice == 22 && racing)) {
            operator().updates().update(NAME, new Coefficients(DESCRIPTION, pinNext(), Optional.empty()), false);
            record("updates", pins.getLast());
        } else if (choice > 17) {
            assertThat(process.attempt(process::finishBackground)).isEmpty();
        } else if (process.isIdle()) {
            Runnable action = switch (choice) {
                case 1 -> () -> process.commit(false);
                case 2, 3 ->
                    () -> process.renew(
                            random.nextBoolean() ? OptionalInt.empty() : OptionalInt.of(1 + random.nextInt(7)));
                case 4 ->
                    () -> process.query(
                            List.of(FIELD.element(
                                    process.key().terms().seedRange().first())),
                            random.nextBoolean());
                default ->
                    () -> process.query(
                            random.longs(1 + random.nextInt(deviating.isPresent() ? 2 : 5), 0, 16)
                                    .mapToObj(FIELD::element)
                                    .toList(),
                            random.nextBoolean());
            };
            process.attempt(action).filter(_ -> deviating.isEmpty()).ifPresent(e -> checkHonestFailure(process, e));
            if (random.nextInt(3) > 0) {
                assertThat(process.attempt(process::finishBackground)).isEmpty();
            }
        }
    }

    private static void checkHonestFailure(VerifierProcess process, Failure e) {
        boolean stale = !process.follows() && e.reason() == Reason.NEW_VERSION;
        // Without the initializer's word, a change is no update.
        boolean unconfirmed = e.reason() == Reason.POLYNOMIAL_CHANGED
                && e.getMessage().endsWith("whether that is an update. The server was killed.");
        if (!stale && !unconfirmed) {
            assertThat(e.reason())
                    .as(e.getMessage())
                    .isIn(Reason.UNREACHABLE, Reason.BUSY, Reason.LEAK_CAP_REACHED, Reason.COMMITMENT_ENDED);
        }
    }

    /** Perhaps lets another process run, and says whether the party that has reached this step is killed. */
    boolean step() {
        if (faults && !racing && random.nextInt(30) == 0) {
            racing = true;
            record("races", "begin");
            check(this::act);
            record("races", "end");
            racing = false;
        }
        boolean killed = faults && random.nextInt(deviating.isPresent() ? 300 : 100) == 0;
        if (killed) {
            record("kills", "");
        }
        return killed;
    }

    /** Runs {@code checked}, and throws the history's first violation, which a future or a cleanup may have swallowed. */
    void check(Runnable checked) {
        try {
            checked.run();
        } catch (RuntimeException | AssertionError e) {
            violation = violation.or(() -> Optional.of(e));
        }
        if (violation.isPresent()) {
            throw new AssertionError(violation.get().toString(), violation.get());
        }
    }

    /** The place of a key's pin in the author's order, from 1. */
    int versionOf(StoredKey key) {
        int version = pins.indexOf(key.pin().orElseThrow().id()) + 1;
        assertThat(version).as("the version of a key's pin").isPositive();
        return version;
    }

    Element valueOf(int version, Element x) {
        return versions.get(version - 1).dot(Vector.powers(x, 9));
    }

    Prover prover() {
        return deviating.isPresent() ? deviating.get() : new HonestProver(this, auditor);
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

    void record(String kind, Object detail) {
        trace.add(new Event(kind, detail.toString()));
    }

    List<Event> trace() {
        return trace;
    }

    @Override
    public void close() {
        provers.forEach(Node::close);
        initializers.forEach(Node::close);
    }
}
