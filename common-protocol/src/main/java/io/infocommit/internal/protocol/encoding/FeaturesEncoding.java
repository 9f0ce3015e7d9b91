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
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * A real polynomial of degree D in named features, as yᵀ·A·x. y has the {@link Monomials} up to degree ⌈D/2⌉, and x those up
 * to ⌊D/2⌋. A question is each feature's X = x·10^Q, and its value is the model's times 10^(P + Q·D), read as signed.
 * The indicators of the categories are among the features.
 */
public record FeaturesEncoding(
        List<Feature> features, int degree, int decimals, int inputDecimals, List<Category> categories, Link link)
        implements Encoding.FixedPoint, Encoding.Multivariate {
    public static final int MAX_FEATURES = 1024;
    public static final int MAX_MONOMIALS = 4096;

    /** The names go with every call. */
    private static final int MAX_NAME_BYTES = 160;

    /** A feature, and the least and greatest X that it may have. */
    public record Feature(String name, BigInteger low, BigInteger high) {
        public Feature {
            checkName(name);
            ModelEncoding.checkRange(low, high);
        }

        public BigInteger reach() {
            return low.abs().max(high.abs());
        }
    }

    public FeaturesEncoding {
        features = List.copyOf(features);
        categories = List.copyOf(categories);
        Encoding.checkDecimals(Setting.DECIMALS, decimals);
        Encoding.checkDecimals(Setting.INPUT_DECIMALS, inputDecimals);
        checkSize(features.size(), degree);
        if (Stream.concat(
                                features.stream().map(Feature::name),
                                categories.stream().map(Category::name))
                        .distinct()
                        .count()
                < features.size() + categories.size()) {
            throw new BadInputException("Two features or categories have the same name. Rename one.");
        }
        ModelEncoding.checkScale(decimals + (long) inputDecimals * degree);
        checkIndicators(features, categories, BigInteger.TEN.pow(inputDecimals));
    }

    /** With no category and no link. */
    public FeaturesEncoding(List<Feature> features, int degree, int decimals, int inputDecimals) {
        this(features, degree, decimals, inputDecimals, List.of(), Link.IDENTITY);
    }

    static void checkName(String name) {
        if (name.isEmpty() || name.getBytes(StandardCharsets.UTF_8).length > MAX_NAME_BYTES) {
            throw new BadInputException("A feature's name has from 1 to " + MAX_NAME_BYTES + " bytes, unlike "
                    + Printable.quoted(name) + ". Rename it.");
        }
    }

    /** At least half of each category's levels are features of its own, so the limit on features bounds the levels too. */
    private static void checkIndicators(List<Feature> features, List<Category> categories, BigInteger one) {
        var all = new HashSet<>(features);
        for (Category category : categories) {
            List<String> without = category.levels().stream()
                    .filter(level -> !all.contains(new Feature(category.indicator(level), BigInteger.ZERO, one)))
                    .toList();
            if (without.size() > 1) {
                throw new BadInputException("Only the reference level of " + Printable.quoted(category.name())
                        + " may have no term, but neither " + Printable.quoted(without.get(0)) + " nor "
                        + Printable.quoted(without.get(1))
                        + " has one. Spell each level as the labels do, or give it a row with 0, such as "
                        + Printable.quoted(category.indicator(without.get(1))) + ".");
            }
        }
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
        return numeric().stream().map(Feature::name).toList();
    }

    /** The features that are no indicators. */
    private List<Feature> numeric() {
        var indicators = new HashSet<String>();
        categories.forEach(category -> indicators.addAll(category.indicators()));
        return features.stream()
                .filter(feature -> !indicators.contains(feature.name()))
                .toList();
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
        List<Map<String, String>> ranges = numeric().stream()
                .<Map<String, String>>map(feature -> {
                    var members = new LinkedHashMap<String, String>();
                    members.put("name", feature.name());
                    members.put("low", unscaled(feature.low()));
                    members.put("high", unscaled(feature.high()));
                    return members;
                })
                .toList();
        var numbers = new ArrayList<Map.Entry<String, ?>>(List.of(
                Map.entry("decimals", decimals),
                Map.entry("input_decimals", inputDecimals),
                Map.entry("degree", degree),
                Map.entry("features", ranges)));
        if (!categories.isEmpty()) {
            numbers.add(Map.entry("categories", levels()));
        }
        if (link != Link.IDENTITY) {
            numbers.add(Map.entry("link", link));
        }
        return numbers;
    }

    @Override
    public Map<String, List<String>> levels() {
        var levels = new LinkedHashMap<String, List<String>>();
        categories.forEach(category -> levels.put(category.name(), category.levels()));
        return Collections.unmodifiableMap(levels);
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
    public Question question(Field field, Map<String, ?> asked) {
        refuseUnknown(asked);
        var indicators = new HashMap<String, BigDecimal>();
        for (Category category : categories) {
            category.indicators().forEach(indicator -> indicators.put(indicator, BigDecimal.ZERO));
            indicators.put(category.choose(asked.get(category.name())), BigDecimal.ONE);
        }
        var values = new ArrayList<Element>();
        for (Feature feature : features) {
            Object given =
                    indicators.containsKey(feature.name()) ? indicators.get(feature.name()) : asked.get(feature.name());
            if (!(given instanceof BigDecimal value)) {
                throw new BadInputException("The feature " + Printable.quoted(feature.name())
                        + (given == null
                                ? " is missing. A question names all "
                                        + variables().size() + "."
                                : " takes a BigDecimal."));
            }
            if (Decimals.places(value) > inputDecimals) {
                throw new BadInputException(
                        Printable.quoted(feature.name()) + " is " + value + ", which has more than this model's "
                                + inputDecimals + " decimals. Round it yourself first.");
            }
            values.add(field.element(
                    inRange(feature, Decimals.scaled(value, inputDecimals)).mod(field.modulus())));
        }
        return new Question(Vector.of(field, values));
    }

    /** An indicator is unknown too, since only its category sets it. */
    private void refuseUnknown(Map<String, ?> asked) {
        var known = new HashSet<>(variables());
        for (String name : asked.keySet()) {
            if (!known.contains(name)) {
                throw new BadInputException("This model has no feature " + Printable.quoted(name) + ". It has "
                        + Printable.of(String.join(", ", variables()), 300) + "."
                        + (categories.isEmpty()
                                ? ""
                                : " Give a category its level, as in "
                                        + Printable.of(categories
                                                .getFirst()
                                                .indicators()
                                                .getFirst()) + "."));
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
        var values = new HashMap<String, BigInteger>();
        for (int i = 0; i < features.size(); i++) {
            values.put(
                    features.get(i).name(),
                    inRange(
                            features.get(i),
                            Optional.of(question.elements().get(i).signed())));
        }
        categories.forEach(category -> requireOneLevel(category, values));
        return question;
    }

    /** The prover checks this too, so that no verifier can ask between levels. */
    private void requireOneLevel(Category category, Map<String, BigInteger> values) {
        List<BigInteger> set = category.indicators().stream()
                .map(indicator -> values.getOrDefault(indicator, BigInteger.ZERO))
                .filter(x -> x.signum() != 0)
                .toList();
        boolean isReference = set.isEmpty() && !values.keySet().containsAll(category.indicators());
        if (!isReference && !set.equals(List.of(BigInteger.TEN.pow(inputDecimals)))) {
            throw new BadInputException(
                    "A question gives " + Printable.quoted(category.name()) + " exactly one of its levels.");
        }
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
                + (features.size() == 1 ? " feature" : " features") + ", with " + decimals + " decimals"
                + link.clause();
    }
}
