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
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the coefficients stand for. An encoding is a record that implements this and the capabilities below that it has,
 * and it has a message in {@code Codec}. Other code asks for a capability, and not for an encoding.
 */
public interface Encoding {
    /** The widest field has 155 decimal digits, so no more decimals than this could be kept. */
    int MAX_DECIMALS = 150;

    /** One stable word for programs: coefficients, archive, table, keyed_table, model, features, blob or dealing. */
    String kind();

    /** Its numbers, under the stable names that programs read. */
    default List<Map.Entry<String, ?>> numbers() {
        return List.of();
    }

    /** Refuses a field or a d that its own numbers do not fit. */
    void check(Field field, long d);

    /** Whether {@code next} may be a later version of this: the same kind, and numbers on the same scale. */
    default boolean admitsSuccessor(Encoding next) {
        return kind().equals(next.kind());
    }

    /** The elements of a question. */
    default int questionLength() {
        return 1;
    }

    /** What a question's weights come from. It refuses one that may not be asked. */
    Question resolve(Question question);

    Weights weights(Shape shape, Question resolved, long position);

    /** The encoding whose questions Eval answers: this one, or the table that holds a keyed table's entries. */
    default Encoding carrier() {
        return this;
    }

    /** The decimals of an answer, if answers are signed real numbers and not residues. */
    default OptionalInt answerDecimals(long d) {
        return OptionalInt.empty();
    }

    /** Its weights are the powers of one point. Any other encoding has slots in place of the prohibited set. */
    interface Univariate extends Encoding {
        /** Where f is evaluated to answer {@code question}. It refuses one that may not be asked. */
        Element point(Element question);

        @Override
        default Question resolve(Question question) {
            return Question.of(point(question.single()));
        }

        @Override
        default Weights weights(Shape shape, Question resolved, long position) {
            return shape.weights(resolved.single());
        }
    }

    /** Its points are scattered over the field, so S must be placed among them. */
    interface Scattered extends Univariate {
        long pointCount();

        /** Its points from {@code low} to just below {@code end}. It looks at each, in constant memory. */
        Stream<BigInteger> pointsBetween(Field field, BigInteger low, BigInteger end);
    }

    /** A person asks it at one number, so a verifier can be held to a list of them. */
    interface Numeric extends Encoding {
        /** What crosses the wire for that number. */
        Element question(Field field, BigDecimal asked);

        /** The first and last numbers that may be asked, or none if any element may be. */
        List<BigDecimal> ends();
    }

    /** It may be asked at any element. Only then does an audit prove much, and is the {@code paper} level safe. */
    interface Unrestricted extends Univariate, Numeric {
        @Override
        default Element question(Field field, BigDecimal asked) {
            return Decimals.element(field, asked);
        }

        @Override
        default List<BigDecimal> ends() {
            return List.of();
        }

        @Override
        default Element point(Element question) {
            return question;
        }
    }

    /** It holds a file of {@code length} bytes. */
    interface Archival extends Unrestricted {
        long length();
    }

    /** A fitted model, whose coefficients and inputs are real numbers, kept to so many decimals. */
    interface FixedPoint extends Encoding {
        int decimals();

        int inputDecimals();

        Link link();

        @Override
        default boolean admitsSuccessor(Encoding next) {
            return kind().equals(next.kind())
                    && next instanceof FixedPoint model
                    && decimals() == model.decimals()
                    && inputDecimals() == model.inputDecimals();
        }
    }

    /** A person asks it at a number for each of its named features, and at a level for each of its categories. */
    interface Multivariate extends Encoding {
        /** The features that take numbers. */
        List<String> names();

        List<Category> categories();

        /** Each category's levels, by its name. */
        Map<String, List<String>> levels();

        /** All that a question names: the features that take numbers, and then the categories. */
        default List<String> variables() {
            return Stream.concat(names().stream(), levels().keySet().stream()).toList();
        }

        int degree();

        /** The least and greatest value of the feature with this name, if there is one. */
        List<BigDecimal> ends(String name);

        /** A question as people type it, at the least values and first levels for 0, and at the greatest and second for 1. */
        default String example(int end) {
            return Stream.concat(
                            names().stream()
                                    .map(name ->
                                            name + "=" + ends(name).get(end).toPlainString()),
                            categories().stream()
                                    .map(category -> category.indicators().get(end)))
                    .collect(Collectors.joining(","));
        }

        /** A number is a {@link BigDecimal}, and a level is its text. */
        Question question(Field field, Map<String, ?> asked);
    }

    /** A table, whose rows are asked one at a time. */
    interface Tabular extends Encoding {
        long rows();

        Layout layout();
    }

    /** A table whose rows are looked up by key. A leak cap counts its look-ups, and not field elements. */
    interface Keyed extends Tabular {
        List<String> columns();

        /** The name of the column that holds the keys, or the names of several as a CSV record. */
        String keyName();

        /** The points of a stock that a look-up takes, whether or not its key is present. */
        int pointsPerQuery();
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
