package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.input.PolynomialFile;
import io.infocommit.internal.input.context.InputOptions;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.protocol.encoding.Layout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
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

    @Option(
            names = "--unrounded",
            description = "Long numbers that end in zeros are exact, and no spreadsheet has rounded them.")
    private boolean unrounded;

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
            names = "--category",
            paramLabel = "NAME=LEVEL,...",
            description =
                    "With --features: a factor, and all of its levels. A question then gives NAME=LEVEL. It is repeatable.")
    private List<String> categories = new ArrayList<>();

    @Option(names = "--no-intercept", description = "With --features: the fit has no constant term.")
    private boolean noIntercept;

    @Option(
            names = "--link",
            paramLabel = "L",
            description =
                    "A model's link function: logit, log, or identity (the default). Verifiers then print its prediction too.")
    private @Nullable String link;

    @Option(
            names = "--key",
            paramLabel = "COLUMN[,...]",
            description = "The file is a table of text under a header. Verifiers look its rows up by these columns.")
    private @Nullable String key;

    @Option(
            names = "--columns",
            paramLabel = "A,B",
            description = "With --key: keep only these columns, and the key's.")
    private @Nullable String columns;

    @Option(
            names = Reading.LAYOUT,
            paramLabel = "N",
            description =
                    "A table's layout: 2, or the slower 1 of release 1.1.0. Default: the one that the name has or last had, but 2 for a new name or an update.")
    private @Nullable Integer layout;

    /** The flags that were given. */
    Reading given() {
        return text.given()
                .with("--field", field)
                .with("--format", format)
                .with("--order", order)
                .with("--reduce", reduce)
                .with("--values", values)
                .with("--unrounded", unrounded)
                .with("--features", features)
                .with("--category", categories)
                .with("--no-intercept", noIntercept)
                .with("--link", link)
                .with("--key", key)
                .with("--columns", columns)
                .with(Reading.LAYOUT, Objects.toString(layout, null))
                .with("--decimals", Objects.toString(decimals, null))
                .with("--input-decimals", Objects.toString(inputDecimals, null))
                .with("--input-range", inputRanges);
    }

    public InputOptions options() {
        return given().options(Map.of(), false);
    }

    /** The flags as they are stored with a version, which is also what makes an update read a file as they do. */
    public String reading() {
        return given().without(Reading.LAYOUT).with(Reading.FRESH, true).toString();
    }

    /** Whether the user gave any of these flags but {@code --field}. */
    public boolean anyButFieldGiven() {
        return !given().without("--field").equals(Reading.NONE);
    }

    /** Opens what {@code split} wrote, which has been read already. */
    public SplitFile openSplit(String file) {
        if (!given().equals(Reading.NONE)) {
            throw new BadInputException(
                    Printable.of(file) + " is a split, which has its input flags in it. Leave out " + given() + ".");
        }
        return SplitFile.open(Path.of(file));
    }

    /** Reads {@code file}, or standard input for {@code -}. What must be spooled goes to {@code scratch}, unnamed. */
    public PolynomialFile read(String file, Path scratch) {
        return read(file, scratch, Optional::empty);
    }

    /** The same, where a table takes the {@code usual} layout unless the flag names one. */
    public PolynomialFile read(String file, Path scratch, Supplier<Optional<Layout>> usual) {
        Optional<Layout> taken = layout == null && (values || key != null) ? usual.get() : Optional.empty();
        Reading flags =
                given().with(Reading.LAYOUT, taken.map(one -> "" + one.number()).orElse(null));
        return read(file, flags.options(Map.of(), false), scratch);
    }

    static PolynomialFile read(String file, InputOptions options, Path scratch) {
        if (SplitFile.isOne(file)) {
            throw new BadInputException(
                    Printable.of(file) + " is a split, and as secret as its data. It is only for `prover add`,"
                            + " `prover update`, and `author pin` with its three initializers.");
        }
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
