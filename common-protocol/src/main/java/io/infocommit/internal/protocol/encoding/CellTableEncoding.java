package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.math.BigInteger;
import java.util.OptionalInt;

/**
 * A table whose entry n is coefficient n: row ⌊n/s⌋ and column n mod s of A. Its weights are the unit vectors of that row and
 * that column. This layout is ours, not the paper's.
 */
public record CellTableEncoding(long entries, OptionalInt decimals) implements Table {
    public CellTableEncoding {
        Table.checkSize(entries, decimals);
    }

    @Override
    public Layout layout() {
        return Layout.CELLS;
    }

    @Override
    public long coefficients() {
        return entries;
    }

    @Override
    public void check(Field field, long d) {
        Encoding.checkLength(this, d, entries);
        // An index crosses the wire as an element.
        if (field.modulus().compareTo(BigInteger.valueOf(entries)) < 0) {
            throw new BadInputException(
                    "The field " + field + " is too small to number the entries of " + this + ".",
                    Remedy.USE.with(Setting.FIELD, Field.GOLDILOCKS));
        }
    }

    @Override
    public Question resolve(Question question) {
        var _ = index(question.single());
        return question;
    }

    @Override
    public Weights weights(Shape shape, Question resolved, long position) {
        long n = index(resolved.single());
        return shape.cellWeights((int) (n / shape.s()), (int) (n % shape.s()), position);
    }

    @Override
    public String toString() {
        return inWords();
    }
}
