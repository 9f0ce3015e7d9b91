package io.infocommit.internal.prover.replies;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.protocol.encoding.Encoding;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.IntSupplier;
import java.util.function.IntToLongFunction;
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

    /** Each answer is from the pad of its position. */
    private Collection<Answer> eval(Admission admission, int from) {
        Shape shape = source.shape();
        Pads pads = source.pads();
        // A call can wait long, for its turn or its reader, and a vector load from a truncated mapping kills the JVM.
        source.a().checkSize();
        if (pads != null) {
            pads.file().checkSize();
        }
        Polynomial f = Polynomial.over(shape.field(), shape.d(), source.a().body());
        Encoding encoding = source.encoding();
        IntToLongFunction position =
                i -> pads == null ? 0 : admission.positions().get(i);
        var answers = new TreeMap<Integer, Answer>();
        IntStream.range(from, Math.min(admission.points().size(), from + groupSize.getAsInt()))
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> pads == null ? 0 : pads.stock().padOf(position.applyAsLong(i))))
                .forEach((pad, indices) -> {
                    List<Weights> weights = indices.stream()
                            .map(i -> encoding.weights(shape, admission.points().get(i), position.applyAsLong(i)))
                            .toList();
                    var found = Eval.run(f, pads == null ? Masks.none(shape) : pads.get(pad), weights)
                            .iterator();
                    indices.forEach(i -> answers.put(i, found.next()));
                });
        return answers.values();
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
