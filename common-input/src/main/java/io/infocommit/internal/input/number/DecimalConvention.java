package io.infocommit.internal.input.number;

import io.infocommit.internal.base.BadInputException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whether the decimals of a column or a list follow a point or a comma. 1,375 and 1.375 each have two readings, and
 * are read only as {@code --decimal-comma} or the other numbers show. Without either, 1.375 is taken as it stands.
 */
public final class DecimalConvention {
    private final boolean declared;
    private final boolean semicolons;
    private boolean sawPoint;
    private boolean sawComma;

    /** The first number that had two readings, as it would be refused. */
    private @Nullable BadInputException doubt;

    private boolean tookComma;

    /** {@code sample} is the first few numbers. Spreadsheets write {@code semicolons} where the comma marks decimals. */
    public DecimalConvention(boolean decimalComma, boolean semicolons, Stream<String> sample) {
        declared = decimalComma;
        this.semicolons = semicolons;
        sample.forEach(cell -> learn(NumberSyntax.withDecimalPoint(cell), NumberSyntax.withDecimalComma(cell)));
    }

    /** Reads a number that may group its digits, or have a decimal comma. */
    public void read(Numeral number, char[] chars, int from, int to, long line) {
        if (number.readPlain(chars, from, to, line)) {
            see(number);
        } else {
            reread(number, NumberSyntax::fault);
        }
    }

    /** The same, in a table among whose rows no comment may stand. */
    public void readCell(Numeral number, String cell, long line) {
        if (number.readPlain((cell + '\0').toCharArray(), 0, cell.length(), line)) {
            see(number);
        } else {
            reread(number, typed -> NumberSyntax.fault(typed, "remove a line that is not data"));
        }
    }

    /** Holds a number that was read with no regard to the convention to it. */
    public void see(Numeral number) {
        if (number.hasPoint() && !declared && !number.mayBeGrouped()) {
            sawPoint = true;
        } else if (number.hasPoint() && (doubt == null || tookComma)) {
            reread(number, NumberSyntax::fault);
        }
    }

    /** Refuses a reading that later numbers went against, and says what the summary should. */
    public void finish(boolean pointsAreSure, Consumer<String> summary) {
        if (doubt != null && (tookComma ? sawPoint : sawComma)) {
            throw doubt;
        }
        if (!declared && sawComma && sawPoint) {
            summary.accept("Warning: some decimals follow a point, and some a comma. --decimal-comma allows only one.");
        } else if (!declared && sawComma) {
            summary.accept("A comma was taken to mark decimals, and a point to group thousands.");
        } else if (doubt != null && !sawPoint && !pointsAreSure) {
            summary.accept("Warning: points were taken to mark decimals. If they group digits, give --decimal-comma.");
        }
    }

    private void reread(Numeral number, UnaryOperator<String> fault) {
        String typed = number.typed();
        var point = NumberSyntax.withDecimalPoint(typed);
        var comma = NumberSyntax.withDecimalComma(typed);
        if (comma.isEmpty() && (declared || point.isEmpty())) {
            throw number.refuse(point.isEmpty() ? fault.apply(typed) : "does not fit --decimal-comma.");
        }
        learn(point, comma);
        boolean byComma = declared || point.isEmpty() || (comma.isPresent() && !comma.equals(point) && choose(number));
        number.setPlain((byComma ? comma : point).orElseThrow(), byComma);
    }

    private void learn(Optional<String> point, Optional<String> comma) {
        sawPoint |= point.isPresent() && comma.isEmpty();
        sawComma |= comma.isPresent() && point.isEmpty();
    }

    /** Whether a number with two readings has a decimal comma. */
    private boolean choose(Numeral number) {
        boolean hasComma = NumberSyntax.plain(number.typed()).isEmpty();
        boolean unsettled = sawPoint == sawComma && (sawComma || hasComma || semicolons);
        if (doubt == null || unsettled) {
            tookComma = sawComma;
            doubt = number.refuse("may have decimals or a thousands separator. If decimals follow a comma, give"
                    + " --decimal-comma. If not, save it with no such separators, and commas between cells.");
        }
        if (unsettled) {
            throw doubt;
        }
        return tookComma;
    }
}
