package io.infocommit.scheme;

import static io.infocommit.scheme.Examples.F;
import static io.infocommit.scheme.Examples.X;
import static io.infocommit.scheme.Examples.goldilocks;
import static io.infocommit.scheme.Examples.numbers;
import static io.infocommit.scheme.PrivacyLevel.EXACT;
import static io.infocommit.scheme.PrivacyLevel.NONE;
import static io.infocommit.scheme.PrivacyLevel.PAPER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import java.lang.foreign.Arena;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ProverTest {
    @Test
    void theBudgetCountsDistinctResidues() {
        Commitment commitment = Examples.commitment(EXACT);
        Prover prover = commitment.prover();
        BigInteger sameAsX = X.subtract(commitment.key().parameters().modulus());
        byte[] first = prover.eval(X).toBytes();
        prover.eval(sameAsX);
        prover.eval(BigInteger.ONE);

        isRefused(() -> prover.eval(BigInteger.TWO), "budget of 2");
        isRefused(() -> prover.eval(BigInteger.TWO), "budget of 2");
        assertThat(prover.eval(sameAsX).toBytes()).isEqualTo(first);
        assertThat(commitment.key().parameters().queries()).hasValue(2);
    }

    /** The test holds the cap's lock, so one thread stops between its check of the budget and its record. */
    @Test
    void twoThreadsCannotBothTakeTheLastPoint() {
        Parameters parameters = goldilocks(EXACT).queries(1).build();
        Shape shape = parameters.terms().shape();
        var cap = new LeakCap(OptionalLong.empty());
        var prover = new Prover(
                parameters,
                io.infocommit.internal.protocol.Polynomial.of(Vector.zeros(shape.field(), F.size())),
                List.of(Masks.over(shape, Arena.ofAuto().allocate(shape.maskBytes()))),
                cap);
        var calls = new ArrayList<CompletableFuture<Object>>();
        synchronized (cap) {
            for (BigInteger x : numbers(1, 2)) {
                var call = new CompletableFuture<Answer>();
                calls.add(call.handle((answer, failure) -> failure == null ? answer : failure.getCause()));
                call.completeAsync(() -> prover.eval(x), ProverTest::runUntilItWaitsToBeAdmitted);
            }
        }

        assertThat(calls.stream().map(CompletableFuture::join))
                .hasExactlyElementsOfTypes(Answer.class, PrivacyException.class);
    }

    private static void runUntilItWaitsToBeAdmitted(Runnable call) {
        Thread thread = Thread.ofPlatform().start(call);
        while (thread.getState() != Thread.State.BLOCKED
                || Stream.of(thread.getStackTrace())
                        .limit(1)
                        .noneMatch(top -> top.getMethodName().matches("admit|charge"))) {
            assertThat(thread.isAlive()).as("the thread waits for a lock").isTrue();
            Thread.onSpinWait();
        }
    }

    @Test
    void aLargeBudgetIsSpreadOverPadsThatEachHaveTheirOwnMasks() throws WrongAnswerException {
        Terms terms = goldilocks(EXACT).queries(4).build().terms();
        int padBudget = terms.budget();
        var parameters = new Parameters(new Stock(terms, 2 * padBudget + 1));
        Commitment commitment =
                Polynomial.of(parameters, numbers(3, 0, 5, 1, 0, 0)).commit();
        Key key = Key.fromSecretBytes(commitment.key().toSecretBytes());
        var pointsOfPad = new HashMap<Integer, Integer>();
        for (long x = 0; x <= 2L * padBudget; x++) {
            Answer answer = commitment.prover().eval(BigInteger.valueOf(x));
            pointsOfPad.merge(answer.pad, 1, Integer::sum);
            assertThat(key.verify(BigInteger.valueOf(x), Answer.fromBytes(parameters, answer.toBytes())))
                    .isEqualTo(3 + 5 * x * x + x * x * x);
        }
        byte[] again = commitment.prover().eval(X).toBytes();
        byte[] underAnotherPad = Examples.editable(again).putInt(0, 1).array();

        assertThat(pointsOfPad.values()).containsExactly(padBudget, padBudget, 1);
        assertThat(Arrays.copyOf(again, Integer.BYTES)).containsOnly(0);
        assertThatThrownBy(() -> key.verify(X, Answer.fromBytes(parameters, underAnotherPad)))
                .isInstanceOf(WrongAnswerException.class);
        isRefused(() -> commitment.prover().eval(BigInteger.valueOf(-1)), "is spent");
    }

    @ParameterizedTest
    @EnumSource(names = {"EXACT", "PAPER"})
    void aPointInSIsRefusedAndSpendsNothing(PrivacyLevel level) {
        Commitment commitment = Examples.commitment(level);
        Parameters parameters = commitment.key().parameters();
        BigInteger first = parameters.seedRangeFirst();
        BigInteger end = first.add(parameters.seedRangeSize());

        for (BigInteger x : List.of(first, end.subtract(BigInteger.ONE), first.subtract(parameters.modulus()))) {
            assertThat(parameters.prohibits(x)).isTrue();
            isRefused(() -> commitment.prover().eval(x), "prohibited");
        }
        for (BigInteger x : List.of(first.subtract(BigInteger.ONE), end)) {
            assertThat(parameters.prohibits(x)).isFalse();
            commitment.prover().eval(x);
        }
    }

    @Test
    void noneAnswersEveryPoint() throws WrongAnswerException {
        var parameters = Parameters.builder("97", 2).privacy(NONE).build();
        Commitment commitment = Polynomial.of(parameters, numbers(0, 1)).commit();

        for (int i = 0; i < 97; i++) {
            var x = BigInteger.valueOf(i);
            assertThat(commitment.key().verify(x, commitment.prover().eval(x))).isEqualTo(x);
        }
    }

    /** Of the cap of 17, a key takes c² = 4, and three points take 9. */
    @Test
    void atPaperAllKeysAndPointsTogetherRevealAtMostHalfOfF() {
        var parameters = Parameters.builder("goldilocks", 35)
                .privacy(PAPER)
                .soundness(BigInteger.TEN, 2)
                .build();
        Polynomial f = Polynomial.of(parameters, Collections.nCopies(35, BigInteger.ONE));
        Prover prover = f.commit().prover();
        numbers(1, 2, 3, 1, 2, 3).forEach(prover::eval);

        isRefused(
                () -> prover.eval(BigInteger.TEN),
                "reveal 7 more field elements of f, and only 4 of the leak cap of 17");
        isRefused(() -> prover.eval(BigInteger.TEN), "leak cap");
        Prover second = f.commit().prover();
        isRefused(() -> second.eval(X), "only 0");
        isRefused(f::commit, "reveal 4 more");
    }

    @Test
    void aCapAtExactOutlivesEachKey() {
        Polynomial f = Polynomial.of(goldilocks(EXACT).queries(2).build(), F, 1);
        f.commit().prover().eval(X);

        isRefused(() -> f.commit().prover().eval(BigInteger.ONE), "leak cap of 1");
    }

    private static void isRefused(ThrowingCallable call, String words) {
        assertThatThrownBy(call).isInstanceOf(PrivacyException.class).hasMessageContaining(words);
    }
}
