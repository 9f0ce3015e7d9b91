package io.infocommit.internal.input.meaning;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.form.Monomial;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.protocol.encoding.Category;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.FeaturesEncoding;
import io.infocommit.internal.protocol.encoding.Link;
import io.infocommit.internal.protocol.encoding.Monomials;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Real coefficients of terms in named features, and the matrix of integers that has their values, scaled. */
public final class FeatureModel {
    private static final MathContext UP = new MathContext(20, RoundingMode.UP);

    private final InputFile file;
    private final int decimals;
    private final int inputDecimals;
    private final List<Category> categories;
    private final Set<String> indicators = new LinkedHashSet<>();

    /** Each feature's number, in the order met. A term is the sorted word of its features' numbers, as characters. */
    private final Map<String, Character> numbers = new LinkedHashMap<>();

    private final Map<String, BigDecimal> terms = new HashMap<>();
    private final List<String> notes = new ArrayList<>();
    private int degree = 1;

    public FeatureModel(InputFile file, int decimals, int inputDecimals, List<Category> categories) {
        this.file = file;
        this.decimals = decimals;
        this.inputDecimals = inputDecimals;
        this.categories = categories;
        categories.forEach(category -> indicators.addAll(category.indicators()));
    }

    /** Like terms add. Returns whether this one is new. A term counts towards the degree even if it is zero. */
    public boolean add(Monomial term, Numeral coefficient) {
        term.powers().keySet().forEach(name -> numbers.putIfAbsent(name, (char) numbers.size()));
        long power = Math.max(
                degree,
                term.powers().values().stream().mapToLong(Long::longValue).sum());
        try {
            FeaturesEncoding.checkSize(Math.max(1, numbers.size()), power);
        } catch (BadInputException e) {
            throw e.reworded(coefficient.where() + e.getMessage());
        }
        degree = (int) power;
        var word = new StringBuilder();
        term.powers().forEach((name, times) -> word.repeat(numbers.getOrDefault(name, '\0'), times.intValue()));
        char[] sorted = word.toString().toCharArray();
        Arrays.sort(sorted);
        int before = terms.size();
        terms.merge(new String(sorted), coefficient.value(), BigDecimal::add);
        return terms.size() > before;
    }

    /**
     * The features are sorted by name, so that their order says nothing of the terms.
     *
     * @param typed each {@code LO:HI} or {@code NAME=LO:HI}
     * @param former ranges by name, which yield to a typed one with that name, and not to a bare one
     */
    public Description describe(List<String> typed, Map<String, String> former, Link link, Optional<Field> asked) {
        if (numbers.isEmpty()) {
            throw file.refuse("this model has no feature. Label each coefficient by its term, as in age,0.25.");
        }
        Map<String, String> ranges = byName(typed);
        indicators.forEach(indicator -> ranges.put(indicator, "0:1"));
        List<FeaturesEncoding.Feature> features = numbers.keySet().stream()
                .sorted()
                .map(name -> {
                    String range = ranges.getOrDefault(name, former.getOrDefault(name, ranges.get("")));
                    if (range == null) {
                        throw file.refuse("the feature " + quoted(name) + " has no range. Add --input-range "
                                + quoted(name + "=LO:HI") + ", or a bare LO:HI for all that have none.");
                    }
                    List<BigInteger> ends = Scaling.range(range, inputDecimals);
                    return new FeaturesEncoding.Feature(name, ends.getFirst(), ends.getLast());
                })
                .toList();
        var encoding = new FeaturesEncoding(features, degree, decimals, inputDecimals, categories, link);
        Field field = Scaling.field(bound(encoding), asked, file);
        return new Description(field, encoding.coefficients(field), encoding);
    }

