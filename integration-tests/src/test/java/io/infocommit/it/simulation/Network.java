package io.infocommit.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.initializer.Initializer;
import io.infocommit.internal.initializer.KeyIssuer;
import io.infocommit.internal.initializer.KeyOrder;
import io.infocommit.internal.initializer.Pins;
import io.infocommit.internal.initializer.ProverSource;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.InitializerApi;
import io.infocommit.internal.verifier.ProverApi;
import io.infocommit.internal.verifier.Servers;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Joins one verifier's process to the history's prover and to the real initializer, with no socket. */
record Network(History history, VerifierProcess process) implements Servers, ProverApi, InitializerApi {
    private <T> T calling(String what, Supplier<T> call) {
        process.calls(what);
        try {
            return call.get();
        } finally {
            process.step();
        }
    }

    @Override
    public Issued commit(Request request, ProgressListener listener) {
        return calling("commit", () -> issue(request, Optional.empty()));
    }

    @Override
    public Issued refresh(Request request, String commitmentId, Vector seal, ProgressListener listener) {
        return calling("refresh", () -> issue(request, Optional.of(new KeyOrder.Refreshed(commitmentId, seal))));
    }

    @Override
    public Standing checkPin(String prover, String name, String pinId) {
        return calling(
                "check",
                () -> history.anyInitializer().serve(history::step, (pins, _) -> {
                    Standing standing = pins.standing(new Pins.Name(prover, name), pinId);
                    history.record("checks of " + standing.state() + " versions", standing);
                    return standing;
                }));
    }

    private Issued issue(Request request, Optional<KeyOrder.Refreshed> refreshed) {
        Stock stock = request.stock();
        var order = new KeyOrder(
                new Pins.Name(request.prover(), request.name()),
                new Identity(Role.VERIFIER, process.verifier()),
                request.version(),
                stock.terms(),
                stock.points(),
                request.seeds(),
                request.pin().orElse(""),
                request.follow(),
                request.author(),
                refreshed);
        Node<Pins> node = history.anyInitializer();
        return node.serve(history::step, (pins, step) -> {
            Set<Integer> withdrawn = history.author().withdrawn();
            var reply = new Received<KeyIssuer.Header>(step);
            var source = new Source(history.prover(), () -> node.isServing(pins), step);
            new KeyIssuer(new Initializer(List.of(), false), pins).issue(order, source, ProgressListener.SILENT, reply);
            KeyIssuer.Header header = reply.header();
            history.check(() -> assertThat(withdrawn)
                    .as("what was withdrawn before a key was asked for")
                    .doesNotContain(history.author().versionOf(header.pin())));
            header.seal().ifPresent(source.sent.sealed());
            history.record(refreshed.isPresent() ? "refreshes" : "full commitments", header.commitmentId());
            return new Issued(header.commitmentId(), header.pin(), header.seal(), reply.body(), header.standing());
        });
    }

    /** The prover, for one call of an initializer. */
    private static final class Source implements ProverSource, ProverSource.Stream {
        private final Prover prover;
        private final BooleanSupplier initializerLives;
        private final Runnable initializerStep;
        private Prover.Sent sent;

        Source(Prover prover, BooleanSupplier initializerLives, Runnable initializerStep) {
            this.prover = prover;
            this.initializerLives = initializerLives;
            this.initializerStep = initializerStep;
        }

        @Override
        public ProverSource.Stream open(KeyOrder order) {
            initializerStep.run();
            sent = prover.send(order);
            return this;
        }

        @Override
        public void abandon(String owner, String commitmentId) {
            if (initializerLives.getAsBoolean()) {
                prover.release(owner, commitmentId);
            }
        }

        @Override
        public String commitmentId() {
            return sent.id();
        }

        @Override
        public int stock() {
            return sent.stock();
        }

        @Override
        public ByteSource bytes() {
            return ByteSource.of(sent.bytes());
        }

        @Override
        public void expectEnd() {
            initializerStep.run();
        }

        @Override
        public Failure malformed(String what) {
            return new Failure(Reason.MALFORMED_ANSWER, "The prover sent " + what + ".");
        }

        @Override
        public void close() {}
    }

    @Override
    public Answers lookUp(StoredKey key, List<byte[]> hashes) {
        throw new AssertionError("There is no keyed table here.");
    }

    @Override
    public Answers evaluate(StoredKey key, List<Question> questions) {
        process.asks(key);
        Prover.Reply reply = calling("evaluate", () -> history.prover().evaluate(process.verifier(), key, questions));
        reply.refusal().ifPresent(process::refused);
        var answers = new ArrayDeque<>(reply.answers());
        return new Answers() {
            @Override
            public List<Long> positions() {
                return reply.positions();
            }

            @Override
            public Answer next() {
                if (answers.isEmpty()) {
                    throw reply.refusal().orElseThrow();
                }
                history.record("answers", Arrays.hashCode(answers.element().encode()));
                return answers.remove();
            }

            @Override
            public void expectEnd() {
                assertThat(answers).isEmpty();
                if (reply.refusal().isPresent()) {
                    throw reply.refusal().get();
                }
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public void release(String commitmentId) {
        var _ = calling("release", () -> {
            history.prover().release(process.verifier(), commitmentId);
            return true;
        });
    }

    @Override
    public Announcement describe(String name) {
        return calling(
                "describe",
                () -> new Announcement(
                        name,
                        History.DESCRIPTION,
                        Privacy.EXACT,
                        history.prover().describe()));
    }

    @Override
    public List<Announcement> list() {
        throw new AssertionError("No history lists");
    }

    @Override
    public Usage usage(String name, String commitmentId) {
        return calling("usage", () -> {
            history.prover().find(process.verifier(), commitmentId);
            return new Usage(0, Optional.empty());
        });
    }

    @Override
    public void fetch(String name, Terms terms, Consumer<ByteSource> reader) {
        throw new AssertionError("No history fetches");
    }

    @Override
    public ProverApi prover(Endpoint endpoint) {
        return this;
    }

    @Override
    public StorageApi storage(Endpoint endpoint) {
        throw new AssertionError("No history uploads");
    }

    @Override
    public InitializerApi initializer(Endpoint endpoint) {
        return this;
    }

    @Override
    public void close() {}

    @Override
    public OptionalLong capLeft(String name) {
        return OptionalLong.empty();
    }
}
