package io.infocommit.it.simulation;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.initializer.KeyOrder;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.io.ByteArrayOutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;

/**
 * A prover that keeps every version and commitment, reuses ids, and may lie at any step, to a verifier or to an initializer.
 * Between its lies it follows the protocol, so that keys get far enough to be misled.
 *
 * <p>It tells commitments that share an id apart by their keys' seals. A real prover would have to guess, and could be right.
 */
final class DeviatingProver implements Prover {
    /** The reasons that make a verifier do more than fail. Half of the refusals give one of these. */
    private static final List<Reason> STEERING = List.of(
            Reason.BUDGET_SPENT,
            Reason.COMMITMENT_ENDED,
            Reason.POINT_PROHIBITED,
            Reason.REFRESH_REFUSED,
            Reason.POLYNOMIAL_CHANGED,
            Reason.NEW_VERSION,
            Reason.WITHDRAWN,
            Reason.BAD_INPUT);

    private final History history;
    private final Random random;
    private final Entropy entropy;
    private final List<Vector> versions;
    private final int ids;
    private final int callsPerLie;
    private final List<Commitment> commitments = new ArrayList<>();
    private final Map<Vector, Commitment> bySeal = new HashMap<>();

    /** While it is present, every question is refused for this reason, and every announcement has a new number. */
    private Optional<Reason> stalling = Optional.empty();

    private int served = 1;
    private int announced = 1;

    private record Commitment(int version, Stock stock, List<Masks> pads, List<Element> points) {}

    DeviatingProver(History history, Random random, Entropy entropy, List<Vector> versions) {
        this.history = history;
        this.random = random;
        this.entropy = entropy;
        this.versions = versions;
        ids = random.nextInt(4) > 0 ? 1 : 3;
        callsPerLie = 8 << random.nextInt(4);
    }

    /** Between two actions it may turn to another version, under any number, or begin to stall. */
    void changeCourse() {
        if (served < versions.size() && random.nextInt(3) > 0) {
            served = versions.size();
            announced = served;
        }
        if (lies("other versions served")) {
            served = anyVersion();
        }
        if (lies("false version numbers")) {
            announced = 1 + random.nextInt(versions.size() + 2);
        }
        stalling = lies("stalls") ? Optional.of(any(STEERING)) : Optional.empty();
    }

    @Override
    public int describe() {
        mayRefuse();
        if (stalling.isPresent()) {
            announced++;
        }
        return announced;
    }

    @Override
    public Sent send(KeyOrder order) {
        mayRefuse();
        Shape shape = order.terms().shape();
        Optional<Commitment> old = order.refreshed().map(refreshed -> bySeal.get(refreshed.seal()));
        int version = old.map(Commitment::version).orElse(lies("other versions committed") ? anyVersion() : served);
        List<Masks> pads = new ArrayList<>();
        if (old.isPresent() && lies("pads reused")) {
            // The new key's first pad then has the same Γ and Ω as the old one's.
            pads.add(old.get().pads().getFirst());
        }
        while (pads.size() < order.stock().pads()) {
            pads.add(Masks.over(shape, bytesOf(out -> Masks.draw(shape, entropy, out))));
        }
        Masks base = old.map(Commitment::pads).orElse(pads).getFirst();
        MemorySegment stream = bytesOf(out -> {
            if (old.isEmpty()) {
                RowStream.write(polynomial(version), base, out);
            }
            pads.stream().skip(old.isEmpty() ? 1 : 0).forEach(pad -> pad.writeMinus(base, out));
        });
        if (lies("damaged streams")) {
            long at = random.nextLong(stream.byteSize());
            stream.set(ValueLayout.JAVA_BYTE, at, (byte) ~stream.get(ValueLayout.JAVA_BYTE, at));
        }
        var made = new Commitment(version, order.stock(), pads, new ArrayList<>());
        commitments.add(made);
        return new Sent(
                "%032x".formatted(random.nextInt(ids)),
                lies("other stocks") ? random.nextInt(4) : order.points(),
                stream,
                seal -> bySeal.put(seal, made));
    }

    @Override
    public Reply evaluate(String verifier, StoredKey key, List<Question> questions) {
        var _ = history.step();
        Commitment own = bySeal.get(key.seals().getFirst());
        Commitment used = lies("other commitments used")
                ? any(commitments.stream()
                        .filter(one -> one.stock().terms().equals(key.terms()))
                        .toList())
                : own;
        int version = lies("other versions answered") ? anyVersion() : used.version();
        // Half of the time it goes on answering a key whose version it has replaced.
        Optional<Reason> refusal = stalling.or(() ->
                Optional.of(Reason.POLYNOMIAL_CHANGED).filter(_ -> key.version() != announced && random.nextBoolean()));
        var positions = new ArrayList<Long>();
        var answers = new ArrayList<Answer>();
        while (refusal.isEmpty() && answers.size() < questions.size()) {
            Element x = questions.get(answers.size()).single();
            if (!used.points().contains(x)) {
                used.points().add(x);
            }
            long position = used.points().indexOf(x);
            if (used.stock().has(position)) {
                Masks pad = used.pads().get(used.stock().padOf(position));
                answers.addAll(
                        Eval.run(polynomial(version), pad, List.of(pad.shape().weights(x))));
                positions.add(lies("false positions") ? random.nextLong(-1, 9) : position);
            } else {
                refusal = Optional.of(Reason.BUDGET_SPENT);
            }
        }
        return lies("false refusals")
                ? new Reply(
                        positions, answers.subList(0, random.nextInt(answers.size() + 1)), Optional.of(anyRefusal()))
                : new Reply(positions, answers, refusal.map(reason -> new Failure(reason, "No.")));
    }

    @Override
    public void find(String verifier, String commitmentId) {
        mayRefuse();
    }

    @Override
    public void release(String verifier, String commitmentId) {
        mayRefuse();
    }

    private void mayRefuse() {
        var _ = history.step();
        if (lies("false refusals")) {
            throw anyRefusal();
        }
    }

    private Failure anyRefusal() {
        Reason reason = any(random.nextBoolean() ? STEERING : List.of(Reason.values()));
        return random.nextInt(4) == 0
                ? new Failure(reason, "No.", Remedy.FEWER_QUERIES.with(random.nextInt(4)))
                : new Failure(reason, "No.");
    }

    private boolean lies(String how) {
        boolean lies = random.nextInt(callsPerLie) == 0;
        if (lies) {
            history.record(how, "");
        }
        return lies;
    }

    private int anyVersion() {
        return 1 + random.nextInt(versions.size());
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private Polynomial polynomial(int version) {
        return Polynomial.of(versions.get(version - 1));
    }

    private static MemorySegment bytesOf(Consumer<ByteSink> writer) {
        var bytes = new ByteArrayOutputStream();
        writer.accept(piece -> bytes.writeBytes(piece.toArray(ValueLayout.JAVA_BYTE)));
        return Arena.ofAuto().allocateFrom(ValueLayout.JAVA_BYTE, bytes.toByteArray());
    }
}
