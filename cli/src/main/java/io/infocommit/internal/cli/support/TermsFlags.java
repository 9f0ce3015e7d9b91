package io.infocommit.internal.cli.support;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.input.Point;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.math.BigInteger;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The terms that a verifier may ask for. */
public final class TermsFlags {
    @Option(
            names = "--queries",
            paramLabel = "N",
            description =
                    "At `exact`, the points or look-ups that the key answers with no initializer. Default: 1,000, or fewer for a large polynomial.")
    private @Nullable Integer queries;

    @Option(
            names = "--soundness-bits",
            paramLabel = "N",
            description = "A wrong answer passes with probability at most 2^-N. Default: 128.")
    private @Nullable Integer soundnessBits;

    @Option(names = "--r", paramLabel = "R", description = "With --c, the paper's r, in place of --soundness-bits.")
    private @Nullable BigInteger r;

    @Option(names = "--c", paramLabel = "C", description = "The paper's c: the number of seeds on each side.")
    private @Nullable Integer c;

    @Option(
            names = "--max-input",
            paramLabel = "XI",
            description =
                    "Start the prohibited set just above this point. Default: it lies in the middle of the field.")
    private @Nullable String maxInput;

    public TermsRequest request() {
        return new TermsRequest(
                optional(queries),
                optional(soundnessBits),
                Optional.ofNullable(r),
                optional(c),
                Optional.ofNullable(maxInput).map(TermsFlags::whole));
    }

    private static BigInteger whole(String text) {
        if (!text.matches("\\d{1,200}|0[xX]\\p{XDigit}{1,200}")) {
            throw new BadInputException("--max-input takes a whole number from 0 up, in decimal or 0x hex, not "
                    + Printable.quoted(text) + ".");
        }
        return Point.parse(text).value().toBigIntegerExact();
    }

    static OptionalInt optional(@Nullable Integer value) {
        return value == null ? OptionalInt.empty() : OptionalInt.of(value);
    }
}
