package io.infocommit.internal.input.number;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.source.FieldOrScaleException;
import io.infocommit.internal.input.source.InputFile;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The number that a reader is at: its exact value, how it was written, and where. One instance serves a whole file,
 * and a number whose digits fit in 64 bits costs no allocation.
 */
public final class Numeral {
    public static final int MAX_LENGTH = 1000;

    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, n -> 10 * n).limit(19).toArray();

    /** (2^64 − 1)/10, whose remainder is 5. */
    private static final long TENTH_OF_A_WORD = Long.divideUnsigned(-1, 10);

    /** 1 in each 16 bits of a long. */
    private static final long LANES = 0x0001_0001_0001_0001L;

    private static final Pattern INTEGER = Pattern.compile("-?(?:0[xX](\\p{XDigit}++)|(\\d++))");
    private static final int NOT_PLAIN = -1;
    private static final long NOWHERE = -1;

    private final String origin;

    /** The file that it is in, which says whether a message may quote it. */
    private final @Nullable InputFile file;

    // The value is ±digits·10^−scale, with digits unsigned, unless wide holds it.
    private boolean negative;
    private long digits;
    private int scale;
    private @Nullable BigDecimal wide;

    /** The bits of the floating-point type that the number may have passed through, or 0 for an integer. */
    private int floatBits;

    private boolean hasPoint;

    /** Whether an exponent or the column's convention shows that the point does not group thousands. */
    private boolean surelyDecimal;

    private char @Nullable [] source;
    private int from;
    private int to;
    private long place;

    // What a message calls it, and the column or character of its line that it is at, from 1, if it has one.
    private String called = "the entry";
    private long position;

    /** Messages start with {@code origin}, then the place: "model.csv:" and a line. */
    private Numeral(String origin, @Nullable InputFile file) {
        this.origin = origin;
        this.file = file;
    }

    /** The numbers of a file of text, whose places are lines. */
    public static Numeral in(InputFile file) {
        return new Numeral(file.name() + ":", file);
    }

    /** The numbers of an array, whose places are indices. */
    public static Numeral inArray(InputFile file) {
        return new Numeral(file.name() + ", index ", file);
    }

    /** Says which column the next number is in. */
    public void inColumn(int index) {
        called = "the cell in column ";
        position = index + 1L;
    }

    /** Says at which character of its line the next number starts. */
    public void atCharacter(long character) {
        called = "the entry at character ";
        position = character;
    }

    /** A number that is in no file. Messages start with {@code introduction}. */
    public static Numeral alone(String introduction, String typed) {
        var number = new Numeral(introduction, null);
        number.read(typed, NOWHERE);
        return number;
    }

    /**
     * Reads the plain number at {@code start}, and gives its end, or a negative number if it needs {@link #read}.
     * A character that is no part of it must follow.
     */
    public int scan(char[] chars, int start, long line) {
        int end = parse(chars, start);
        source = chars;
        from = start;
        to = end;
        place = line;
        return end - start > MAX_LENGTH ? NOT_PLAIN : end;
    }

    /** Reads a number in any spelling that has no groups and no decimal comma, or refuses it. */
    public void read(String text, long line) {
        if (!readPlain(text, line)) {
            setPlain(NumberSyntax.plain(text).orElseThrow(() -> refuse(NumberSyntax.fault(text))), false);
        }
    }

    /** Takes this text as the number's. Gives false, with no value yet, if it is spelled in a less common way. */
    boolean readPlain(String text, long line) {
        char[] chars = new char[text.length() + 1];
        text.getChars(0, text.length(), chars, 0);
        boolean plain = scan(chars, 0, line) == text.length();
        to = text.length();
        if (to > MAX_LENGTH) {
            throw refuse("is longer than the " + MAX_LENGTH + " characters that a number may have.");
        }
        return plain || parseInteger(text);
    }

    /** Takes the value of a result of {@link NumberSyntax#plain}. {@link #typed} stays as it was. */
    void setPlain(String plain, boolean afterComma) {
        char[] chars = (plain + '\0').toCharArray();
        if (parse(chars, 0) != plain.length() && !parseInteger(plain)) {
            setWide(new BigDecimal(plain));
            floatBits = Double.PRECISION;
            hasPoint = plain.contains(".");
        }
        surelyDecimal |= afterComma;
    }

    public void set(boolean isNegative, long magnitude, long index) {
        setWord(isNegative, magnitude);
        source = null;
        place = index;
    }

    private void setWord(boolean isNegative, long magnitude) {
        negative = isNegative;
        digits = magnitude;
        scale = 0;
        wide = null;
        floatBits = 0;
        hasPoint = false;
    }

    /** At the same index, takes a value of a binary floating-point type that has {@code bits} of precision. */
    public void setFloat(BigDecimal value, int bits) {
        setWide(value.setScale(Math.max(0, value.scale()), RoundingMode.UNNECESSARY));
        floatBits = bits;
    }

    public Numeral negate() {
        negative = !negative;
        wide = wide == null ? null : wide.negate();
        return this;
    }

    /** Whether {@link #negative} and {@link #magnitude} hold a whole value. */
    public boolean isWord() {
        return wide == null && scale == 0;
    }

    public boolean negative() {
        return negative;
    }

    /** Unsigned. */
    public long magnitude() {
        return digits;
    }

    public BigDecimal value() {
        var low = BigInteger.valueOf(digits & Long.MAX_VALUE);
        var size = digits >= 0 ? low : low.setBit(Long.SIZE - 1);
        return wide != null ? wide : new BigDecimal(negative ? size.negate() : size, scale);
    }

    boolean hasPoint() {
        return hasPoint;
    }

    /** Whether this is like 1.234, which much of the world reads as 1234. */
    boolean mayBeGrouped() {
        return hasPoint && !surelyDecimal && wide == null && scale == 3 && digits >= 1_000 && digits < 1_000_000;
    }

    /** Refuses all but a whole number that no rounding can have touched. */
    public void requireWhole() {
        if (floatBits == 0) {
            return;
        } else if (mayBeGrouped() && digits % 1_000 == 0) {
            throw refuse("has a point that may mark decimals or group thousands. Write it without the point.");
        } else if (wide == null && scale >= 0 && scale < POWERS_OF_TEN.length) {
            long whole = Long.divideUnsigned(digits, POWERS_OF_TEN[scale]);
            if (whole * POWERS_OF_TEN[scale] == digits && whole >>> floatBits == 0) {
                digits = whole;
                scale = 0;
                return;
            }
        }
        var value = value();
        if (value.stripTrailingZeros().scale() > 0) {
            String or = mayBeGrouped() ? " If its point groups thousands, give --decimal-comma instead." : "";
            throw new FieldOrScaleException(
                    refuse("is not a whole number. Scale the numbers to integers first, or give --decimals P." + or));
        }
        var whole = value.toBigIntegerExact();
        if (whole.signum() != 0 && (value.scale() < 0 || whole.abs().bitLength() > floatBits)) {
            throw refuse("is in floating-point form, and may have been rounded. Save it as an integer with all of its"
                    + " digits: as a Text cell in a spreadsheet, or with an integer dtype and fmt='%d' in NumPy.");
        }
        setWide(new BigDecimal(whole));
    }

    /** Multiplies by 10^decimals, rounds half to even, and gives the error in the number's own units. */
    public BigDecimal roundTo(int decimals) {
        int shift = decimals - scale;
        boolean exactInAWord = wide == null && shift >= 0 && shift < POWERS_OF_TEN.length;
        if (exactInAWord && Math.unsignedMultiplyHigh(digits, POWERS_OF_TEN[shift]) == 0) {
            digits *= POWERS_OF_TEN[shift];
            scale = 0;
            return BigDecimal.ZERO;
        }
        var exact = value();
        var rounded = exact.setScale(decimals, RoundingMode.HALF_EVEN);
        setWide(new BigDecimal(rounded.unscaledValue()));
        return exact.subtract(rounded).abs();
    }

    public String typed() {
        return source == null ? value().toString() : new String(source, from, to - from);
    }

    /** {@code why} continues a sentence that the number starts. */
    public BadInputException refuse(String why) {
        String mention =
                file == null ? quoted(typed()) : file.mention(typed(), called + (position > 0 ? position : ""));
        return new BadInputException(where() + mention + " " + why);
    }

    /** How a message about this number starts. */
    public String where() {
        return place == NOWHERE ? origin : origin + place + ": ";
    }

    private int parse(char[] chars, int start) {
        setWord(chars[start] == '-', 0);
        int first = negative ? start + 1 : start;
        int end = scanDigits(chars, first);
        if (end <= first) {
            return NOT_PLAIN;
        }
        boolean floating = chars[end] == '.' || (chars[end] | ' ') == 'e';
        boolean hex = chars[first] == '0' && (chars[first + 1] | ' ') == 'x';
        return floating ? scanFloating(chars, end) : hex ? scanHex(chars, first + 2) : end;
    }

    /** An integer of any length, in decimal or {@code 0x} hex, if that is what the text is. */
    private boolean parseInteger(String text) {
        var integer = INTEGER.matcher(text);
        if (integer.matches()) {
            var size =
                    integer.group(1) == null ? new BigInteger(integer.group(2)) : new BigInteger(integer.group(1), 16);
            setWide(new BigDecimal(text.startsWith("-") ? size.negate() : size));
        }
        return integer.hasMatch();
    }

    private void setWide(BigDecimal value) {
        boolean fits = value.scale() == 0 && value.unscaledValue().abs().bitLength() <= Long.SIZE;
        negative = value.signum() < 0;
        digits = fits ? value.unscaledValue().abs().longValue() : 0;
        scale = 0;
        wide = fits ? null : value;
    }

    /** Appends a run of digits to {@link #digits}, if they fit: four at a time while they are sure to. */
    private int scanDigits(char[] chars, int start) {
        long sum = digits;
        int at = start;
        for (; at + 3 < chars.length && sum >= 0 && sum < TENTH_OF_A_WORD / 1000; at += 4) {
            // '0' to '9' become 0 to 9. Any other lane, or its sum with 6, has a bit above the lowest four.
            long low = chars[at] | (long) chars[at + 1] << 16;
            long lanes = (low | (long) chars[at + 2] << 32 | (long) chars[at + 3] << 48) ^ (0x30 * LANES);
            if (((lanes | (lanes + 6 * LANES)) & ~(0xf * LANES)) != 0) {
                break;
            }
            // The top lane of the product is 1000a + 100b + 10c + d, and no lower lane carries.
            sum = 10_000 * sum + ((lanes * (1000L << 48 | 100L << 32 | 10L << 16 | 1)) >>> 48);
        }
        for (int digit; (digit = chars[at] ^ '0') < 10; at++) {
            if (Long.compareUnsigned(sum, TENTH_OF_A_WORD) >= 0 && (sum != TENTH_OF_A_WORD || digit > 5)) {
                return NOT_PLAIN;
            }
            sum = 10 * sum + digit;
        }
        digits = sum;
        return at;
    }

    private int scanHex(char[] chars, int start) {
        int at = start;
        for (; HexFormat.isHexDigit(chars[at]) && digits >>> (Long.SIZE - 4) == 0; at++) {
            digits = digits << 4 | HexFormat.fromHexDigit(chars[at]);
        }
        return at == start || HexFormat.isHexDigit(chars[at]) ? NOT_PLAIN : at;
    }

    private int scanFloating(char[] chars, int start) {
        floatBits = Double.PRECISION;
        int at = start;
        surelyDecimal = false;
        hasPoint = chars[at] == '.';
        if (hasPoint) {
            at = scanDigits(chars, start + 1);
            scale = at - start - 1;
        }
        if (at == NOT_PLAIN || (chars[at] | ' ') != 'e') {
            return at;
        }
        surelyDecimal = true;
        int sign = chars[++at];
        int first = sign == '-' || sign == '+' ? at + 1 : at;
        // An exponent has at most three digits.
        int exponent = 0;
        for (at = first; at < first + 3 && chars[at] >= '0' && chars[at] <= '9'; at++) {
            exponent = exponent * 10 + chars[at] - '0';
        }
        scale += sign == '-' ? exponent : -exponent;
        return at == first ? NOT_PLAIN : at;
    }
}
