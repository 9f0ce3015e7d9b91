package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.remedy.Setting;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** A table in either {@link Layout}. A question is an entry's index. */
public sealed interface Table extends Encoding.Tabular, Encoding.Numeric permits TableEncoding, CellTableEncoding {
    long entries();

    /** With these, an entry is a signed number times 10^decimals, and otherwise a residue. */
    OptionalInt decimals();

    /** d. */
    long coefficients();

    static void checkSize(long entries, OptionalInt decimals) {
        if (entries < 1 || entries > Description.MAX_COEFFICIENTS) {
            throw new BadInputException("A table has from 1 to 2^32 entries, not " + entries + ".");
        }
        decimals.ifPresent(count -> Encoding.checkDecimals(Setting.DECIMALS, count));
    }

    @Override
    default long rows() {
        return entries();
    }

    @Override
    default String kind() {
        return "table";
    }

    @Override
    default List<Map.Entry<String, ?>> numbers() {
        return List.of(
                Map.entry("entries", entries()),
                Map.entry("decimals", decimals()),
                Map.entry("layout", layout().number()));
    }

    @Override
    default Element question(Field field, BigDecimal asked) {
        return field.element(index(asked));
    }

    /** The entry that a question names. It refuses one that the table lacks. */
    default long index(Element question) {
        return index(new BigDecimal(question.toBigInteger()));
    }

    private long index(BigDecimal asked) {
        return Decimals.scaled(asked, 0)
                .filter(index -> index.signum() >= 0 && index.compareTo(BigInteger.valueOf(entries())) < 0)
                .orElseThrow(() -> new BadInputException(
                        "The table has no entry " + asked + ". Ask for an index from 0 to " + (entries() - 1) + "."))
                .longValueExact();
    }

    @Override
    default boolean admitsSuccessor(Encoding next) {
        return next instanceof Table table && decimals().equals(table.decimals());
    }

    @Override
    default OptionalInt answerDecimals(long d) {
        return decimals();
    }

    @Override
    default List<BigDecimal> ends() {
        return List.of(BigDecimal.ZERO, BigDecimal.valueOf(entries() - 1));
    }

    /** For {@code toString}. */
    default String inWords() {
        return "a table of " + entries() + (entries() == 1 ? " entry" : " entries")
                + (decimals().isPresent() ? " with " + decimals().getAsInt() + " decimals" : "");
    }
}
