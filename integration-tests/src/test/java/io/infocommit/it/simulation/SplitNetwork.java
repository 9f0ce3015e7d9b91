package io.infocommit.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.initializer.KeyOrder;
import io.infocommit.internal.input.context.Request;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.Commitments;
import io.infocommit.internal.prover.StoredPolynomial;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.InitializerApi;
import io.infocommit.internal.verifier.ProverApi;
import io.infocommit.internal.verifier.Servers;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Joins one verifier's process to the prover and the three initializers, with no socket. {@code step} may kill the process. */
record SplitNetwork(SplitHistory history, String verifier, Runnable step) implements Servers, ProverApi {
    private <T> T calling(Supplier<T> call) {
        step.run();
        history.betweenCalls();
        try {
            return call.get();
        } finally {
            step.run();
        }
    }

    @Override
    public InitializerApi initializer(Endpoint endpoint) {
        SplitInitializer called = history.initializers.get(
                SplitHistory.NAMES.indexOf(endpoint.identity().name()));
        return new InitializerApi() {
            @Override
            public Issued commit(Request request, ProgressListener listener) {
                return calling(() -> called.issue(verifier, request, Optional.empty()));
            }

            @Override
            public Issued refresh(Request request, String commitmentId, Vector seal, ProgressListener listener) {
                return calling(
                        () -> called.issue(verifier, request, Optional.of(new KeyOrder.Refreshed(commitmentId, seal))));
            }

            @Override
            public Standing checkPin(String prover, String name, String pinId) {
                return calling(() -> called.checkPin(pinId));
            }
        };
    }

    @Override
    public Answers evaluate(StoredKey key, List<Question> questions) {
        Prover.Reply reply = calling(() -> history.prover.evaluate(verifier, key, questions));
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
    public Announcement describe(String name) {
        StoredPolynomial served =
                calling(() -> history.prover.call((state, _) -> state.catalog().named(name)));
        return new Announcement(name, served.description(), served.privacy(), served.version());
    }

    @Override
    public Usage usage(String name, String commitmentId) {
        Commitments.Live live = calling(() -> history.prover.call(
                (state, _) -> state.commitments().find(state.catalog().named(name), verifier, commitmentId)));
        return new Usage(live.points(), Optional.of(live.end()));
    }

    @Override
    public void release(String commitmentId) {
        var _ = calling(() -> {
            history.prover.release(verifier, commitmentId);
            return true;
        });
    }

    @Override
    public ProverApi prover(Endpoint endpoint) {
        return this;
    }

    @Override
    public OptionalLong capLeft(String name) {
        throw new AssertionError("No history asks for a status");
    }

    @Override
    public List<Announcement> list() {
        throw new AssertionError("No history lists");
    }

    @Override
    public Answers lookUp(StoredKey key, List<byte[]> hashes) {
        throw new AssertionError("There is no keyed table here.");
    }

    @Override
    public void fetch(String name, Terms terms, Consumer<ByteSource> reader) {
        throw new AssertionError("No history fetches");
    }

    @Override
    public StorageApi storage(Endpoint endpoint) {
        throw new AssertionError("No history uploads");
    }

    @Override
    public void close() {}
}
