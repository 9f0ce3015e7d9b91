package io.infocommit.internal.field;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The fields to test in, and their arithmetic on BigInteger. */
final class Reference {
    private Reference() {}

    /** Every named field, the least ones, and the primes on either side of each edge of a limb, a half or a word. */
    static List<Field> fields() {
        List<Field> fields = new ArrayList<>(Field.NAMED);
        fields.add(Field.parse("3"));
        fields.add(Field.parse("1019"));
        for (int edge : new int[] {22, 32, 44, 64, 86, 96, 128, 192, 256, 320, 384, 448}) {
            fields.add(below(edge));
            fields.add(Field.of(BigInteger.ONE.shiftLeft(edge).nextProbablePrime()));
        }
        fields.add(below(512));
        return fields;
    }

    /** The largest prime of so many bits, whose q − 1 fills the limbs as far as any element can. */
    static Field below(int bits) {
        BigInteger q = BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
        while (!q.isProbablePrime(20)) {
            q = q.subtract(BigInteger.TWO);
        }
        return Field.of(q);
    }

    /** Uniform elements, with a quarter of them moved to an end of the field. */
    static List<Element> elements(Field field, int count, Random random) {
        return Stream.generate(() -> switch (random.nextInt(12)) {
                    case 0 -> field.zero();
                    case 1 -> field.one();
                    case 2 -> minusOne(field);
                    default -> field.element(new BigInteger(field.bits() + 32, random).mod(field.modulus()));
                })
                .limit(count)
                .toList();
    }

    static Element minusOne(Field field) {
        return field.element(field.modulus().subtract(BigInteger.ONE));
    }

    /** The weights times the entries from {@code first} on, {@code step} apart. Entries past the end are zero. */
    static Element dot(List<Element> weights, List<Element> entries, int first, int step, Field field) {
        BigInteger sum = BigInteger.ZERO;
        for (int i = 0; i < weights.size() && first + i * step < entries.size(); i++) {
            sum = sum.add(weights.get(i)
                    .toBigInteger()
                    .multiply(entries.get(first + i * step).toBigInteger()));
        }
        return field.element(sum.mod(field.modulus()));
    }

    static List<Element> list(Vector vector) {
        return IntStream.range(0, vector.size()).mapToObj(vector::get).toList();
    }

    /** Outside the heap, which is what the vector kernel takes. */
    static MemorySegment packed(Field field, List<Element> elements) {
        byte[] bytes = Vector.of(field, elements).encode();
        return Arena.ofAuto().allocate(bytes.length).copyFrom(MemorySegment.ofArray(bytes));
    }
}
