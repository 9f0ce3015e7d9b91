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
import io.infocommit.internal.protocol.encoding.FeaturesEncoding.Feature;
import io.infocommit.internal.protocol.encoding.Link;
import io.infocommit.internal.protocol.encoding.ModelEncoding;
import io.infocommit.internal.protocol.encoding.Monomials;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * Real coefficients, and the integers that have their values, scaled so that none is a fraction. A term is the sorted word
 * of its variables' numbers, as characters. The one variable of a model that has no features is number 0.
 */
public final class FittedModel {
    /** The coefficients in one variable: far more than a fit has, and few enough to hold. */
    private static final int MOST = 4096;

    private static final MathContext UP = new MathContext(20, RoundingMode.UP);

    private final Findings findings;
    private final InputFile file;
    private final int decimals;
    private final int inputDecimals;

    /** Each feature's number, in the order met. */
    private final Map<String, Character> numbers = new LinkedHashMap<>();

    private final Map<String, BigDecimal> terms = new HashMap<>();
    private int degree;

    public FittedModel(Findings findings, int decimals, int inputDecimals) {
        this.findings = findings;
        file = findings.request.file();
        this.decimals = decimals;
        this.inputDecimals = inputDecimals;
    }

    /** Takes the coefficient at a place in a list, or of a power. */
    public void add(Numeral coefficient, long index) {
        if (index >= MOST) {
            throw coefficient.refuse("is past a model's " + MOST + " coefficients. For a table, add --values.");
        }
        degree = Math.max(degree, (int) index);
        terms.merge("\0".repeat((int) index), coefficient.value(), BigDecimal::add);
    }

    /** Like terms add. Returns whether this one is new. A term counts towards the degree even if it is zero. */
    public boolean addTerm(Monomial term, Numeral coefficient) {
        term.powers().keySet().forEach(name -> numbers.putIfAbsent(name, (char) numbers.size()));

        degree = Math.clamp(term.degree(), Math.max(1, degree), Integer.MAX_VALUE);
        try {
            FeaturesEncoding.checkSize(Math.max(1, numbers.size()), degree);
        } catch (BadInputException e) {
            throw e.reworded(coefficient.where() + e.getMessage());
        }
        var word = new StringBuilder();
        term.powers().forEach((name, times) -> word.repeat(numbers.getOrDefault(name, '\0'), times.intValue()));
        char[] sorted = word.toString().toCharArray();
        Arrays.sort(sorted);
        int before = terms.size();
        terms.merge(new String(sorted), coefficient.value(), BigDecimal::add);
        return terms.size() > before;
    }

    /** In one variable, whose range is {@code LO:HI}. */
    public Description describe(String range, Link link) {
        if (findings.orderIsAssumed()) {
            throw file.refuse("say which coefficient comes first: --order high-first, as numpy.polyfit has it, or"
                    + " --order low-first, as numpy.polynomial has it.");
        } else if (findings.isReversed()) {
            Map.copyOf(terms).forEach((word, a) -> terms.put("\0".repeat(degree - word.length()), a));
        }
        Feature x = Scaling.range("x", range, inputDecimals);
        Field field = field(List.of(x), BigInteger.ZERO, "the range");
        findings.note("A model has integrity, not secrecy: answers are exact, so one or two can reveal all of it.");
        return new Description(field, degree + 1L, new ModelEncoding(decimals, inputDecimals, x.low(), x.high(), link));
    }

