package io.infocommit.it.simulation;

import static io.infocommit.it.simulation.SplitHistory.NAMES;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.study.Lie;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.prover.Addition;
import io.infocommit.internal.prover.Coefficients;
import io.infocommit.internal.prover.CommitmentSender;
import io.infocommit.internal.prover.Initializers;
import io.infocommit.internal.prover.ProverLimits;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.Queries;
import io.infocommit.internal.prover.StoredPolynomial;
import io.infocommit.internal.prover.Subject;
import io.infocommit.internal.server.store.Sqlite;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiFunction;

/** The real prover of a split, under the {@link Auditor}'s eye. With the seeds of a part, it forges that part's answers. */
final class SplitProver {
    private static final String NAME = SplitHistory.NAME.polynomial();
    private static final Initializers RULES = new Initializers(new Identity(Role.INITIALIZER, "initializer"));

    final Node<ProverState> node;
    /** Every commitment that it has begun to send, by its id. */
    final Map<String, Subject> opened = new LinkedHashMap<>();
    /** What a corrupt initializer has shown it, by the commitment's id. */
    final Map<String, Seeds> shown = new HashMap<>();

    private final SplitHistory history;
    private final boolean capped;
    /** The three parts of each version in turn, which to the auditor are polynomials like any other. */
    private final List<Vector> parts = new ArrayList<>();

    private final Auditor auditor;
    /** A question is paid for once for each key, and under a cap once for each stored polynomial. */
    private final Map<String, Set<List<?>>> paid = new HashMap<>();

    private int served = -1;
    private int stored;

    SplitProver(SplitHistory history, Path folder) {
        this.history = history;
        capped = history.random.nextBoolean();
        auditor = new Auditor(parts, folder.resolve("masks"));
        var limits = new ProverLimits(3, 1 << 30, 20, 0, Duration.ofDays(30));
        node = new Node<>(() -> new ProverState(
                folder, new Sqlite(folder, Role.PROVER), limits, InstantSource.fixed(Instant.EPOCH), history.entropy));
    }

    int served() {
        return served;
    }

    void serveNewest() {
        serve(history.versions.size() - 1);
    }

    /** An update never goes back, so for an earlier version the name is removed and added. */
    void serve(int version) {
        if (version == served) {
            return;
        }
        history.versions.stream()
                .skip(parts.size() / Parts.COUNT)
                .forEach(draw -> SplitHistory.places().mapToObj(draw::part).forEach(parts::add));
        SplitHistory.Draw draw = history.versions.get(version);
        var content = new Coefficients(
                draw.description(),
                () -> ByteSource.of(MemorySegment.ofArray(Vector.encode(List.of(draw.f(), draw.p())))),
                Optional.empty());
        if (version < served) {
            node.state().catalog().remove(NAME, false);
        }
        if (version < served || served < 0) {
            OptionalLong cap = capped ? OptionalLong.of(1_000) : OptionalLong.empty();
            node.state().catalog().add(new Addition(NAME, content, Privacy.EXACT, Optional.of(cap), List.of(), true));
        } else {
            node.state().updates().update(NAME, content, false);
        }
        history.record("updates", "f" + version);
        served = version;
        stored++;
    }

    <T> T call(BiFunction<ProverState, Runnable, T> handler) {
        return node.serve(() -> history.happens(300, "kills of the prover"), handler);
    }

    /** A new commitment for the initializer in this place: a refresh of {@code refreshed}, or else a full one. */
    Received<String> open(int place, Subject subject, Stock stock, Optional<String> refreshed) {
        Description part = subject.terms().description();
        return call((state, step) -> {
            RULES.check(new Identity(Role.INITIALIZER, NAMES.get(place)), part);
            var reply = new Received<String>(step) {
                @Override
                public ByteSink open(String id, long length) {
                    assertThat(part.part())
                            .as("the part that an initializer gets")
                            .isEqualTo(place + 1);
                    auditor.sending(id, stock, Parts.COUNT * served + part.part());
                    opened.put(id, subject);
                    return super.open(id, length);
                }
            };
            var sender = new CommitmentSender(state);
            refreshed.ifPresentOrElse(
                    id -> sender.refresh(subject, stock, id, reply), () -> sender.commit(subject, stock, reply));
            return reply;
        });
    }

    void release(String verifier, String joinedIds) {
        var _ = call((state, _) -> {
            state.commitments().release(verifier, joinedIds);
            return true;
        });
    }

    /** The ids of a verifier's commitments that were sent to an honest initializer, and have not ended. */
    List<String> liveAndHonest(String verifier) {
        StoredPolynomial polynomial = node.state().catalog().named(NAME);
        opened.entrySet().removeIf(one -> {
            try {
                var _ = node.state()
                        .commitments()
                        .find(polynomial, one.getValue().verifier(), one.getKey());
                return false;
            } catch (Failure e) {
                assertThat(e.reason()).isEqualTo(Reason.COMMITMENT_ENDED);
                return true;
            }
        });
        return opened.keySet().stream()
                .filter(id -> opened.get(id).verifier().equals(verifier))
                .filter(id -> history.honest()
                        .anyMatch(place -> place + 1
                                == opened.get(id).terms().description().part()))
                .toList();
    }

    Prover.Reply evaluate(String verifier, StoredKey key, List<Question> questions) {
        var subject = new Subject(new Identity(Role.VERIFIER, verifier), NAME, key.version(), key.terms());
        List<String> ids = Ids.parts("commitment", key.commitmentId());
        Set<List<?>> charged = paid.computeIfAbsent(verifier, _ -> new HashSet<>());
        var positions = new ArrayList<Long>();
        var answers = new ArrayList<Answer>();
        Optional<Failure> refusal = Optional.empty();
        try {
            var _ = call((state, step) -> {
                new Queries(state, () -> 1).answer(subject, key.commitmentId(), questions, new Received<>(step) {
                    @Override
                    public ByteSink open(List<Long> header, long length) {
                        positions.addAll(header);
                        return bytes -> {
                            step.run();
                            int place = answers.size() % Parts.COUNT;
                            Terms terms = key.terms().parts().get(place);
                            Answer answer = Answer.decode(terms.shape(), bytes);
                            Element x =
                                    questions.get(answers.size() / Parts.COUNT).single();
                            auditor.answered(verifier, ids.get(place), terms, x, answer);
                            answers.add(perhapsForged(answer, ids.get(place), terms));
                        };
                    }
                });
                return true;
            });
        } catch (Failure e) {
            refusal = Optional.of(e);
        }
        for (Question admitted : questions.subList(0, positions.size() / Parts.COUNT)) {
            if (!charged.add(List.of(capped ? stored : ids, admitted.single()))) {
                history.record("free questions", admitted.single());
            }
        }
        assertThat(node.state().ledger().totals(NAME).getOrDefault(verifier, 0L))
                .as("the total, against the questions that were admitted")
                .isEqualTo(charged.size());
        return new Prover.Reply(positions, answers, refusal);
    }

    /** The forgery changes the part's value, and passes its key. */
    private Answer perhapsForged(Answer answer, String id, Terms terms) {
        return shown.containsKey(id)
                        && history.happens(
                                8, "forgeries of part " + terms.description().part())
                ? Lie.againstLambdas(terms.shape(), shown.get(id).lambdas()).addedTo(answer)
                : answer;
    }
}
