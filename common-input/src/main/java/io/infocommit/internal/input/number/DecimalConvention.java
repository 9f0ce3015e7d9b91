package io.infocommit.internal.input.number;

import io.infocommit.internal.base.BadInputException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whether the decimals of a column or a list follow a point or a comma. 1,375 and 1.375 each have two readings, and
 * are read only as a flag, the other numbers or the form of the text show.
 */
public final class DecimalConvention {
    // Whether a flag has declared the comma, or the point.
    private final boolean declared;
    private final boolean declaredPoint;

    private final boolean semicolons;
    private boolean sawPoint;
    private boolean sawComma;

    /** The first number that had two readings, as it would be refused. */
    private @Nullable BadInputException doubt;

    private boolean tookComma;

    /** {@code sample} is the first few numbers. Spreadsheets write {@code semicolons} where the comma marks decimals. */
    public DecimalConvention(Optional<Boolean> comma, boolean semicolons, Stream<String> sample) {
        declared = comma.orElse(false);
        declaredPoint = !comma.orElse(true);
        this.semicolons = semicolons;
        sample.forEach(cell -> learn(NumberSyntax.withDecimalPoint(cell), NumberSyntax.withDecimalComma(cell)));
    }

    /** Reads a number that may group its digits, or have a decimal comma. */
    public void read(Numeral number, String typed, long line) {
        if (number.readPlain(typed, line)) {
            see(number);
        } else {
            reread(number);
        }
    }

    /** Holds a number that was read with no regard to the convention to it. */
    public void see(Numeral number) {
        if (number.hasPoint() && (declaredPoint || (!declared && !number.mayBeGrouped()))) {
            sawPoint = true;
        } else if (number.hasPoint() && (doubt == null || tookComma)) {
            reread(number);
        }
    }

    /** Refuses a reading that later numbers went against, or that nothing has borne out. */
    public void finish(boolean pointsAreSure, Consumer<String> summary) {
        if (doubt != null && (tookComma ? sawPoint : sawComma || !(sawPoint || pointsAreSure))) {
            throw doubt;
        } else if (!declared && sawComma && !sawPoint) {
            summary.accept("A comma was taken to mark decimals, and a point to group thousands.");
        }
    }

    private void reread(Numeral number) {
        String typed = number.typed();
        var point = NumberSyntax.withDecimalPoint(typed);
        var comma = NumberSyntax.withDecimalComma(typed);
        if (point.isEmpty() && comma.isEmpty()) {
            throw number.refuse(NumberSyntax.fault(typed));
        } else if (declared ? comma.isEmpty() : declaredPoint && point.isEmpty()) {
            throw number.refuse("does not fit " + (declared ? "--decimal-comma." : "--decimal-point."));
        }
        learn(point, comma);
        boolean twoReadings = !declaredPoint && comma.isPresent() && !comma.equals(point);
        boolean byComma = declared || point.isEmpty() || (twoReadings && choose(number));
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
            doubt = number.refuse(
                    "may have decimals or a thousands separator. Say what marks decimals: give --decimal-comma or --decimal-point.");
        }
        if (unsettled) {
            throw doubt;
        }
        return tookComma;
    }
}
