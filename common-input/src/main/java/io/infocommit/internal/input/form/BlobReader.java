package io.infocommit.internal.input.form;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Ntt;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.input.source.TextCursor;
import io.infocommit.internal.protocol.encoding.BlobEncoding;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An EIP-4844 blob, raw or in hex: 4,096 big-endian values, of which value i is f(w^rev(i)) for w = 7^((q−1)/4096). */
public final class BlobReader {
    private static final Field FIELD = Field.BLS12_381;
    private static final int VALUES = BlobEncoding.VALUES;
    private static final int WIDTH = 32;
    private static final int BYTES = VALUES * WIDTH;

    private static final Pattern PREFIX = Pattern.compile("[\"']?0[xX]");

    private BlobReader() {}

    /** The packed coefficients of f. */
    public static MemorySegment read(InputFile file) {
        byte[] blob = isRaw(file) ? file.head(BYTES) : fromHex(file);
        long step = logOfW();
        var values = Arena.ofAuto().allocate(BYTES, Long.BYTES);
        for (int i = 0; i < VALUES; i++) {
            var value = new BigInteger(1, blob, i * WIDTH, WIDTH);
            if (value.compareTo(FIELD.modulus()) >= 0) {
                throw file.refuse("value " + i + " (from 0) is not below the modulus of " + FIELD
                        + ". This is no valid blob; --format bytes stores any file.");
            }
            int reversed = Integer.reverse(i) >>> (Integer.SIZE - Integer.numberOfTrailingZeros(VALUES));
            byte[] packed = FIELD.element(value).encode();
            values.asSlice(step * reversed % VALUES * WIDTH).copyFrom(MemorySegment.ofArray(packed));
        }
        Ntt.interpolate(FIELD, values);
        return values;
    }

    /** The k with w = ωᵏ. Ethereum's root w comes from 7, and the transform's ω from the least non-residue, 5. */
    private static long logOfW() {
        var w = FIELD.element(7).pow(FIELD.modulus().divide(BigInteger.valueOf(VALUES)));
        var omega = Ntt.root(FIELD, VALUES);
        return Stream.iterate(FIELD.one(), p -> !p.equals(w), omega::times).count();
    }

    /** Half a blob's hex has a raw blob's length, and its characters would pass for values. */
    private static boolean isRaw(InputFile file) {
        return file.size() == BYTES && !new String(file.head(BYTES), ISO_8859_1).matches("[\\p{XDigit}xX\"'\\s]*");
    }

    private static byte[] fromHex(InputFile file) {
        // No text has these bytes, even in UTF-16.
        if (new String(file.head(BYTES), ISO_8859_1).matches("(?s).*\\x00{4}.*|.*[\\x01-\\x08].*")) {
            throw wrongLength(file, file.size() + " bytes");
        }
        var text = new TextCursor(file, Optional.empty());
        var digits = new StringBuilder();
        while (digits.length() < 2 * BYTES && text.skipBlanks() != TextCursor.END) {
            if (digits.length() % (2 * WIDTH) == 0) {
                text.take(PREFIX);
            }
            if (!HexFormat.isHexDigit(text.peek())) {
                throw text.refuseRest("is not hex. A blob is raw bytes, or their hex.");
            }
            digits.append((char) text.peek());
            text.moveTo(text.at() + 1);
        }
        text.take(Pattern.compile("[\"']"));
        if (digits.length() < 2 * BYTES) {
            throw wrongLength(file, digits.length() + " hex digits");
        }
        text.requireEnd("the blob's " + VALUES + " values");
        return HexFormat.of().parseHex(digits);
    }

    private static BadInputException wrongLength(InputFile file, String found) {
        return file.refuse("a blob has " + BYTES + " bytes or " + 2 * BYTES + " hex digits, and this has " + found
                + ". To store any file, use --format bytes.");
    }
}
