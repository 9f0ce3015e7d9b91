package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Sha256;
import io.infocommit.internal.field.Element;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.List;
import java.util.OptionalLong;

/**
 * SHA-256(salt ‖ key), as little-endian words. They give a key its bucket in each half of the index, its tag, and its row's rank.
 * Absence rests on no property of SHA-256, since whoever builds a table checks that each key finds its row. That only those who
 * know a key get its row does: the index shows nothing of {@code rest}.
 *
 * <p>An index entry is 0 where it is empty, and otherwise tag·2³¹ + the row's number, from 1.
 */
public record KeyHash(long first, long second, int tag, int rank, long rest) {
    public static final int BYTES = 32;

    private static final int ROW_BITS = 31;

    /** {@code key} is what {@link KeyedTableEncoding#keyOf} gives. */
    public static KeyHash of(int salt, byte[] key) {
        MessageDigest sha = Sha256.start();
        sha.update(ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(salt)
                .array());
        return decode(sha.digest(key));
    }

    public static KeyHash decode(byte[] digest) {
        if (digest.length != BYTES) {
            throw new BadInputException("A row key's hash has " + BYTES + " bytes, not " + digest.length + ".");
        }
        var words = ByteBuffer.wrap(digest).order(ByteOrder.LITTLE_ENDIAN);
        return new KeyHash(words.getLong(), words.getLong(), words.getInt(), words.getInt(), words.getLong());
    }

    public byte[] encode() {
        return ByteBuffer.allocate(BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(first)
                .putLong(second)
                .putInt(tag)
                .putInt(rank)
                .putLong(rest)
                .array();
    }

    /** Equality, in a time that does not tell where the two differ. */
    public boolean matches(KeyHash other) {
        return MessageDigest.isEqual(encode(), other.encode());
    }

    /** The key's entry in half 0 or 1 of the index. */
    public long bucket(KeyedTableEncoding table, int half) {
        return half * table.half() + Long.remainderUnsigned(half == 0 ? first : second, table.half());
    }

    /** The two entries with which its look-up begins. */
    public List<Long> buckets(KeyedTableEncoding table) {
        return List.of(bucket(table, 0), bucket(table, 1));
    }

    /** The index entry for a row, counted from 0. */
    public static long entry(int tag, long row) {
        return (Integer.toUnsignedLong(tag) << ROW_BITS) + row + 1;
    }

    /** Given the values of its {@link #buckets}: the row of the first that has this tag. It refuses one that no index could hold. */
    public OptionalLong find(KeyedTableEncoding table, List<Element> buckets) {
        OptionalLong found = match(table, buckets.get(0).toBigInteger());
        OptionalLong otherwise = match(table, buckets.get(1).toBigInteger());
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
