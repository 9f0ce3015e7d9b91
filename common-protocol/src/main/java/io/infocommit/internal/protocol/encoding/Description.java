package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Ntt;
import io.infocommit.internal.protocol.encoding.Encoding.Archive;
import io.infocommit.internal.protocol.encoding.Encoding.Blob;
import io.infocommit.internal.protocol.encoding.Encoding.Coefficients;
import io.infocommit.internal.protocol.encoding.Encoding.Model;
import io.infocommit.internal.protocol.encoding.Encoding.Table;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;

/**
 * All that is public about a polynomial: q, d, and the encoding with its numbers. One that exists is consistent and
 * bounded, whoever sent it.
 */
public record Description(Field field, long d, Encoding encoding) {
    public static final long MAX_COEFFICIENTS = 1L << 32;

    /** Bounds the length of a printed answer. */
    public static final int MAX_ANSWER_DECIMALS = 1000;

    /** 2^512 has 155 digits, so a number with more is in no field. */
    private static final int MAX_DIGITS = 155;

    public Description {
        if (d < 1 || d > MAX_COEFFICIENTS) {
            throw new BadInputException("A polynomial has from 1 to 2^32 coefficients, not " + d + ".");
        }
        switch (encoding) {
            case Coefficients _ -> {}
            case Archive archive -> checkLength(archive, d, Archives.coefficients(field, archive.length()));
            case Table table -> checkTable(field, d, table);
            case Model model -> checkModel(field, d, model);
            case Blob blob -> checkBlob(field, d, blob);
        }
    }

    /** What crosses the wire for a number that a person asked at: x, a table's index, or a model's X = x·10^Q. */
    public Element question(BigDecimal asked) {
        return switch (encoding) {
            case Table table ->
                field.element(whole(asked, 0)
                        .filter(index -> isIndex(table, index))
                        .orElseThrow(() -> noSuchEntry(table, asked)));
            case Model model -> residue(scaledInput(model, asked));
            case Coefficients _, Archive _, Blob _ -> residue(integer(asked));
        };
    }

    /** Where f is evaluated to answer {@code question}: ωⁱ for a table, and otherwise the question itself. */
    public Element point(Element question) {
        if (encoding instanceof Table table) {
            var index = question.toBigInteger();
            if (!isIndex(table, index)) {
                throw noSuchEntry(table, new BigDecimal(index));
            }
            return Ntt.root(field, d).pow(index.longValueExact());
        }
        if (encoding instanceof Model model && !inRange(model, signed(question))) {
            throw outOfRange(model, new BigDecimal(signed(question), model.inputDecimals()));
        }
        return question;
    }

    /** What a verified value means: a residue, or an exact signed decimal. */
    public BigDecimal answer(Element value) {
        return switch (encoding) {
            case Model model -> new BigDecimal(signed(value), Math.toIntExact(model.answerDecimals(d)));
            case Table table
            when table.decimals().isPresent() ->
                new BigDecimal(signed(value), table.decimals().getAsInt());
            case Table _, Coefficients _, Archive _, Blob _ -> new BigDecimal(value.toBigInteger());
        };
    }

    /** Whether only some points may be asked. Then an audit would prove little, and the {@code paper} level is unsafe. */
    public boolean restrictsPoints() {
        return encoding instanceof Table || encoding instanceof Model;
    }

    @Override
    public String toString() {
        String polynomial = d + (d == 1 ? " coefficient" : " coefficients") + " over " + field;
        return encoding instanceof Coefficients ? polynomial : encoding + ", as " + polynomial;
    }

    private static void checkLength(Encoding encoding, long d, long expected) {
        if (d != expected) {
            throw new BadInputException("There are " + expected + " coefficients in " + encoding + ", not " + d + ".");
        }
    }

