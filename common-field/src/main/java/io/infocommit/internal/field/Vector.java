package io.infocommit.internal.field;

import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An immutable list of elements on the heap. Its arithmetic needs no incubator module. */
public final class Vector {
    /** Powers are made in this many chains, so that no product waits for the one before it. */
    private static final int CHAINS = 8;

    private final Field field;
    private final long[] words;

    /** Takes the array, whose elements must be below q. */
    Vector(Field field, long[] words) {
        this.field = field;
        this.words = words;
    }

    public static Vector of(Field field, List<Element> elements) {
        int n = field.words();
        long[] words = new long[elements.size() * n];
        int at = 0;
        for (Element element : elements) {
            field.requireSame(element.field());
            System.arraycopy(element.words(), 0, words, at, n);
            at += n;
        }
        return new Vector(field, words);
    }

    public static Vector zeros(Field field, int size) {
        return new Vector(field, new long[size * field.words()]);
    }

    /** A sum of unit vectors: ones at these indices, and zeros elsewhere. */
    public static Vector units(Field field, int size, int... ones) {
        long[] words = new long[size * field.words()];
        for (int i : ones) {
            words[i * field.words()] = 1;
        }
        return new Vector(field, words);
    }

    /** (1, x, x², …), with 0⁰ = 1. */
    public static Vector powers(Element x, int size) {
        Field field = x.field();
        Montgomery arithmetic = field.arithmetic();
        int n = field.words();
        long[] words = new long[size * n];
        if (size > 0) {
            words[0] = 1;
        }
        long[] step = arithmetic.multiplier(x);
        for (int i = 1; i < Math.min(size, CHAINS + 1); i++) {
            arithmetic.multiply(words, (i - 1) * n, step, 0, words, i * n);
        }
        if (size > CHAINS) {
            long[] leap = arithmetic.multiplier(Element.fromWords(field, words, CHAINS * n));
            for (int i = CHAINS + 1; i < size; i++) {
                arithmetic.multiply(words, (i - CHAINS) * n, leap, 0, words, i * n);
            }
        }
        return new Vector(field, words);
    }

    /** Reads packed elements, and refuses a part of one, or a value of q or more. */
    public static Vector decode(Field field, MemorySegment packed) {
        int size = Math.toIntExact(field.count(packed));
        long[] words = new long[Math.multiplyExact(size, field.words())];
        Packing.read(field, packed, 0, words, 0, size);
        field.check(words, size);
        return new Vector(field, words);
    }

    /** The vectors' elements, packed one after another. */
    public static byte[] encode(List<Vector> vectors) {
        int bytes = 0;
        for (Vector vector : vectors) {
            bytes = Math.addExact(bytes, Math.multiplyExact(vector.size(), vector.field.bytes()));
        }
        byte[] packed = new byte[bytes];
        MemorySegment rest = MemorySegment.ofArray(packed);
        for (Vector vector : vectors) {
            Packing.write(vector.field, vector.words, 0, rest, 0, vector.size());
            rest = rest.asSlice((long) vector.size() * vector.field.bytes());
        }
        return packed;
    }

    public byte[] encode() {
        return encode(List.of(this));
    }

    public Field field() {
        return field;
    }

    public int size() {
        return words.length / field.words();
    }

    public Element get(int i) {
        return Element.fromWords(field, words, i * field.words());
    }

    /** The array itself, which the caller must not change. */
    long[] words() {
        return words;
    }

    /** The {@code size} elements from {@code first} on. */
    public Vector slice(int first, int size) {
        long[] slice = new long[size * field.words()];
        System.arraycopy(words, first * field.words(), slice, 0, slice.length);
        return new Vector(field, slice);
    }

    public Vector plus(Vector other) {
        requireSameSize(other);
        return plusAt(0, other);
    }

    /** This vector, with {@code other} added to the elements from {@code first} on. */
    public Vector plusAt(int first, Vector other) {
        field.requireSame(other.field);
        int n = field.words();
        long[] sum = words.clone();
        for (int i = 0, at = first * n; i < other.words.length; i += n, at += n) {
            field.arithmetic().add(sum, at, other.words, i, sum, at);
        }
        return new Vector(field, sum);
    }

    public Vector minus(Vector other) {
        return plus(other.negated());
    }

    /** The elements from {@code low} to just below {@code end}. Most others are ruled out by their top word. */
    public Stream<BigInteger> between(BigInteger low, BigInteger end) {
        int n = field.words();
        long least = low.shiftRight((n - 1) * Long.SIZE).longValue();
        long span = end.shiftRight((n - 1) * Long.SIZE).longValue() - least;
        return IntStream.range(0, size())
                .filter(i -> Long.compareUnsigned(words[i * n + n - 1] - least, span) <= 0)
                .mapToObj(i -> get(i).toBigInteger())
                .filter(x -> x.compareTo(low) >= 0 && x.compareTo(end) < 0);
    }

    public Vector negated() {
        long[] negated = new long[words.length];
        for (int i = 0; i < words.length; i += field.words()) {
            field.arithmetic().subtract(negated, i, words, i, negated, i);
        }
        return new Vector(field, negated);
    }

    public Vector times(Element factor) {
        field.requireSame(factor.field());
        long[] multiplier = field.arithmetic().multiplier(factor);
        long[] product = new long[words.length];
        for (int i = 0; i < words.length; i += field.words()) {
            field.arithmetic().multiply(words, i, multiplier, 0, product, i);
        }
        return new Vector(field, product);
    }

    public Element dot(Vector other) {
        return new Matrix(field, List.of(this)).times(other).get(0);
    }

    void addDot(Vector other, Sums sums, int sum) {
        requireSameSize(other);
        int n = field.words();
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                addWordProducts(words, i, other.words, j, n, sums, sum);
            }
        }
    }

    /** Adds the products of word i of each element of a with word j of that element of b. */
    private static void addWordProducts(long[] a, int i, long[] b, int j, int n, Sums sums, int sum) {
        long lows = 0;
        long lowUppers = 0;
        long highs = 0;
        long highUppers = 0;
        for (int at = 0; at < a.length; at += n) {
            long low = a[at + i] * b[at + j];
            long high = Math.unsignedMultiplyHigh(a[at + i], b[at + j]);
            lows += low;
            lowUppers += low >>> 32;
            highs += high;
            highUppers += high >>> 32;
        }
        sums.addWords(sum, i + j, lows, lowUppers);
        sums.addWords(sum, i + j + 1, highs, highUppers);
    }

    private void requireSameSize(Vector other) {
        field.requireSame(other.field);
        if (words.length != other.words.length) {
            throw new IllegalArgumentException("The sizes " + size() + " and " + other.size() + " differ.");
        }
    }

    /** Looks at every element, so that the time taken does not tell where two vectors first differ. */
    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Vector vector) || !field.equals(vector.field) || words.length != vector.words.length) {
            return false;
        }
        long difference = 0;
        for (int i = 0; i < words.length; i++) {
            difference |= words[i] ^ vector.words[i];
        }
        return difference == 0;
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(words);
    }

    /** The elements may be secret, so only their number shows. */
    @Override
    public String toString() {
        return "Vector[size=" + size() + "]";
    }
}
