package io.infocommit.internal.input.form;

import static io.infocommit.internal.base.Printable.quoted;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.InputFile;
import io.infocommit.internal.protocol.encoding.Description;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The numbers of a NumPy .npy file, of any integer or floating-point type and byte order. */
public final class NpyReader {
    private static final int BLOCK_BYTES = 1 << 18;
    private static final String MAGIC = "\u0093NUMPY";
    private static final int LONGEST = 1 << 16;
    private static final String DAMAGED = "the .npy header is damaged. Save the array again with numpy.save.";
    private static final Pattern DTYPE = Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([^'\"]*)['\"]|\\[)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*(\\([\\d\\s,L]*\\))");

    /** How many numbers there are, and the offset of the first. */
    public final long count;

    public final long start;

    private final InputFile file;
    private final ProgressListener progress;
    private final boolean floating;
    private final boolean signed;
    private final int width;
    private final ByteOrder byteOrder;

    public static boolean starts(InputFile file) {
        return new String(file.head(MAGIC.length()), ISO_8859_1).equals(MAGIC);
    }

    /** Reads the header, and checks it against the file's size. */
    public NpyReader(InputFile file, ProgressListener progress) {
        this.file = file;
        this.progress = progress;
        var head = ByteBuffer.wrap(file.head(LONGEST)).order(ByteOrder.LITTLE_ENDIAN);
        if (!starts(file) || head.limit() < MAGIC.length() + 2 + Integer.BYTES) {
            throw file.refuse(starts(file) ? DAMAGED : "this is not a NumPy .npy file. Leave out --format.");
        }
        int version = head.get(MAGIC.length());
        if (version < 1 || version > 3) {
            throw file.refuse("this is version " + version + " of .npy, and 1 to 3 are known. Save it as text.");
        }
        head.position(MAGIC.length() + 2);
        int length = version == 1 ? Short.toUnsignedInt(head.getShort()) : head.getInt();
        String text = new String(head.array(), head.position(), Math.clamp(length, 0, head.remaining()), ISO_8859_1);
        var descr = DTYPE.matcher(text);
        var shape = SHAPE.matcher(text);
        if (text.length() != length || !descr.find() || !shape.find()) {
            throw file.refuse(DAMAGED);
        }
        String dtype = descr.group(1) == null ? "structured" : descr.group(1);
        if (!dtype.matches("[<>|][iub]1|[<>][iuf][248]")) {
            throw file.refuse("the array's dtype is " + quoted(dtype) + ", not an integer or a float of up to 64"
                    + " bits. Save it as text instead: numpy.savetxt(file, array, fmt='%d').");
        }
        width = dtype.charAt(2) - '0';
        count = count(file, shape.group(1));
        start = (long) head.position() + length;
        if (file.size() - start != count * width) {
            throw file.refuse("the header promises " + count * width + " bytes of numbers, and there are "
                    + (file.size() - start) + ". Save the array again, alone in its file.");
        }
        byteOrder = dtype.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        floating = dtype.contains("f");
        signed = dtype.contains("i");
    }

    @Override
    public String toString() {
        return "a .npy array of " + (floating ? "float" : signed ? "int" : "uint") + Byte.SIZE * width;
    }

    private static long count(InputFile file, String shape) {
        var sides = Stream.of(shape.split("\\D+", -1)).filter(side -> !side.matches("(0*1)?"));
        double[] longer = sides.mapToDouble(Double::parseDouble).toArray();
        if (longer.length > 1) {
            throw file.refuse("the shape " + quoted(shape) + " is not one row or column. Save one, as array[:, 0].");
        } else if (longer.length == 1 && longer[0] > Description.MAX_COEFFICIENTS) {
            throw file.refuse("the array is past the limit of 2^32 numbers. Split it.");
        }
        return longer.length == 0 ? 1 : (long) longer[0];
    }

    /** Whether the data, as it lies in the file, is packed elements of {@code field}. It reads all of it to know. */
    public boolean holdsResidues(Field field) {
        boolean littleEndian = byteOrder.equals(ByteOrder.LITTLE_ENDIAN);
        if (floating || width != field.bytes() || !littleEndian || count == 0) {
            return false;
        }
        // A negative number, read as unsigned, has its top bit set and may still be below q.
        var negatives = BigInteger.ONE.shiftLeft(Byte.SIZE * width - (signed ? 1 : 0));
        long limit = field.modulus().min(negatives).longValue();
        long[] words = new long[BLOCK_BYTES / Integer.BYTES];
        return everyBlock(block -> {
            int size = block.limit() / width;
            if (width == Long.BYTES) {
                block.asLongBuffer().get(words, 0, size);
            }
            for (int i = 0; i < size && width < Long.BYTES; i++) {
                words[i] = integer(block, i * width);
            }
            return allBelow(words, size, limit);
        });
    }

    /** Unsigned, with the comparison written out, which is quick before the optimising compiler has come. */
    private static boolean allBelow(long[] words, int count, long limit) {
        int i = 0;
        while (i < count && words[i] + Long.MIN_VALUE < limit + Long.MIN_VALUE) {
            i++;
        }
        return i == count;
    }

    public void read(ReadContext context) {
        context.findings().foundForm(toString());
        context.findings().heedsOnly("");
        if (count == 0) {
            throw context.nothingFound();
        }
        var number = Numeral.inArray(file);
        long[] index = {0};
        everyBlock(block -> {
            for (int at = 0; at < block.limit(); at += width) {
                long value = integer(block, at);
                boolean negative = signed && value < 0;
                number.set(negative, negative ? -value : value, index[0]);
                if (floating) {
                    readFloat(value, number, index[0]);
                }
                context.sink().accept(number, index[0]++);
            }
            return true;
        });
    }

    private boolean everyBlock(Predicate<ByteBuffer> action) {
        var source = file.from(start, progress);
        var block = ByteBuffer.allocateDirect((int) Math.min(BLOCK_BYTES, file.size()));
        block.order(byteOrder);
        boolean all = true;
        for (long done = start; all && done < file.size(); done += block.limit()) {
            block.limit((int) Math.min(BLOCK_BYTES, file.size() - done));
            source.read(MemorySegment.ofBuffer(block));
            all = action.test(block);
        }
        return all;
    }

    private long integer(ByteBuffer block, int at) {
        long extended = switch (width) {
            case Byte.BYTES -> block.get(at);
            case Short.BYTES -> block.getShort(at);
            case Integer.BYTES -> block.getInt(at);
            default -> block.getLong(at);
        };
        return signed ? extended : extended & (-1L >>> (Long.SIZE - Byte.SIZE * width));
    }

    private void readFloat(long raw, Numeral number, long index) {
        boolean half = width == Short.BYTES;
        boolean single = width == Float.BYTES;
        float narrow = half ? Float.float16ToFloat((short) raw) : Float.intBitsToFloat((int) raw);
        double value = half || single ? narrow : Double.longBitsToDouble(raw);
        int bits = half ? 11 : single ? Float.PRECISION : Double.PRECISION;
        if (!Double.isFinite(value)) {
            throw new BadInputException(number.where() + value + " is not a number. Fill it in, with 0 for zero.");
        } else if (value == Math.rint(value) && Math.abs(value) < Math.scalb(1.0, bits)) {
            number.set(value < 0, (long) Math.abs(value), index);
        } else {
            // The shortest decimal that names the float is what Python prints, so both files round alike.
            // A half-precision float keeps its exact value.
            number.setFloat(new BigDecimal(single ? Float.toString(narrow) : Double.toString(value)), bits);
        }
    }
}
