package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Splits text into rows of cells, with CSV's quotes. A cell is a range of the text's window, so it costs no copy. */
final class Rows {
    /** The delimiter that stands for any run of spaces and tabs. */
    static final byte BLANKS = ' ';

    /** The delimiter of a single column, which never comes within a row. */
    static final byte NONE = '\n';

    private final Text text;
    private final byte[] bytes;
    private final byte delimiter;
    private int[] bounds = new int[32];
    private int count;
    private int width;
    private int start;
    private int end;
    private long line;
    private boolean quoted;
    private boolean complete = true;

    Rows(Text text, byte delimiter) {
        this.text = text;
        this.delimiter = delimiter;
        bytes = text.bytes();
        end = text.at();
    }

    /** Moves to the next row, which may be empty or a comment. The cursor stays at the start of it. */
    boolean next() {
        if (line != 0) {
            if (quoted) {
                text.passTo(end);
            } else {
                text.moveTo(end);
            }
            text.skipLine();
        }
        if (text.peek() == Text.END) {
            return false;
        }
        start = text.at();
        line = text.line();
        count = 0;
        width = 0;
        quoted = false;
        complete = true;
        end = start;
        if (!text.atComment()) {
            split(Math.min(text.end(), start + Text.REACH));
        }
        return true;
    }

    long line() {
        return line;
    }

    /** False for a row that is too long for the window, or whose quote never closes. */
    boolean complete() {
        return complete;
    }

    boolean isComment() {
        return count == 0;
    }

    /** A row of nothing but {@code ""} is how programs write a missing value in a single column. */
    boolean isEmpty() {
        return width == 0 && !(quoted && count == 1);
    }

    int count() {
        return count;
    }

    /** The cells up to the last that is not empty. */
    int width() {
        return width;
    }

    String cell(int column) {
        return column < count ? new String(bytes, from(column), to(column) - from(column), UTF_8) : "";
    }

    List<String> cells() {
        return IntStream.range(0, width).mapToObj(this::cell).toList();
    }

    /** The first byte of a cell. */
    int initial(int column) {
        return bytes[from(column)];
    }

    String typed() {
        return isComment() ? text.restOfLine() : new String(bytes, start, end - start, UTF_8);
    }

    void read(int column, Numeral number) {
        if (column >= width || from(column) == to(column)) {
            throw refuse("has no number in column " + (column + 1)
                    + ". Write 0 where you mean zero, or put # before a line that is not data.");
        }
        number.read(bytes, from(column), to(column), line, true);
    }

    /** {@code why} continues a sentence that the row starts. */
    BadInputException refuse(String why) {
        return text.file().refuse(line, Printable.quoted(typed()) + " " + why);
    }

    private int from(int column) {
        return bounds[2 * column];
    }

    private int to(int column) {
        return bounds[2 * column + 1];
    }

    private void split(int limit) {
        int at = skipPadding(start, limit);
        if (at > start && at < limit && atRemark(at)) {
            return;
        }
        while (true) {
            at = at < limit && bytes[at] == '"' ? quotedCell(at, limit) : plainCell(at, limit);
            if (at == limit || Text.isLineEnd(bytes[at]) || atRemark(at)) {
                break;
            }
            at = skipPadding(bytes[at] == delimiter ? at + 1 : at, limit);
        }
        end = at;
        complete &= at < start + Text.REACH;
    }

    private int plainCell(int from, int limit) {
        int at = from;
        for (; at < limit; at++) {
            byte c = bytes[at];
            // Digits, points and letters are all above the hash.
            if (c == delimiter
                    || (c <= '#' && (Text.isLineEnd(c) || (c == '\t' && delimiter == BLANKS) || atRemark(at)))) {
                break;
            }
        }
        addCell(from, at);
        return at;
    }

    private int quotedCell(int opening, int limit) {
        quoted = true;
        int at = opening + 1;
        while (at < limit && (bytes[at] != '"' || bytes[at + 1] == '"')) {
            at += bytes[at] == '"' ? 2 : 1;
        }
        if (at >= limit) {
            complete = false;
            return plainCell(opening, limit);
        }
        int after = skipPadding(at + 1, limit);
        boolean ended = after == limit || bytes[after] == delimiter || Text.isLineEnd(bytes[after]) || atRemark(after);
        if (!ended && !(delimiter == BLANKS && after > at + 1)) {
            return plainCell(opening, limit);
        }
        addCell(opening + 1, at);
        return after;
    }

    /** A comment after a row has a space on both sides of its hash, unlike "item #3". */
    private boolean atRemark(int at) {
        return bytes[at] == '#' && at > 0 && isSpace(bytes[at - 1]) && bytes[at + 1] == ' ';
    }

    private int skipPadding(int from, int limit) {
        int at = from;
        while (at < limit && isSpace(bytes[at]) && (bytes[at] != '\t' || delimiter != '\t')) {
            at++;
        }
        return at;
    }

    private void addCell(int from, int limit) {
        int to = limit;
        while (to > from && isSpace(bytes[to - 1])) {
            to--;
        }
        if (2 * count == bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        bounds[2 * count] = from;
        bounds[2 * count + 1] = to;
        count++;
        width = to > from ? count : width;
    }

    private static boolean isSpace(byte c) {
        return c == ' ' || c == '\t';
    }
}
