package io.infocommit.scheme;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;

/** Small commitments to f = 3 + 5x² − 7x³ + x⁵, whose value at 3 is 102. */
final class Examples {
    static final List<BigInteger> F = numbers(3, 0, 5, -7, 0, 1);
    static final BigInteger X = BigInteger.valueOf(3);

    private Examples() {}

    static List<BigInteger> numbers(long... numbers) {
        return LongStream.of(numbers).mapToObj(BigInteger::valueOf).toList();
    }

    static Parameters.Builder goldilocks(PrivacyLevel level) {
        return Parameters.builder("goldilocks", F.size()).privacy(level);
    }

    /** With a budget of 2 at {@code EXACT}, and no leak cap. */
    static Polynomial polynomial(PrivacyLevel level) {
        return switch (level) {
            case EXACT -> Polynomial.of(goldilocks(level).queries(2).build(), F);
            case PAPER -> Polynomial.of(goldilocks(level).build(), F, Long.MAX_VALUE);
            case NONE -> Polynomial.of(goldilocks(level).build(), F);
        };
    }

    static Commitment commitment(PrivacyLevel level) {
        return polynomial(level).commitWithRandomness(new Random(1));
    }

    static ByteBuffer editable(byte[] bytes) {
        return ByteBuffer.wrap(bytes.clone()).order(ByteOrder.LITTLE_ENDIAN);
    }

    static byte[] withChecksumRepaired(byte[] key) {
        if (key.length < Integer.BYTES) {
            return key;
        }
        var crc = new CRC32C();
        crc.update(key, 0, key.length - Integer.BYTES);
        return editable(key)
                .putInt(key.length - Integer.BYTES, (int) crc.getValue())
                .array();
    }
}
