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

    /** The value of the eight bytes at {@code at}, or −1 unless all are decimal digits. */
    static long eight(byte[] bytes, int at) {
        long digits = (long) WORDS.get(bytes, at) - 0x3030303030303030L;
        // A byte that was no digit is now above 9, so it or its sum with 0x76 has the top bit.
        if (((digits | (digits + 0x7676767676767676L)) & 0x8080808080808080L) != 0) {
            return -1;
        }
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
