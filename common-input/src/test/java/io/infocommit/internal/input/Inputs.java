package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.context.InputOptions;
import io.infocommit.internal.input.context.Order;
import io.infocommit.internal.input.context.TextOptions;
import io.infocommit.internal.input.table.TextTable;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.protocol.encoding.Category;
import io.infocommit.internal.protocol.encoding.CellTableEncoding;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.Link;
import io.infocommit.internal.protocol.encoding.ModelEncoding;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads test files as the command line would, given its flags as text. */
record Inputs(Path folder) {
    static final Description POLYNOMIAL = new Description(Field.GOLDILOCKS, 2, new CoefficientsEncoding());
    static final Description MODEL = new Description(
            Field.GOLDILOCKS, 2, new ModelEncoding(2, 3, BigInteger.valueOf(-99_000), BigInteger.valueOf(99_000)));

    /** All that a file gave. */
    record Result(Description description, List<BigInteger> coefficients, List<String> summary) {
        /** The coefficients, with those above q/2 as negative numbers. */
        String signed() {
            var q = description.field().modulus();
            return coefficients.stream()
                    .map(a -> (a.shiftLeft(1).compareTo(q) > 0 ? a.subtract(q) : a).toString())
                    .collect(Collectors.joining(" "));
        }

        /** A table's entries, with no trailing zeros. */
        String entries() {
            int last =
                    ((Encoding.Numeric) description.encoding()).ends().getLast().intValueExact();
            return IntStream.rangeClosed(0, last)
                    .mapToObj(i -> answer("" + i).stripTrailingZeros().toPlainString())
                    .collect(Collectors.joining(" "));
        }

        /** What a verifier would be told of a model with features: yᵀ·A·x. */
        BigDecimal predict(Asked features) {
            Shape shape = Shape.unmasked(description.field(), description.d());
            Weights weights = description.encoding().weights(shape, features.question(description), 0);
            Element sum = shape.field().zero();
            for (int i = 0; i < coefficients.size(); i++) {
                if (coefficients.get(i).signum() != 0) {
                    sum = sum.plus(shape.field()
                            .element(coefficients.get(i))
                            .times(weights.y().get(i / shape.s()))
                            .times(weights.x().get(i % shape.s())));
                }
            }
            return description.answer(sum);
        }

        /** What a verifier would be told, by Horner's rule. */
        BigDecimal answer(String asked) {
            var field = description.field();
            if (description.encoding() instanceof CellTableEncoding table) {
                long entry = table.index(description.question(new BigDecimal(asked)));
                return description.answer(field.element(coefficients.get((int) entry)));
            }
            var x = description
                    .point(description.question(new BigDecimal(asked)))
                    .toBigInteger();
            var sum = BigInteger.ZERO;
            for (var coefficient : coefficients.reversed()) {
                sum = sum.multiply(x).add(coefficient).mod(field.modulus());
            }
            return description.answer(field.element(sum));
        }
    }

    Path write(byte[] content) {
        try {
            return Files.write(folder.resolve("f.csv"), content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Result read(String text, String flags) {
        return read(text.getBytes(UTF_8), flags);
    }

    Result read(byte[] content, String flags) {
        return read(write(content), flags);
    }

    Result read(Path file, String flags) {
        try (var polynomial = open(file.toString(), flags)) {
            return resultOf(polynomial);
        }
    }

    PolynomialFile open(String file, String flags) {
        return PolynomialFile.read(file, options(flags), folder, ProgressListener.SILENT);
    }

    static Result resultOf(PolynomialFile polynomial) {
        var description = polynomial.description();
        var source = polynomial.coefficients();
        byte[] element = new byte[description.field().bytes()];
        var coefficients = new ArrayList<BigInteger>();
        for (long i = 0; i < description.d(); i++) {
            source.read(MemorySegment.ofArray(element));
            coefficients.add(description.field().decode(element).toBigInteger());
        }
        return new Result(description, coefficients, polynomial.summary());
    }

    static InputOptions options(String flags) {
        // Single quotes keep a value with spaces together.
        var words = Pattern.compile("'([^']*)'|(\\S+)")
                .matcher(flags)
                .results()
                .map(word -> word.group(word.group(1) == null ? 2 : 1))
                .toList();
        Function<String, Optional<String>> value =
                flag -> words.contains(flag) ? Optional.of(words.get(words.indexOf(flag) + 1)) : Optional.empty();
        Function<String, OptionalInt> number =
                flag -> value.apply(flag).stream().mapToInt(Integer::parseInt).findFirst();
        BiFunction<String, String, Optional<Boolean>> either =
                (yes, no) -> Optional.of(words.contains(yes)).filter(has -> has || words.contains(no));
        Function<String, Stream<String>> each = flag -> IntStream.range(1, words.size())
                .filter(i -> words.get(i - 1).equals(flag))
                .mapToObj(words::get);
        List<Category> categories = each.apply("--category")
                .map(typed -> typed.split("=", 2))
                .map(parts -> new Category(parts[0], TextTable.split(parts[1])))
                .toList();
        return new InputOptions(
                value.apply("--field").map(Field::parse),
                value.apply("--format").map(name -> InputOptions.Format.valueOf(name.toUpperCase(Locale.ROOT))),
                value.apply("--order").map(name -> name.equals("high-first") ? Order.HIGH_FIRST : Order.LOW_FIRST),
                new TextOptions(
                        value.apply("--column"),
                        either.apply("--header", "--no-header"),
                        either.apply("--decimal-comma", "--decimal-point"),
                        value.apply("--charset").map(Charset::forName),
                        either.apply("--quotes", "--no-quotes"),
                        value.apply("--skip-footer").map(Integer::valueOf),
                        words.contains("inherited")),
                words.contains("--reduce"),
                words.contains("--unrounded"),
                words.contains("--values"),
                number.apply("--decimals"),
                number.apply("--input-decimals"),
                each.apply("--input-range").toList(),
                Link.IDENTITY,
                Layout.of(number.apply("--layout").orElse(2)),
                value.apply("--key")
                        .map(key -> new InputOptions.Keyed(
                                key,
                                value.apply("--columns").map(TextTable::split).orElse(List.of()))),
                Optional.of(new InputOptions.Features(Map.of(), categories, words.contains("--no-intercept")))
                        .filter(_ -> words.contains("--features")));
    }

    /** The rows of a file of points, each of which {@code description} takes. */
    List<Asked> points(String text, String flags, Description description) {
        var id = Optional.of("name").filter(_ -> flags.contains("--id"));
        var rows = new ArrayList<Asked>();
        try (var file = new PointFile(
                write(text.getBytes(UTF_8)).toString(), options(flags).text(), id)) {
            file.forEach(description, row -> {
                var _ = row.question(description);
                rows.add(row);
            });
        }
        return rows;
    }

    /** A .npy file of version 1 around {@code data}. */
    static byte[] npy(String dtype, String shape, byte[] data) {
        String header = "{'descr': '" + dtype + "', 'fortran_order': False, 'shape': (" + shape + "), }\n";
        return ByteBuffer.allocate(10 + header.length() + data.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("\u0093NUMPY\1\0".getBytes(ISO_8859_1))
                .putShort((short) header.length())
                .put(header.getBytes(ISO_8859_1))
                .put(data)
                .array();
    }
}
