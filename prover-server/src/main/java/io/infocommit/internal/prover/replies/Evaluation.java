package io.infocommit.internal.prover.replies;

import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.Weights;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs Eval for one call, a group of points at a time. The first group may start while the ledger's transaction is being
 * made durable. Its answers stay in here until {@link #next} is given the admission that the ledger returned.
 */
final class Evaluation implements AutoCloseable {
    private static final Executor THREADS = Executors.newCachedThreadPool(
            Thread.ofPlatform().daemon().name("eval-", 0).factory());

    private final Evaluator.Source source;
    private final Semaphore turns;
    private final IntSupplier groupSize;
    private @Nullable HeadStart headStart;

    private record HeadStart(Admission admission, CompletableFuture<Collection<Answer>> answers) {}

    /** Each group holds one of {@code turns} while it is worked out. */
    Evaluation(Evaluator.Source source, Semaphore turns, IntSupplier groupSize) {
        this.source = source;
        this.turns = turns;
        this.groupSize = groupSize;
    }

    /** Starts the first group on another thread, unless no point was admitted or the processors are busy. It never waits. */
    void begin(Admission decided) {
        if (headStart == null && !decided.points().isEmpty() && !turns.hasQueuedThreads() && turns.tryAcquire()) {
            CompletableFuture<Collection<Answer>> answers = null;
            try {
                answers = CompletableFuture.supplyAsync(() -> endingTurn(() -> eval(decided, 0)), THREADS);
                headStart = new HeadStart(decided, answers);
            } finally {
                turns.release(answers == null ? 1 : 0);
            }
        }
    }

    /** The answers to one or more of the recorded points, in order, from index {@code from} on. */
    Collection<Answer> next(Admission recorded, int from, Runnable checkAlive) {
        // A transaction that ran again may have given other positions, and so other pads.
        if (from == 0 && headStart != null && headStart.admission().equals(recorded)) {
            checkAlive.run();
            try {
                return headStart.answers().join();
            } catch (CompletionException e) {
                throw Failure.of(Objects.requireNonNull(e.getCause()));
            } finally {
                headStart = null;
            }
        }
        close();
        turns.acquireUninterruptibly();
        return endingTurn(() -> {
            checkAlive.run();
            return eval(recorded, from);
        });
    }

    private Collection<Answer> endingTurn(Supplier<Collection<Answer>> work) {
        try {
            return work.get();
        } finally {
            turns.release();
        }
    }

    /** For each point, an answer from each part. Those of a split share one read of f's matrix and one of P's. */
    private Collection<Answer> eval(Admission admission, int from) {
        // A call can wait long, for its turn or its reader, and a vector load from a truncated mapping kills the JVM.
        source.a().checkSize();
        source.pads().forEach(pads -> pads.file().checkSize());
        int to = Math.min(admission.points().size(), from + groupSize.getAsInt());
        List<List<Asked>> parts = IntStream.range(0, source.parts())
                .mapToObj(part -> IntStream.range(from, to)
                        .mapToObj(i -> asked(admission, i, part))
                        .toList())
                .toList();
        List<List<Vector>> products = CoefficientFile.matrices(source.shape(), source.a()).stream()
                .map(matrix -> Eval.products(matrix, source.shape(), weights(parts.getFirst())))
                .toList();
        var answers = new TreeMap<Integer, Answer>();
        for (int part = 0; part < parts.size(); part++) {
            for (List<Asked> ofOnePad : parts.get(part).stream()
                    .collect(Collectors.groupingBy(Asked::pad))
                    .values()) {
                List<Vector> ax = ofOnePad.stream()
                        .map(one -> product(products, one.point() - from, one.part()))
                        .toList();
                Masks masks = source.pads().isEmpty()
                        ? Masks.none(source.shape())
                        : source.pads().get(part).get(ofOnePad.getFirst().pad());
                Iterator<Answer> found =
                        Eval.masked(ax, masks, weights(ofOnePad)).iterator();
                ofOnePad.forEach(one -> answers.put(one.point() * parts.size() + one.part(), found.next()));
            }
        }
        return answers.values();
    }

    /** One answer to be made: for which of the admission's points and which part, both from 0, and from the pad of its position. */
    private record Asked(int point, int part, int pad, Weights weights) {}

    private Asked asked(Admission admission, int point, int part) {
        boolean masked = !source.pads().isEmpty();
        long position = masked ? admission.positions().get(point * source.parts() + part) : 0;
        return new Asked(
                point,
                part,
                masked ? source.pads().get(part).stock().padOf(position) : 0,
                source.encoding().weights(source.shape(), admission.points().get(point), position));
    }

    private static List<Weights> weights(List<Asked> asked) {
        return asked.stream().map(Asked::weights).toList();
    }

    private static Vector product(List<List<Vector>> products, int i, int part) {
        Vector ofF = products.getFirst().get(i);
        return products.size() == 1
                ? ofF
                : Parts.part(part + 1, ofF, products.getLast().get(i));
    }

    /** Waits for a first group that was not taken, since it reads files that the call is about to let go, and drops it. */
    @Override
    public void close() {
        if (headStart != null) {
            headStart.answers().handle((_, _) -> true).join();
            headStart = null;
        }
    }
}
