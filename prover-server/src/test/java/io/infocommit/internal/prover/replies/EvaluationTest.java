package io.infocommit.internal.prover.replies;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.files.FileStore;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Schema;
import io.infocommit.internal.server.store.Sqlite;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(30)
class EvaluationTest {
    private static final Field FIELD = Field.GOLDILOCKS;
    private static final Vector F = Vector.powers(FIELD.element(2), 100);
    private static final Shape SHAPE = Shape.unmasked(FIELD, 100);

    private final Semaphore turns = new Semaphore(1, true);
    private final AtomicInteger groups = new AtomicInteger();
    private Database database;
    private FileStore files;
    private Evaluator.Source source;

    @BeforeEach
    void store(@TempDir Path data) {
        database = Database.open(new Sqlite(data, Role.PROVER), new Schema(Role.PROVER, List.of()));
        files = new FileStore(data, database, InstantSource.system(), Entropy.system(), 0);
        String id = Ids.draw();
        long length = Polynomial.bytes(FIELD, 100);
        files.write(
                FileKind.POLYNOMIAL,
                id,
                length,
                out -> Polynomial.layOut(FIELD, 100, ByteSource.of(MemorySegment.ofArray(F.encode())), out));
        source = new Evaluator.Source(
                new CoefficientsEncoding(), SHAPE, files.read(FileKind.POLYNOMIAL, id, length, Failure::of), List.of());
    }

    @AfterEach
    void everyTurnIsBack() {
        source.a().close();
        files.close();
        database.close();
        assertThat(turns.availablePermits()).isOne();
    }

    /** It counts its groups, which have two points each. */
    private Evaluation evaluation() {
        return new Evaluation(source, turns, () -> {
            groups.incrementAndGet();
            return 2;
        });
    }

    private static List<Question> points(long... xs) {
        return Arrays.stream(xs).mapToObj(FIELD::element).map(Question::of).toList();
    }

    private static Admission admitted(long... xs) {
        return new Admission(points(xs), List.of(), Optional.empty());
    }

    private static List<Answer> answersAt(long... xs) {
        return Eval.run(
                Polynomial.of(F),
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
        var evaluation = new Evaluation(source, turns, () -> {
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
