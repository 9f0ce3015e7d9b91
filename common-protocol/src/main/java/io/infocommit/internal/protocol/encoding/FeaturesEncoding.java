package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A real polynomial of degree D in named features, as yᵀ·A·x. y has the {@link Monomials} up to degree ⌈D/2⌉, and x those up
 * to ⌊D/2⌋. A question is each feature's X = x·10^Q, and its value is the model's times 10^(P + Q·D), read as signed.
 */
public record FeaturesEncoding(List<Feature> features, int degree, int decimals, int inputDecimals)
        implements Encoding.FixedPoint, Encoding.Multivariate {
    public static final int MAX_FEATURES = 1024;
    public static final int MAX_MONOMIALS = 4096;

    /** The names go with every call. */
    private static final int MAX_NAME_BYTES = 160;

    /** A feature, and the least and greatest X that it may have. */
    public record Feature(String name, BigInteger low, BigInteger high) {
        public Feature {
            if (name.isEmpty() || name.getBytes(StandardCharsets.UTF_8).length > MAX_NAME_BYTES) {
                throw new BadInputException("A feature's name has from 1 to " + MAX_NAME_BYTES + " bytes, unlike "
                        + Printable.quoted(name) + ". Rename it.");
            }
            ModelEncoding.checkRange(low, high);
        }

        public BigInteger reach() {
            return low.abs().max(high.abs());
        }
    }

    public FeaturesEncoding {
        features = List.copyOf(features);
        Encoding.checkDecimals(Setting.DECIMALS, decimals);
        Encoding.checkDecimals(Setting.INPUT_DECIMALS, inputDecimals);
        checkSize(features.size(), degree);
        if (features.stream().map(Feature::name).distinct().count() < features.size()) {
            throw new BadInputException("Two features have the same name.");
        }
        ModelEncoding.checkScale(decimals + (long) inputDecimals * degree);
    }

    public static void checkSize(int features, long degree) {
        if (features < 1 || features > MAX_FEATURES) {
            throw new BadInputException("A model has from 1 to " + MAX_FEATURES + " features, and this has "
                    + (features < 1 ? "none." : "more. Fit it on fewer."));
        }
        if (degree < 1
                || degree > 2L * MAX_MONOMIALS
                || new Monomials(features, (int) (degree + 1) / 2).count() > MAX_MONOMIALS) {
            throw new BadInputException("A model's degree is 1 or more, with at most " + MAX_MONOMIALS
                    + " monomials of up to half of it. " + features + " features at degree " + degree
                    + " do not fit that. Lower the degree, or fit fewer features.");
        }
    }

    @Override
    public List<String> names() {
        return features.stream().map(Feature::name).toList();
    }

    private Monomials y() {
        return new Monomials(features.size(), (degree + 1) / 2);
    }

    private Monomials x() {
        return new Monomials(features.size(), degree / 2);
    }

    /** d is the square of y's length, or more where s exceeds that length, so that the last cell is a coefficient too. */
    public long coefficients(Field field) {
        long length = y().count();
        return Math.max(length * length, (length - 1) * side(field) + x().count());
    }

    /** s. */
    public int side(Field field) {
        return Shape.side(field, (long) y().count() * y().count());
    }

    /** Which coefficient a term has. Its word of features goes to y as far as that reaches, and the rest to x. */
    public long cell(int[] word, int s) {
        int split = Math.min(word.length, y().degree());
        return (long) y().place(Arrays.copyOf(word, split)) * s
                + x().place(Arrays.copyOfRange(word, split, word.length));
    }

    @Override
    public List<BigDecimal> ends(String name) {
        return features.stream()
                .filter(feature -> feature.name().equals(name))
                .flatMap(feature -> Stream.of(feature.low(), feature.high()))
                .map(end -> new BigDecimal(end, inputDecimals))
                .toList();
    }

    /** An end of a range, as people write it. */
    private String unscaled(BigInteger end) {
        return new BigDecimal(end, inputDecimals).toPlainString();
    }

    @Override
    public String kind() {
        return "features";
    }

    @Override
    public List<Map.Entry<String, ?>> numbers() {
        List<Map<String, String>> ranges = features.stream()
                .<Map<String, String>>map(feature -> {
                    var members = new LinkedHashMap<String, String>();
                    members.put("name", feature.name());
                    members.put("low", unscaled(feature.low()));
                    members.put("high", unscaled(feature.high()));
                    return members;
                })
                .toList();
        return List.of(
                Map.entry("decimals", decimals),
                Map.entry("input_decimals", inputDecimals),
                Map.entry("degree", degree),
                Map.entry("features", ranges));
    }

    @Override
    public void check(Field field, long d) {
        Encoding.checkLength(this, d, coefficients(field));
        for (Feature feature : features) {
            if (feature.reach().shiftLeft(1).compareTo(field.modulus()) > 0) {
                throw new BadInputException(
                        "The range of " + Printable.quoted(feature.name()) + " wraps in the field " + field + ".",
                        Remedy.RAISE.with(Setting.FIELD));
            }
        }
    }

    @Override
    public Question question(Field field, Map<String, BigDecimal> asked) {
        var values = new ArrayList<Element>();
        for (Feature feature : features) {
            BigDecimal value = asked.get(feature.name());
            if (value == null) {
                refuseUnknown(asked);
                throw new BadInputException("The feature " + Printable.quoted(feature.name())
                        + " is missing. A question names all " + features.size() + ".");
            }
            if (Decimals.places(value) > inputDecimals) {
                throw new BadInputException(
                        Printable.quoted(feature.name()) + " is " + value + ", which has more than this model's "
                                + inputDecimals + " decimals. Round it yourself first.");
            }
            values.add(field.element(
                    inRange(feature, Decimals.scaled(value, inputDecimals)).mod(field.modulus())));
        }
        if (asked.size() > features.size()) {
            refuseUnknown(asked);
        }
        return new Question(Vector.of(field, values));
    }

    private void refuseUnknown(Map<String, BigDecimal> asked) {
        Set<String> names = Set.copyOf(names());
        for (String name : asked.keySet()) {
            if (!names.contains(name)) {
                throw new BadInputException("This model has no feature " + Printable.quoted(name) + ". It has "
                        + Printable.of(String.join(", ", names()), 300) + ".");
            }
        }
    }

    private BigInteger inRange(Feature feature, Optional<BigInteger> scaled) {
        return scaled.filter(x -> x.compareTo(feature.low()) >= 0 && x.compareTo(feature.high()) <= 0)
                .orElseThrow(() -> new BadInputException(
                        Printable.quoted(feature.name()) + " is outside this model's range. Give it a value from "
                                + unscaled(feature.low()) + " to " + unscaled(feature.high()) + "."));
    }

    @Override
    public int questionLength() {
        return features.size();
    }

    @Override
    public Question resolve(Question question) {
        if (question.elements().size() != features.size()) {
            throw new BadInputException("A question has " + features.size() + " features, not "
                    + question.elements().size() + ".");
        }
        for (int i = 0; i < features.size(); i++) {
            var _ = inRange(
                    features.get(i), Optional.of(question.elements().get(i).signed()));
        }
        return question;
    }

    /** Each side derives the vectors itself: a verifier who sent them could read a coefficient with each. */
    @Override
    public Weights weights(Shape shape, Question resolved, long position) {
        Vector y = y().at(resolved.elements());
        return shape.weights(y.slice(0, x().count()), y, position);
    }

    @Override
    public OptionalInt answerDecimals(long d) {
        return OptionalInt.of(decimals + inputDecimals * degree);
    }

    @Override
    public String toString() {
        return "a model of degree " + degree + " in " + features.size()
                + (features.size() == 1 ? " feature" : " features") + ", with " + decimals + " decimals";
    }
}
