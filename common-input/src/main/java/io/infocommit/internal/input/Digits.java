package io.infocommit.internal.input;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.Optional;

/** Runs of ASCII digits as numbers, with no string between. */
final class Digits {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** 16^15 and 10^15 both fit in a long. */
    private static final int CHUNK = 15;

    private static final BigInteger DECIMAL_CHUNK = BigInteger.TEN.pow(CHUNK);

    private Digits() {}

    /** The eight bytes at {@code at}, with the characters '0' to '9' turned into 0 to 9 and all others into more. */
    static long word(byte[] bytes, int at) {
        return (long) WORDS.get(bytes, at) ^ 0x3030303030303030L;
    }

    /** How many digits begin a {@link #word}. A byte above 9, or its sum with 0x76, has the top bit. */
    static int count(long word) {
        return Long.numberOfTrailingZeros((word | (word + 0x7676767676767676L)) & 0x8080808080808080L) >>> 3;
    }

    /** The value of the first {@code count} digits of a {@link #word}, from none to eight. */
    static long value(long word, int count) {
        // In two steps, because a shift by 64 would do nothing.
        long digits = word << (32 - 4 * count) << (32 - 4 * count);
        long pairs = (digits * 10 + (digits >>> 8)) & 0x00ff00ff00ff00ffL;
        long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000ffff0000ffffL;
        return (fours * 10_000 + (fours >>> 32)) & 0xffffffffL;
    }

    static boolean startsHex(byte[] bytes, int at) {
        return bytes[at] == '0' && (bytes[at + 1] | ' ') == 'x';
    }

    /** An integer of any length, in decimal or {@code 0x} hex with an optional minus, if that is what the range is. */
    static Optional<BigInteger> integer(byte[] bytes, int from, int to) {
        boolean negative = bytes[from] == '-';
        int at = negative ? from + 1 : from;
        int radix = startsHex(bytes, at) ? 16 : 10;
        at += radix == 16 ? 2 : 0;
        if (at >= to) {
            return Optional.empty();
        }
        var sum = BigInteger.ZERO;
        for (int end = at + (to - at) % CHUNK; end <= to; end += CHUNK) {
            long chunk = 0;
            for (; at < end; at++) {
                int digit = Character.digit(bytes[at], radix);
                if (digit < 0) {
                    return Optional.empty();
                }
                chunk = chunk * radix + digit;
            }
            sum = (radix == 16 ? sum.shiftLeft(4 * CHUNK) : sum.multiply(DECIMAL_CHUNK)).add(BigInteger.valueOf(chunk));
        }
        return Optional.of(negative ? sum.negate() : sum);
    }
}
