package io.infocommit.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.initializer.Pins;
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
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * One generated history of one polynomial, on one thread. At each step of any party, that party may be killed, or another
 * process may run a whole action, which is how races come about. With an odd seed, the prover deviates until the end.
 *
 * <p>The seed decides all: the history has its own databases, its own clock, and every party draws its secrets and
 * ids from the seed.
 */
final class History implements AutoCloseable {
    private static final Field FIELD = Field.GOLDILOCKS;
    static final String NAME = "f";
    static final Description DESCRIPTION = new Description(FIELD, 9, new CoefficientsEncoding());
    private static final int CAP = 12;
    static final Duration MAX_AGE = Duration.ofDays(1);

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
    private final Author author = new Author(this);

    /** The data of each of the real prover's versions. */
    private final List<Vector> served = new ArrayList<>();

    private final Auditor auditor;
    private final List<VerifierProcess> processes;
    private Optional<DeviatingProver> deviating;
    private Optional<Throwable> violation = Optional.empty();
    private boolean faults = true;
    private boolean racing;
    private Instant now = Instant.parse("2030-01-01T00:00:00Z");

    /** How far the verifiers' clock has been set back, in all. */
    private Duration setBack = Duration.ZERO;

    /** What the real prover's version has given cause for, at any time in this action. */
    private final Set<Reason> earned = EnumSet.noneOf(Reason.class);

    /** {@code folder} is empty. */
    History(int seed, Path folder) {
        var seeded = new SplittableRandom(seed);
        random = new Random(seeded.nextLong());
        entropy = Entropy.of(seeded);
        var limits = new ProverLimits(3, 1 << 30, 20, 0, Duration.ofDays(30));
        Supplier<ProverState> prover = () -> new ProverState(
                folder, new Sqlite(folder, Role.PROVER), limits, InstantSource.fixed(Instant.EPOCH), entropy);
        Supplier<Pins> initializer = () -> new Pins(new Sqlite(folder, Role.INITIALIZER), entropy, this::now);
        provers = List.of(new Node<>(prover), new Node<>(prover));
        initializers = List.of(new Node<>(initializer), new Node<>(initializer));
        auditor = new Auditor(served, folder.resolve("masks"));
        deviating = seed % 2 == 0
                ? Optional.empty()
                : Optional.of(new DeviatingProver(this, random, entropy, author.versions));
        var shared = new VerifierProcess.Disk("alice", true);
        processes = List.of(
                new VerifierProcess(this, random, entropy, 1, shared),
                new VerifierProcess(this, random, entropy, 2, shared),
                new VerifierProcess(this, random, entropy, 1, new VerifierProcess.Disk("bob", false)));
    }

    void run() {
        boolean capped = random.nextInt(3) == 0;
        boolean badClock = random.nextInt(3) == 0;
        served.add(entropy.vector(FIELD, 9));
        author.pin(served.getLast());
        operator()
                .catalog()
                .add(new Addition(
                        NAME,
                        coefficients(served.getLast()),
                        Privacy.EXACT,
                        Optional.of(capped ? OptionalLong.of(CAP) : OptionalLong.empty()),
                        List.of(),
                        true));
        for (int left = deviating.isPresent() ? 60 : 20; left > 0; left--) {
            deviating.ifPresent(DeviatingProver::changeCourse);
            if (random.nextInt(4) == 0) {
                passTime();
            }
            if (badClock && random.nextInt(8) == 0) {
                setBack = setBack.plusHours(1 + random.nextInt(20));
                record("clocks set back", setBack);
            }
            earned.clear();
            noteWhatIsEarned();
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
        author.pin(entropy.vector(FIELD, 9));
        switchProver();
        operator().caps().set(NAME, OptionalLong.empty());
        processes.forEach(process -> check(() -> needsNoRepair(process)));
    }

    /** Whatever has happened, an honest prover's answer comes. Only a key that was left behind needs its owner's word. */
    private void needsNoRepair(VerifierProcess process) {
        Runnable query = () -> process.query(List.of(FIELD.element(99)), true);
        if (!process.follows() && process.storedVersion() > 0 && process.storedVersion() < author.versions.size()) {
            assertThat(process.attempt(query).map(Failure::reason))
                    .contains(author.isWithdrawn(process.storedVersion()) ? Reason.WITHDRAWN : Reason.NEW_VERSION);
            assertThat(process.attempt(() -> process.commit(false))).isEmpty();
        }
        assertThat(process.attempt(query)).as("the failure at an honest prover").isEmpty();
        assertThat(process.storedVersion()).as("the last stored version").isEqualTo(author.versions.size());
    }

    private static Coefficients coefficients(Vector f) {
        return new Coefficients(DESCRIPTION, Author.coefficients(f), Optional.empty());
    }

    /** The author pins new data or earlier data, or withdraws. The prover's operator may be late. */
    private void publish() {
        int recent = Math.max(1, author.versions.size() - random.nextInt(3));
        switch (random.nextInt(6)) {
            case 0, 1 -> author.withdraw(recent);
            case 2 -> author.pin(author.data(recent));
            default -> author.pin(entropy.vector(FIELD, 9));
        }
        if (author.current().isEmpty() && random.nextInt(3) > 0) {
            author.pin(author.data(1 + random.nextInt(author.versions.size())));
        }
        noteWhatIsEarned();
        if (random.nextBoolean()) {
            switchProver();
        }
    }

    private void switchProver() {
        author.current().filter(f -> !f.equals(served.getLast())).ifPresent(f -> {
            operator().updates().update(NAME, coefficients(f), false);
            served.add(f);
            record("updates", served.size());
        });
    }

    void passTime() {
        if (faults) {
            now = now.plus(Duration.ofHours(1 + random.nextInt(16)));
            record("times", now);
            noteWhatIsEarned();
        }
    }

    private void noteWhatIsEarned() {
        int version = author.versions.lastIndexOf(served.getLast()) + 1;
        if (author.isWithdrawn(version)) {
            earned.add(Reason.WITHDRAWN);
        }
        if (author.age(version).compareTo(MAX_AGE) >= 0) {
            earned.add(Reason.STALE_VERSION);
        }
    }

    private void act() {
        VerifierProcess process = processes.get(random.nextInt(3));
        int choice = random.nextInt(24);
        if (choice == 0) {
            operator().commitments().revoke(Optional.of(process.verifier()));
            record("revokes", process.verifier());
        } else if (choice > 21 || (choice > 20 && deviating.isPresent())) {
            publish();
        } else if (choice == 20) {
            switchProver();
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

    /** A key that follows sees no error of versions while the prover is on one that is recent enough. */
    private void checkHonestFailure(VerifierProcess process, Failure e) {
        boolean stale = !process.follows()
                && (e.reason() == Reason.NEW_VERSION
                        || (e.reason() == Reason.WITHDRAWN
                                && process.storedVersion() > 0
                                && author.isWithdrawn(process.storedVersion())));
        // Without the initializer's word, a change is no update.
        boolean unconfirmed = e.reason() == Reason.POLYNOMIAL_CHANGED
                && e.getMessage().endsWith("whether that is an update. The server was killed.");
        if (!stale && !unconfirmed && !earned.contains(e.reason())) {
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
        if (random.nextInt(60) == 0) {
            passTime();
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
        return author.versionOf(key.pin().orElseThrow());
    }

    Element valueOf(int version, Element x) {
        return author.data(version).dot(Vector.powers(x, 9));
    }

    Author author() {
        return author;
    }

    Instant now() {
        return now;
    }

    Duration setBack() {
        return setBack;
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
