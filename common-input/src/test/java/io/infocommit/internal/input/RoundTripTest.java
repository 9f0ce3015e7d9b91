package io.infocommit.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.quicktheories.QuickTheory.qt;
import static org.quicktheories.generators.SourceDSL.longs;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.number.Numeral;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random polynomials, written in each form, are read back as they were. */
class RoundTripTest {
    private static final boolean LONG = Boolean.getBoolean("infocommit.long");
    private static final List<Field> FIELDS = Stream.of("97", "babybear", "mersenne61", "goldilocks", "bls12-381")
            .map(Field::parse)
            .toList();

    @TempDir
    Path folder;

    enum Form {
        LINES,
        COMMAS,
        SPACES,
        HEX,
        HIGH_FIRST,
        WRAPPED_ARRAY,
        JSON,
        PANDAS,
        SHUFFLED_DEGREES,
        EXPRESSION,
        SYMPY,
        PARI,
        PARI_EXPRESSION,
        FLINT;

        String write(List<BigInteger> a, BigInteger q, Random random) {
            var order = IntStream.range(0, a.size()).boxed().collect(Collectors.toCollection(ArrayList::new));
            if (this == SHUFFLED_DEGREES || this == EXPRESSION) {
                Collections.shuffle(order, random);
            }
            BiFunction<String, Function<Integer, Object>, String> each = (separator, term) ->
                    order.stream().map(term).map(Object::toString).collect(Collectors.joining(separator));
            return switch (this) {
                case LINES -> each.apply("\r\n", a::get);
                case COMMAS -> each.apply(", ", a::get);
                case SPACES -> each.apply(" ", a::get);
                case HEX -> each.apply(",", i -> "%#x".formatted(a.get(i)));
                case HIGH_FIRST -> each.apply(";", a.reversed()::get);
                case WRAPPED_ARRAY -> "[" + each.apply(" ", i -> a.get(i) + (i % 4 == 3 ? "\n" : "")) + "]";
                case JSON -> "{\"coefficients\":[" + each.apply(",", a::get) + "],\"modulus\":" + q + "}";
                case PANDAS -> ",0\n" + each.apply("\n", i -> i + "," + a.get(i));
                case SHUFFLED_DEGREES -> "Coefficient;Degree\n" + each.apply("\n", i -> "\"" + a.get(i) + "\";" + i);
                case EXPRESSION -> each.apply(" + ", i -> a.get(i) + "*x^" + i).replace("+ -", "- ");
                case SYMPY -> "Poly(" + each.apply(" + ", i -> a.get(i) + "*t**" + i) + ", t, modulus=" + q + ")";
                case PARI -> "[" + each.apply(", ", i -> "Mod(" + a.get(i).mod(q) + ", " + q + ")") + "]";
                case PARI_EXPRESSION -> each.apply(" + ", i -> "Mod(" + a.get(i).mod(q) + ", " + q + ")*x^" + i);
                case FLINT ->
                    a.size() + " " + q + "  " + each.apply(" ", i -> a.get(i).mod(q));
            };
        }

        String flags(Field field) {
            return switch (this) {
                case JSON, SYMPY, PARI, PARI_EXPRESSION, FLINT -> "";
                case HIGH_FIRST -> "--order high-first --field " + field;
                default -> "--field " + field;
            };
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyFormGivesBackItsPolynomial(Form form) {
        qt().withFixedSeed(1)
                .withExamples(LONG ? 40 : 10)
                .withShrinkCycles(0)
                .forAll(longs().all())
                .checkAssert(seed -> {
                    var random = new Random(seed);
                    roundTrip(form, FIELDS.get(random.nextInt(FIELDS.size())), 1 + random.nextInt(30), random);
                });
    }

    @ParameterizedTest
    @EnumSource
    void everyFormGivesBackAPolynomialThatOutrunsTheBuffers(Form form) {
        roundTrip(form, Field.GOLDILOCKS, LONG ? 40_000 : 21_000, new Random(2));
    }

    @Test
    void aNumeralHasTheValueThatBigDecimalGivesIt() {
        var random = new Random(3);
        for (int i = 0; i < 20_000; i++) {
            var digits = random.nextBoolean()
                    ? new BigInteger(random.nextInt(80), random)
                    : BigInteger.ONE.shiftLeft(63 + random.nextInt(2)).add(BigInteger.valueOf(random.nextInt(-20, 20)));
            var value = new BigDecimal(
                    random.nextBoolean() ? digits : digits.negate(), random.nextInt(3) * random.nextInt(-5, 25));
            assertThat(Numeral.alone("", value.toString()).value()).isEqualByComparingTo(value);
            assertThat(Numeral.alone("", value.toPlainString()).value()).isEqualByComparingTo(value);
        }
    }

    private void roundTrip(Form form, Field field, int d, Random random) {
        var q = field.modulus();
        var coefficients = Stream.generate(() -> {
                    var size = random.nextInt(8) == 0
                            ? q.subtract(BigInteger.ONE)
                            : new BigInteger(random.nextInt(field.bits() + 8), random).mod(q);
                    return random.nextBoolean() ? size : size.negate();
                })
                .limit(d)
                .toList();
        var read = new Inputs(folder).read(form.write(coefficients, q, random), form.flags(field));
        assertThat(read.description().field()).isEqualTo(field);
        assertThat(read.coefficients())
                .isEqualTo(coefficients.stream().map(a -> a.mod(q)).toList());
    }
}
