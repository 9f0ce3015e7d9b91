package io.infocommit.internal.field;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The integers modulo an odd prime q of up to 512 bits. */
public final class Field {
    public static final int MAX_BITS = 512;

    public static final Field GOLDILOCKS = named("goldilocks", "ffffffff00000001");
    public static final Field BLS12_381 =
            named("bls12-381", "73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001");

    /** The fields that have names, smallest first. A curve's name stands for its scalar field. */
    static final List<Field> NAMED = List.of(
            named("babybear", "78000001"),
            named("koalabear", "7f000001"),
            named("mersenne31", "7fffffff"),
            named("mersenne61", "1fffffffffffffff"),
            GOLDILOCKS,
            named("ed25519", "1000000000000000000000000000000014def9dea2f79cd65812631a5cf5d3ed"),
            named("bn254", "30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001"),
            BLS12_381,
            named("p256", "ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551"),
            named("secp256k1", "fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141"));

    /** The JDK draws its Miller-Rabin bases at random, so no composite can be built to pass them. */
    private static final int CERTAINTY = 128;

    private static final int LONGEST_TEXT = 1000;
    private static final Pattern TERM = Pattern.compile(" *([-+]?) *(\\d++)(?:(?:\\^|\\*\\*)(\\d++))?");
    private static final Pattern SUM_WITH_POWERS =
            Pattern.compile("(?=\\d.*[*^])" + TERM + "(?:(?= *[-+])" + TERM + "){0,8}");

    /** The last field whose size passed the test of primality. A server meets one size several times in each query. */
    private static volatile Field lastTested = GOLDILOCKS;

    private final String name;
    private final BigInteger q;
    private final Montgomery arithmetic;

    private Field(String name, BigInteger q) {
        this.name = name;
        this.q = q;
        this.arithmetic = new Montgomery(q);
    }

    private static Field named(String name, String hex) {
        return new Field(name, new BigInteger(hex, 16));
    }

    public static Field of(BigInteger q) {
        for (Field field : NAMED) {
            if (field.q.equals(q)) {
                return field;
            }
        }
        Field last = lastTested;
        if (last.q.equals(q)) {
            return last;
        }
        if (q.bitLength() > MAX_BITS) {
            throw new BadInputException("A field's size may have up to " + MAX_BITS + " bits, and this one has "
                    + q.bitLength() + ". Choose a smaller prime.");
        }
        if (q.signum() <= 0 || !q.testBit(0) || !q.isProbablePrime(CERTAINTY)) {
            throw new BadInputException(q + " is not an odd prime, so it is no field's size. " + choices());
        }
        var field = new Field(q.toString(), q);
        lastTested = field;
        return field;
    }

    /** Reads a field's name, or a prime in decimal, in {@code 0x} hex, or as a sum with powers, such as 2^61-1. */
    public static Field parse(String nameOrPrime) {
        String text = nameOrPrime.strip().toLowerCase(Locale.ROOT);
        for (Field field : NAMED) {
            if (field.name.equals(text)) {
                return field;
            }
        }
        if (text.length() <= LONGEST_TEXT && text.matches("[0-9]+|0x[0-9a-f]+")) {
            return of(text.startsWith("0x") ? new BigInteger(text.substring(2), 16) : new BigInteger(text));
        }
        if (text.length() <= LONGEST_TEXT && SUM_WITH_POWERS.matcher(text).matches()) {
            return of(TERM.matcher(text).results().map(Field::term).reduce(BigInteger.ZERO, BigInteger::add));
        }
        String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
        throw new BadInputException("There is no field called '" + shown.replaceAll("[^ -~]", "?") + "'. " + choices());
    }

    /** A prime above {@code least} ≥ 2, of few bits, in a short form that {@link #parse} takes. */
    public static Optional<String> primeAbove(BigInteger least) {
        for (int bits = least.bitLength(); bits <= MAX_BITS; bits++) {
            var power = BigInteger.ONE.shiftLeft(bits);
            var prime = power.subtract(BigInteger.ONE);
            while (!prime.isProbablePrime(CERTAINTY)) {
                prime = prime.subtract(BigInteger.TWO);
            }
            if (prime.compareTo(least) > 0) {
                return Optional.of("2^" + bits + "-" + power.subtract(prime));
            }
        }
        return Optional.empty();
    }

