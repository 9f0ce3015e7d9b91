package io.infocommit.internal.input.meaning;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.InputOptions;
import io.infocommit.internal.input.form.Monomial;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.FieldOrScaleException;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.protocol.encoding.Category;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.FeaturesEncoding;
import io.infocommit.internal.protocol.encoding.FeaturesEncoding.Feature;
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
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * Real coefficients, and the integers that have their values, scaled so that none is a fraction. A term is the sorted word
 * of its variables' numbers, as characters. The one variable of a model that has no features is number 0.
 */
public final class FittedModel {
    /** The coefficients in one variable: far more than a fit has, and few enough to hold. */
    private static final int MOST = 4096;

    private static final MathContext UP = new MathContext(20, RoundingMode.UP);

    /** The fields to choose from, smallest first. This never changes, or two releases would read one file differently. */
    private static final String CHOICES =
            "babybear koalabear mersenne31 mersenne61 goldilocks ed25519 bn254 bls12-381 p256 secp256k1";

    private final Findings findings;
    private final InputFile file;
    private final InputOptions options;
    private final int decimals;
    private final int inputDecimals;

    /** Each feature's number, in the order met. */
    private final Map<String, Character> numbers = new LinkedHashMap<>();

    private final Map<String, BigDecimal> terms = new HashMap<>();
    private int degree;

    public FittedModel(Findings findings, InputOptions options) {
        this.findings = findings;
        file = findings.request.file();
        this.options = options;
        decimals = options.decimals().orElseThrow();
        inputDecimals = options.inputDecimals().orElseThrow();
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

    public Description describe() {
        return options.features().map(this::inFeatures).orElseGet(this::inOneVariable);
    }

    private Description inOneVariable() {
        if (findings.orderIsAssumed()) {
            throw file.refuse("say which coefficient comes first: --order high-first, as numpy.polyfit has it, or"
                    + " --order low-first, as numpy.polynomial has it.");
        } else if (findings.isReversed()) {
            Map.copyOf(terms).forEach((word, a) -> terms.put("\0".repeat(degree - word.length()), a));
        }
        Feature x = feature("x", options.inputRanges().getFirst());
        Field field = field(List.of(x), BigInteger.ZERO, "the range");
        findings.note("A model has integrity, not secrecy: answers are exact, so one or two can reveal all of it.");
        var encoding = new ModelEncoding(decimals, inputDecimals, x.low(), x.high(), options.link());
        return new Description(field, degree + 1L, encoding);
    }

    /** The features are sorted by name, so that their order says nothing of the terms. */
    private Description inFeatures(InputOptions.Features flags) {
        List<Category> categories = flags.categories();
        if (numbers.isEmpty()) {
            throw file.refuse("this model has no feature. Label each coefficient by its term, as in age,0.25.");
        }
        var indicators = new ArrayList<String>();
        categories.forEach(category -> indicators.addAll(category.indicators()));
        var numeric = new ArrayList<>(numbers.keySet());
        numeric.removeAll(indicators);
        // A former range yields to a typed one with its name, and not to a bare one.
        var ranges = new HashMap<>(flags.formerRanges());
        ranges.putAll(byName(numeric));
        indicators.forEach(indicator -> ranges.put(indicator, "0:1"));
        var features = new ArrayList<Feature>();
        for (String name : numbers.keySet()) {
            String range = ranges.getOrDefault(name, ranges.get(""));
            if (range == null) {
                throw file.refuse("the feature " + quoted(name) + " has no range. Add --input-range "
                        + quoted(name + "=LO:HI") + ", or a bare LO:HI for all that have none.");
            }
            features.add(feature(name, range));
        }
        var sorted = features.stream().sorted(Comparator.comparing(Feature::name));
        var encoding =
                new FeaturesEncoding(sorted.toList(), degree, decimals, inputDecimals, categories, options.link());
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
        findings.rounded(decimals, error, "a value over " + ranges);
        return holding(byNumber.stream().map(Feature::reach).reduce(bound, BigInteger::max));
    }

    /** The field of {@code --field}, or else the smallest named one, if no value up to {@code bound} in size can wrap in it. */
    private Field holding(BigInteger bound) {
        var asked = options.field();
        Predicate<Field> holds = field -> bound.shiftLeft(1).compareTo(field.modulus()) < 0;
        var named = Stream.of(CHOICES.split(" ", -1)).map(Field::parse);
        var smallest = named.filter(holds).findFirst();
        return asked.or(() -> smallest).filter(holds).orElseThrow(() -> {
            String where = asked.map(field -> "the field " + field).orElse("every named field");
            var larger = smallest.map(Field::toString).or(() -> Field.primeAbove(bound.shiftLeft(1)));
            String fix = larger.map(name -> "Use --field " + name).orElse("Fit a lower degree");
            return new FieldOrScaleException(file.refuse("this model's values can wrap in " + where + ". " + fix
                    + ", lower --decimals or --input-decimals, or narrow --input-range."));
        });
    }

    /** Each typed {@code NAME=LO:HI} by its name, and a bare {@code LO:HI} by the empty one. */
    private Map<String, String> byName(List<String> features) {
        var ranges = new HashMap<String, String>();
        for (String one : options.inputRanges()) {
            int equals = one.lastIndexOf('=');
            String name = one.substring(0, Math.max(0, equals));
            if (equals >= 0 && !features.contains(name)) {
                throw file.refuse("--input-range names " + quoted(name)
                        + ", which is no feature. Those with ranges are " + Findings.listed(features) + ".");
            } else if (ranges.put(name, one.substring(equals + 1)) != null) {
                String whose = name.isEmpty() ? "all features" : quoted(name);
                throw new BadInputException("--input-range is given twice for " + whose + ". Keep one.");
            }
        }
        return ranges;
    }

    /** A variable whose range is {@code LO:HI}. */
    private Feature feature(String name, String typed) {
        String[] ends = typed.split(":", -1);
        if (ends.length != 2) {
            throw new BadInputException("--input-range " + quoted(typed) + " is not LO:HI, such as -1.5:40.");
        }
        return new Feature(name, scaledEnd(ends[0]), scaledEnd(ends[1]));
    }

    private BigInteger scaledEnd(String typed) {
        var end = Numeral.alone("In --input-range, ", typed);
        if (end.roundTo(inputDecimals).signum() != 0) {
            throw end.refuse("has more decimals than --input-decimals " + inputDecimals + ". Change one of them.");
        }
        return end.value().toBigIntegerExact();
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
