package io.infocommit.internal.folders.segment;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.stream.LongStream;
import java.util.zip.ZipEntry;

/** The headers of an uncompressed ZIP file, as PKWARE's APPNOTE has them. They are for other tools: our readers use the index. */
final class Zip {
    static final int CENTRAL = 0x02014b50;
    static final int END = 0x06054b50;
    static final int END64 = 0x06064b50;
    private static final int LOCAL = 0x04034b50;
    private static final int LOCATOR = 0x07064b50;

    private static final int LOCAL_BYTES = 30;
    static final int CENTRAL_BYTES = 46;
    static final int END_BYTES = 22;

    /** The Zip64 end record, and its locator. */
    static final int END64_BYTES = 56 + 20;

    static final int ZIP64_FIELD = 1;

    /** In a field of four bytes: the value is in a Zip64 field or record. */
    static final long OVERFLOW = 0xFFFFFFFFL;

    private static final short TIME_FIELD = 0x5455;
    private static final int TIME_FIELD_BYTES = 9;
    private static final short ZIP64_VERSION = 45;
    private static final short MADE_ON_UNIX = 3 << 8 | ZIP64_VERSION;
    private static final short UTF8_NAMES = 1 << 11;

    /** A member's two headers, but for its name and any Zip64 field. */
    static final int MEMBER_BYTES = LOCAL_BYTES + CENTRAL_BYTES + 2 * TIME_FIELD_BYTES;

    private Zip() {}

    static String name(String path, Attributes attributes) {
        return !attributes.isFolder() ? path : path.isEmpty() ? "./" : path + "/";
    }

    /** One file, folder or link. */
    record Member(String name, int mode, Instant modified, long size, long crc) {
        /** What goes before the content. Its length does not depend on the CRC. */
        byte[] localHeader() {
            long[] wide = size >= OVERFLOW ? new long[] {size, size} : new long[0];
            ByteBuffer out = allocate(LOCAL_BYTES, wide).putInt(LOCAL);
            return withNameAndFields(withSharedPart(out, wide), wide);
        }

        /** Its record in the central directory, where its local header is at {@code offset}. */
        byte[] centralHeader(long offset) {
            long[] wide = Math.max(size, offset) >= OVERFLOW ? new long[] {size, size, offset} : new long[0];
            ByteBuffer out = allocate(CENTRAL_BYTES, wide).putInt(CENTRAL).putShort(MADE_ON_UNIX);
            // No comment, the first disk, and no internal attributes.
            withSharedPart(out, wide).put(new byte[6]).putInt(mode << 16).putInt(narrow(offset, wide));
            return withNameAndFields(out, wide);
        }

        private ByteBuffer allocate(int fixed, long[] wide) {
            return buffer(fixed + encodedName().length + fieldBytes(wide));
        }

        private ByteBuffer withSharedPart(ByteBuffer out, long[] wide) {
            return out.putShort(wide.length > 0 ? ZIP64_VERSION : 20)
                    .putShort(UTF8_NAMES)
                    .putShort((short) ZipEntry.STORED)
                    .putInt(dosTime())
                    .putInt((int) crc)
                    .putInt(narrow(size, wide))
                    .putInt(narrow(size, wide))
                    .putShort((short) encodedName().length)
                    .putShort((short) fieldBytes(wide));
        }

        @SuppressWarnings("ByteBufferBackingArray") // It comes from allocate.
        private byte[] withNameAndFields(ByteBuffer out, long[] wide) {
            out.put(encodedName());
            if (wide.length > 0) {
                out.putShort((short) ZIP64_FIELD).putShort((short) (Long.BYTES * wide.length));
                LongStream.of(wide).forEach(out::putLong);
            }
            return out.putShort(TIME_FIELD)
                    .putShort((short) 5)
                    .put((byte) 1)
                    .putInt(Math.clamp(modified.getEpochSecond(), Integer.MIN_VALUE, Integer.MAX_VALUE))
                    .array();
        }

        private byte[] encodedName() {
            return name.getBytes(StandardCharsets.UTF_8);
        }

        /** The nearest time from 1980 to 2106, in UTC. */
        private int dosTime() {
            var at = LocalDateTime.ofEpochSecond(
                    Math.clamp(modified.getEpochSecond(), 315_532_800L, OVERFLOW), 0, ZoneOffset.UTC);
            int date = (at.getYear() - 1980) << 9 | at.getMonthValue() << 5 | at.getDayOfMonth();
            return date << 16 | at.getHour() << 11 | at.getMinute() << 5 | at.getSecond() / 2;
        }

        private static int fieldBytes(long[] wide) {
            return TIME_FIELD_BYTES + (wide.length > 0 ? 4 + Long.BYTES * wide.length : 0);
        }

        private static int narrow(long value, long[] wide) {
            return (int) (wide.length > 0 ? OVERFLOW : value);
        }
    }

    /** What follows the central directory. It always has a Zip64 locator, so no tool can take a name or a time for one. */
    static byte[] end(long members, long start, long length) {
        short fewMembers = (short) Math.min(members, 0xFFFF);
        return buffer(END64_BYTES + END_BYTES)
                .putInt(END64)
                .putLong(44)
                .putShort(MADE_ON_UNIX)
                .putShort(ZIP64_VERSION)
                .putLong(0)
                .putLong(members)
                .putLong(members)
                .putLong(length)
                .putLong(start)
                .putInt(LOCATOR)
                .putInt(0)
                .putLong(start + length)
                .putInt(1)
                .putInt(END)
                .putInt(0)
                .putShort(fewMembers)
                .putShort(fewMembers)
                .putInt((int) Math.min(length, OVERFLOW))
                .putInt((int) Math.min(start, OVERFLOW))
                .array();
    }

    private static ByteBuffer buffer(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }
}
