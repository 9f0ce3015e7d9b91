package io.infocommit.internal.field;

import io.infocommit.internal.base.Printable;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Uniform numbers and elements. They are drawn by rejection, so they have no bias. */
public final class Entropy {
    private static final int PIECE_BYTES = 1 << 16;

    private final Consumer<byte[]> generator;

    private Entropy(Consumer<byte[]> generator) {
        this.generator = generator;
    }

    /** The operating system's secure generator. Any thread may use it. */
    public static Entropy system() {
        return Device.ENTROPY;
    }

    /** Repeatable draws, for tests and illustrations. */
    public static Entropy of(RandomGenerator generator) {
        return new Entropy(generator::nextBytes);
    }

    /** A number from 0 to n − 1. */
    public BigInteger below(BigInteger n) {
        if (n.signum() <= 0) {
            throw new IllegalArgumentException("No number from 0 up is below " + n + ".");
        }
        int bits = n.subtract(BigInteger.ONE).bitLength();
        int bytes = Math.ceilDiv(bits, Byte.SIZE);
        while (true) {
            BigInteger drawn = new BigInteger(1, bytes(bytes)).shiftRight(bytes * Byte.SIZE - bits);
            if (drawn.compareTo(n) < 0) {
                return drawn;
            }
        }
    }

    public Element element(Field field) {
        return field.element(below(field.modulus()));
    }

    public Vector vector(Field field, int size) {
        int n = field.words();
        long topBits = -1L >>> (n * Long.SIZE - field.bits());
        long[] words = new long[Math.multiplyExact(size, n)];
        for (int kept = 0; kept < size; ) {
            int end = Math.min(size, kept + PIECE_BYTES / field.bytes());
            Packing.read(field, MemorySegment.ofArray(bytes((end - kept) * field.bytes())), 0, words, kept, end - kept);
            for (int i = kept; i < end; i++) {
                words[i * n + n - 1] &= topBits;
            }
            // The last candidate takes the place of each one that is rejected, and is then looked at itself.
            while ((kept = field.arithmetic().firstUnreduced(words, kept, end)) < end) {
                end--;
                System.arraycopy(words, end * n, words, kept * n, n);
            }
        }
        return new Vector(field, words);
    }

    public Matrix matrix(Field field, int height, int width) {
        return new Matrix(
                field, Stream.generate(() -> vector(field, width)).limit(height).toList());
    }

    public byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        generator.accept(bytes);
        return bytes;
    }

    /** The device is several times as fast as {@link SecureRandom}, which serves on systems that have none. */
    private static final class Device {
        static final Entropy ENTROPY = open();

        private static Entropy open() {
            // On Windows this path would be an ordinary file, which anyone may have made.
            if (File.separatorChar != '/') {
                return of(new SecureRandom());
            }
            try {
                // A stream, because interrupting one reader of a channel would close it for all.
                InputStream device = new FileInputStream("/dev/urandom");
                return new Entropy(bytes -> read(device, bytes));
            } catch (FileNotFoundException noDevice) {
                return of(new SecureRandom());
            }
        }

        private static void read(InputStream device, byte[] bytes) {
            try {
                if (device.readNBytes(bytes, 0, bytes.length) < bytes.length) {
                    throw new IOException("it has ended");
                }
            } catch (IOException e) {
                throw new UncheckedIOException("Cannot read the system's random generator: " + Printable.reason(e), e);
            }
        }
    }
}
