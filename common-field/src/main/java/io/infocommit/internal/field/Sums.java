package io.infocommit.internal.field;

/**
 * Sums of products of elements, kept as plain integers so that each is reduced only once.
 *
 * <p>A sum is a row of longs worth 2³² each more than the last, with no carrying between them. Every addition puts less
 * than 2³² into a long, so 2³¹ additions fit. The kernels make a few hundred for each run of products.
 */
final class Sums {
    private static final long LOW = 0xFFFF_FFFFL;

    private final Field field;
    private final int count;
    /** A product has 2n words, and one more word takes the carries of up to 2⁶⁴ products. */
    private final int digitsEach;

    private final long[] digits;

    Sums(Field field, int count) {
        this.field = field;
        this.count = count;
        this.digitsEach = 2 * (2 * field.words() + 1);
        this.digits = new long[count * digitsEach];
    }

    /** Adds the unsigned {@code value} times 2^(64·word + shift) to one sum, for a shift below 128. */
    void add(int sum, int word, int shift, long value) {
        int at = sum * digitsEach + 2 * word + shift / 32;
        int up = shift % 32;
        digits[at] += (value << up) & LOW;
        digits[at + 1] += (value >>> (32 - up)) & LOW;
        if (up != 0) {
            digits[at + 2] += value >>> (64 - up);
        }
    }

    /**
     * Adds a sum of fewer than 2³² words, times 2^(64·word). It is known by its value modulo 2⁶⁴ and by the sum of the
     * words' upper halves, which spares the caller's loop any carrying.
     */
    void addWords(int sum, int word, long wrapped, long upperHalves) {
        add(sum, word, 0, wrapped - (upperHalves << 32));
        add(sum, word, 32, upperHalves);
    }

    /** Writes the sums modulo q, as the elements from {@code first} on. */
    void reduce(long[] out, int first) {
        int n = field.words();
        long[] words = new long[3 * n];
        for (int sum = 0; sum < count; sum++) {
            long carry = 0;
            for (int word = 0, at = sum * digitsEach; word <= 2 * n; word++, at += 2) {
                long low = digits[at] + carry;
                long high = digits[at + 1] + (low >>> 32);
                words[word] = (low & LOW) | (high << 32);
                carry = high >>> 32;
            }
            field.arithmetic().reduce(words, out, (first + sum) * n);
        }
    }
}
