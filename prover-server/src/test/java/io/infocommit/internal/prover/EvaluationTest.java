package io.infocommit.internal.prover;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.prover.files.Mappings;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class EvaluationTest extends StoreSuite {
    private static final Shape SHAPE = Shape.unmasked(FIELD, 100);

    private final Semaphore turns = new Semaphore(1, true);
    private final AtomicInteger groups = new AtomicInteger();
    private StoredPolynomial f;
    private Mappings.Reader file;

    @BeforeEach
    void store() {
        f = add(Privacy.NONE);
        file = one.catalog().open(f);
    }

    @AfterEach
    void everyTurnIsBack() {
        if (file != null) {
            file.close();
        }
        assertThat(turns.availablePermits()).isOne();
    }

    /** It counts its groups, which have two points each. */
    private Evaluation evaluation() {
        return new Evaluation(f, SHAPE, file, null, turns, () -> {
            groups.incrementAndGet();
            return 2;
        });
    }

    private static Ledger.Admission admitted(long... xs) {
        return new Ledger.Admission(points(xs), List.of(), Optional.empty());
    }

    private static List<Answer> answersAt(long... xs) {
        return Eval.run(
                Polynomial.of(Vector.powers(FIELD.element(2), 100)),
                Masks.none(SHAPE),
                SHAPE.weights(points(xs).stream().map(Question::single).toList()));
    }

    @Test
    void theGroupThatWasBegunIsWorkedOutOnce() {
        try (var evaluation = evaluation()) {
            evaluation.begin(admitted(3, 4, 5));
            turns.acquireUninterruptibly();
            turns.release();
            assertThat(groups).hasValue(1);

            assertThat(evaluation.next(admitted(3, 4, 5), 0, () -> {})).containsExactlyElementsOf(answersAt(3, 4));
            assertThat(evaluation.next(admitted(3, 4, 5), 2, () -> {})).containsExactlyElementsOf(answersAt(5));
        }
        assertThat(groups).hasValue(2);
    }

    @Test
    void answersAreForWhatWasRecordedAndNotForWhatWasFirstDecided() {
        try (var evaluation = evaluation()) {
            evaluation.begin(admitted(3, 4));

            assertThat(evaluation.next(admitted(3), 0, () -> {})).containsExactlyElementsOf(answersAt(3));
        }
    }

    @Test
    void aCallWithNoAdmittedPointStartsNoWork() {
        try (var evaluation = evaluation()) {
            evaluation.begin(admitted());
        }
        assertThat(groups).hasValue(0);
    }

    @Test
    void theLedgerNeverWaitsForATurn() {
        turns.acquireUninterruptibly();
        try (var evaluation = evaluation()) {
            evaluation.begin(admitted(3));
        }
        turns.release();
        assertThat(groups).hasValue(0);
    }

    @Test
    void aCallThatFailsWaitsForItsWorkBeforeItLetsGoOfTheFiles() {
        Thread call = Thread.currentThread();
        var closing = new AtomicBoolean();
        var evaluation = new Evaluation(f, SHAPE, file, null, turns, () -> {
            while (!closing.get() || call.getState() == Thread.State.RUNNABLE) {
                Thread.onSpinWait();
            }
            return groups.incrementAndGet();
        });
        evaluation.begin(admitted(3));

        closing.set(true);
        evaluation.close();

        assertThat(groups).hasValue(1);
    }
}
