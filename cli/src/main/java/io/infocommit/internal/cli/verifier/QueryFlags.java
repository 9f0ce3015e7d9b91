package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.input.PointFile;
import io.infocommit.internal.input.context.TextOptions;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.verifier.Settings;
import java.math.BigInteger;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a query's points come from, and how its values are written. */
public final class QueryFlags {
    @Option(
            names = "--points",
            paramLabel = "FILE",
            description = "More points. With -, each line of standard input is answered as it arrives.")
    private @Nullable String points;

    @Option(
            names = "--id",
            paramLabel = "COLUMN",
            description = "Print this cell of each row of --points FILE first. The prover never sees it.")
    private @Nullable String id;

    @Option(names = "--signed", description = "Print values above q/2 as negative.")
    private boolean signed;

    @Option(names = "--hex", description = "Print values in hex.")
    private boolean hex;

    @Option(names = "--no-renew", description = "Never call the initializer: refuse where the key would be renewed.")
    private boolean noRenew;

    public boolean hasPoints() {
        return points != null;
    }

    /** Nobody knows how long a stream will be, so it keeps a stock in hand. */
    public Settings.Renewals renewals() {
        if (noRenew) {
            return Settings.Renewals.NEVER;
        }
        return readsStandardInput() ? Settings.Renewals.AHEAD : Settings.Renewals.AS_NEEDED;
    }

    public boolean readsStandardInput() {
        return "-".equals(points);
    }

    /** Opens the file of {@code --points}, unless there is none or it is standard input. */
    Optional<PointFile> openPoints(TextOptions options) {
        if (points != null && !readsStandardInput()) {
            return Optional.of(new PointFile(points, options, Optional.ofNullable(id)));
        }
        if (id != null || !options.flags().isEmpty()) {
            throw new BadInputException((id != null ? "--id" : options.flags().getFirst())
                    + " says how to read --points FILE. Leave it out.");
        }
        return Optional.empty();
    }

    void check(Description description) {
        if (hex && isReal(description)) {
            throw new BadInputException("These answers are real numbers. Leave out --hex.");
        }
    }

    private static boolean isReal(Description description) {
        return description.encoding().answerDecimals(description.d()).isPresent();
    }

    String format(Description description, Element value) {
        if (isReal(description)) {
            return description.answer(value).toPlainString();
        }
        BigInteger n = signed ? value.signed() : value.toBigInteger();
        return hex ? (n.signum() < 0 ? "-0x" : "0x") + n.abs().toString(16) : n.toString();
    }
}
