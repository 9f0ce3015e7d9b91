package io.infocommit.internal.protocol.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.Terms;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Privacy, measured as the rank of what a verifier receives. Here s = 13, c = 2, and exact has a budget of 5. */
class LeakTest {
    private static final int BUDGET = 5;

    private static Terms terms(Privacy privacy) {
        return Toys.terms(1019, 169, privacy, 2, BUDGET, 400, 200);
    }

    private static List<Element> points(Terms terms, int count) {
        return Toys.elements(terms, 0, 1018, 1, 399, 600, 17, 850, 233, 71, 902, 345, 768, 129)
                .subList(0, count);
    }

    /** After the key and each of 13 points. */
    private static List<Integer> leaks(Terms terms) {
        View view = new View(terms.shape()).key(Seeds.draw(terms, Toys.entropy(1)));
        List<Integer> leaks = new ArrayList<>(List.of(view.leak()));
        points(terms, 13).forEach(x -> leaks.add(view.answers(List.of(x)).leak()));
        return leaks;
    }

    @Test
    void exactRevealsMElementsWithinItsBudgetAndFarMoreAtTheFirstPointPastIt() {
        assertThat(leaks(terms(Privacy.EXACT))).containsExactly(0, 1, 2, 3, 4, 5, 19, 38, 54, 70, 86, 102, 118, 134);
    }

    @Test
    void paperRevealsMSquaredPlusCSquaredAndNeverMoreThanTheLedgerCharges() {
        Terms terms = terms(Privacy.PAPER);
        List<Integer> leaks = leaks(terms);

        assertThat(leaks).containsExactly(4, 5, 8, 13, 20, 29, 40, 53, 68, 85, 104, 125, 147, 169);
        long charged = terms.commitCost();
        for (int m = 0; m < leaks.size(); charged += terms.pointCost(++m)) {
            assertThat(charged).isEqualTo(m * m + 2 * 2).isGreaterThanOrEqualTo(leaks.get(m));
            assertThat(Costs.leak(terms, m)).isEqualTo(Math.min(charged, 169));
        }
    }

    @Test
    void noneRevealsARowForEachSeedAndAColumnForEachPoint() {
        Terms terms = terms(Privacy.NONE);

        assertThat(leaks(terms))
                .containsExactly(26, 37, 48, 59, 70, 81, 92, 103, 114, 125, 136, 147, 158, 169)
                .isEqualTo(IntStream.rangeClosed(0, 13)
                        .mapToObj(m -> (int) Costs.leak(terms, m))
                        .toList());
    }

    /** The m values are themselves m elements, so a leak of m leaves room for nothing else. */
    @Test
    void exactRevealsOnlyTheValuesForEveryChoiceOfSeedsAndPoints() {
        Terms terms = Toys.terms(11, 9, Privacy.EXACT, 1, 2, 4, 4);
        var view = new View(terms.shape());

        List<Integer> leaks = Toys.everyChoiceOfSeeds(terms).stream()
                .flatMap(seeds -> Toys.subsets(Toys.elements(terms, 0, 1, 2, 3, 8, 9, 10), 2)
                        .map(points -> view.forget().key(seeds).answers(points).leak()))
                .toList();

        assertThat(leaks).hasSize(12 * 21).containsOnly(2);
    }

    /** With k below s, at s and above it; with A's last rows short or empty; and with fewer coefficients than points. */
    @ParameterizedTest
    @CsvSource({"1, 1, 2", "2, 2, 3", "10, 1, 1", "10, 2, 2", "10, 2, 3", "26, 3, 6", "50, 4, 1", "81, 1, 7"})
    void exactRevealsOnlyTheValuesInEveryShape(int d, int c, int budget) {
        Terms terms = Toys.terms(1019, d, Privacy.EXACT, c, budget, 400, 200);
        View view = new View(terms.shape()).key(Seeds.draw(terms, Toys.entropy(d)));

        assertThat(view.leak()).isZero();
        assertThat(view.answers(points(terms, budget)).leak()).isEqualTo(Math.min(budget, d));
    }

