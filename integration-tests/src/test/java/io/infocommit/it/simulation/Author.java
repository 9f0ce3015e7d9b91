package io.infocommit.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.initializer.AuthorApi;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.initializer.Vouching;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Standing;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The author, with its own account of which data is out of date since when. It does not know what is retired, which only makes keys stricter. */
final class Author {
    private static final Pins.Name NAME = new Pins.Name("prover", History.NAME);

    /** The data of each version, in the author's order. */
    final List<Vector> versions = new ArrayList<>();

    private final List<String> pins = new ArrayList<>();
    private final Set<Integer> withdrawn = new HashSet<>();
    private final Map<Integer, Instant> staleSince = new HashMap<>();
    private final History history;

    Author(History history) {
        this.history = history;
    }

    static Supplier<ByteSource> coefficients(Vector f) {
        return () -> ByteSource.of(MemorySegment.ofArray(f.encode()));
    }

    private AuthorApi initializer() {
        return Vouching.asOperator(history.anyInitializer().state());
    }

    void pin(Vector f) {
        var submission = new AuthorApi.Submission(NAME, History.DESCRIPTION, "", !versions.isEmpty());
        String id = initializer().vouch(submission, coefficients(f)).id();
        history.record(versions.contains(f) ? "pins of earlier data" : "pins", id);
        if (!pins.contains(id)) {
            versions.add(f);
            pins.add(id);
        }
        noteWhatIsStale();
    }

    void withdraw(int version) {
        List<Integer> same =
                numbers().filter(other -> data(other).equals(data(version))).toList();
        assertThat(initializer().withdraw(NAME, pins.get(version - 1)))
                .isEqualTo(same.stream().map(one -> pins.get(one - 1)).toList());
        history.record("withdrawals", same);
        withdrawn.addAll(same);
        noteWhatIsStale();
    }

    private void noteWhatIsStale() {
        Optional<Vector> newest = numbers()
                .filter(version -> !isWithdrawn(version))
                .map(this::data)
                .reduce((_, last) -> last);
        numbers().forEach(version -> {
            if (!isWithdrawn(version) && newest.equals(Optional.of(data(version)))) {
                staleSince.remove(version);
            } else {
                staleSince.putIfAbsent(version, history.now());
            }
        });
    }

    /** The data that the initializer says is current, which is what an honest prover switches to. */
    Optional<Vector> current() {
        return initializer().history(NAME).versions().stream()
                .filter(version -> version.state() == Standing.State.CURRENT)
                .map(version -> data(version.number()))
                .findFirst();
    }

    private Stream<Integer> numbers() {
        return IntStream.rangeClosed(1, versions.size()).boxed();
    }

    Vector data(int version) {
        return versions.get(version - 1);
    }

    /** The place of a pin in the author's order, from 1. */
    int versionOf(Pin pin) {
        int version = pins.indexOf(pin.id()) + 1;
        assertThat(version).as("the version of a key's pin").isPositive();
        return version;
    }

    Set<Integer> withdrawn() {
        return Set.copyOf(withdrawn);
    }

    boolean isWithdrawn(int version) {
        return withdrawn.contains(version);
    }

    /** How long ago it was replaced or withdrawn, or zero. */
    Duration age(int version) {
        return Duration.between(staleSince.getOrDefault(version, history.now()), history.now());
    }
}
