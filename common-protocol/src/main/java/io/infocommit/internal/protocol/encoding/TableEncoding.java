package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Ntt;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.math.BigInteger;
import java.util.OptionalInt;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A table whose entry i is f(ωⁱ). */
public record TableEncoding(long entries, OptionalInt decimals) implements Table, Encoding.Scattered {
    public TableEncoding {
        Table.checkSize(entries, decimals);
    }

    @Override
    public Layout layout() {
        return Layout.POINTS;
    }

    /** The least power of two that holds the entries. */
    @Override
    public long coefficients() {
        return Long.highestOneBit(2 * entries - 1);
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
    public Element point(Element question) {
        return Ntt.root(question.field(), coefficients()).pow(index(question));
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

    @Override
    public String toString() {
        return inWords();
    }
}