    private Map<String, String> byName(List<String> typed) {
        var ranges = new HashMap<String, String>();
        for (String one : typed) {
            int equals = one.lastIndexOf('=');
            String name = one.substring(0, Math.max(0, equals));
            if (equals >= 0 && (!numbers.containsKey(name) || indicators.contains(name))) {
                throw file.refuse("--input-range names " + quoted(name)
                        + ", which is no feature. Those with ranges are "
                        + Findings.listed(numbers.keySet().stream()
                                .filter(feature -> !indicators.contains(feature))
                                .toList())
                        + ".");
            } else if (ranges.put(name, one.substring(equals + 1)) != null) {
                throw new BadInputException("--input-range is given twice for "
                        + (name.isEmpty() ? "all features" : quoted(name)) + ". Keep one.");
            }
        }
        return ranges;
    }

    /** Σ |c|·Π |X|, which no value in the ranges exceeds, or a number too large for any field. It notes the rounding too. */
    private BigInteger bound(FeaturesEncoding encoding) {
        int[] places = places(encoding);
        BigInteger bound = BigInteger.ZERO;
        BigDecimal error = BigDecimal.ZERO;
        for (var term : terms.entrySet()) {
            BigInteger reach = BigInteger.ONE;
            for (int feature : word(term.getKey(), places)) {
                if (reach.bitLength() <= Field.MAX_BITS) {
                    reach = reach.multiply(
                            encoding.features().get(feature).reach().max(BigInteger.ONE));
                }
            }
            bound = bound.add(scaled(term).abs().max(BigInteger.ONE).multiply(reach));
            BigDecimal lost = term.getValue().subtract(rounded(term.getValue())).abs();
            error = error.add(
                    lost.multiply(
                            new BigDecimal(reach, inputDecimals * term.getKey().length()), UP),
                    UP);
        }
        notes.add("The features are " + Findings.listed(encoding.variables()) + ".");
        List<String> references =
                indicators.stream().filter(one -> !numbers.containsKey(one)).toList();
        if (!references.isEmpty()) {
            notes.add("With no row, and so the reference: " + Findings.listed(references) + ".");
        }
        notes.add(Precision.rounded(decimals, error, "a value over the ranges"));
        notes.add("At the level exact the protocol reveals only values, but values reveal a model: "
                + new Monomials(numbers.size(), degree).count()
                + " of them give this one away, and exact values at chosen inputs do it far sooner, even one or two. A leak cap bounds how many one verifier gets."
                + " The prover sees the features of every question.");
        notes.add(Scaling.NEEDS_A_PIN);
        return encoding.features().stream().map(FeaturesEncoding.Feature::reach).reduce(bound, BigInteger::max);
    }

    /** Writes A. */
    public void write(Description description, ElementFile elements) {
        var encoding = (FeaturesEncoding) description.encoding();
        Field field = description.field();
        int s = encoding.side(field);
        int[] places = places(encoding);
        elements.add(description.d() - 1, field.zero().encode());
        for (var term : terms.entrySet()) {
            elements.add(
                    encoding.cell(word(term.getKey(), places), s),
                    field.element(scaled(term).mod(field.modulus())).encode());
        }
    }

    public List<String> notes() {
        return notes;
    }

    /** For each feature in the order met, its place in the description. */
    private int[] places(FeaturesEncoding encoding) {
        List<String> sorted =
                encoding.features().stream().map(FeaturesEncoding.Feature::name).toList();
        return numbers.keySet().stream()
                .mapToInt(name -> Collections.binarySearch(sorted, name))
                .toArray();
    }

    private static int[] word(String term, int[] places) {
        return term.chars().map(number -> places[number]).sorted().toArray();
    }

    /** round(a·10^P)·10^(Q·(D − t)), for a term of degree t. */
    private BigInteger scaled(Map.Entry<String, BigDecimal> term) {
        return rounded(term.getValue())
                .unscaledValue()
                .multiply(BigInteger.TEN.pow(
                        inputDecimals * (degree - term.getKey().length())));
    }

    private BigDecimal rounded(BigDecimal coefficient) {
        return coefficient.setScale(decimals, RoundingMode.HALF_EVEN);
    }
}
