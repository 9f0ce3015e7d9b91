package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.remedy.Setting;
import java.util.OptionalInt;

/** How a table's entries lie in f. */
public enum Layout {
    /** Entry n is f(ωⁿ), so an answer multiplies all of A. */
    POINTS,
    /** Entry n is coefficient n, so an answer reads one column of A. */
    CELLS;

    /** That of a new table. */
    public static final Layout DEFAULT = CELLS;

    /** By the number that users know it by. */
    public static Layout of(int number) {
        Setting.LAYOUT.requireWithin(number, POINTS.number(), CELLS.number());
        return number == POINTS.number() ? POINTS : CELLS;
    }

    public int number() {
        return this == POINTS ? 1 : 2;
    }

    public Table table(long entries, OptionalInt decimals) {
        return this == POINTS ? new TableEncoding(entries, decimals) : new CellTableEncoding(entries, decimals);
    }
}