    @Test
    void aPointAskedAgainRevealsNothingMore() {
        Terms terms = terms(Privacy.EXACT);
        View view = new View(terms.shape()).key(Seeds.draw(terms, Toys.entropy(1)));

        assertThat(view.answers(points(terms, BUDGET))
                        .answers(points(terms, BUDGET))
                        .leak())
                .isEqualTo(BUDGET);
    }

    @Test
    void aSeedUsedAsBothLambdaAndThetaWouldRevealAValueThatNobodyAskedForSoItIsRefused() {
        Terms terms = terms(Privacy.EXACT);
        View view =
                new View(terms.shape()).uncheckedKey(Toys.elements(terms, 410, 420), Toys.elements(terms, 410, 430));

        assertThat(view.leak()).isEqualTo(1);
        assertThatThrownBy(() -> Seeds.of(terms, Toys.elements(terms, 410, 420, 410, 430)))
                .hasMessageContaining("distinct");
    }

    @ParameterizedTest
    @CsvSource({"EXACT, 410, 13", "EXACT, 430, 6", "PAPER, 410, 15", "PAPER, 430, 15"})
    void onePointAtASeedWouldRevealAWholeLineSoSIsProhibited(Privacy privacy, int seed, int leak) {
        Terms terms = terms(privacy);
        List<Element> point = Toys.elements(terms, seed);
        View view = new View(terms.shape()).key(Seeds.of(terms, Toys.elements(terms, 410, 420, 430, 440)));

        assertThat(view.answers(point).leak()).isEqualTo(leak).isGreaterThan((int) Costs.leak(terms, 1));
        assertThat(terms.prohibits(point.getFirst())).isTrue();
    }

    @Test
    void aSeedOutsideSCouldBeAskedForSoItIsRefused() {
        Terms terms = terms(Privacy.EXACT);
        View view =
                new View(terms.shape()).uncheckedKey(Toys.elements(terms, 399, 420), Toys.elements(terms, 430, 440));

        assertThat(view.answers(Toys.elements(terms, 399)).leak()).isEqualTo(13);
        assertThatThrownBy(() -> Seeds.of(terms, Toys.elements(terms, 399, 420, 430, 440)))
                .hasMessageContaining("prohibited set");
    }

    @Test
    void aSecondKeyOverTheSameMasksWouldRevealMoreThanTheValues() {
        Terms terms = terms(Privacy.EXACT);
        View view = new View(terms.shape())
                .key(Seeds.of(terms, Toys.elements(terms, 410, 420, 430, 440)))
                .key(Seeds.of(terms, Toys.elements(terms, 450, 460, 470, 480)));

        assertThat(view.answers(points(terms, BUDGET)).leak()).isEqualTo(38);
    }

    /** A rank measures the leak only if this holds. */
    @ParameterizedTest
    @EnumSource
    void whatAVerifierReceivesIsLinearInTheMasksAndF(Privacy privacy) {
        Terms terms = terms(privacy);
        Shape shape = terms.shape();
        Entropy entropy = Toys.entropy(1);
        Seeds seeds = Seeds.draw(terms, entropy);
        Element x = entropy.element(shape.field());
        Function<Vector, Vector> received = unknowns -> {
            HonestProver prover = View.prover(shape, unknowns);
            List<Vector> parts = new ArrayList<>(View.received(prover.commit(seeds)));
            parts.addAll(List.of(prover.answer(x).v(), prover.answer(x).u()));
            return Vector.decode(shape.field(), MemorySegment.ofArray(Vector.encode(parts)));
        };

        for (int trial = 0; trial < 10; trial++) {
            Vector one = entropy.vector(shape.field(), View.maskElements(shape) + 169);
            Vector other = entropy.vector(shape.field(), one.size());
            assertThat(received.apply(one.plus(other)))
                    .isEqualTo(received.apply(one).plus(received.apply(other)));
        }
    }
}
