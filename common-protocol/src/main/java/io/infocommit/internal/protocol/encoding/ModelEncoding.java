package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * A real polynomial with P = {@code decimals} and Q = {@code inputDecimals}. A question is X = x·10^Q, from {@code low}
 * to {@code high}, and its value is f(x)·10^(P + Q·(d−1)), read as signed.
 */
public record ModelEncoding(int decimals, int inputDecimals, BigInteger low, BigInteger high, Link link)
        implements Encoding.FixedPoint, Encoding.Numeric, Encoding.Univariate {
    /** Bounds the length of a printed answer. */
    public static final int MAX_ANSWER_DECIMALS = 1000;

    public ModelEncoding {
        Encoding.checkDecimals(Setting.DECIMALS, decimals);
        Encoding.checkDecimals(Setting.INPUT_DECIMALS, inputDecimals);
        checkRange(low, high);
    }

    public ModelEncoding(int decimals, int inputDecimals, BigInteger low, BigInteger high) {
        this(decimals, inputDecimals, low, high, Link.IDENTITY);
    }

    static void checkScale(long answerDecimals) {
        if (answerDecimals > MAX_ANSWER_DECIMALS) {
            throw new BadInputException(
                    "Answers would have " + answerDecimals + " decimals at this degree, and the limit is "
                            + MAX_ANSWER_DECIMALS + ".",
                    Remedy.LOWER.with(Setting.INPUT_DECIMALS));
        }
    }

    static void checkRange(BigInteger low, BigInteger high) {
        if (low.bitLength() >= Field.MAX_BITS || high.bitLength() >= Field.MAX_BITS) {
            throw new BadInputException(
                    "No field holds this range.",
                    Remedy.NARROW.with(Setting.INPUT_RANGE),
                    Remedy.LOWER.with(Setting.INPUT_DECIMALS));
        }
        if (low.compareTo(high) > 0) {
            throw new BadInputException("The range is empty.", Remedy.ORDER_RANGE.with());
        }
    }

    /** The decimals of an answer: P + Q·(d−1). */
    public long scale(long d) {
        return decimals + inputDecimals * (d - 1);
    }

    /** The greatest |X| in the range. */
    public BigInteger reach() {
        return low.abs().max(high.abs());
    }

    /** The range of x, as people write it. */
    private String range() {
        return unscaled(low).toPlainString() + " to " + unscaled(high).toPlainString();
    }

    private BigDecimal unscaled(BigInteger x) {
        return new BigDecimal(x, inputDecimals);
    }

    @Override
    public String kind() {
        return "model";
    }

    @Override
    public List<Map.Entry<String, ?>> numbers() {
        var numbers = new ArrayList<Map.Entry<String, ?>>(List.of(
                Map.entry("decimals", decimals),
                Map.entry("input_decimals", inputDecimals),
                Map.entry("input_low", unscaled(low).toPlainString()),
                Map.entry("input_high", unscaled(high).toPlainString())));
        if (link != Link.IDENTITY) {
            numbers.add(Map.entry("link", link));
        }
        return numbers;
    }

    @Override
    public void check(Field field, long d) {
        checkScale(scale(d));
        if (reach().shiftLeft(1).compareTo(field.modulus()) > 0) {
            throw new BadInputException(
                    "The range " + range() + " wraps in the field " + field + ".", Remedy.RAISE.with(Setting.FIELD));
        }
    }

    @Override
    public Element question(Field field, BigDecimal asked) {
        if (Decimals.places(asked) > inputDecimals) {
            throw new BadInputException("The point " + asked + " has more than this model's " + inputDecimals
                    + " decimals. Round it yourself first.");
        }
        return field.element(scaledInRange(asked).mod(field.modulus()));
    }

    @Override
    public Element point(Element question) {
        var _ = scaledInRange(unscaled(question.signed()));
        return question;
    }

    private BigInteger scaledInRange(BigDecimal asked) {
        return Decimals.scaled(asked, inputDecimals)
                .filter(x -> x.compareTo(low) >= 0 && x.compareTo(high) <= 0)
                .orElseThrow(() -> new BadInputException(
                        "The point " + asked + " is outside this model's range. Ask for x from " + range() + "."));
    }

    @Override
    public OptionalInt answerDecimals(long d) {
        return OptionalInt.of(Math.toIntExact(scale(d)));
    }

    @Override
    public List<BigDecimal> ends() {
        return List.of(unscaled(low), unscaled(high));
    }

    @Override
    public String toString() {
        return "a model with " + decimals + " decimals, for x from " + range() + link.clause();
    }
}
