package io.infocommit.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.initializer.AuthorApi;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.initializer.Vouching;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * One generated history of a split polynomial, on one thread. The seed modulo 4 is the number of the part whose initializer is
 * corrupt, or 0 for none. {@link SplitVerifier}, {@link SplitProver} and {@link Auditor} hold the invariants.
 */
final class SplitHistory implements AutoCloseable {
    static final Field FIELD = Field.GOLDILOCKS;
    static final Pins.Name NAME = new Pins.Name("prover", "f");
    static final List<String> NAMES = List.of("north", "south", "west");
    static final Identity AUTHOR = new Identity(Role.AUTHOR, "ann", Optional.of("a".repeat(64)));
    private static final int D = 9;

    /** One split, and what its author knows of it. The sets and maps are by the initializer's place. */
    record Draw(
            Description description,
            Vector f,
            Vector p,
            Map<Integer, String> pins,
            Set<Integer> withdrawn,
            Map<Integer, Instant> staleSince) {
        Vector part(int place) {
            return Parts.part(place + 1, f, p);
        }

        boolean isLiveAt(int place) {
            return pins.containsKey(place) && !withdrawn.contains(place);
        }
    }

    final Random random;
    final Entropy entropy;
    final List<History.Event> trace = new ArrayList<>();
    /** A version is a place in this list, and never the prover's number. */
    final List<Draw> versions = new ArrayList<>();

    final SplitProver prover;
    final List<SplitInitializer> initializers;
    private final List<SplitVerifier> verifiers;
    /** A place from 0, or -1 for none. So is {@link #off}. */
    private final int corrupt;

    private int off = -1;
    private boolean faults = true;
    private Instant now = Instant.parse("2030-01-01T00:00:00Z");

    /** {@code folder} is empty. */
    SplitHistory(int seed, Path folder) throws IOException {
        var seeded = new SplittableRandom(seed);
        random = new Random(seeded.nextLong());
        entropy = Entropy.of(seeded);
        corrupt = seed % 4 - 1;
        prover = new SplitProver(this, folder);
        initializers = new ArrayList<>();
        for (String name : NAMES) {
            initializers.add(
                    new SplitInitializer(this, initializers.size(), Files.createDirectory(folder.resolve(name))));
        }
        verifiers = List.of(new SplitVerifier(this, "alice", true), new SplitVerifier(this, "bob", false));
    }

    void run() {
        pinNewVersion();
        prover.serveNewest();
        for (int left = 40; left > 0; left--) {
            if (random.nextInt(off < 0 ? 8 : 3) == 0) {
                off = off < 0 ? random.nextInt(3) : -1;
                if (random.nextBoolean()) {
                    pinNewest("late pins");
                }
            }
            passTime(2);
            if (random.nextInt(4) == 0) {
                publish();
            }
            if (corrupt >= 0) {
                initializers.get(corrupt).meddle();
            }
            verifiers.get(random.nextInt(3) / 2).act();
        }
        faults = false;
        off = -1;
        pinNewVersion();
        prover.serveNewest();
        verifiers.forEach(SplitVerifier::needsNoRepair);
    }

    /** One act of the author or of the prover's operator. The author does not reach an initializer that is off. */
    private void publish() {
        switch (random.nextInt(12)) {
            case 0 -> withdraw(versions.get(Math.max(0, versions.size() - 1 - random.nextInt(2))));
            case 1, 2, 3, 4, 5 -> {
                pinNewVersion();
                if (random.nextInt(3) == 0) {
                    prover.serveNewest();
                }
            }
            default -> {
                pinNewest("late pins");
                prover.serveNewest();
            }
        }
    }

    private void pinNewVersion() {
        now = now.plusSeconds(1);
        var split = new Split(Ids.draw(entropy), now, NAMES, Split.WHOLE);
        versions.add(new Draw(
                new Description(FIELD, D, new CoefficientsEncoding(), Optional.of(split)),
                entropy.vector(FIELD, D),
                entropy.vector(FIELD, D),
                new HashMap<>(),
                new HashSet<>(),
                new HashMap<>()));
        pinNewest("pins");
    }

    private void pinNewest(String kind) {
        Draw newest = versions.getLast();
        atEach(place -> !newest.pins().containsKey(place), (author, place) -> {
            var part =
                    new AuthorApi.Submission(NAME, newest.description().parts().get(place), "", versions.size() > 1);
            newest.pins()
                    .put(
                            place,
                            author.vouch(part, Author.coefficients(newest.part(place)))
                                    .id());
            record(kind, "f" + (versions.size() - 1) + " at " + NAMES.get(place));
        });
    }

    private void withdraw(Draw version) {
        atEach(version::isLiveAt, (author, place) -> {
            assertThat(author.withdraw(
                            NAME, version.description().split().orElseThrow().id()))
                    .containsExactly(version.pins().get(place));
            version.withdrawn().add(place);
            record("withdrawals", "f" + versions.indexOf(version) + " at " + NAMES.get(place));
        });
    }

    /** Then notes what is out of date, by the author's own account. */
    private void atEach(IntPredicate concerned, ObjIntConsumer<AuthorApi> call) {
        places().filter(place -> place != off).filter(concerned).forEach(place -> {
            call.accept(new Vouching(initializers.get(place).node.state(), Optional.of(AUTHOR)), place);
            boolean replaced = false;
            for (Draw version : versions.reversed()) {
                if (replaced || version.withdrawn().contains(place)) {
                    version.staleSince().putIfAbsent(place, now);
                } else {
                    version.staleSince().remove(place);
                }
                replaced |= version.isLiveAt(place);
            }
        });
    }

    static IntStream places() {
        return IntStream.range(0, Parts.COUNT);
    }

    IntStream honest() {
        return places().filter(place -> place != corrupt);
    }

    boolean isOff(int place) {
        return place == off;
    }

    /** How long ago the first honest initializer heard that this version is replaced or withdrawn, or zero. */
    Duration age(int version) {
        return Duration.between(
                Collections.min(honest().mapToObj(
                                place -> versions.get(version).staleSince().getOrDefault(place, now))
                        .toList()),
                now);
    }

    /** Whether nobody is corrupt or off, and the prover serves what is current at all three. */
    boolean isCalm() {
        Draw served = versions.get(prover.served());
        return corrupt < 0
                && off < 0
                && places().allMatch(served::isLiveAt)
                && served.staleSince().isEmpty();
    }

    int versionOf(Description description) {
        return versions.stream().map(Draw::description).toList().indexOf(description.whole());
    }

    /** True once in so many times, which it records. */
    boolean happens(int odds, String kind) {
        boolean happens = faults && random.nextInt(odds) == 0;
        if (happens) {
            record(kind, "");
        }
        return happens;
    }

    void passTime(int odds) {
        if (happens(odds, "hours")) {
            now = now.plus(Duration.ofHours(1 + random.nextInt(16)));
        }
    }

    /** What may come between two calls of a verifier, and so between two parts of a key. */
    void betweenCalls() {
        passTime(100);
        if (happens(100, "races")) {
            publish();
        }
    }

    Instant now() {
        return now;
    }

    void record(String kind, Object detail) {
        trace.add(new History.Event(kind, detail.toString()));
    }

    /** Whether an event whose kind begins so has happened since the trace had this length. */
    boolean saw(String kind, int since) {
        return trace.stream().skip(since).anyMatch(event -> event.kind().startsWith(kind));
    }

    @Override
    public void close() {
        prover.node.close();
        initializers.forEach(initializer -> initializer.node.close());
    }
}
