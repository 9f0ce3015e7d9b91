package io.infocommit.internal.input.meaning;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.number.NumberSink;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Link;
import io.infocommit.internal.protocol.encoding.ModelEncoding;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Real coefficients, and the integer polynomial whose values are theirs, scaled so that none is a fraction. */
public final class FittedModel implements NumberSink {
    /** Far more than a fit has, and few enough to hold. */
    private static final int MAX_COEFFICIENTS = 4096;

    private final ModelEncoding encoding;
    private final List<BigDecimal> coefficients = new ArrayList<>();

    public FittedModel(int decimals, int inputDecimals, String range, Link link) {
        List<BigInteger> ends = Scaling.range(range, inputDecimals);
        encoding = new ModelEncoding(decimals, inputDecimals, ends.getFirst(), ends.getLast(), link);
    }

    @Override
    public void add(long degree, Numeral number) {
        if (degree >= MAX_COEFFICIENTS) {
            throw number.refuse("is past a model's " + MAX_COEFFICIENTS + " coefficients. For a table, add --values.");
        }
        coefficients.addAll(Collections.nCopies(Math.max(0, (int) degree + 1 - coefficients.size()), BigDecimal.ZERO));
        coefficients.set((int) degree, coefficients.get((int) degree).add(number.value()));
    }

    public void reverse() {
        Collections.reverse(coefficients);
    }

    public Description describe(Optional<Field> asked, InputFile file) {
        return new Description(Scaling.field(bound(), asked, file), coefficients.size(), encoding);
    }

    /** round(aᵢ·10^P)·10^(Q·(d−1−i)) for each i, packed. */
    public MemorySegment pack(Field field) {
        var packed = ByteBuffer.allocate(coefficients.size() * field.bytes());
        for (int i = 0; i < coefficients.size(); i++) {
            packed.put(field.element(scaled(i).mod(field.modulus())).encode());
        }
        return MemorySegment.ofArray(packed.array());
    }

    public List<String> notes() {
        // Σ |aᵢ − round(aᵢ)|·|x|ⁱ is greatest at the end of the range that is further from zero.
        var context = new MathContext(20, RoundingMode.UP);
        var reach = new BigDecimal(encoding.reach(), encoding.inputDecimals());
        var error = BigDecimal.ZERO;
        for (var coefficient : coefficients.reversed()) {
            var lost = coefficient.subtract(rounded(coefficient)).abs();
            error = error.multiply(reach, context).add(lost, context);
        }
        return List.of(
                Precision.rounded(encoding.decimals(), error, "a value over the range"),
                "A model has integrity, not secrecy: answers are exact, so one or two can reveal all of it.",
                Scaling.NEEDS_A_PIN);
    }

    /** Σ |cᵢ|·|X|ⁱ, which no value in the range exceeds, or a number too large for any field. */
    private BigInteger bound() {
        var reach = encoding.reach().max(BigInteger.ONE);
        var bound = BigInteger.ZERO;
        for (int i = coefficients.size() - 1; i >= 0 && bound.bitLength() <= Field.MAX_BITS; i--) {
            bound = bound.multiply(reach).add(scaled(i).abs());
        }
        return bound.max(reach);
    }

    private BigInteger scaled(int degree) {
        var kept = rounded(coefficients.get(degree)).unscaledValue();
        int shift = encoding.inputDecimals() * (coefficients.size() - 1 - degree);
        return kept.signum() == 0 ? kept : kept.multiply(BigInteger.TEN.pow(shift));
    }

    private BigDecimal rounded(BigDecimal coefficient) {
        return coefficient.setScale(encoding.decimals(), RoundingMode.HALF_EVEN);
    }
}