    private static void checkTable(Field field, long d, Table table) {
        checkLength(table, d, table.coefficients());
        // q − 1 is a multiple of the power of two d when it ends in at least as many zero bits.
        if (field.modulus().subtract(BigInteger.ONE).getLowestSetBit() < Long.numberOfTrailingZeros(d)) {
            throw new BadInputException("The field " + field + " cannot hold " + table + ": " + d
                    + " does not divide q - 1. Use --field " + (field.bits() <= 64 ? Field.GOLDILOCKS : Field.BLS12_381)
                    + ".");
        }
    }

    private static void checkModel(Field field, long d, Model model) {
        if (model.answerDecimals(d) > MAX_ANSWER_DECIMALS) {
            throw new BadInputException("Answers would have " + model.answerDecimals(d) + " decimals, and the limit is "
                    + MAX_ANSWER_DECIMALS + ". Lower --input-decimals, or fit a lower degree.");
        }
        if (model.reach().shiftLeft(1).compareTo(field.modulus()) > 0) {
            throw new BadInputException(
                    "The range " + model.range() + " wraps in the field " + field + ". Use a larger --field.");
        }
    }

    private static void checkBlob(Field field, long d, Blob blob) {
        checkLength(blob, d, Blob.VALUES);
        if (!field.equals(Field.BLS12_381)) {
            throw new BadInputException(
                    "A blob is over " + Field.BLS12_381 + ", not " + field + ". Leave out --field.");
        }
    }

    private BigInteger integer(BigDecimal asked) {
        if (decimalsOf(asked) > 0) {
            throw new BadInputException(
                    "The point " + asked + " is not a whole number, and this polynomial takes only field elements.");
        }
        return whole(asked, 0)
                .filter(x -> x.abs().compareTo(field.modulus()) < 0)
                .orElseThrow(() -> new BadInputException("The point " + asked + " is not in the field: its size must be"
                        + " below q = " + field.modulus() + ". Reduce it modulo q first."));
    }

    private static BigInteger scaledInput(Model model, BigDecimal asked) {
        if (decimalsOf(asked) > model.inputDecimals()) {
            throw new BadInputException("The point " + asked + " has more than this model's " + model.inputDecimals()
                    + " decimals. Round it yourself first.");
        }
        return whole(asked, model.inputDecimals())
                .filter(x -> inRange(model, x))
                .orElseThrow(() -> outOfRange(model, asked));
    }

    /** n·10^shift, if that is whole and could be in a field. It never expands an exponent like that of 1e999999999. */
    private static Optional<BigInteger> whole(BigDecimal n, int shift) {
        if (n.signum() == 0) {
            return Optional.of(BigInteger.ZERO);
        }
        if (decimalsOf(n) > shift || (long) n.precision() - n.scale() + shift > MAX_DIGITS) {
            return Optional.empty();
        }
        return Optional.of(n.movePointRight(shift).toBigIntegerExact());
    }

    private static int decimalsOf(BigDecimal n) {
        return n.scale() <= 0 ? 0 : Math.max(0, n.stripTrailingZeros().scale());
    }

    private static boolean isIndex(Table table, BigInteger index) {
        return index.signum() >= 0 && index.compareTo(BigInteger.valueOf(table.entries())) < 0;
    }

    private static boolean inRange(Model model, BigInteger x) {
        return x.compareTo(model.low()) >= 0 && x.compareTo(model.high()) <= 0;
    }

    private static BadInputException noSuchEntry(Table table, BigDecimal asked) {
        return new BadInputException(
                "The table has no entry " + asked + ". Ask for an index from 0 to " + (table.entries() - 1) + ".");
    }

    private static BadInputException outOfRange(Model model, BigDecimal asked) {
        return new BadInputException(
                "The point " + asked + " is outside this model's range. Ask for x from " + model.range() + ".");
    }

    private Element residue(BigInteger n) {
        return field.element(n.mod(field.modulus()));
    }

    private BigInteger signed(Element element) {
        var n = element.toBigInteger();
        return n.shiftLeft(1).compareTo(field.modulus()) > 0 ? n.subtract(field.modulus()) : n;
    }
}
