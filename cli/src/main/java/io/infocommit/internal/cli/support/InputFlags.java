package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.input.Format;
import io.infocommit.internal.input.InputOptions;
import io.infocommit.internal.input.PolynomialFile;
import io.infocommit.internal.input.context.Order;
import io.infocommit.internal.input.context.TextOptions;
import io.infocommit.internal.input.source.FieldOrScaleException;
import io.infocommit.internal.input.text.TextTable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.protocol.encoding.BlobEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.ModelEncoding;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read a user's file as a polynomial. */
public final class InputFlags {
    @Option(
            names = "--field",
            paramLabel = "F",
            description =
                    "goldilocks, mersenne61, mersenne31, babybear, koalabear, bn254, bls12-381, secp256k1, p256, ed25519,"
                            + " or an odd prime of up to 512 bits, such as 97 or 2^414-17. Default: the file's own, else goldilocks;"
                            + " for a model, the smallest that fits.")
    private @Nullable String field;

    @Option(
            names = "--format",
            paramLabel = "F",
            description = "text or npy, which are told by content; bytes, for any file; or eip4844, for a blob.")
    private @Nullable String format;

    @Option(
            names = "--order",
            paramLabel = "O",
            description = "low-first (the default), or high-first, as numpy.polyfit has it.")
    private @Nullable String order;

    @Mixin
    private TextFlags text = new TextFlags();

    @Option(names = "--reduce", description = "Take values of q or more modulo q, in place of refusing them.")
    private boolean reduce;

    @Option(names = "--values", description = "The file is a table, not coefficients. Verifiers ask by index, from 0.")
    private boolean values;

    @Option(names = "--decimals", paramLabel = "P", description = "The file holds real numbers, kept to P decimals.")
    private @Nullable Integer decimals;

    @Option(
            names = "--input-decimals",
            paramLabel = "Q",
            description = "For real coefficients: the decimals that a point may have.")
    private @Nullable Integer inputDecimals;

    @Option(
            names = "--input-range",
            paramLabel = "[NAME=]LO:HI",
            description =
                    "For real coefficients: the range of the points. With --features it is repeatable, and one with no name is for all the rest.")
    private List<String> inputRanges = new ArrayList<>();

    @Option(
            names = "--features",
            description =
                    "The file is a model in named features: a table of terms and their coefficients, or an expression.")
    private boolean features;

    @Option(
            names = "--key",
            paramLabel = "COLUMN",
            description = "The file is a table of text under a header. Verifiers look its rows up by this column.")
    private @Nullable String key;

    @Option(
            names = "--columns",
            paramLabel = "A,B",
            description = "With --key: keep only these columns, and the key's.")
    private @Nullable String columns;

    /** The columns of the version that this one follows. */
    private List<String> formerColumns = List.of();

    /** The ranges of its features. */
    private final Map<String, String> formerRanges = new HashMap<>();

    public InputOptions options() {
        if (key == null && columns != null) {
            throw new BadInputException(
                    "--columns is for a table that is looked up by key. Add --key COLUMN, or give --column for one column of numbers.");
        }
        List<String> kept = columns == null ? formerColumns : TextTable.split(columns);
        return new InputOptions(
                Optional.ofNullable(field).map(Field::parse),
                Optional.ofNullable(format).map(typed -> choice("format", typed, Format.values())),
                Optional.ofNullable(order).map(typed -> choice("order", typed, Order.values())),
                text.options(),
                reduce,
                values,
                TermsFlags.optional(decimals),
                TermsFlags.optional(inputDecimals),
                List.copyOf(inputRanges),
                Optional.ofNullable(key).map(column -> new InputOptions.Keyed(column, kept)),
                Optional.of(new InputOptions.Features(formerRanges)).filter(_ -> features));
    }

    /** Whether the user gave any of these flags but {@code --field}. */
    public boolean anyButFieldGiven() {
        boolean anyValue =
                Stream.of(format, order, decimals, inputDecimals, key, columns).anyMatch(Objects::nonNull);
        return anyValue
                || reduce
                || values
                || features
                || !inputRanges.isEmpty()
                || !text.options().equals(TextOptions.DEFAULT);
    }