    /**
     * In features, which are sorted by name, so that their order says nothing of the terms.
     *
     * @param typed each {@code LO:HI} or {@code NAME=LO:HI}
     * @param former ranges by name, which yield to a typed one with that name, and not to a bare one
     */
    public Description describe(List<String> typed, Map<String, String> former, List<Category> categories, Link link) {
        if (numbers.isEmpty()) {
            throw file.refuse("this model has no feature. Label each coefficient by its term, as in age,0.25.");
        }
        var indicators = new ArrayList<String>();
        categories.forEach(category -> indicators.addAll(category.indicators()));
        var numeric = new ArrayList<>(numbers.keySet());
        numeric.removeAll(indicators);
        var ranges = new HashMap<>(former);
        ranges.putAll(Scaling.byName(typed, numeric, file));
        indicators.forEach(indicator -> ranges.put(indicator, "0:1"));
        var features = new ArrayList<Feature>();
        for (String name : numbers.keySet()) {
            String range = ranges.getOrDefault(name, ranges.get(""));
            if (range == null) {
                throw file.refuse("the feature " + quoted(name) + " has no range. Add --input-range "
                        + quoted(name + "=LO:HI") + ", or a bare LO:HI for all that have none.");
            }
            features.add(Scaling.range(name, range, inputDecimals));
        }
        var sorted = features.stream().sorted(Comparator.comparing(Feature::name));
        var encoding = new FeaturesEncoding(sorted.toList(), degree, decimals, inputDecimals, categories, link);
        findings.note("The features are " + Findings.listed(encoding.variables()) + ".");
        indicators.removeAll(numbers.keySet());
        if (!indicators.isEmpty()) {
            findings.note("With no row, and so the reference: " + Findings.listed(indicators) + ".");
        }
        Field field = field(features, BigInteger.ONE, "the ranges");
        findings.note("At the level exact the protocol reveals only values, but values reveal a model: "
                + new Monomials(numbers.size(), degree).count()
                + " of them give this one away, and exact values at chosen inputs do it far sooner, even one or two."
                + " A leak cap bounds how many one verifier gets. The prover sees the features of every question.");
        return new Description(field, encoding.coefficients(field), encoding);
    }

    /**
     * A field that holds Σ |c|·Π |X|, which no value in the ranges exceeds. Each |c| counts as at least {@code least},
     * and nothing grows once no field could hold it.
     * It notes the rounding too, whose error is at most Σ |a − round(a)|·Π |x|.
     */
    private Field field(List<Feature> byNumber, BigInteger least, String ranges) {
        BigInteger bound = BigInteger.ZERO;
        BigDecimal error = BigDecimal.ZERO;
        for (var term : terms.entrySet()) {
            BigInteger size = bound.bitLength() > Field.MAX_BITS
                    ? least
                    : scaled(term).abs().max(least);
            BigDecimal lost = term.getValue().subtract(rounded(term.getValue())).abs();
            for (char number : term.getKey().toCharArray()) {
                BigInteger reach = byNumber.get(number).reach();
                size = size.bitLength() > Field.MAX_BITS ? size : size.multiply(reach.max(BigInteger.ONE));
                lost = lost.multiply(new BigDecimal(reach, inputDecimals), UP);
            }
            bound = bound.add(size);
            error = error.add(lost, UP);
        }
        findings.note(Scaling.rounded(decimals, error, "a value over " + ranges));
        return Scaling.field(
                byNumber.stream().map(Feature::reach).reduce(bound, BigInteger::max), findings.request.field(), file);
    }

    /** Writes the d coefficients. */
    public void write(Description description, ElementFile elements) {
        Field field = description.field();
        ToLongFunction<String> cell = String::length;
        if (description.encoding() instanceof FeaturesEncoding encoding) {
            List<String> sorted = numbers.keySet().stream().sorted().toList();
            int[] places = numbers.keySet().stream().mapToInt(sorted::indexOf).toArray();
            int s = encoding.side(field);
            cell = t -> encoding.cell(t.chars().map(n -> places[n]).sorted().toArray(), s);
        }
        elements.add(description.d() - 1, field.zero().encode());
        for (var term : terms.entrySet()) {
            var c = field.element(scaled(term).mod(field.modulus()));
            elements.add(cell.applyAsLong(term.getKey()), c.encode());
        }
        findings.note("Only its author's `initializer pin` shows a verifier that no value wraps.");
    }

    /** round(a·10^P)·10^(Q·(D − t)), for a term of degree t. */
    private BigInteger scaled(Map.Entry<String, BigDecimal> term) {
        BigInteger kept = rounded(term.getValue()).unscaledValue();
        int shift = inputDecimals * (degree - term.getKey().length());
        return kept.signum() == 0 ? kept : kept.multiply(BigInteger.TEN.pow(shift));
    }

    private BigDecimal rounded(BigDecimal coefficient) {
        return coefficient.setScale(decimals, RoundingMode.HALF_EVEN);
    }
}
