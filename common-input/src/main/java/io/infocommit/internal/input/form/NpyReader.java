package io.infocommit.internal.input.form;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.InputFile;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Predicate;

/** The numbers of a NumPy .npy file, of any integer or floating-point type and byte order. */
public record NpyReader(InputFile file, NpyHeader header, ProgressListener progress) {
    private static final int BLOCK_BYTES = 1 << 18;

    /** Whether the data, as it lies in the file, is packed elements of {@code field}. It reads all of it to know. */
    public boolean holdsResidues(Field field) {
        boolean littleEndian = header.byteOrder().equals(ByteOrder.LITTLE_ENDIAN);
        if (header.floating() || header.width() != field.bytes() || !littleEndian || header.count() == 0) {
            return false;
        }
        // A negative number, read as unsigned, has its top bit set and may still be below q.
        var negatives = BigInteger.ONE.shiftLeft(Byte.SIZE * header.width() - (header.signed() ? 1 : 0));
        long limit = field.modulus().min(negatives).longValue();
        long[] words = new long[BLOCK_BYTES / Integer.BYTES];
        return everyBlock(block -> {
            int count = block.limit() / header.width();
            if (header.width() == Long.BYTES) {
                block.asLongBuffer().get(words, 0, count);
            }
            for (int i = 0; i < count && header.width() < Long.BYTES; i++) {
                words[i] = integer(block, i * header.width());
            }
            return allBelow(words, count, limit);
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
        context.findings().foundForm(header.toString());
        context.findings().heedsOnly("");
        if (header.count() == 0) {
            throw context.nothingFound();
        }
        var number = Numeral.inArray(file);
        long[] index = {0};
        everyBlock(block -> {
            for (int at = 0; at < block.limit(); at += header.width()) {
                long value = integer(block, at);
                boolean negative = header.signed() && value < 0;
                number.set(negative, negative ? -value : value, index[0]);
                if (header.floating()) {
                    readFloat(value, number, index[0]);
                }
                context.sink().add(index[0]++, number);
            }
            return true;
        });
    }

    private boolean everyBlock(Predicate<ByteBuffer> action) {
        var source = file.from(header.start(), progress);
        var block = ByteBuffer.allocateDirect((int) Math.min(BLOCK_BYTES, file.size()));
        block.order(header.byteOrder());
        boolean all = true;
        for (long done = header.start(); all && done < file.size(); done += block.limit()) {
            block.limit((int) Math.min(BLOCK_BYTES, file.size() - done));
            source.read(MemorySegment.ofBuffer(block));
            all = action.test(block);
        }
        return all;
    }

    private long integer(ByteBuffer block, int at) {
        long signed = switch (header.width()) {
            case Byte.BYTES -> block.get(at);
            case Short.BYTES -> block.getShort(at);
            case Integer.BYTES -> block.getInt(at);
            default -> block.getLong(at);
        };
        return header.signed() ? signed : signed & (-1L >>> (Long.SIZE - Byte.SIZE * header.width()));
    }

    private void readFloat(long raw, Numeral number, long index) {
        boolean half = header.width() == Short.BYTES;
        boolean single = header.width() == Float.BYTES;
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
