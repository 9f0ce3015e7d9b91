package io.infocommit.internal.folders.segment;

import io.infocommit.internal.base.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;

/**
 * The records of an index, which docs/contributing/formats.md lists. Each is an entry, or a path that has gone. They are also how a
 * million entries fit in memory.
 */
public final class Records {
    /** Records in the order of their paths' bytes, where a folder comes before what it holds. */
    public static final Comparator<byte[]> BY_PATH =
            (a, b) -> Arrays.compareUnsigned(a, Short.BYTES, pathEnd(a), b, Short.BYTES, pathEnd(b));

    private static final int ENTRY = 1;
    private static final int HASHED = 2;
    private static final int PLAIN = 4;

    private static final int SHA256_BYTES = 32;
    private static final int ENTRY_BYTES = 60 + SHA256_BYTES;

    private Records() {}

    public static byte[] ofRemoved(String path) {
        return start(path, 0, 0).array();
    }

    @SuppressWarnings("JavaInstantGetSecondsGetNano") // The seconds are written just before.
    public static byte[] of(Entry entry) {
        Attributes it = entry.attributes();
        int flags = ENTRY | (entry.sha256().isEmpty() ? 0 : HASHED) | (entry.plain() ? PLAIN : 0);
        return start(entry.path(), flags, ENTRY_BYTES)
                .putInt(it.mode())
                .putLong(it.size())
                .putLong(it.modified().getEpochSecond())
                .putInt(it.modified().getNano())
                .putLong(it.changed())
                .putLong(it.inode())
                .putInt(it.user())
                .putInt(it.group())
                .putInt(entry.segment())
                .putLong(entry.offset())
                .put(HexFormat.of().parseHex(entry.sha256()))
                .array();
    }

    private static ByteBuffer start(String path, int flags, int more) {
        byte[] name = path.getBytes(StandardCharsets.UTF_8);
        if (name.length > 0xFFFF) {
            throw new BadInputException("No stored path has more than 65,535 bytes. Check the path.");
        }
        return ByteBuffer.allocate(Short.BYTES + name.length + 1 + more)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putShort((short) name.length)
                .put(name)
                .put((byte) flags);
    }

    /** Takes the next record from an index. */
    static byte[] next(ByteBuffer index) {
        int flagsAt = Short.BYTES + Short.toUnsignedInt(index.getShort(index.position()));
        byte[] record =
                new byte[flagsAt + 1 + ((index.get(index.position() + flagsAt) & ENTRY) == 0 ? 0 : ENTRY_BYTES)];
        index.get(record);
        return record;
    }

    private static int pathEnd(byte[] record) {
        return Short.BYTES + (record[0] & 0xFF) + ((record[1] & 0xFF) << 8);
    }

    public static String path(byte[] record) {
        return new String(record, Short.BYTES, pathEnd(record) - Short.BYTES, StandardCharsets.UTF_8);
    }

    public static boolean isEntry(byte[] record) {
        return (record[pathEnd(record)] & ENTRY) != 0;
    }

    public static Entry entry(byte[] record) {
        ByteBuffer in = ByteBuffer.wrap(record).order(ByteOrder.LITTLE_ENDIAN).position(pathEnd(record));
        int flags = in.get();
        var attributes = new Attributes(
                in.getInt(),
                in.getLong(),
                Instant.ofEpochSecond(in.getLong(), in.getInt()),
                in.getLong(),
                in.getLong(),
                in.getInt(),
                in.getInt());
        String sha256 = (flags & HASHED) == 0
                ? ""
                : HexFormat.of().formatHex(record, record.length - SHA256_BYTES, record.length);
        return new Entry(path(record), attributes, sha256, (flags & PLAIN) != 0, in.getInt(), in.getLong());
    }
}
