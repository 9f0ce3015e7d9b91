package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.remedy.Setting;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * What the coefficients stand for. Each encoding has its behaviour in its own file, and its message in {@code Codec}.
 * The defaults are those of a plain polynomial, which is asked at any element and answers with a residue.
 */
public sealed interface Encoding
        permits CoefficientsEncoding,
                ArchiveEncoding,
                TableEncoding,
                KeyedTableEncoding,
                ModelEncoding,
                FeaturesEncoding,
                BlobEncoding {
    /** The widest field has 155 decimal digits, so no more decimals than this could be kept. */
    int MAX_DECIMALS = 150;

    /** One stable word for programs: coefficients, archive, table, keyed_table, model, features or blob. */
    String kind();

    /** Its numbers, under the stable names that programs read. */
    default List<Map.Entry<String, ?>> numbers() {
        return List.of();
    }

    /** Refuses a field or a d that its own numbers do not fit. */
    void check(Field field, long d);

    /** What crosses the wire for a number that a person asked at. */
    default Element question(Field field, BigDecimal asked) {
        if (Decimals.places(asked) > 0) {
            throw new BadInputException(
                    "The point " + asked + " is not a whole number, and this polynomial takes only field elements.");
        }
        return Decimals.scaled(asked, 0)
                .filter(x -> x.abs().compareTo(field.modulus()) < 0)
                .map(x -> field.element(x.mod(field.modulus())))
                .orElseThrow(() -> new BadInputException("The point " + asked + " is not in the field: its size must be"
                        + " below q = " + field.modulus() + ". Reduce it modulo q first."));
    }

    /** The same, for the values of named features. */
    default Question question(Field field, Map<String, BigDecimal> asked) {
        throw new BadInputException("This polynomial has no named features. Ask at a number.");
    }

    /** The elements of a question. */
    default int questionLength() {
        return 1;
    }

    /** What a question's weights come from, which for all but features is its point. It refuses one that may not be asked. */
    default Question resolve(Question question) {
        return Question.of(point(question.single()));
    }

    /** Whether a question's weights are other than the powers of a point. Then slots take the prohibited set's place. */
    default boolean takesVectors() {
        return false;
    }

    default Weights weights(Shape shape, Question resolved, long position) {
        return shape.weights(resolved.single());
    }

    /** Whether a verifier can be held to a list of points. */
    default boolean listsPoints() {
        return true;
    }

    /** Where f is evaluated to answer {@code question}. It refuses one that may not be asked. */
    default Element point(Element question) {
        return question;
    }

    /** The decimals of an answer, if answers are signed real numbers and not residues. */
    default OptionalInt answerDecimals(long d) {
        return OptionalInt.empty();
    }

    /** Whether only some points may be asked. Then an audit would prove little, and the {@code paper} level is unsafe. */
    default boolean restrictsPoints() {
        return ends().isPresent();
    }

    /** The points that one of a user's queries takes. */
    default int pointsPerQuery() {
        return 1;
    }

    /** What a verifier pays for under a leak cap, by asking {@code question}, which resolves to what has this name. */
    default Purchase purchase(Question question, String resolvedName) {
        return new Purchase(resolvedName, false);
    }

    /** Whether {@code next} may be a later version of this: the same kind, and numbers on the same scale. */
    default boolean admitsSuccessor(Encoding next) {
        return kind().equals(next.kind());
    }

    /** The first and last numbers that a person may ask at, if only some may be. */
    default Optional<List<BigDecimal>> ends() {
        return Optional.empty();
    }

    /** How many points stand for its questions, if they are scattered over the field, so that S must be placed among them. */
    default long scatteredPoints() {
        return 0;
    }

    /** Those of them from {@code low} to just below {@code end}. It looks at each, in constant memory. */
    default Stream<BigInteger> scatteredPoints(Field field, BigInteger low, BigInteger end) {
        return Stream.empty();
    }

    /** Whether a question may have decimals. */
    default boolean takesDecimals() {
        return false;
    }

    /** The length of the file that it holds, if it holds one. */
    default OptionalLong fileLength() {
        return OptionalLong.empty();
    }

    static void checkDecimals(Setting setting, int count) {
        setting.requireWithin(count, 0, MAX_DECIMALS);
    }

    static void checkLength(Encoding encoding, long d, long expected) {
        if (d != expected) {
            throw new BadInputException("There are " + expected + " coefficients in " + encoding + ", not " + d + ".");
        }
    }
}
