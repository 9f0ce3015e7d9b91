package io.infocommit.internal.protocol.sharing;

import static io.infocommit.internal.protocol.encoding.DealingEncoding.FIELD;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Sha256;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;

/**
 * A secret as elements of 7 bytes each, little-endian: its length in 2 bytes, itself, 16 random bytes, the first 16 bytes of the
 * SHA-256 of all those, and zeros up to a whole element. The random bytes keep a holder who can guess the secret from knowing the rest.
 */
public final class PackedSecret {
    public static final int MOST_BYTES = 1024;

    private static final int WIDTH = 7;
    private static final int SALT_BYTES = 16;
    private static final int HASH_BYTES = 16;
    private static final int ADDED_BYTES = Short.BYTES + SALT_BYTES + HASH_BYTES;

    private PackedSecret() {}

    public static Vector pack(byte[] secret, Entropy entropy) {
        if (secret.length < 1 || secret.length > MOST_BYTES) {
            throw new BadInputException(
                    secret.length == 0
                            ? "The secret is empty."
                            : "A secret has at most 1,024 bytes. Encrypt a larger one, and deal its key.");
        }
        return pack(secret, entropy.bytes(SALT_BYTES));
    }

    private static Vector pack(byte[] secret, byte[] salt) {
        int elements = Math.ceilDiv(secret.length + ADDED_BYTES, WIDTH);
        var plain = ByteBuffer.allocate(elements * WIDTH).order(ByteOrder.LITTLE_ENDIAN);
        plain.putShort((short) secret.length).put(secret).put(salt);
        plain.put(Sha256.start().digest(Arrays.copyOf(plain.array(), plain.position())), 0, HASH_BYTES);

        byte[] packed = new byte[elements * FIELD.bytes()];
        for (int i = 0; i < elements; i++) {
            plain.get(i * WIDTH, packed, i * FIELD.bytes(), WIDTH);
        }
        return Vector.decode(FIELD, MemorySegment.ofArray(packed));
    }

    /**
     * The secret, if packing it again gives just these elements. That is one test for the range, the length, the padding and the
     * hash, since a holder who could tell which had failed could probe the secret.
     */
    static Optional<byte[]> unpack(Vector elements) {
        byte[] packed = elements.encode();
        var plain = ByteBuffer.allocate(elements.size() * WIDTH).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < elements.size(); i++) {
            plain.put(packed, i * FIELD.bytes(), WIDTH);
        }
        int most = Math.min(plain.capacity() - ADDED_BYTES, MOST_BYTES);
        byte[] secret = new byte[Math.clamp(plain.rewind().getShort(), 1, most)];
        byte[] salt = new byte[SALT_BYTES];
        plain.get(secret).get(salt);
        return Optional.of(secret).filter(_ -> pack(secret, salt).equals(elements));
    }
}