    private static <T> T choice(String kind, String typed, T[] choices) {
        var names = Stream.of(choices)
                .map(each -> each.toString().toLowerCase(Locale.ROOT))
                .toList();
        int index = names.indexOf(typed.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new BadInputException("There is no " + kind + " " + Printable.quoted(typed) + ". Use "
                    + String.join(", ", names.subList(0, names.size() - 1)) + " or " + names.getLast() + ".");
        }
        return choices[index];
    }

    /**
     * Takes an archive's field from a prover's description, and its format too unless a flag speaks of numbers.
     * Returns whether it took the format. For numbers, the field decides the answers, so it is never the prover's to choose.
     */
    public boolean defaultTo(Description announced) {
        if (announced.fileLength().isEmpty()) {
            return false;
        }
        boolean takesFormat = format == null
                && order == null
                && text.options().equals(TextOptions.DEFAULT)
                && !values
                && !features
                && key == null
                && decimals == null;
        if (takesFormat) {
            format = "bytes";
        }
        if (field == null && options().format().equals(Optional.of(Format.BYTES))) {
            field = announced.field().toString();
        }
        return takesFormat;
    }

    /**
     * Reads the version that follows {@code current}, whose field, scale and columns are the defaults. The flag that says
     * what kind of file it is must be given again, so that no file is taken for what it is not.
     */
    public PolynomialFile readSuccessor(Description current, String file, Path scratch) {
        current.checkSuccessor(current);
        field = Objects.requireNonNullElse(field, current.field().toString());
        boolean isModel = current.encoding() instanceof Encoding.Multivariate || (!values && !features && key == null);
        if (isModel && current.encoding() instanceof Encoding.FixedPoint model) {
            decimals = Objects.requireNonNullElse(decimals, model.decimals());
            inputDecimals = Objects.requireNonNullElse(inputDecimals, model.inputDecimals());
        }
        switch (current.encoding()) {
            case Encoding.Keyed table -> {
                requireKind(key != null, current, "--key " + Printable.quoted(table.keyName()));
                formerColumns = table.columns();
            }
            case Encoding.Tabular table -> {
                requireKind(values, current, "--values");
                table.answerDecimals(current.d())
                        .ifPresent(count -> decimals = Objects.requireNonNullElse(decimals, count));
            }
            case Encoding.Multivariate model -> {
                requireKind(features, current, "--features");
                model.names().forEach(name -> formerRanges.put(name, range(model.ends(name))));
            }
            case ModelEncoding model
            when isModel && inputRanges.isEmpty() -> inputRanges = List.of(range(model.ends()));
            case BlobEncoding _ -> requireKind(format != null, current, "--format eip4844");
            default -> {}
        }
        try {
            return read(file, scratch);
        } catch (FieldOrScaleException e) {
            throw e.reworded(e.getMessage() + " But a new version keeps its field, " + current.field()
                    + ", and its scale, so others need another name.");
        }
    }

    private static String range(List<BigDecimal> ends) {
        return ends.getFirst().toPlainString() + ":" + ends.getLast().toPlainString();
    }

    private static void requireKind(boolean given, Description current, String flag) {
        if (!given) {
            throw new BadInputException(
                    "The current version is " + current + ", and a new one is of the same kind. Add " + flag + ".");
        }
    }

    /** Reads {@code file}, or standard input for {@code -}. What must be spooled goes to {@code scratch}, unnamed. */
    public PolynomialFile read(String file, Path scratch) {
        InputOptions options = options();
        try (var progress = Progress.of("Reading")) {
            PrivateFiles.createFolder(scratch);
            return PolynomialFile.read(file, options, scratch, progress);
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    /** Fresh passes over the coefficients, each shown on {@code progress}. */
    public static Supplier<ByteSource> watched(PolynomialFile file, ProgressListener progress) {
        long bytes = file.description().d() * file.description().field().bytes();
        return () -> progress.watch(file.coefficients(), bytes);
    }
}
