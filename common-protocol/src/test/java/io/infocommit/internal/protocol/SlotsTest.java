package io.infocommit.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.encoding.Monomials;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The four algorithms on vector questions. */
class SlotsTest {
    private static final boolean LONG = Boolean.getBoolean("infocommit.long");

    private static Terms terms(String field, int features, int degree, Privacy privacy) {
        return TermsRequest.DEFAULT.choose(Parties.model(Field.parse(field), features, degree), privacy);
    }

    private static Weights weights(Parties parties, Vector features, long position) {
        return parties.terms().description().encoding().weights(parties.shape(), new Question(features), position);
    }

    private static Answer answer(Parties parties, Masks masks, Weights question) {
        return Eval.run(parties.a(), masks, List.of(question)).getFirst();
    }

    /** yᵀ·A·x, element by element. */
    private static Element plain(Parties parties, Vector features) {
        Shape shape = Shape.unmasked(features.field(), parties.f().size());
        Weights weights = parties.terms().description().encoding().weights(shape, new Question(features), 0);
        return IntStream.range(0, parties.f().size())
                .mapToObj(i -> parties.f()
                        .get(i)
                        .times(weights.y().get(i / shape.s()))
                        .times(weights.x().get(i % shape.s())))
                .reduce(Element::plus)
                .orElseThrow();
    }

    /** In the last case, the stream has several blocks above A and several in it. */
    @ParameterizedTest
    @CsvSource({
        "goldilocks, 1, 1, EXACT",
        "babybear, 3, 3, EXACT",
        "bn254, 30, 2, EXACT",
        "mersenne61, 4, 5, NONE",
        "bn254, 260, 1, EXACT"
    })
    void everySlotGivesThePlainValue(String field, int count, int degree, Privacy privacy) throws WrongAnswerException {
        Entropy entropy = Parties.entropy(count);
        Parties parties = Parties.commit(terms(field, count, degree, privacy), entropy);
        Vector features = entropy.vector(parties.f().field(), count);
        Element expected = plain(parties, features);

        long[] positions = {1_000_003, 0, 1, Math.max(0, parties.terms().budget() - 1)};
        for (long position : Arrays.copyOf(positions, count < 100 || LONG ? positions.length : 1)) {
            Weights question = weights(parties, features, position);
            assertThat(parties.key().verify(question, answer(parties, parties.masks(), question)))
                    .isEqualTo(expected);
        }
    }

    @Test
    void aProverWhoSendsADiagonalThatIsNotZeroChangesNoValue() throws WrongAnswerException {
        Entropy entropy = Parties.entropy(1);
        Parties parties = Parties.commit(terms("goldilocks", 3, 2, Privacy.EXACT), entropy);
        Shape shape = parties.shape();
        Field field = shape.field();
        Vector drawn = entropy.vector(field, (int) (shape.maskBytes() / field.bytes()));
        Vector zeroed = drawn;
        for (int i = parties.terms().c(); i < shape.k(); i++) {
            zeroed = zeroed.plusAt(
                    i * shape.k() + i, drawn.slice(i * shape.k() + i, 1).negated());
        }
        Masks crooked = over(shape, drawn);
        var difference = MemorySegment.ofArray(new byte[(int) shape.maskBytes()]);
        crooked.writeMinus(parties.masks(), ByteSink.into(difference));
        Seeds seeds = parties.key().seeds();
        VerificationKey committed =
                VerificationKey.commit(shape, seeds, Parties.source(Parties.stream(parties.a(), crooked)));
        VerificationKey refreshed = parties.key()
                .plus(MemorySegment.ofArray(VerificationKey.ofDifference(shape, seeds, ByteSource.of(difference))));
        Vector features = entropy.vector(field, 3);

        for (VerificationKey key : List.of(committed, refreshed)) {
            for (int slot = 0; slot < shape.slots(); slot++) {
                Weights question = weights(parties, features, slot);
                assertThatThrownBy(() -> key.verify(question, answer(parties, crooked, question)))
                        .isInstanceOf(WrongAnswerException.class);
                assertThat(key.verify(question, answer(parties, over(shape, zeroed), question)))
                        .isEqualTo(plain(parties, features));
            }
        }
    }

    private static Masks over(Shape shape, Vector entries) {
        return Masks.over(
                shape, Arena.ofAuto().allocate(shape.maskBytes()).copyFrom(MemorySegment.ofArray(entries.encode())));
    }

    @Test
    void aPositionBelowZeroHasNoWeights() {
        Parties parties = Parties.commit(terms("goldilocks", 2, 2, Privacy.EXACT), Parties.entropy(1));

        assertThatThrownBy(() -> weights(parties, Vector.zeros(Field.GOLDILOCKS, 2), -1))
                .isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void thePapersLevelAndSettingsOfAProhibitedSetAreRefused() {
        var withR = new TermsRequest(
                OptionalInt.empty(),
                OptionalInt.empty(),
                Optional.of(BigInteger.TEN),
                OptionalInt.of(2),
                Optional.empty());

        assertThatThrownBy(() -> terms("goldilocks", 2, 2, Privacy.PAPER))
                .hasMessageContaining("a key alone can give away");
        assertThatThrownBy(() -> withR.choose(Parties.model(Field.GOLDILOCKS, 2, 2), Privacy.EXACT))
                .hasMessageContaining("prohibits no point");
    }

    /** With primes for the features, each monomial has a value of its own. */
    @ParameterizedTest
    @CsvSource({"1, 9", "2, 4", "4, 3", "5, 1"})
    void eachWordOfFeaturesHasThePlaceOfItsProduct(int features, int degree) {
        Field field = Field.GOLDILOCKS;
        List<Element> primes = Stream.of(2, 3, 5, 7, 11)
                .limit(features)
                .map(n -> field.element(n))
                .toList();
        var monomials = new Monomials(features, degree);
        Vector values = monomials.at(Vector.of(field, primes));
        var places = new HashSet<Integer>();

        for (int n = 0; n < Math.pow(features + 1, degree); n++) {
            int[] word = Integer.toString(n, features + 1)
                    .chars()
                    .map(digit -> digit - '1')
                    .filter(i -> i >= 0)
                    .sorted()
                    .toArray();
            places.add(monomials.place(word));
            assertThat(values.get(monomials.place(word)))
                    .isEqualTo(IntStream.of(word).mapToObj(primes::get).reduce(field.one(), Element::times));
        }
        assertThat(places).hasSize(values.size()).hasSize(monomials.count());
    }
}
