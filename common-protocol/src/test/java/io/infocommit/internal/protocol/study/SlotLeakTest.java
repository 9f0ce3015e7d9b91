package io.infocommit.internal.protocol.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Parties;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.protocol.encoding.CellTableEncoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import io.infocommit.internal.protocol.terms.Terms;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Privacy for vector questions, as the rank of all that a verifier receives. s = 5, c = 2, and a pad has 2 slots. */
class SlotLeakTest {
    private static final Field FIELD = Field.of(BigInteger.valueOf(1019));
    private static final Terms TERMS =
            new Terms(Parties.model(FIELD, 4, 2), Privacy.EXACT, 2, ProhibitedSet.wholeOf(FIELD), 2);
    private static final Shape SHAPE = TERMS.shape();
    private static final int PADS = 3;
    private static final int MASKS = PADS * View.maskElements(SHAPE);

    /** The slots' zeros are no unknowns. They are the entries that a thousand draws never change. */
    private static final List<PadUnit> UNITS = IntStream.range(0, MASKS + 25)
            .mapToObj(i -> PadUnit.of(SHAPE, PADS, i >= MASKS || isDrawn(i % View.maskElements(SHAPE)) ? i : -1))
            .toList();

    private final Equations seen = new Equations(FIELD, MASKS);
    private final List<Weights> asked = new ArrayList<>();

    private static boolean isDrawn(int entry) {
        Entropy entropy = Toys.entropy(entry);
        return IntStream.range(0, 1000).anyMatch(_ -> {
            var stored = MemorySegment.ofArray(new byte[(int) SHAPE.maskBytes()]);
            Masks.draw(SHAPE, entropy, ByteSink.into(stored));
            return !Vector.decode(FIELD, stored).get(entry).equals(FIELD.zero());
        });
    }

    private void see(Function<PadUnit, byte[]> message) {
        seen.add(UNITS.stream().map(message).toList());
    }

    /** Pad 0 comes with f, a refresh of it gives pad 1, and a refresh of that gives pad 2. */
    private void commitAndRefreshTwice(Seeds seeds) {
        see(unit -> Vector.encode(View.received(new HonestProver(unit.f(), unit.pad(0)).commit(seeds))));
        see(unit -> unit.difference(1, 0, seeds));
        see(unit -> unit.difference(2, 1, seeds));
    }

    private void ask(int position, Vector x, Vector y) {
        see(unit -> Eval.run(Polynomial.of(unit.f()), unit.pad(position / 2), List.of(SHAPE.weights(x, y, position)))
                .getFirst()
                .encode());
        asked.add(new Weights(x, y));
    }

    /** Adds yᵀ·A·x for each question, worked out with no masks. */
    private static void tell(List<Weights> questions, Equations to) {
        for (Weights question : questions) {
            to.add(UNITS.stream()
                    .map(unit -> IntStream.range(0, 5)
                            .mapToObj(i -> unit.f()
                                    .slice(5 * i, 5)
                                    .dot(question.x())
                                    .times(question.y().get(i)))
                            .reduce(Element::plus)
                            .orElseThrow()
                            .encode())
                    .toList());
        }
    }

    /** Random vectors, and awkward ones: zero, a unit, the last again, and the seeds' own powers. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
    void anyVectorsRevealTheirValuesAndNothingElseAcrossRefreshes(int seed) {
        Entropy entropy = Toys.entropy(seed);
        var random = new SplittableRandom(seed);
        Seeds seeds = seed == 0 ? Seeds.of(TERMS, Toys.elements(TERMS, 0, 1, 2, 1018)) : Seeds.draw(TERMS, entropy);
        var pool = new ArrayList<>(List.of(
                Vector.zeros(FIELD, 5),
                Vector.powers(FIELD.zero(), 5),
                Vector.powers(FIELD.one(), 5),
                SHAPE.rowWeights(seeds.lambdas()).row(0).slice(SHAPE.k(), 5),
                SHAPE.columnWeights(seeds.thetas()).row(1).slice(SHAPE.k(), 5)));
        IntStream.range(0, seed).forEach(_ -> pool.add(entropy.vector(FIELD, 5)));

        commitAndRefreshTwice(seeds);
        assertThat(seen.leak()).isZero();
        for (int position = 0; position < 6; position++) {
            ask(position, pool.get(random.nextInt(pool.size())), pool.get(random.nextInt(pool.size())));
        }

        var values = new Equations(FIELD, MASKS);
        tell(asked, values);
        assertThat(seen.leak()).isEqualTo(values.leak()).isPositive();
        // Telling the verifier those values adds nothing, so they are the ones that it has.
        tell(asked, seen);
        assertThat(seen.leak()).isEqualTo(values.leak());
    }

    /** Cells that share a row, a column, both or neither, within a pad and across pads. */
    @ParameterizedTest
    @ValueSource(strings = {"0 1 2 3 4 5", "0 5 10 15 20 21", "0 1 5 6 7 12", "7 7 7 8 8 7", "24 0 6 12 18 4"})
    void cellsRevealTheirEntriesAndNothingElse(String cells) {
        var table = new CellTableEncoding(25, OptionalInt.empty());
        List<Integer> entries =
                Stream.of(cells.split(" ")).map(Integer::valueOf).toList();
        commitAndRefreshTwice(Seeds.draw(TERMS, Toys.entropy(cells.hashCode())));

        for (int position = 0; position < entries.size(); position++) {
            Weights weights = table.weights(SHAPE, Question.of(FIELD.element(entries.get(position))), position);
            int pad = position / 2;
            see(unit -> Eval.run(Polynomial.of(unit.f()), unit.pad(pad), List.of(weights))
                    .getFirst()
                    .encode());
        }

        int distinct = Set.copyOf(entries).size();
        assertThat(seen.leak()).isEqualTo(distinct);
        // Telling the verifier those coefficients adds nothing, so they are the ones that it has.
        entries.forEach(n -> see(unit -> unit.f().get(n).encode()));
        assertThat(seen.leak()).isEqualTo(distinct);
    }

    @ParameterizedTest
    @CsvSource({"1, false", "0, true"})
    void twoQuestionsRevealMoreThanTheirValuesOnlyIfTheyShareASlot(int secondPosition, boolean more) {
        Entropy entropy = Toys.entropy(1);
        commitAndRefreshTwice(Seeds.draw(TERMS, entropy));

        ask(0, entropy.vector(FIELD, 5), entropy.vector(FIELD, 5));
        ask(secondPosition, entropy.vector(FIELD, 5), entropy.vector(FIELD, 5));

        assertThat(seen.leak() > 2).isEqualTo(more);
    }
}
