package io.infocommit.internal.input.meaning;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.InputOptions;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.FieldOrScaleException;
import io.infocommit.internal.protocol.encoding.Description;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Turns a file's numbers into elements of one field, in a working file. */
public final class Residues implements AutoCloseable {
    /** A spreadsheet keeps 15 digits, and writes zeros for the rest. With two or more lost, chance is an unlikely cause. */
    private static final long LONG_NUMBER = 10_000_000_000_000_000L;

    /** A number with fewer digits than this before its zeros is simply round. */
    private static final int ROUND = 12;

    private final Findings findings;
    private final InputOptions options;
    private final Field assumed;
    private final Path scratchFolder;

    private @Nullable ElementFile elements;

    /** The greatest size of a number: q − 1, or half of that where answers are read as signed. */
    private BigInteger greatest = BigInteger.ZERO;

    // The same, and q, where q fits in a word.
    private long greatestWord;
    private long modulusWord;
    private BigDecimal worstError = BigDecimal.ZERO;
    private @Nullable BadInputException tooLarge;
    private @Nullable BadInputException maybeRounded;
    private boolean sawManyDigits;

    public Residues(Findings findings, InputOptions options, Field assumed, Path scratchFolder) {
        this.findings = findings;
        this.options = options;
        this.assumed = assumed;
        this.scratchFolder = scratchFolder;
    }

    /** It is asked for at the first number, so that a modulus that is stated above it costs no second pass. */
    public Field fieldSoFar() {
        return findings.field().orElse(assumed);
    }

    public void add(Numeral number, long degree) {
        var into = elements();
        if (tooLarge != null) {
            return;
        } else if (degree >= Description.MAX_COEFFICIENTS) {
            throw number.refuse("is past the limit of 2^32 numbers. Split the file.");
        } else if (options.decimals().isPresent()) {
            worstError = worstError.max(number.roundTo(options.decimals().getAsInt()));
        } else {
            number.requireWhole();
            watchForRounding(number);
        }
        long size = number.magnitude();
        if (modulusWord != 0 && number.isWord() && Long.compareUnsigned(size, greatestWord) <= 0) {
            into.add(degree, number.negative() && size != 0 ? modulusWord - size : size);
        } else {
            addWide(degree, number, into.field());
        }
    }

    /** Once the field is certain: refuses the first number that it could not hold, and says what rounding has cost. */
    public void finish() {
        if (tooLarge != null) {
            throw tooLarge;
        } else if (maybeRounded != null && !sawManyDigits && !options.unrounded()) {
            throw maybeRounded;
        }
        options.decimals().ifPresent(count -> findings.rounded(count, worstError, "an entry"));
    }

    @Override
    public void close() {
        elements().close();
    }

    public ElementFile elements() {
        if (elements == null) {
            var field = fieldSoFar();
            greatest = field.modulus()
                    .subtract(BigInteger.ONE)
                    .shiftRight(options.decimals().isPresent() ? 1 : 0);
            greatestWord = greatest.longValue();
            modulusWord = field.bits() <= Long.SIZE ? field.modulus().longValue() : 0;
            elements = new ElementFile(field, scratchFolder);
        }
        return elements;
    }

    private void watchForRounding(Numeral number) {
        if (!sawManyDigits && !(number.isWord() && Long.compareUnsigned(number.magnitude(), LONG_NUMBER) < 0)) {
            int digits = number.value().stripTrailingZeros().precision();
            sawManyDigits = digits > 15;
            if (digits >= ROUND && maybeRounded == null) {
                maybeRounded = number.refuse("has only zeros after its 15th digit, as every long number here has. If a"
                        + " spreadsheet rounded them, keep them in Text cells. If they are exact, give --unrounded.");
            }
        }
    }

    /** A number that is too large is only noted, since the file may yet state a modulus that holds it. */
    private void addWide(long degree, Numeral number, Field field) {
        var value = number.value().toBigIntegerExact();
        if (options.reduce() || value.abs().compareTo(greatest) <= 0) {
            elements().add(degree, field.element(value.mod(field.modulus())).encode());
        } else if (options.decimals().isPresent()) {
            throw new FieldOrScaleException(
                    number.refuse("would wrap in the field " + field + ". Lower --decimals, or use a larger --field."));
        } else {
            tooLarge = new FieldOrScaleException(number.refuse("is not in the field " + field
                    + ": its size must be below q. Use a larger --field, or --reduce to take it modulo q."));
        }
    }
}
