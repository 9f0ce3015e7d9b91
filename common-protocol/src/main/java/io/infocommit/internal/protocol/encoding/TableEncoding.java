package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Ntt;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Entry i is f(ωⁱ): a residue or, with {@code decimals}, a signed number times 10^decimals. A question is the index i. */
public record TableEncoding(long entries, OptionalInt decimals)
        implements Encoding.Tabular, Encoding.Numeric, Encoding.Scattered {
    public TableEncoding {
        if (entries < 1 || entries > Description.MAX_COEFFICIENTS) {
            throw new BadInputException("A table has from 1 to 2^32 entries, not " + entries + ".");
        }
        decimals.ifPresent(count -> Encoding.checkDecimals(Setting.DECIMALS, count));
    }

    /** d, the least power of two that holds the entries. */
    public long coefficients() {
        return Long.highestOneBit(2 * entries - 1);
    }

    @Override
    public long rows() {
        return entries;
    }

    @Override
    public String kind() {
        return "table";
    }

    @Override
    public List<Map.Entry<String, ?>> numbers() {
        return List.of(Map.entry("entries", entries), Map.entry("decimals", decimals));
    }

    @Override
    public void check(Field field, long d) {
        Encoding.checkLength(this, d, coefficients());
        // q − 1 is a multiple of the power of two d when it ends in at least as many zero bits.
        if (field.modulus().subtract(BigInteger.ONE).getLowestSetBit() < Long.numberOfTrailingZeros(d)) {
            throw new BadInputException(
                    "The field " + field + " cannot hold " + this + ": " + d + " does not divide q - 1.",
                    Remedy.USE.with(Setting.FIELD, field.bits() <= 64 ? Field.GOLDILOCKS : Field.BLS12_381));
        }
    }

    @Override
    public Element question(Field field, BigDecimal asked) {
        return field.element(index(asked));
    }

    @Override
    public Element point(Element question) {
        return Ntt.root(question.field(), coefficients()).pow(index(new BigDecimal(question.toBigInteger())));
    }

    @Override
    public long pointCount() {
        return entries;
    }

    @Override
    public Stream<BigInteger> pointsBetween(Field field, BigInteger low, BigInteger end) {
        Element root = Ntt.root(field, coefficients());
        int step = (int) Math.min(entries, 1 << 13);
        Vector first = Vector.powers(root, step);
        return LongStream.iterate(0, i -> i < entries, i -> i + step)
                .mapToObj(i -> first.slice(0, (int) Math.min(step, entries - i)).times(root.pow(i)))
                .flatMap(points -> points.between(low, end));
    }

    private long index(BigDecimal asked) {
        return Decimals.scaled(asked, 0)
                .filter(index -> index.signum() >= 0 && index.compareTo(BigInteger.valueOf(entries)) < 0)
                .orElseThrow(() -> new BadInputException(
                        "The table has no entry " + asked + ". Ask for an index from 0 to " + (entries - 1) + "."))
                .longValueExact();
    }

    @Override
    public boolean admitsSuccessor(Encoding next) {
        return next instanceof TableEncoding table && decimals.equals(table.decimals());
    }

    @Override
    public OptionalInt answerDecimals(long d) {
        return decimals;
    }

    @Override
    public List<BigDecimal> ends() {
        return List.of(BigDecimal.ZERO, BigDecimal.valueOf(entries - 1));
    }

    @Override
    public String toString() {
        return "a table of " + entries + (entries == 1 ? " entry" : " entries")
                + (decimals.isPresent() ? " with " + decimals.getAsInt() + " decimals" : "");
    }
}
