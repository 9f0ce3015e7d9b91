package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The number that a reader is at: its exact value, how it was written, and where. One instance serves a whole file,
 * and a number whose digits fit in 64 bits costs no allocation.
 */
final class Numeral {
    static final int MAX_LENGTH = 1000;

    /** From 2^53 on, a double cannot tell a whole number from its neighbour. */
    static final int DOUBLE_BITS = 53;

    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, power -> 10 * power).limit(19).toArray();

    private static final int MAX_EXPONENT_DIGITS = 3;
    private static final int NOT_PLAIN = -1;
    private static final long NOWHERE = -1;

    private final String origin;

    // The value is ±digits·10^−scale, with digits unsigned, unless wide holds it.
    private boolean negative;
    private long digits;
    private int scale;
    private @Nullable BigDecimal wide;

    /** The bits of the floating-point type that the number may have passed through, or 0 for an integer. */
    private int floatBits;

    private boolean hasExponent;
    private byte @Nullable [] source;
    private int from;
    private int to;
    private long place;

    /** Messages start with {@code origin}, then the place: "model.csv:" and a line. */
    Numeral(String origin) {
        this.origin = origin;
    }

    /** A number that is in no file. Messages start with {@code introduction}. */
    static Numeral alone(String introduction, String typed) {
        var number = new Numeral(introduction);
        number.read(typed, NOWHERE);
        return number;
    }

    /**
     * Reads the plain number at {@code start}, and gives its end, or a negative number if it needs
     * {@link #read}. At least eight bytes must follow the first that is no part of it.
     */
    int scan(byte[] bytes, int start, long line) {
        negative = bytes[start] == '-';
        digits = 0;
        scale = 0;
        wide = null;
        floatBits = 0;
        hasExponent = false;
        int first = negative ? start + 1 : start;
        int end = scanDigits(bytes, first);
        if (end <= first) {
            return NOT_PLAIN;
        }
        if (bytes[end] == '.' || (bytes[end] | ' ') == 'e') {
            end = scanFloating(bytes, end);
        } else if (Digits.startsHex(bytes, first)) {
            end = scanHex(bytes, first + 2);
        }
        locate(bytes, start, end, line);
        return end - start > MAX_LENGTH ? NOT_PLAIN : end;
    }

    /** Reads a number in any spelling, or refuses it. A table's cell may group its digits, or have a decimal comma. */
    void read(byte[] bytes, int start, int end, long line, boolean inCell) {
        if (scan(bytes, start, line) == end) {
            return;
        }
        locate(bytes, start, end, line);
        if (end - start > MAX_LENGTH) {
            throw refuse("is longer than the " + MAX_LENGTH + " characters that a number may have.");
        }
        if (!readInteger(bytes, start, end)) {
            String plain = Spelling.plain(typed(), inCell).orElseThrow(() -> refuse(Spelling.fault(typed())));
            byte[] ascii = padded(plain);
            if (scan(ascii, 0, line) != plain.length() && !readInteger(ascii, 0, plain.length())) {
                setWide(new BigDecimal(plain));
                floatBits = DOUBLE_BITS;
            }
        }
        locate(bytes, start, end, line);
    }

    void read(String text, long line) {
        byte[] bytes = padded(text);
        read(bytes, 0, bytes.length - Long.BYTES, line, false);
    }

    void set(boolean isNegative, long magnitude, long index) {
        negative = isNegative;
        digits = magnitude;
        scale = 0;
        wide = null;
        floatBits = 0;
        source = null;
        place = index;
    }

    /** Takes a value of a binary floating-point type that has {@code bits} of precision. */
    void set(BigDecimal value, int bits, long index) {
        set(false, 0, index);
        setWide(value.setScale(Math.max(0, value.scale()), RoundingMode.UNNECESSARY));
        floatBits = bits;
    }

    void negate() {
        negative = !negative;
        wide = wide == null ? null : wide.negate();
    }

    /** Whether {@link #negative} and {@link #magnitude} hold a whole value. */
    boolean isWord() {
        return wide == null && scale == 0;
    }

    boolean negative() {
        return negative;
    }

    /** Unsigned. */
    long magnitude() {
        return digits;
    }

    BigDecimal value() {
        if (wide != null) {
            return wide;
        }
        var size = digits >= 0
                ? BigInteger.valueOf(digits)
                : BigInteger.valueOf(digits & Long.MAX_VALUE).setBit(63);
        return new BigDecimal(negative ? size.negate() : size, scale);
    }

    /** Whether this is like 1.234, which much of the world reads as 1234. */
    boolean mayBeGrouped() {
        return wide == null && scale == 3 && !hasExponent && digits >= 1_000 && digits < 1_000_000;
    }

    /** Refuses all but a whole number that no rounding can have touched. */
    void requireWhole() {
        if (floatBits == 0) {
            return;
        }
        if (mayBeGrouped() && digits % 1_000 == 0) {
            throw refuse("may be " + digits / 1_000 + " or " + digits + ". Write it without the point.");
        }
        if (wide == null && scale >= 0 && scale < POWERS_OF_TEN.length) {
            long whole = Long.divideUnsigned(digits, POWERS_OF_TEN[scale]);
            if (whole * POWERS_OF_TEN[scale] == digits && whole >>> floatBits == 0) {
                digits = whole;
                scale = 0;
                return;
            }
        }
        var value = value();
        if (value.stripTrailingZeros().scale() > 0) {
            throw refuse("is not a whole number. Scale the numbers to integers first, or give --decimals P.");
        }
        var whole = value.toBigIntegerExact();
        if (whole.signum() != 0 && (value.scale() < 0 || whole.abs().bitLength() > floatBits)) {
            throw refuse("is in floating-point form, and may have been rounded. Save it as an integer with all of its"
                    + " digits: as a Text cell in a spreadsheet, or with an integer dtype and fmt='%d' in NumPy.");
        }
        setWide(new BigDecimal(whole));
    }

    /** Multiplies by 10^decimals, rounds half to even, and gives the error in the number's own units. */
    BigDecimal roundTo(int decimals) {
        int shift = decimals - scale;
        if (wide == null
                && shift >= 0
                && shift < POWERS_OF_TEN.length
                && Math.unsignedMultiplyHigh(digits, POWERS_OF_TEN[shift]) == 0) {
            digits *= POWERS_OF_TEN[shift];
            scale = 0;
            return BigDecimal.ZERO;
        }
        var exact = value();
        var rounded = exact.setScale(decimals, RoundingMode.HALF_EVEN);
        setWide(new BigDecimal(rounded.unscaledValue()));
        return exact.subtract(rounded).abs();
    }

    String typed() {
        return source == null ? value().toString() : new String(source, from, to - from, UTF_8);
    }

    /** {@code why} continues a sentence that the number starts. */
    BadInputException refuse(String why) {
        String where = place == NOWHERE ? origin : origin + place + ": ";
        return new BadInputException(where + Printable.quoted(typed()) + " " + why);
    }

    private boolean readInteger(byte[] bytes, int start, int end) {
        var integer = Digits.integer(bytes, start, end);
        integer.ifPresent(value -> setWide(new BigDecimal(value)));
        return integer.isPresent();
    }

    private void setWide(BigDecimal value) {
        boolean fits = value.scale() == 0 && value.unscaledValue().abs().bitLength() <= Long.SIZE;
        negative = value.signum() < 0;
        digits = fits ? value.unscaledValue().abs().longValue() : 0;
        scale = 0;
        wide = fits ? null : value;
    }

    private void locate(byte[] bytes, int start, int end, long line) {
        source = bytes;
        from = start;
        to = end;
        place = line;
    }

    /** Appends a run of digits to {@link #digits}, eight at a time while they are sure to fit. */
    private int scanDigits(byte[] bytes, int start) {
        long sum = digits;
        int at = start;
        for (int count = Long.BYTES; count == Long.BYTES; at += count) {
            long word = Digits.word(bytes, at);
            count = Digits.count(word);
            long shifted = sum * POWERS_OF_TEN[count];
            long next = shifted + Digits.value(word, count);
            if (Math.unsignedMultiplyHigh(sum, POWERS_OF_TEN[count]) != 0 || Long.compareUnsigned(next, shifted) < 0) {
                return NOT_PLAIN;
            }
            sum = next;
        }
        digits = sum;
        return at;
    }

    private int scanHex(byte[] bytes, int start) {
        int at = start;
        for (; HexFormat.isHexDigit(bytes[at]) && digits >>> (Long.SIZE - 4) == 0; at++) {
            digits = digits << 4 | HexFormat.fromHexDigit(bytes[at]);
        }
        return at == start || HexFormat.isHexDigit(bytes[at]) ? NOT_PLAIN : at;
    }

    private int scanFloating(byte[] bytes, int start) {
        floatBits = DOUBLE_BITS;
        int at = start;
        if (bytes[at] == '.') {
            at = scanDigits(bytes, start + 1);
            scale = at - start - 1;
        }
        if (at == NOT_PLAIN || (bytes[at] | ' ') != 'e') {
            return at;
        }
        hasExponent = true;
        int sign = bytes[++at];
        int first = sign == '-' || sign == '+' ? at + 1 : at;
        int exponent = 0;
        for (at = first; at < first + MAX_EXPONENT_DIGITS && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
            exponent = exponent * 10 + bytes[at] - '0';
        }
        scale += sign == '-' ? exponent : -exponent;
        return at == first ? NOT_PLAIN : at;
    }

    private static byte[] padded(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        return Arrays.copyOf(bytes, bytes.length + Long.BYTES);
    }
}
