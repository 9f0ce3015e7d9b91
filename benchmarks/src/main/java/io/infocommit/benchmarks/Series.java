package io.infocommit.benchmarks;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * The polynomial that every side measures. Its coefficient i is gⁱ, which is as hard to multiply as any other number,
 * and its value has a closed form. So every value, ours or a peer's, is checked against one that no kernel computed.
 */
record Series(Field field, int logD) {
    private static final int PIECE = 1 << 14;

    static Series goldilocks(int logD) {
        return new Series(Field.GOLDILOCKS, logD);
    }

    /** Reads a size such as {@code goldilocks:24}, which has d = 2²⁴. */
    static Series parse(String size) {
        int colon = size.indexOf(':');
        return new Series(Field.parse(size.substring(0, colon)), Integer.parseInt(size.substring(colon + 1)));
    }

    long d() {
        return 1L << logD;
    }

    BigInteger g() {
        return BigInteger.valueOf(7).modPow(BigInteger.valueOf(1009), field.modulus());
    }

    BigInteger coefficient(long i) {
        return g().modPow(BigInteger.valueOf(i), field.modulus());
    }

    /** f(x) = ((gx)ᵈ − 1)/(gx − 1). */
    BigInteger valueAt(BigInteger x) {
        BigInteger q = field.modulus();
        BigInteger gx = g().multiply(x);
        return gx.modPow(BigInteger.valueOf(d()), q)
                .subtract(BigInteger.ONE)
                .multiply(gx.subtract(BigInteger.ONE).modInverse(q))
                .mod(q);
    }

    void check(String side, List<BigInteger> points, List<BigInteger> values) {
        Outcome.agree(side, points.stream().map(this::valueAt).toList(), values);
    }

    /** Uniform points, new at each call, so that none is in a ledger already. */
    List<BigInteger> points(int count) {
        return Stream.generate(() -> Entropy.system().below(field.modulus()))
                .limit(count)
                .toList();
    }

    ByteSource coefficients() {
        var next = new AtomicLong();
        return into -> {
            int count = (int) (into.byteSize() / field.bytes());
            into.copyFrom(
                    MemorySegment.ofArray(run(next.getAndAdd(count), count).encode()));
        };
    }

    private Vector run(long first, int count) {
        return Vector.powers(field.element(g()), count).times(field.element(coefficient(first)));
    }

    /** One decimal number a line. */
    Path writeText(Path file) throws IOException {
        try (var out = Files.newBufferedWriter(file)) {
            for (long first = 0; first < d(); first += PIECE) {
                ByteBuffer words = ByteBuffer.wrap(piece(first)).order(ByteOrder.LITTLE_ENDIAN);
                while (words.hasRemaining()) {
                    out.append(Long.toUnsignedString(words.getLong())).append('\n');
                }
            }
        }
        return file;
    }

    /** An array of uint64, behind a header of 128 bytes. */
    Path writeNpy(Path file) throws IOException {
        String header = "{'descr': '<u8', 'fortran_order': False, 'shape': (" + d() + ",), }";
        try (var out = Files.newOutputStream(file)) {
            out.write(HexFormat.of().parseHex("934e554d505901007600"));
            out.write("%-117s\n".formatted(header).getBytes(StandardCharsets.US_ASCII));
            for (long first = 0; first < d(); first += PIECE) {
                out.write(piece(first));
            }
        }
        return file;
    }

    private byte[] piece(long first) {
        if (field.bytes() != Long.BYTES) {
            throw new IllegalStateException("Files are written only for elements of 64 bits.");
        }
        return run(first, (int) Math.min(PIECE, d() - first)).encode();
    }

    @Override
    public String toString() {
        return field + ":" + logD;
    }
}
