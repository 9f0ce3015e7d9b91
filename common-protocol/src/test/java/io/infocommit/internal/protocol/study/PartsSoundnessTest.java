package io.infocommit.internal.protocol.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Recovery;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Verify;
import io.infocommit.internal.protocol.WrongAnswerException;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A prover and one corrupt initializer, whose key passes anything, forge together. q = 47, c = 2, cols = 6 and |S| = 22. */
class PartsSoundnessTest {
    private static final Terms TERMS = Toys.terms(47, 4, Privacy.EXACT, 2, 1, 24, 22);
    private static final Shape SHAPE = TERMS.shape();
    private static final Field FIELD = SHAPE.field();
    private static final Element X = FIELD.element(5);
    private static final Entropy ENTROPY = Toys.entropy(1);
    private static final Vector F = ENTROPY.vector(FIELD, 4);
    private static final Vector P = ENTROPY.vector(FIELD, 4);
    private static final Split SPLIT = new Split("id", Instant.EPOCH, List.of("a", "b", "c"), Split.WHOLE);

    private static Element at(Vector coefficients) {
        return coefficients.dot(Vector.powers(X, 4));
    }

    private static List<Element> values(Vector f, Vector p) {
        return IntStream.rangeClosed(1, 3)
                .mapToObj(i -> at(Parts.part(i, f, p)))
                .toList();
    }

    /** Each value that the verifier accepts, as the corrupt part's runs through the field. */
    private static List<Element> accepted(List<Element> values, int corrupt) {
        return IntStream.range(0, 47)
                .mapToObj(lie -> Parts.join(with(values, corrupt, FIELD.element(lie))))
                .flatMap(Optional::stream)
                .toList();
    }

    private static List<Element> with(List<Element> values, int part, Element other) {
        var changed = new ArrayList<>(values);
        changed.set(part - 1, other);
        return changed;
    }

    /** What a forgery of an honest part comes to, under these seeds of that part's. */
    private static List<Element> forged(int corrupt, int honest, Seeds seeds, List<Element> roots) {
        HonestProver prover = HonestProver.draw(SHAPE, Parts.part(honest, F, P), Toys.entropy(honest));
        try {
            Element value = Recovery.run(Verify.run(
                    prover.commit(seeds),
                    SHAPE.weights(X),
                    Lie.againstThetas(SHAPE, roots).addedTo(prover.answer(X))));
            return accepted(with(values(F, P), honest, value), corrupt);
        } catch (WrongAnswerException _) {
            return List.of();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aWrongValueNeedsAWrongAnswerToPassAnHonestKey(int corrupt) {
        List<Element> range = Toys.seedRange(TERMS);
        List<Seeds> everyTheta = Toys.arrangements(range, 2)
                .map(thetas -> Seeds.of(
                        TERMS,
                        Stream.concat(
                                        range.stream()
                                                .filter(seed -> !thetas.contains(seed))
                                                .limit(2),
                                        thetas.stream())
                                .toList()))
                .toList();
        var split = new Terms(TERMS.description().with(Optional.of(SPLIT)), Privacy.EXACT, 2, TERMS.seedRange(), 1);

        List<Element> wins = everyTheta.stream()
                .flatMap(seeds -> forged(corrupt, corrupt % 3 + 1, seeds, range.subList(0, 5)).stream())
                .toList();

        assertThat(accepted(values(F, P), corrupt))
                .as("with its own part alone")
                .containsExactly(at(F));
        // Both θs must be among the lie's five roots.
        assertThat(wins).hasSize(5 * 4).doesNotContain(at(F));
        assertThat((double) wins.size() / everyTheta.size()).isLessThan(Math.pow(2, -TERMS.soundnessBits()));
        assertThat(Math.pow(2, -split.soundnessBits()))
                .isCloseTo(3 * Math.pow(2, -TERMS.soundnessBits()), Offset.offset(1e-9));
    }

    @Test
    void anInitializerThatKnowsAnotherPartsSeedsAlwaysForges() {
        for (int i = 0; i < 20; i++) {
            Seeds shared = Seeds.draw(TERMS, ENTROPY);
            assertThat(forged(1, 2, shared, shared.thetas())).singleElement().isNotEqualTo(at(F));
        }
    }

    @Test
    void partsInReverseOrderOrOfTwoVersionsStillLieOnALine() {
        List<Element> next = values(ENTROPY.vector(FIELD, 4), ENTROPY.vector(FIELD, 4));

        assertThat(Parts.join(values(F, P).reversed())).contains(at(F.plus(P.times(FIELD.element(4)))));
        assertThat(accepted(with(values(F, P), 2, next.get(1)), 3))
                .singleElement()
                .isNotEqualTo(at(F));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 40, 128, 1024})
    void theThreeKeysBoundsTogetherMeetTheSoundnessThatWasAskedFor(int bits) {
        var description = new Description(Field.GOLDILOCKS, 1000, new CoefficientsEncoding(), Optional.of(SPLIT));

        Terms terms = TermsRequest.ofSoundness(OptionalInt.of(bits)).choose(description, Privacy.EXACT);

        assertThat(terms.parts().stream()
                        .mapToDouble(part -> Math.pow(2, bits - part.soundnessBits()))
                        .sum())
                .isLessThanOrEqualTo(1 + 1e-9);
    }
}
