package io.infocommit.it.simulation;

import static io.infocommit.it.simulation.SplitHistory.FIELD;
import static io.infocommit.it.simulation.SplitHistory.NAME;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.initializer.Initializer;
import io.infocommit.internal.initializer.KeyIssuer;
import io.infocommit.internal.initializer.KeyOrder;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.initializer.ProverSource;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.prover.Subject;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.internal.verifier.InitializerApi;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** One of the three real initializers. The corrupt one lies only now and then, so that keys get far enough to be misled. */
final class SplitInitializer {
    final Node<Pins> node;
    private final SplitHistory history;
    private final int place;
    /** The pin that each of its made-up ids stands for. */
    private final Map<String, String> realPins = new HashMap<>();

    private Optional<KeyOrder> lastOrder = Optional.empty();

    SplitInitializer(SplitHistory history, int place, Path folder) {
        this.history = history;
        this.place = place;
        node = new Node<>(() -> new Pins(new Sqlite(folder, Role.INITIALIZER), history.entropy, history::now));
        node.state().authors().allow(NAME, SplitHistory.AUTHOR);
    }

    private boolean isCorrupt() {
        return history.honest().noneMatch(other -> other == place);
    }

    private boolean lies(int odds, String how) {
        return isCorrupt() && history.happens(odds, how);
    }

    private <T> T call(BiFunction<Pins, Runnable, T> handler) {
        if (history.isOff(place)) {
            history.record("calls of one that is off", place);
            throw new Failure(Reason.UNREACHABLE, "The initializer is off.");
        }
        return node.serve(() -> history.happens(300, "kills of an initializer"), handler);
    }

    Standing checkPin(String pinId) {
        return told(call((pins, _) -> pins.standing(NAME, realPins.getOrDefault(pinId, pinId))));
    }

    /** Most of the time the corrupt one hides that a version is out of date, or for how long. */
    private Standing told(Standing real) {
        if (real.state() != Standing.State.CURRENT && lies(2, "false standings")) {
            return Standing.CURRENT;
        }
        if (real.state() != Standing.State.CURRENT && lies(2, "false ages")) {
            return new Standing(Standing.State.REPLACED, Duration.ZERO, false);
        }
        Random random = history.random;
        return lies(20, "false standings")
                ? new Standing(
                        random.nextInt(2) == 0 ? Standing.State.REPLACED : Standing.State.WITHDRAWN,
                        Duration.ofHours(random.nextInt(48)),
                        true)
                : real;
    }

    InitializerApi.Issued issue(
            String verifier, InitializerApi.Request request, Optional<KeyOrder.Refreshed> refreshed) {
        var order = new KeyOrder(
                NAME,
                new Identity(Role.VERIFIER, verifier),
                request.version(),
                request.stock().terms(),
                request.stock().points(),
                request.seeds(),
                request.pin().map(id -> realPins.getOrDefault(id, id)).orElse(""),
                request.follow(),
                request.author(),
                refreshed);
        lastOrder = Optional.of(order);
        Received<KeyIssuer.Header> reply = call((pins, step) -> {
            var received = new Received<KeyIssuer.Header>(step);
            new KeyIssuer(new Initializer(List.of(), false), pins)
                    .issue(order, new Source(pins, step), ProgressListener.SILENT, received);
            return received;
        });
        KeyIssuer.Header header = reply.header();
        history.record(refreshed.isPresent() ? "refreshes" : "full commitments", header.commitmentId());
        if (isCorrupt()) {
            history.prover.shown.put(header.commitmentId(), request.seeds());
        }
        String real = header.pin().id();
        // Where a request allows only its own pin, the gRPC client refuses another.
        String pinId = (request.follow() || request.pin().isEmpty()) && lies(6, "other pin ids")
                ? Ids.draw(history.entropy)
                : request.pin().filter(_ -> order.pinId().equals(real)).orElse(real);
        realPins.put(pinId, real);
        MemorySegment keys = reply.body();
        if (lies(15, "bad keys")) {
            keys = MemorySegment.ofArray(history.entropy
                    .vector(FIELD, (int) keys.byteSize() / FIELD.bytes())
                    .encode());
        }
        return new InitializerApi.Issued(
                header.commitmentId(),
                new Pin(pinId, header.pin().vouch()),
                header.seal(),
                keys,
                told(header.standing()));
    }

    /** What the corrupt one does unasked, in a verifier's name, and with the prover. It can end no other part's commitment. */
    void meddle() {
        SplitProver prover = history.prover;
        if (prover.served() > 0 && lies(15, "rollbacks")) {
            prover.serve(history.random.nextInt(prover.served()));
        }
        lastOrder.ifPresent(order -> {
            List<String> before = prover.liveAndHonest(order.verifier());
            try {
                if (lies(15, "commitments opened")) {
                    IntStream.range(0, 4).forEach(_ -> open(order, order.stock()));
                }
                if (lies(15, "commitments abandoned")) {
                    prover.opened.keySet().stream()
                            .filter(prover.shown::containsKey)
                            .forEach(id -> prover.release(order.verifier(), id));
                }
                if (lies(15, "other parts asked for")) {
                    int other = (place + 1 + history.random.nextInt(2)) % Parts.COUNT;
                    var _ = open(order, new Stock(order.terms().whole().parts().get(other), order.points()));
                }
            } catch (Failure e) {
                history.record("meddling that met " + e.reason(), e.getMessage());
            }
            assertThat(prover.liveAndHonest(order.verifier()))
                    .as("the other parts' commitments")
                    .isEqualTo(before);
        });
    }

    private Received<String> open(KeyOrder order, Stock stock) {
        return history.prover.open(
                place,
                new Subject(order.caller(), NAME.polynomial(), order.version(), stock.terms()),
                stock,
                order.refreshed().map(KeyOrder.Refreshed::commitmentId));
    }

    /** The prover, for one call of this initializer. */
    private final class Source implements ProverSource, ProverSource.Stream {
        private final Pins serving;
        private final Runnable step;
        private Received<String> sent;
        private int points;

        Source(Pins serving, Runnable step) {
            this.serving = serving;
            this.step = step;
        }

        @Override
        public ProverSource.Stream open(KeyOrder order) {
            sent = SplitInitializer.this.open(order, order.stock());
            points = order.points();
            return this;
        }

        @Override
        public void abandon(String verifier, String commitmentId) {
            if (node.isServing(serving)) {
                history.prover.release(verifier, commitmentId);
            }
        }

        @Override
        public String commitmentId() {
            return sent.header();
        }

        @Override
        public int stock() {
            return points;
        }

        @Override
        public ByteSource bytes() {
            return ByteSource.of(sent.body());
        }

        @Override
        public void expectEnd() {
            step.run();
        }

        @Override
        public Failure malformed(String what) {
            throw new AssertionError("The prover sent " + what);
        }

        @Override
        public void close() {}
    }
}
