package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Sha256;
import io.infocommit.internal.field.Element;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.OptionalLong;

/**
 * The first 24 bytes of SHA-256(salt ‖ key), as little-endian words: they give a key its place in each half of the index,
 * its tag, and its row's rank. No promise rests on SHA-256, since whoever builds a table checks that each key finds its row.
 *
 * <p>An index entry is 0 where it is empty, and otherwise tag·2³¹ + the row's number, from 1.
 */
public record KeyHash(long first, long second, int tag, int rank) {
    private static final int ROW_BITS = 31;

    /** {@code key} is UTF-8. */
    public static KeyHash of(int salt, byte[] key) {
        MessageDigest sha = Sha256.start();
        sha.update(ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(salt)
                .array());
        var words = ByteBuffer.wrap(sha.digest(key)).order(ByteOrder.LITTLE_ENDIAN);
        return new KeyHash(words.getLong(), words.getLong(), words.getInt(), words.getInt());
    }

    /** The key's entry in half 0 or 1 of the index. */
    public long slot(KeyedTableEncoding table, int half) {
        return half * table.half() + Long.remainderUnsigned(half == 0 ? first : second, table.half());
    }

    /** Whether one key's index entry could be taken for the other's. */
    public boolean collidesWith(KeyHash other, KeyedTableEncoding table) {
        return tag == other.tag() && (slot(table, 0) == other.slot(table, 0) || slot(table, 1) == other.slot(table, 1));
    }

    /** The index entry for a row, counted from 0. */
    public static long entry(int tag, long row) {
        return (Integer.toUnsignedLong(tag) << ROW_BITS) + row + 1;
    }

    /** The row of the first of these two entries that has this tag. It refuses either if no index could hold it. */
    public OptionalLong find(KeyedTableEncoding table, Element inFirstHalf, Element inSecondHalf) {
        OptionalLong found = match(table, inFirstHalf.toBigInteger());
        OptionalLong otherwise = match(table, inSecondHalf.toBigInteger());
        return found.isPresent() ? found : otherwise;
    }

    private OptionalLong match(KeyedTableEncoding table, BigInteger entry) {
        if (entry.signum() == 0) {
            return OptionalLong.empty();
        }
        long row = entry.longValue() % (1L << ROW_BITS) - 1;
        if (entry.bitLength() > Integer.SIZE + ROW_BITS || row < 0 || row >= table.rows()) {
            throw new BadInputException("an index entry that names no row");
        }
        return entry.longValue() == entry(tag, row) ? OptionalLong.of(row) : OptionalLong.empty();
    }
}
