package io.infocommit.internal.party;

import io.infocommit.internal.base.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32C;

/**
 * The first 16 bytes of each file that we store: 8 letters, a version, and a CRC32C of both, little-endian. That
 * checksum tells a newer format from a flipped bit.
 */
public record FileFormat(String magic, int version, String noun) {
    public static final int BYTES = 16;

    public void write(ByteBuffer out) {
        ByteBuffer start = ByteBuffer.allocate(BYTES).order(ByteOrder.LITTLE_ENDIAN);
        start.put(magic.getBytes(StandardCharsets.US_ASCII)).putInt(version);
        out.put(start.putInt(checksum(start.slice(0, 12))).flip());
    }

    /**
     * Reads past the start of a file. Damage is a {@link BadInputException}, whose words follow the file's name. A newer
     * format is a {@link Failure}, so that nothing takes it for damage and replaces the file.
     */
    public void read(ByteBuffer in) {
        if (in.remaining() < BYTES) {
            throw new BadInputException("is cut short");
        }
        ByteBuffer start = in.slice(in.position(), BYTES).order(ByteOrder.LITTLE_ENDIAN);
        if (!start.slice(0, 8).equals(ByteBuffer.wrap(magic.getBytes(StandardCharsets.US_ASCII)))
                || start.getInt(12) != checksum(start.slice(0, 12))) {
            throw new BadInputException("is damaged, or is not a " + noun);
        }
        if (start.getInt(8) != version) {
            throw new Failure(
                    Reason.NEWER_FORMAT,
                    "It has " + noun + " format " + Integer.toUnsignedString(start.getInt(8))
                            + ", which needs a newer infocommit. This one reads format " + version + ".");
        }
        in.position(in.position() + BYTES);
    }

    /** The CRC32C of what remains in {@code bytes}, which it consumes. */
    public static int checksum(ByteBuffer bytes) {
        var crc = new CRC32C();
        crc.update(bytes);
        return (int) crc.getValue();
    }
}
