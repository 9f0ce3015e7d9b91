package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a list's commas might be inside its numbers. {@code 1,234} may be one number, and so may {@code 1,5}
 * where decimals are expected. {@code 3,0,5} and {@code 5,100,7} can only be lists. A group with a leading zero, as in {@code 1 000}, is in doubt after a space too.
 */
final class CommaDoubts {
    private static final int GROUP = 3;

    private final InputFile file;
    private final boolean decimals;

    /** The last number, if it was an integer that could come before a comma in a longer one. */
    private final byte[] previous = new byte[24];

    private int previousLength;
    private boolean afterTightComma;
    private boolean afterOneSpace;
    private boolean sawSpacedComma;
    private boolean sawLineEnd;
    private boolean sawSureSeparator;
    private @Nullable BadInputException grouped;
    private @Nullable BadInputException fractional;

    CommaDoubts(InputFile file, boolean decimals) {
        this.file = file;
        this.decimals = decimals;
    }

    void sawGap(boolean comma, boolean alone, boolean lineEnd) {
        afterOneSpace = !comma && alone && !lineEnd;
        afterTightComma = comma && alone;
        sawSpacedComma |= comma && !alone && !lineEnd;
        sawLineEnd |= lineEnd;
    }

    void sawEnclosed() {
        previousLength = 0;
    }

    void sawNumber(byte[] bytes, int from, int to, long line) {
        if (afterTightComma || (afterOneSpace && bytes[from] == '0')) {
            judge(bytes, from, to, line);
        }
        int length = to - from;
        boolean couldLead =
                (bytes[to] == ',' || bytes[to] == ' ') && length <= (decimals ? previous.length : GROUP + 1);
        previousLength = couldLead ? length : 0;
        if (couldLead) {
            System.arraycopy(bytes, from, previous, 0, length);
        }
    }

    /** A comma is in doubt where others are followed by a space, or where each line could be one number. */
    void settle(boolean bare, long count) {
        if (grouped != null && (sawSpacedComma || (!sawSureSeparator && (bare || sawLineEnd)))) {
            throw grouped;
        }
        if (fractional != null && (sawSpacedComma || (bare && count == 2))) {
            throw fractional;
        }
    }

    private void judge(byte[] bytes, int from, int to, long line) {
        int sign = previousLength > 0 && (previous[0] == '-' || previous[0] == '+') ? 1 : 0;
        int before = digitsAt(previous, sign, previousLength);
        int after = before > 0 && sign + before == previousLength ? digitsAt(bytes, from, to) : 0;
        boolean group = after == GROUP
                && before <= GROUP
                && previous[sign] != '0'
                && (from + GROUP == to || bytes[from + GROUP] == '.');
        if (group && bytes[from] == '0') {
            throw doubt(bytes, from, to, line, "no thousands separators");
        }
        if (afterOneSpace) {
            return;
        }
        sawSureSeparator |= !group;
        if (group && grouped == null) {
            grouped = doubt(bytes, from, to, line, "no thousands separators");
        }
        if (decimals && after > 0 && fractional == null && !hasPoint(bytes, from, to)) {
            fractional = doubt(bytes, from, to, line, "a point for decimals");
        }
    }

    private BadInputException doubt(byte[] bytes, int from, int to, long line, String fix) {
        String pair = new String(previous, 0, previousLength, UTF_8)
                + (afterOneSpace ? " " : ",")
                + new String(bytes, from, to - from, UTF_8);
        return file.refuse(
                line,
                Printable.quoted(pair) + " may be one number or two. Write " + fix
                        + ", and a comma and a space between numbers.");
    }

    private static boolean hasPoint(byte[] bytes, int from, int to) {
        int end = from + digitsAt(bytes, from, to);
        return end < to && bytes[end] == '.';
    }

    private static int digitsAt(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to && bytes[at] >= '0' && bytes[at] <= '9') {
            at++;
        }
        return at - from;
    }
}
