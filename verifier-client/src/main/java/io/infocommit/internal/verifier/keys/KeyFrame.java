package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.FileFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BiFunction;

/** What every key file is: the format, then parts that each follow their length in four bytes, then a CRC32C of all before it. */
public final class KeyFrame {
    private static final FileFormat FORMAT = new FileFormat("ICVERKEY", 2, "key");

    /** An upload's first part, where other keys have their name. It is no valid name. */
    static final String UPLOAD_MARK = "/upload";

    private KeyFrame() {}

    /** Whether these are the first bytes of a key, of any kind and version. */
    public static boolean starts(byte[] head) {
        return new String(head, StandardCharsets.US_ASCII).startsWith(FORMAT.magic());
    }

    /** Whether these bytes start as an upload's key, sound or not. */
    static boolean isUpload(byte[] file) {
        int at = FileFormat.BYTES + Integer.BYTES;
        return file.length >= at + UPLOAD_MARK.length()
                && new String(file, at, UPLOAD_MARK.length(), StandardCharsets.UTF_8).equals(UPLOAD_MARK);
    }

    static byte[] write(List<byte[]> parts) {
        int size = FileFormat.BYTES
                + parts.stream().mapToInt(part -> Integer.BYTES + part.length).sum();
        ByteBuffer out = ByteBuffer.allocate(size + Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        FORMAT.write(out);
        parts.forEach(part -> out.putInt(part.length).put(part));
        return out.putInt(FileFormat.checksum(out.slice(0, size))).array();
    }

    /** Gives {@code reader} the parts and the format's version, or says what is wrong in words that follow the file's name. */
    static <T> T read(byte[] file, BiFunction<ByteBuffer, Integer, T> reader) {
        ByteBuffer in = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        int version = FORMAT.read(in);
        int size = file.length - Integer.BYTES;
        if (size < FileFormat.BYTES || in.getInt(size) != FileFormat.checksum(in.slice(0, size))) {
            throw new BadInputException("is damaged: it fails its checksum");
        }
        try {
            return reader.apply(in.limit(size), version);
        } catch (BadInputException _) {
            throw new BadInputException("is damaged: its parts do not make a key");
        }
    }

    static byte[] part(ByteBuffer in) {
        int length = in.remaining() < Integer.BYTES ? -1 : in.getInt();
        if (length < 0 || length > in.remaining()) {
            throw new BadInputException("A part runs past the end.");
        }
        byte[] part = new byte[length];
        in.get(part);
        return part;
    }
}
