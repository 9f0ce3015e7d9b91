package io.infocommit.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class AlgorithmsTest {
    private static final boolean LONG = Boolean.getBoolean("infocommit.long");
    private static final Field FIELD = Field.GOLDILOCKS;
    private static final Element X = FIELD.element(12_345);

    static Stream<Arguments> commitments() {
        return Arrays.stream(Privacy.values())
                .flatMap(privacy -> Stream.of(
                        Arguments.of(FIELD, 1, privacy),
                        Arguments.of(FIELD, 2, privacy),
                        Arguments.of(FIELD, 49, privacy),
                        Arguments.of(FIELD, 50, privacy),
                        Arguments.of(FIELD, LONG ? 200_003 : 20_003, privacy),
                        Arguments.of(Field.parse("babybear"), 5000, privacy),
                        Arguments.of(Field.BLS12_381, 4096, privacy),
                        Arguments.of(Field.of(BigInteger.ONE.shiftLeft(128).nextProbablePrime()), 700, privacy)));
    }

    @ParameterizedTest
    @MethodSource("commitments")
    void anHonestAnswerGivesHornersValueAfterCrossingTheWire(Field field, int d, Privacy privacy)
            throws WrongAnswerException {
        var parties = Parties.commit(field, d, privacy);
        Shape shape = parties.shape();
        Seeds seeds = Seeds.decode(parties.terms(), parties.key().seeds().encode());
        var key = VerificationKey.decode(
                shape, seeds, MemorySegment.ofArray(parties.key().encode()));
        assertThat(key.sameAs(parties.key())).isTrue();

        List<Element> points = List.of(
                field.zero(),
                field.zero().minus(field.one()),
                Parties.entropy(7).element(field));
        List<Answer> answers =
                Eval.run(parties.a(), parties.masks(), parties.shape().weights(points));
        for (int i = 0; i < points.size(); i++) {
            Answer received =
                    Answer.decode(shape, MemorySegment.ofArray(answers.get(i).encode()));
            assertThat(key.verify(points.get(i), received)).isEqualTo(parties.horner(points.get(i)));
        }
    }

    @Test
    void aBudgetFarAboveSStillGivesHornersValue() throws WrongAnswerException {
        var request = new TermsRequest(
                OptionalInt.of(300), OptionalInt.empty(), Optional.empty(), OptionalInt.empty(), Optional.empty());
        var parties = Parties.commit(request.choose(Parties.description(FIELD, 30), Privacy.EXACT), Parties.entropy(1));
        assertThat(parties.key().verify(X, parties.answer(X))).isEqualTo(parties.horner(X));
    }

    @Test
    void aLargeBatchKeepsItsOrder() throws WrongAnswerException {
        var parties = Parties.commit(Field.BLS12_381, 2, Privacy.EXACT);
        List<Element> points =
                LongStream.range(0, 37).mapToObj(Field.BLS12_381::element).toList();
        List<Answer> answers =
                Eval.run(parties.a(), parties.masks(), parties.shape().weights(points));
        assertThat(answers).hasSameSizeAs(points);
        for (int i = 0; i < points.size(); i++) {
            assertThat(parties.key().verify(points.get(i), answers.get(i))).isEqualTo(parties.horner(points.get(i)));
        }
    }

    @Test
    void manyThreadsShareOnePolynomialAndOneKey() throws Exception {
        var parties = Parties.commit(FIELD, 200_003, Privacy.EXACT);
        Element expected = parties.horner(X);
        Callable<Element> query = () -> parties.key().verify(X, parties.answer(X));
        try (var threads = Executors.newFixedThreadPool(8)) {
            for (Future<Element> value : threads.invokeAll(Collections.nCopies(32, query))) {
                assertThat(value.get()).isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aChangeToAnyOneElementOfVOrUIsRejected(Privacy privacy) {
        var parties = Parties.commit(FIELD, 50, privacy);
        Answer honest = parties.answer(X);
        Vector one = Vector.of(FIELD, List.of(FIELD.one()));
        for (int i = 0; i < honest.v().size(); i++) {
            assertRejected(parties, X, new Answer(honest.v().plusAt(i, one), honest.u()));
        }
        for (int j = 0; j < honest.u().size(); j++) {
            assertRejected(parties, X, new Answer(honest.v(), honest.u().plusAt(j, one)));
        }
    }

    @ParameterizedTest
    @EnumSource
    void theAnswerForAnotherPointIsRejected(Privacy privacy) {
        var parties = Parties.commit(FIELD, 50, privacy);
        assertRejected(parties, X, parties.answer(FIELD.one()));
    }

    @Test
    void aUWhereThereIsNoMaskCannotMoveTheValue() {
        var parties = Parties.commit(FIELD, 50, Privacy.NONE);
        assertRejected(
                parties, X, new Answer(parties.answer(X).v(), parties.shape().columnWeights(X)));
    }

    private static void assertRejected(Parties parties, Element x, Answer answer) {
        assertThatThrownBy(() -> parties.key().verify(x, answer)).isInstanceOf(WrongAnswerException.class);
    }

    @Test
    void uniformMatricesServeAsLambdaAndTheta() throws WrongAnswerException {
        var parties = Parties.commit(FIELD, 50, Privacy.PAPER);
        Shape shape = parties.shape();
        Entropy entropy = Parties.entropy(3);
        var lambda = new Matrix(FIELD, List.of(entropy.vector(FIELD, shape.rows())));
        var theta = new Matrix(FIELD, List.of(entropy.vector(FIELD, shape.cols())));
        ByteSource rows = Parties.source(Parties.stream(parties.a(), parties.masks()));
        KeyMatrices key = Commit.run(lambda, theta, new RowStream(shape, rows));
        assertThat(Recovery.run(Verify.run(key, key.shape().weights(X), parties.answer(X))))
                .isEqualTo(parties.horner(X));
    }

    @Test
    void aKeyForAnotherPolynomialIsNotTheSame() {
        var parties = Parties.commit(FIELD, 50, Privacy.NONE);
        byte[] other = parties.f().encode();
        other[49 * 8] ^= 1;
        assertThat(VerificationKey.commit(parties.shape(), parties.key().seeds(), Parties.source(other))
                        .sameAs(parties.key()))
                .isFalse();
    }

    @Test
    void noSecretIsPrinted() {
        var parties = Parties.commit(FIELD, 50, Privacy.EXACT);
        var secrets = List.of(
                parties.a(),
                parties.masks(),
                parties.key(),
                parties.key().seeds(),
                parties.key().matrices(),
                parties.answer(X));
        assertThat(secrets.toString()).doesNotContainPattern("[0-9]{4}");
    }
}
