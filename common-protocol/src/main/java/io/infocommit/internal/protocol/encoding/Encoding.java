package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.OptionalInt;

/** What the coefficients stand for. Each record checks its own numbers; {@link Description} checks them against q and d. */
public sealed interface Encoding {
    /** The widest field has 155 decimal digits, so no more decimals than this could be kept. */
    int MAX_DECIMALS = 150;

    /** One stable word for programs: coefficients, archive, table, model or blob. */
    default String kind() {
        return getClass().getSimpleName().toLowerCase(Locale.ROOT);
    }

    /** The polynomial itself. */
    record Coefficients() implements Encoding {
        @Override
        public String toString() {
            return "coefficients";
        }
    }

    /** A file of {@code length} bytes, packed by {@link Archives}. */
    record Archive(long length) implements Encoding {
        public Archive {
            if (length < 0) {
                throw new BadInputException("An archive cannot have " + length + " bytes.");
            }
        }

        @Override
        public String toString() {
            return "an archive of " + length + (length == 1 ? " byte" : " bytes");
        }
    }

    /** Entry i is f(ωⁱ): a residue or, with {@code decimals}, a signed number times 10^decimals. */
    record Table(long entries, OptionalInt decimals) implements Encoding {
        public Table {
            if (entries < 1 || entries > Description.MAX_COEFFICIENTS) {
                throw new BadInputException("A table has from 1 to 2^32 entries, not " + entries + ".");
            }
            decimals.ifPresent(count -> checkDecimals("--decimals", count));
        }

        /** d, the least power of two that holds the entries. */
        public long coefficients() {
            return Long.highestOneBit(2 * entries - 1);
        }

        @Override
        public String toString() {
            return "a table of " + entries + (entries == 1 ? " entry" : " entries")
                    + (decimals.isPresent() ? " with " + decimals.getAsInt() + " decimals" : "");
        }
    }

    /**
     * A real polynomial with P = {@code decimals} and Q = {@code inputDecimals}. Its value at X = x·10^Q is
     * f(x)·10^(P + Q·(d−1)), read as signed, for X from {@code low} to {@code high}.
     */
    record Model(int decimals, int inputDecimals, BigInteger low, BigInteger high) implements Encoding {
        private static final int MAX_BITS = 511;

        public Model {
            checkDecimals("--decimals", decimals);
            checkDecimals("--input-decimals", inputDecimals);
            if (low.bitLength() > MAX_BITS || high.bitLength() > MAX_BITS) {
                throw new BadInputException(
                        "No field holds this range. Narrow --input-range, or lower --input-decimals.");
            }
            if (low.compareTo(high) > 0) {
                throw new BadInputException("The range is empty. Give --input-range as LO:HI, the lower end first.");
            }
        }

        /** The decimals of an answer: P + Q·(d−1). */
        public long answerDecimals(long d) {
            return decimals + inputDecimals * (d - 1);
        }

        /** The greatest |X| in the range. */
        public BigInteger reach() {
            return low.abs().max(high.abs());
        }

        /** The range of x, as people write it. */
        public String range() {
            return new BigDecimal(low, inputDecimals).toPlainString() + " to "
                    + new BigDecimal(high, inputDecimals).toPlainString();
        }

        @Override
        public String toString() {
            return "a model with " + decimals + " decimals, for x from " + range();
        }
    }

    /** An EIP-4844 blob, queried at field elements. */
    record Blob() implements Encoding {
        public static final int VALUES = 4096;

        @Override
        public String toString() {
            return "an EIP-4844 blob";
        }
    }

    /** Refuses a count of decimals that no field could keep, naming the flag that it came from. */
    static void checkDecimals(String flag, int count) {
        if (count < 0 || count > MAX_DECIMALS) {
            throw new BadInputException(flag + " must be from 0 to " + MAX_DECIMALS + ", not " + count + ".");
        }
    }
}
