package io.infocommit.internal.protocol.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.KeyMatrices;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Recovery;
import io.infocommit.internal.protocol.Verify;
import io.infocommit.internal.protocol.WrongAnswerException;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import io.infocommit.internal.protocol.terms.Renewal;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Correctness at the edges, on the default terms, against Horner's rule on {@link BigInteger}. */
class EdgePolynomialsTest {
    static Stream<Arguments> levelsAndFields() {
        return Arrays.stream(Privacy.values())
                .flatMap(privacy -> Stream.of(Field.parse("babybear"), Field.GOLDILOCKS, Field.BLS12_381)
                        .map(field -> Arguments.of(privacy, field)));
    }

    /** 49 is a square whose root suits all three fields as s, and 64 is one whose root suits none. */
    private static List<List<Element>> polynomials(Field field) {
        Element zero = field.zero();
        Element seven = field.element(7);
        List<List<Element>> all = new ArrayList<>(List.of(List.of(zero), List.of(seven), List.of(seven, zero, zero)));
        Entropy entropy = Toys.entropy(1);
        for (int d : new int[] {48, 49, 50, 63, 64, 65}) {
            all.add(Collections.nCopies(d, zero));
            all.add(Collections.nCopies(d, zero.minus(field.one())));
            all.add(Stream.generate(() -> entropy.element(field)).limit(d).toList());
        }
        return all;
    }

    @ParameterizedTest
    @MethodSource("levelsAndFields")
    void zeroOneAndMinusOneGiveTheRightValuesAndAChangedAnswerIsCaught(Privacy privacy, Field field)
            throws WrongAnswerException {
        for (List<Element> f : polynomials(field)) {
            Terms terms = TermsRequest.DEFAULT.choose(Toys.description(field, f.size()), privacy);
            check(terms, f, List.of(field.zero(), field.one(), field.zero().minus(field.one())));
        }
    }

    @ParameterizedTest
    @MethodSource("levelsAndFields")
    void aPointInsideSIsProhibitedUntilARenewalMovesS(Privacy privacy, Field field) throws WrongAnswerException {
        for (List<Element> f : polynomials(field)) {
            Terms terms = TermsRequest.DEFAULT.choose(Toys.description(field, f.size()), privacy);
            ProhibitedSet range = terms.seedRange();
            for (BigInteger end : List.of(range.first(), range.end().subtract(BigInteger.ONE))) {
                List<Element> inside = List.of(field.element(end));
                assertThat(terms.prohibits(inside.getFirst())).isEqualTo(privacy != Privacy.NONE);
                check(Renewal.terms(Stock.onePad(terms), inside), f, inside);
            }
        }
    }

    private static void check(Terms terms, List<Element> f, List<Element> points) throws WrongAnswerException {
        Field field = terms.description().field();
        Entropy entropy = Toys.entropy(f.size());
        HonestProver prover = HonestProver.draw(terms.shape(), Vector.of(field, f), entropy);
        KeyMatrices key = prover.commit(Seeds.draw(terms, entropy));
        for (Element x : points) {
            BigInteger horner = BigInteger.ZERO;
            for (Element coefficient : f.reversed()) {
                horner = horner.multiply(x.toBigInteger())
                        .add(coefficient.toBigInteger())
                        .mod(field.modulus());
            }
            Answer answer = prover.answer(x);
            assertThat(terms.prohibits(x)).isFalse();
            assertThat(Recovery.run(Verify.run(key, key.shape().weights(x), answer))
                            .toBigInteger())
                    .as("d = %d, x = %s", f.size(), x)
                    .isEqualTo(horner);
            assertThat(Lie.best(terms, x).passes(key, x, answer)).isFalse();
        }
    }
}
