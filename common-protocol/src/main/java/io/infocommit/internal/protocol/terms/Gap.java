package io.infocommit.internal.protocol.terms;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.encoding.Encoding;
import java.math.BigInteger;
import java.util.stream.Stream;

/** The numbers from {@code low} to just below {@code end}, among which no point lies. */
record Gap(BigInteger low, BigInteger end) {
    /** A table is searched in a part of the field that holds about this many of its points. */
    private static final BigInteger SAMPLE = BigInteger.valueOf(1 << 16);

    /** The widest among these points, which lie from {@code from} to just below {@code to}. */
    static Gap widest(BigInteger from, BigInteger to, Stream<BigInteger> points) {
        var widest = new Gap(from, from);
        BigInteger low = from;
        for (BigInteger end : Stream.concat(points.sorted(), Stream.of(to)).toList()) {
            if (!widest.holds(end.subtract(low))) {
                widest = new Gap(low, end);
            }
            low = end.add(BigInteger.ONE);
        }
        return widest;
    }

    /** The widest among a table's points, around the middle of the field. It takes one pass over them. */
    static Gap widestIn(Field field, Encoding.Scattered table) {
        BigInteger q = field.modulus();
        BigInteger width = q.multiply(SAMPLE)
                .divide(BigInteger.valueOf(table.pointCount()))
                .min(q);
        var part = ProhibitedSet.centred(BigInteger.ZERO, q, width);
        return widest(part.first(), part.end(), table.pointsBetween(field, part.first(), part.end()));
    }

    BigInteger width() {
        return end.subtract(low);
    }

    boolean holds(BigInteger size) {
        return width().compareTo(size) >= 0;
    }

    /** An S of this size in its middle, since the points that come next tend to lie beside the last. */
    ProhibitedSet centre(BigInteger size) {
        return ProhibitedSet.centred(low, end, size);
    }
}
