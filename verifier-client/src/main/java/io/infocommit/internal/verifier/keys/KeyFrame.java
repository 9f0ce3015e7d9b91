package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.FileFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** What every key file is: the format, then parts that each follow their length in four bytes, then a CRC32C of all before it. */
public final class KeyFrame {
    private static final FileFormat FORMAT = new FileFormat("ICVERKEY", 3, "key");
    /** An upload's first part, where other keys have their name. It is no valid name. */
    static final String UPLOAD_MARK = "/upload";
    /** How many of a file's first bytes show its kind. */
    static final int MARK_END = FileFormat.BYTES + Integer.BYTES + UPLOAD_MARK.length();

    private final ByteBuffer in;
    final int version;

    /** Opens a file to read its parts in order, or says what is wrong in words that follow the file's name. */
    KeyFrame(byte[] file) {
        in = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        version = FORMAT.read(in);
        int size = file.length - Integer.BYTES;
        if (size < FileFormat.BYTES || in.getInt(size) != FileFormat.checksum(in.slice(0, size))) {
            throw new BadInputException("is damaged: it fails its checksum");
        }
        in.limit(size);
    }

    /** Whether these are the first bytes of a key, of any kind and version. */
    public static boolean starts(byte[] head) {
        return new String(head, StandardCharsets.US_ASCII).startsWith(FORMAT.magic());
    }

    /** Whether these bytes start as an upload's key, sound or not. */
    static boolean isUpload(byte[] file) {
        return file.length >= MARK_END
                && new String(file, 0, MARK_END, StandardCharsets.ISO_8859_1).endsWith(UPLOAD_MARK);
    }

    /** A part that is not bytes is written as text. */
    static byte[] write(List<Object> values) {
        List<byte[]> parts = values.stream()
                .map(value ->
                        value instanceof byte[] bytes ? bytes : value.toString().getBytes(StandardCharsets.UTF_8))
                .toList();
        int size = FileFormat.BYTES
                + parts.stream().mapToInt(part -> Integer.BYTES + part.length).sum();
        ByteBuffer out = ByteBuffer.allocate(size + Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        FORMAT.write(out);
        parts.forEach(part -> out.putInt(part.length).put(part));
        return out.putInt(FileFormat.checksum(out.slice(0, size))).array();
    }

    boolean hasMore() {
        return in.hasRemaining();
    }

    byte[] bytes() {
        int length = in.remaining() < Integer.BYTES ? -1 : in.getInt();
        require(length >= 0 && length <= in.remaining());
        byte[] part = new byte[length];
        in.get(part);
        return part;
    }

    String text() {
        return new String(bytes(), StandardCharsets.UTF_8);
    }

    long number() {
        String digits = text();
        require(digits.matches("\\d{1,18}"));
        return Long.parseLong(digits);
    }

    int count() {
        long number = number();
        require(number <= Integer.MAX_VALUE);
        return (int) number;
    }

    static void require(boolean holds) {
        if (!holds) {
            throw new BadInputException("The parts disagree.");
        }
    }
}
