package io.infocommit.internal.protocol.sharing;

import static io.infocommit.internal.protocol.encoding.DealingEncoding.FIELD;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * A share as text to print and type in again: a title, and then t, j, the dealing's id, the values and a CRC-32C, as one number in
 * Crockford's base 32. docs/protocol.md has the format. No message here quotes any of the text.
 */
public final class ShareText {
    public static final int MOST_CHARACTERS = 1 << 16;

    private static final String TITLE = "infocommit share ";
    private static final char VERSION = '1';
    private static final String DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
    private static final int DIGIT_BITS = 5;
    private static final int ID_BYTES = 16;
    private static final int ADDED_BYTES = 2 + ID_BYTES + Integer.BYTES;

    private ShareText() {}

    public static String write(Share share) {
        byte[] values = share.values().orElseThrow().encode();
        var bytes = ByteBuffer.allocate(ADDED_BYTES + values.length)
                .put((byte) share.header().threshold())
                .put((byte) share.number())
                .put(HexFormat.of().parseHex(share.header().dealing()))
                .put(values);
        return write(bytes.putInt(checksum(bytes.array())).array());
    }

    /** Groups of five digits, and eight groups to a line. */
    static String write(byte[] bytes) {
        var number = new BigInteger(1, bytes);
        int digits = digitsFor(bytes.length);
        var text = new StringBuilder(TITLE + VERSION);
        for (int i = 0; i < digits; i++) {
            text.append(i % 40 == 0 ? "\n" : i % 5 == 0 ? " " : "");
            text.append(DIGITS.charAt(
                    number.shiftRight(DIGIT_BITS * (digits - 1 - i)).intValue() & 31));
        }
        return text + "\n";
    }

    private static int digitsFor(int bytes) {
        return Math.ceilDiv(Byte.SIZE * bytes, DIGIT_BITS);
    }

    /** Of all but the last four bytes, which are its own place. */
    static int checksum(byte[] bytes) {
        var crc = new CRC32C();
        crc.update(bytes, 0, bytes.length - Integer.BYTES);
        return (int) crc.getValue();
    }

    /** Only ASCII's letters and digits count, in either case. O is 0, and I and L are 1. */
    private static String significant(String text) {
        return text.replaceAll("[^A-Za-z0-9]", "")
                .toUpperCase(Locale.ROOT)
                .replace('O', '0')
                .replace('I', '1')
                .replace('L', '1');
    }

    /** Whether someone may have typed a share, or its start, in the place of a file's name. */
    public static boolean mayBeOne(String text) {
        return significant(text).startsWith(significant(TITLE));
    }

    /** Anything before the title is a label. Its refusals are words that follow the share's name. */
    public static Share read(String text) {
        if (text.length() > MOST_CHARACTERS) {
            throw new BadInputException("is too long to be a share");
        }
        String[] parts = significant(text).split(significant(TITLE), -1);
        if (parts.length != 2 || parts[1].isEmpty()) {
            throw new BadInputException(
                    parts.length > 2
                            ? "holds more than one share. Give each on its own"
                            : "is no share, which begins with `" + TITLE + VERSION + "`");
        }
        if (parts[1].charAt(0) != VERSION) {
            throw new BadInputException("has another number than " + VERSION
                    + " in its first line. That is a typing error, or it needs a newer infocommit");
        }
        var bytes = ByteBuffer.wrap(decode(parts[1].substring(1)));
        int threshold = Byte.toUnsignedInt(bytes.get());
        int number = Byte.toUnsignedInt(bytes.get());
        byte[] id = new byte[ID_BYTES];
        byte[] values = new byte[bytes.capacity() - ADDED_BYTES];
        bytes.get(id).get(values);
        return new Share(
                new Share.Header(HexFormat.of().formatHex(id), threshold, values.length / FIELD.bytes()),
                number,
                elements(values));
    }

    private static byte[] decode(String digits) {
        int length = digits.length() * DIGIT_BITS / Byte.SIZE;
        int elements = (length - ADDED_BYTES) / FIELD.bytes();
        if (digits.length() != digitsFor(ADDED_BYTES + elements * FIELD.bytes())
                || elements < DealingEncoding.LEAST_ELEMENTS
                || elements > DealingEncoding.MOST_ELEMENTS) {
            throw mistyped("some characters are missing, or there are too many");
        }
        BigInteger number = BigInteger.ZERO;
        for (int i = 0; i < digits.length(); i++) {
            int digit = DIGITS.indexOf(digits.charAt(i));
            if (digit < 0) {
                throw mistyped("group " + (i / 5 + 1) + " has a letter that no share has");
            }
            number = number.shiftLeft(DIGIT_BITS).add(BigInteger.valueOf(digit));
        }
        // A leading 1 keeps the leading zeros.
        byte[] marked = number.setBit(Byte.SIZE * length).toByteArray();
        byte[] bytes = Arrays.copyOfRange(marked, marked.length - length, marked.length);
        if (number.bitLength() > Byte.SIZE * length
                || ByteBuffer.wrap(bytes).getInt(length - Integer.BYTES) != checksum(bytes)) {
            throw mistyped("its checksum fails");
        }
        return bytes;
    }

    private static BadInputException mistyped(String how) {
        return new BadInputException("has a typing error: " + how + ". Compare it with the original");
    }

    private static Optional<Vector> elements(byte[] packed) {
        try {
            return Optional.of(Vector.decode(FIELD, MemorySegment.ofArray(packed)));
        } catch (BadInputException _) {
            return Optional.empty();
        }
    }
}