    private static BigInteger term(MatchResult term) {
        var base = new BigInteger(term.group(2));
        var exponent = new BigInteger(Objects.requireNonNullElse(term.group(3), "1"));
        // The power has at least this many bits, less one. 2^512 itself is needed, as in 2^512-569.
        var bits = exponent.multiply(BigInteger.valueOf(Math.max(1, base.bitLength() - 1)));
        if (bits.compareTo(BigInteger.valueOf(MAX_BITS)) > 0) {
            throw new BadInputException("A field's size may have up to " + MAX_BITS + " bits, and "
                    + Printable.quoted(term.group()) + " has more. Choose a smaller prime.");
        }
        var size = base.pow(exponent.intValueExact());
        return term.group(1).equals("-") ? size.negate() : size;
    }

    private static String choices() {
        return NAMED.stream()
                .map(Field::toString)
                .collect(Collectors.joining(", ", "Give an odd prime, or one of ", "."));
    }

    public BigInteger modulus() {
        return q;
    }

    public int bits() {
        return q.bitLength();
    }

    /** The width of a packed element. */
    public int bytes() {
        return bits() <= Integer.SIZE ? Integer.BYTES : Long.BYTES * words();
    }

    /** The longs that hold an element on the heap. */
    int words() {
        return arithmetic.words();
    }

    Montgomery arithmetic() {
        return arithmetic;
    }

    public Element element(BigInteger n) {
        if (n.signum() < 0 || n.compareTo(q) >= 0) {
            throw outOfRange();
        }
        return new Element(this, n);
    }

    public Element element(long n) {
        return element(BigInteger.valueOf(n));
    }

    public Element zero() {
        return new Element(this, BigInteger.ZERO);
    }

    public Element one() {
        return new Element(this, BigInteger.ONE);
    }

    /** Reads one packed element, and refuses a wrong length or a value of q or more. */
    public Element decode(byte[] packed) {
        if (packed.length != bytes()) {
            throw new BadInputException(
                    "An element of the field " + this + " takes " + bytes() + " bytes, not " + packed.length + ".");
        }
        return Vector.decode(this, MemorySegment.ofArray(packed)).get(0);
    }

    /** Refuses packed elements unless they are whole, and each is below q. */
    public void check(MemorySegment packed) {
        long count = count(packed);
        int piece = (int) Math.min(count, Packing.PIECE);
        long[] elements = new long[piece * words()];
        for (long done = 0; done < count; done += piece) {
            int size = (int) Math.min(piece, count - done);
            Packing.read(this, packed, done, elements, 0, size);
            check(elements, size);
        }
    }

    /** Adds each of {@code addends} to its element of {@code sums}, a few {@code times}. Both are packed, and checked. */
    public void addMultiple(MemorySegment sums, int times, MemorySegment addends) {
        long count = count(sums);
        int piece = (int) Math.min(count, Packing.PIECE);
        long[] a = new long[piece * words()];
        long[] b = new long[a.length];
        for (long done = 0; done < count; done += piece) {
            int size = (int) Math.min(piece, count - done);
            Packing.read(this, sums, done, a, 0, size);
            Packing.read(this, addends, done, b, 0, size);
            check(a, size);
            check(b, size);
            for (int time = 0; time < times; time++) {
                for (int i = 0; i < size * words(); i += words()) {
                    arithmetic.add(a, i, b, i, a, i);
                }
            }
            Packing.write(this, a, 0, sums, done, size);
        }
    }

    void check(long[] elements, int count) {
        if (arithmetic.firstUnreduced(elements, 0, count) < count) {
            throw outOfRange();
        }
    }

    /** The number of elements in {@code packed}. */
    long count(MemorySegment packed) {
        if (packed.byteSize() % bytes() != 0) {
            throw new BadInputException("Elements of the field " + this + " take " + bytes() + " bytes each, so "
                    + packed.byteSize() + " bytes hold no whole number of them.");
        }
        return packed.byteSize() / bytes();
    }

    /** The value may be a secret, so it is not quoted. */
    private BadInputException outOfRange() {
        return new BadInputException("A value is outside the field " + this + ", whose elements are 0 to "
                + q.subtract(BigInteger.ONE) + ".");
    }

    void requireSame(Field other) {
        if (!equals(other)) {
            throw new IllegalArgumentException("The fields " + this + " and " + other + " differ.");
        }
    }

    @Override
    public boolean equals(Object other) {
        return this == other || (other instanceof Field field && q.equals(field.q));
    }

    @Override
    public int hashCode() {
        return q.hashCode();
    }

    @Override
    public String toString() {
        return name;
    }
}
