package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.encoding.Description;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a file's numbers into elements of one field, in a spool. */
final class Residues implements Entries {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final Field field;
    private final InputOptions options;
    private final Spool spool;
    private final SpreadsheetDigits spreadsheetDigits = new SpreadsheetDigits();
    private final boolean narrow;
    private final long narrowModulus;
    private final byte[] packed;

    /** The greatest size of a number: q − 1, or half of that where answers are read as signed. */
    private final BigInteger greatest;

    private final long greatestWord;
    private BigDecimal worstError = BigDecimal.ZERO;
    private @Nullable BadInputException tooLarge;

    Residues(Field field, InputOptions options, Spool spool) {
        this.field = field;
        this.options = options;
        this.spool = spool;
        narrow = field.bits() <= Long.SIZE;
        narrowModulus = field.modulus().longValue();
        packed = new byte[Math.max(Long.BYTES, field.bytes())];
        greatest = field.modulus()
                .subtract(BigInteger.ONE)
                .shiftRight(options.decimals().isPresent() ? 1 : 0);
        greatestWord = greatest.bitLength() <= Long.SIZE ? greatest.longValue() : -1;
    }

    @Override
    public void append(Numeral number) {
        add(spool.count(), number);
    }

    @Override
    public void add(long degree, Numeral number) {
        if (tooLarge != null) {
            return;
        }
        if (degree >= Description.MAX_COEFFICIENTS) {
            throw number.refuse("is past the limit of 2^32 numbers. Split the file.");
        }
        if (options.decimals().isPresent()) {
            worstError = worstError.max(number.roundTo(options.decimals().getAsInt()));
        } else {
            number.requireWhole();
            spreadsheetDigits.see(number);
        }
        long size = number.magnitude();
        if (narrow && number.isWord() && Long.compareUnsigned(size, greatestWord) <= 0) {
            WORDS.set(packed, 0, number.negative() && size != 0 ? narrowModulus - size : size);
            spool.add(degree, packed);
        } else {
            addWide(degree, number);
        }
    }

    private void addWide(long degree, Numeral number) {
        var value = number.value().toBigIntegerExact();
        if (options.reduce() || value.abs().compareTo(greatest) <= 0) {
            spool.add(degree, field.element(value.mod(field.modulus())).encode());
            return;
        }
        tooLarge = number.refuse(
                options.decimals().isPresent()
                        ? "would wrap in the field " + field + ". Lower --decimals, or use a larger --field."
                        : "is not in the field " + field + ": its size must be below q. Use a larger --field, or"
                                + " --reduce to take it modulo q.");
        // Without --field, the file may yet state a modulus that holds it.
        if (options.field().isPresent()) {
            throw tooLarge;
        }
    }

    /** Once the field is certain: refuses the first number that it could not hold, and says what else was seen. */
    List<String> finish() {
        if (tooLarge != null) {
            throw tooLarge;
        }
        return options.decimals().isPresent()
                ? List.of(Rounding.describe(options.decimals().getAsInt(), worstError, "an entry"))
                : spreadsheetDigits.warning().stream().toList();
    }
}
