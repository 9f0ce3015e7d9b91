package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.protocol.encoding.Description;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Pattern;

/** What a NumPy .npy file says about its one row or column of numbers, checked against the file's size. */
record NpyHeader(Kind kind, int width, ByteOrder byteOrder, long count, long start) {
    enum Kind {
        SIGNED,
        UNSIGNED,
        FLOAT
    }

    private static final byte[] MAGIC = "\u0093NUMPY".getBytes(ISO_8859_1);
    private static final int LONGEST = 1 << 16;
    private static final Pattern DTYPE = Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([^'\"]*)['\"]|\\[)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]*)\\)");
    private static final Pattern NUMERIC = Pattern.compile("[<>|][iub]1|[<>][iuf][248]");

    static boolean starts(InputFile file) {
        return Arrays.equals(file.head(MAGIC.length), MAGIC);
    }

    static NpyHeader read(InputFile file) {
        if (!starts(file)) {
            throw file.refuse("this is not a NumPy .npy file. Leave out --format.");
        }
        var head = ByteBuffer.wrap(file.head(LONGEST)).order(ByteOrder.LITTLE_ENDIAN);
        if (head.limit() < MAGIC.length + 2 + Integer.BYTES) {
            throw damaged(file);
        }
        int version = head.get(MAGIC.length);
        if (version < 1 || version > 3) {
            throw file.refuse("this is version " + version + " of .npy, and 1 to 3 are known. Save it as text.");
        }
        head.position(MAGIC.length + 2);
        int length = version == 1 ? Short.toUnsignedInt(head.getShort()) : head.getInt();
        if (length < 0 || length > head.remaining()) {
            throw damaged(file);
        }
        String text = new String(head.array(), head.position(), length, ISO_8859_1);
        String dtype = dtype(file, text);
        var header = new NpyHeader(
                switch (dtype.charAt(1)) {
                    case 'i' -> Kind.SIGNED;
                    case 'f' -> Kind.FLOAT;
                    default -> Kind.UNSIGNED;
                },
                dtype.charAt(2) - '0',
                dtype.charAt(0) == '>' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                count(file, text),
                (long) head.position() + length);
        long found = file.size() - header.start();
        if (found != header.count() * header.width()) {
            throw file.refuse("the header promises " + header.count() * header.width() + " bytes of numbers, and there"
                    + " are " + found + ". Save the array again, alone in its file.");
        }
        return header;
    }

    @Override
    public String toString() {
        String type = switch (kind) {
            case SIGNED -> "int";
            case UNSIGNED -> "uint";
            case FLOAT -> "float";
        };
        return "a .npy array of " + type + Byte.SIZE * width;
    }

    private static String dtype(InputFile file, String header) {
        var matcher = DTYPE.matcher(header);
        if (!matcher.find()) {
            throw damaged(file);
        }
        String dtype = Objects.requireNonNullElse(matcher.group(1), "structured");
        if (!NUMERIC.matcher(dtype).matches()) {
            throw file.refuse(
                    "the array's dtype is " + Printable.quoted(dtype) + ", not an integer or a float of up to 64"
                            + " bits. Save it as text instead: numpy.savetxt(file, array, fmt='%d').");
        }
        return dtype;
    }

    private static long count(InputFile file, String header) {
        var shape = SHAPE.matcher(header);
        if (!shape.find()) {
            throw damaged(file);
        }
        var sides = Pattern.compile("\\d+")
                .matcher(shape.group(1))
                .results()
                .map(side -> new BigInteger(side.group()))
                .filter(side -> !side.equals(BigInteger.ONE))
                .toList();
        if (sides.size() > 1) {
            throw file.refuse("the array's shape is " + Printable.quoted("(" + shape.group(1) + ")")
                    + ", not one row or" + " column. Save just the one that you mean, such as array[:, 0].");
        }
        var count = sides.isEmpty() ? BigInteger.ONE : sides.getFirst();
        if (count.compareTo(BigInteger.valueOf(Description.MAX_COEFFICIENTS)) > 0) {
            throw file.refuse("the array is past the limit of 2^32 numbers. Split it.");
        }
        return count.longValueExact();
    }

    private static BadInputException damaged(InputFile file) {
        return file.refuse("the .npy header is damaged. Save the array again with numpy.save.");
    }
}
