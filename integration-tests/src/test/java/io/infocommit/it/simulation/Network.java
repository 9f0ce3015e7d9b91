package io.infocommit.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.internal.base.ByteSink;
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
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.CommitmentSender;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.Queries;
import io.infocommit.internal.prover.Subject;
import io.infocommit.internal.server.ReplyStream;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.InitializerApi;
import io.infocommit.internal.verifier.ProverApi;
import io.infocommit.internal.verifier.Servers;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.io.ByteArrayOutputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Joins one verifier's process to the real prover and initializer with no socket. Each call goes to a random replica. */
record Network(History history, String verifier, Runnable verifierStep) implements Servers, ProverApi, InitializerApi {
    /** A reply, as far as it came. */
    private static class Received<H> implements ReplyStream<H> {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        final Runnable step;
        H header;

        Received(Runnable step) {
            this.step = step;
        }

        @Override
        public ByteSink open(H sent, long length) {
            header = sent;
            step.run();
            return piece -> bytes.writeBytes(piece.toArray(ValueLayout.JAVA_BYTE));
        }

        @Override
        public void checkAlive() {
            step.run();
        }

        MemorySegment body() {
            return MemorySegment.ofArray(bytes.toByteArray());
        }
    }

    private <T> T calling(Supplier<T> call) {
        verifierStep.run();
        try {
            return call.get();
        } finally {
            verifierStep.run();
        }
    }

    private <T> T atProver(BiFunction<ProverState, Runnable, T> handler) {
        return history.anyProver().serve(history::step, handler);
    }

    @Override
    public Issued commit(Request request, ProgressListener listener) {
        return issue(request, Optional.empty());
    }

    @Override
    public Issued refresh(Request request, String commitmentId, Vector seal, ProgressListener listener) {
        return issue(request, Optional.of(new KeyOrder.Refreshed(commitmentId, seal)));
    }

    private Issued issue(Request request, Optional<KeyOrder.Refreshed> refreshed) {
        Stock stock = request.stock();
        var order = new KeyOrder(
                new Pins.Name(request.prover(), request.name()),
                verifier,
                request.version(),
                stock.terms(),
                stock.points(),
                request.seeds(),
                request.pin().orElse(""),
                request.follow(),
                refreshed);
        return calling(() -> {
            Node<Pins> node = history.anyInitializer();
            return node.serve(history::step, (pins, step) -> {
                var reply = new Received<KeyIssuer.Header>(step);
                new KeyIssuer(new Initializer(List.of(), false), pins)
                        .issue(order, source(() -> node.isServing(pins), step), ProgressListener.SILENT, reply);
                history.count(refreshed.isPresent() ? "refreshes" : "full commitments");
                return new Issued(
                        reply.header.commitmentId(),
                        reply.header.pin(),
                        reply.header.seal(),
                        reply.body(),
                        reply.header.superseded());
            });
        });
    }

    private ProverSource source(BooleanSupplier initializerLives, Runnable initializerStep) {
        return new ProverSource() {
            @Override
            public ProverSource.Stream open(KeyOrder order) {
                initializerStep.run();
                Received<String> reply = atProver((state, step) -> send(state, order, step));
                return new Opened(reply.header, order.points(), ByteSource.of(reply.body()), initializerStep);
            }

            @Override
            public void abandon(String owner, String commitmentId) {
                if (initializerLives.getAsBoolean()) {
                    releaseNow(commitmentId);
                }
            }
        };
    }

    private Received<String> send(ProverState state, KeyOrder order, Runnable step) {
        var reply = new Received<String>(step) {
            @Override
            public ByteSink open(String id, long length) {
                history.auditor().sending(id, order.stock(), order.version());
                return super.open(id, length);
            }
        };
        var sender = new CommitmentSender(state);
        var subject = new Subject(verifier, order.name().polynomial(), order.version(), order.terms());
        order.refreshed()
                .ifPresentOrElse(
                        old -> sender.refresh(subject, order.stock(), old.commitmentId(), reply),
                        () -> sender.commit(subject, order.stock(), reply));
        return reply;
    }

    private record Opened(String commitmentId, int stock, ByteSource bytes, Runnable step)
            implements ProverSource.Stream {
        @Override
        public void expectEnd() {
            step.run();
        }

        @Override
        public Failure malformed(String what) {
            throw new AssertionError("An honest prover sent " + what);
        }

        @Override
        public void close() {}
    }

    @Override
    public Answers evaluate(StoredKey key, List<Question> questions) {
        Terms terms = key.terms();
        String commitmentId = key.commitmentId();
        // Half of the calls name no version, as those of release 1.0.0 do, so that only the ledger stands in their way.
        var subject = new Subject(verifier, key.name(), questions.size() % 2 * key.version(), terms);
        var positions = new ArrayList<Long>();
        var answers = new ArrayDeque<Answer>();
        Failure refusal = catchThrowableOfType(
                Failure.class,
                () -> atProver((state, step) -> {
                    new Queries(state, () -> 1).answer(subject, commitmentId, questions, new Received<>(step) {
                        @Override
                        public ByteSink open(List<Long> header, long length) {
                            step.run();
                            positions.addAll(header);
                            return bytes -> {
                                Answer answer = Answer.decode(terms.shape(), bytes);
                                history.auditor()
                                        .answered(
                                                verifier,
                                                commitmentId,
                                                terms,
                                                questions.get(answers.size()).single(),
                                                answer);
                                answers.add(answer);
                                step.run();
                            };
                        }
                    });
                    return true;
                }));
        verifierStep.run();
        return new Answers() {
            @Override
            public List<Long> positions() {
                return positions;
            }

            @Override
            public Answer next() {
                if (answers.isEmpty()) {
                    throw refusal;
                }
                return answers.remove();
            }

            @Override
            public void expectEnd() {
                assertThat(answers).isEmpty();
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public void release(String commitmentId) {
        calling(() -> releaseNow(commitmentId));
    }

    private boolean releaseNow(String commitmentId) {
        return atProver((state, _) -> {
            state.commitments().release(verifier, commitmentId);
            return true;
        });
    }

    @Override
    public Announcement describe(String name) {
        return new Announcement(
                name,
                History.DESCRIPTION,
                Privacy.EXACT,
                history.anyProver().state().catalog().named(name).version());
    }

    @Override
    public List<Announcement> list() {
        throw new AssertionError("No history lists");
    }

    @Override
    public Usage usage(String name, String commitmentId) {
        throw new AssertionError("No history asks for a status");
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
}
