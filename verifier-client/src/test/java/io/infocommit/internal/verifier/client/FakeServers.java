package io.infocommit.internal.verifier.client;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.Vouch;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.keys.SealMatrix;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.InitializerApi;
import io.infocommit.internal.verifier.ProverApi;
import io.infocommit.internal.verifier.Servers;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** An honest prover and initializer in memory, for f = 1 + 2x + 4x² + …, which note each call and fail when told to. */
final class FakeServers implements Servers, ProverApi, InitializerApi {
    static final Field FIELD = Field.GOLDILOCKS;
    static final Description DESCRIPTION = new Description(FIELD, 9, new CoefficientsEncoding());
    private static final Vector F = Vector.powers(FIELD.element(2), 9);

    final List<String> calls = new CopyOnWriteArrayList<>();
    final Map<String, Commitment> live = new ConcurrentHashMap<>();
    volatile Privacy privacy = Privacy.EXACT;
    volatile Pin pin = new Pin(Ids.draw(), Optional.empty());
    volatile Function<String, Standing> standings = _ -> Standing.CURRENT;
    volatile IntSupplier version = () -> 1;
    volatile Vector f = F;
    volatile Supplier<String> ids = Ids::draw;
    volatile boolean lastMayMove;

    volatile int maxQueries = Stock.MAX_POINTS;
    volatile UnaryOperator<List<Long>> positions = UnaryOperator.identity();
    volatile UnaryOperator<Answer> answers = UnaryOperator.identity();
    private final Map<String, Deque<Reason>> failures = new ConcurrentHashMap<>();

    record Commitment(Vector f, Stock stock, List<Masks> pads, List<Element> points) {}

    static Element valueAt(Element x) {
        return F.dot(Vector.powers(x, 9));
    }

    /** The author vouches for 1 + 3x + 9x² + …, and new commitments are to that. Those that exist go on answering. */
    void update() {
        f = Vector.powers(FIELD.element(3), 9);
        pin = new Pin(Ids.draw(), Optional.of(Vouch.of("", 0)));
        version = () -> 2;
    }

    /** The next calls of this name fail. */
    void fail(String call, Reason reason, int times) {
        failures.put(call, new ArrayDeque<>(Collections.nCopies(times, reason)));
    }

    long count(String call) {
        return calls.stream().filter(call::equals).count();
    }

    private void begin(String call) {
        calls.add(call);
        Reason reason = failures.getOrDefault(call, new ArrayDeque<>()).poll();
        if (reason != null) {
            throw new Failure(reason, "As the test asked.");
        }
    }

    private Commitment find(String id) {
        return Optional.ofNullable(live.get(id)).orElseThrow(() -> new Failure(Reason.COMMITMENT_ENDED, "Ended."));
    }

    @Override
    public synchronized Issued commit(Request request, ProgressListener listener) {
        begin("commit");
        return issue(request, Optional.empty());
    }

    @Override
    public synchronized Issued refresh(Request request, String commitmentId, Vector seal, ProgressListener listener) {
        begin("refresh");
        return issue(request, Optional.of(find(commitmentId).pads().getFirst()));
    }

    @Override
    public Standing checkPin(String prover, String name, String pinId) {
        begin("check");
        return standings.apply(pinId);
    }

    private Issued issue(Request request, Optional<Masks> refreshed) {
        lastMayMove = request.follow();
        Stock stock = request.stock();
        if (Math.max(stock.points(), stock.terms().budget()) > maxQueries) {
            throw new Failure(Reason.LIMIT_EXCEEDED, "Too many.", Remedy.FEWER_QUERIES.with(maxQueries));
        }
        Shape shape = stock.terms().shape();
        var pads = new ArrayList<Masks>();
        var keys = MemorySegment.ofArray(new byte[(int) stock.keyBytes()]);
        ByteSink out = ByteSink.into(keys);
        for (int i = 0; i < stock.pads(); i++) {
            Masks pad =
                    Masks.over(shape, written(shape.maskBytes(), sink -> Masks.draw(shape, Entropy.system(), sink)));
            pads.add(pad);
            Masks base = refreshed.orElse(pads.getFirst());
            out.write(MemorySegment.ofArray(
                    i == 0 && refreshed.isEmpty()
                            ? VerificationKey.commit(
                                            shape,
                                            request.seeds(),
                                            ByteSource.of(written(
                                                    RowStream.bytes(shape),
                                                    sink -> RowStream.write(Polynomial.of(f), pad, sink))))
                                    .encode()
                            : VerificationKey.ofDifference(
                                    shape,
                                    request.seeds(),
                                    ByteSource.of(written(shape.maskBytes(), sink -> pad.writeMinus(base, sink))))));
        }
        String id = privacy.isMasked() ? ids.get() : "";
        live.put(id, new Commitment(f, stock, pads, new ArrayList<>()));
        Optional<Vector> seal =
                Optional.of(Vector.zeros(FIELD, SealMatrix.height(FIELD))).filter(_ -> privacy.hasBudget());
        return new Issued(id, pin, seal, keys, standings.apply(pin.id()));
    }

    private static MemorySegment written(long bytes, Consumer<ByteSink> writer) {
        MemorySegment memory = Arena.ofAuto().allocate(bytes);
        writer.accept(ByteSink.into(memory));
        return memory;
    }

    @Override
    public Answers lookUp(StoredKey key, List<byte[]> hashes) {
        throw new AssertionError("There is no keyed table here.");
    }

    @Override
    public synchronized Answers evaluate(StoredKey key, List<Question> asked) {
        List<Element> questions = asked.stream().map(Question::single).toList();
        Terms terms = key.terms();
        begin("evaluate");
        Commitment commitment = find(key.commitmentId());
        var admitted = new ArrayList<Long>();
        for (Element x : questions) {
            if (!commitment.points().contains(x)
                    && commitment.stock().has(commitment.points().size())) {
                commitment.points().add(x);
            }
            if (!commitment.points().contains(x)) {
                break;
            }
            admitted.add((long) commitment.points().indexOf(x));
        }
        return new Answers() {
            private int next;

            @Override
            public List<Long> positions() {
                return privacy.hasBudget() ? positions.apply(admitted) : List.of();
            }

            @Override
            public Answer next() {
                if (next == admitted.size()) {
                    throw new Failure(Reason.BUDGET_SPENT, "Spent.");
                }
                begin("answer");
                Masks pad = commitment.pads().get(commitment.stock().padOf(admitted.get(next)));
                return answers.apply(Eval.run(
                                Polynomial.of(commitment.f()),
                                pad,
                                List.of(terms.shape().weights(questions.get(next++))))
                        .getFirst());
            }

            @Override
            public void expectEnd() {}

            @Override
            public void close() {}
        };
    }

    @Override
    public Announcement describe(String name) {
        begin("describe");
        return new Announcement(name, DESCRIPTION, privacy, version.getAsInt());
    }

    @Override
    public synchronized Usage usage(String name, String commitmentId) {
        begin("usage");
        return new Usage(find(commitmentId).points().size(), Optional.of(Instant.EPOCH));
    }

    @Override
    public void release(String commitmentId) {
        begin("release");
        live.remove(commitmentId);
    }

    @Override
    public List<Announcement> list() {
        return List.of(describe("f"));
    }

    @Override
    public void fetch(String name, Terms terms, Consumer<ByteSource> reader) {
        throw new Failure(Reason.NOT_PERMITTED, "It is no archive.");
    }

    @Override
    public ProverApi prover(Endpoint endpoint) {
        return this;
    }

    @Override
    public StorageApi storage(Endpoint endpoint) {
        throw new AssertionError("Nothing is uploaded");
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
