package io.infocommit.internal.input.form;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.ReadContext;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a list's commas might be inside its numbers. {@code 1,234} may be one number, and so may {@code 1,5}
 * where decimals are expected. {@code 3,0,5} and {@code 5,100,7} can only be lists. A group with a leading zero, as in
 * {@code 1 000}, is in doubt after a space too.
 */
final class CommaAmbiguity {
    private static final int GROUP = 3;

    private final ReadContext context;
    private final boolean decimals;

    // The last number: its digits, or 0 unless it could come before a comma in a longer one, and where it starts.
    private int before;
    private boolean mayLeadGroups;
    private long start;

    private boolean afterTightComma;
    private boolean afterOneSpace;
    private boolean sawSpacedComma;
    private boolean sawLineEnd;
    private boolean sawSureSeparator;
    private @Nullable BadInputException grouped;
    private @Nullable BadInputException fractional;

    CommaAmbiguity(ReadContext context) {
        this.context = context;
        decimals = context.request().decimals();
    }

    void sawGap(boolean comma, boolean alone, boolean lineEnd) {
        afterOneSpace = !comma && alone && !lineEnd;
        afterTightComma = comma && alone;
        sawSpacedComma |= comma && !alone && !lineEnd;
        sawLineEnd |= lineEnd;
    }

    void sawEnclosed() {
        before = 0;
    }

    void sawNumber(char[] chars, int from, int to, long line, long character) {
        if (afterTightComma || (afterOneSpace && chars[from] == '0')) {
            judge(chars, from, to, line);
        }
        int first = chars[from] == '-' || chars[from] == '+' ? from + 1 : from;
        boolean isShort = to - first <= (decimals ? 24 : GROUP);
        before = isShort && digitsAt(chars, first, to) == to - first ? to - first : 0;
        mayLeadGroups = before <= GROUP && chars[first] != '0';
        start = character;
    }

    /** A comma is in doubt where others are followed by a space, or where each line could be one number. */
    void settle(boolean bare, long count) {
        if (grouped != null && (sawSpacedComma || (!sawSureSeparator && (bare || sawLineEnd)))) {
            throw grouped;
        } else if (fractional != null && (sawSpacedComma || (bare && count == 2))) {
            throw fractional;
        }
    }

    private void judge(char[] chars, int from, int to, long line) {
        int after = before > 0 ? digitsAt(chars, from, to) : 0;
        boolean point = chars[from + after] == '.';
        boolean group = after == GROUP && mayLeadGroups && (from + GROUP == to || point);
        if (group && chars[from] == '0') {
            throw doubt(line);
        } else if (!afterOneSpace) {
            sawSureSeparator |= !group;
            grouped = group && grouped == null ? doubt(line) : grouped;
            boolean fraction = decimals && after > 0 && !point;
            fractional = fraction && fractional == null ? doubt(line) : fractional;
        }
    }

    private BadInputException doubt(long line) {
        String fix = "Write no thousands separators, and ', ' between numbers.";
        fix += decimals && !afterOneSpace ? " If the comma marks decimals, give --decimal-comma." : "";
        return context.refuse(line, "the text at character " + start + " may be one number or two. " + fix);
    }

    private static int digitsAt(char[] chars, int from, int to) {
        int at = from;
        while (at < to && chars[at] >= '0' && chars[at] <= '9') {
            at++;
        }
        return at - from;
    }
}
