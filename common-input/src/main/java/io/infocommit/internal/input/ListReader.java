package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A list of numbers with one kind of separator. Mixed separators would make it a table, or numbers with groups. */
final class ListReader {
    private enum Gap {
        COMMA("a comma"),
        SEMICOLON("a semicolon"),
        SPACE("a space"),
        LINE("a line end");

        private final String words;

        Gap(String words) {
            this.words = words;
        }
    }

    private static final Pattern QUOTED = Text.pattern("([\"'])([^\"'\\r\\n]*+)\\1");

    /** A number in its type's name: {@code np.int64(3)}, or PARI's {@code Mod(3, 7)}. */
    private static final Pattern WRAPPED = Text.pattern(
            "(?:(?:np\\.)?(?:u?int\\d++|float64)|mpz|Integer)\\(([^()\\s]++)\\)|Mod\\(\\s*+([^(),\\s]++)\\s*+,\\s*+(\\w++)\\s*+\\)");

    private static final boolean[] ENDS_NUMBER = new boolean[256];

    static {
        " \t\r\n,;#])}".chars().forEach(c -> ENDS_NUMBER[c] = true);
    }

    private final Text text;
    private final Reading reading;
    private final Entries entries;
    private final Numeral number;
    private final CommaDoubts commas;
    private @Nullable Gap separator;
    private long emptyRow;

    ListReader(Text text, Reading reading) {
        this.text = text;
        this.reading = reading;
        entries = reading.entries();
        number = reading.newNumeral();
        commas = new CommaDoubts(reading.file(), reading.request().decimals());
    }

    /** Reads to the end of the file, and gives the count. */
    long readBare() {
        return read(Text.END);
    }

    /** Reads up to {@code closer}, and leaves the cursor at it. */
    long read(int closer) {
        if (text.skipBlanks() == closer) {
            throw reading.nothingFound();
        }
        long count = 0;
        do {
            readNumber();
            entries.append(number);
            count++;
        } while (passPlainLineEnd() || passGap(closer));
        commas.settle(closer == Text.END, count);
        if (emptyRow != 0) {
            reading.foundEmptyRow(emptyRow, true);
        }
        return count;
    }

    private void readNumber() {
        byte[] bytes = text.bytes();
        int from = text.at();
        int to = number.scan(bytes, from, text.line());
        if (to < 0 || !ENDS_NUMBER[bytes[to] & 0xff]) {
            if (readEnclosed()) {
                commas.sawEnclosed();
                return;
            }
            to = endOfToken(bytes, from);
            number.read(bytes, from, to, text.line(), false);
        }
        commas.sawNumber(bytes, from, to, text.line());
        text.moveTo(to);
    }

    private boolean readEnclosed() {
        int first = text.peek();
        long line = text.line();
        if (first == '"' || first == '\'') {
            var quoted = text.take(QUOTED);
            quoted.ifPresent(match -> number.read(Text.decode(match.group(2)), line));
            return quoted.isPresent();
        }
        var wrapped = Character.isLetter(first) ? text.take(WRAPPED).orElse(null) : null;
        if (wrapped == null) {
            return false;
        }
        if (wrapped.group(3) != null) {
            reading.foundField(wrapped.group(3), line);
        }
        number.read(Text.decode(Objects.requireNonNullElse(wrapped.group(1), wrapped.group(2))), line);
        return true;
    }

    private int endOfToken(byte[] bytes, int from) {
        int first = text.peek();
        if (first == Text.END) {
            throw unclosed();
        }
        if (first == ',' || first == ';') {
            throw emptyCell();
        }
        if (first == '[') {
            throw text.refuse(
                    Printable.quoted(text.restOfLine()) + " starts a list within a list. Keep one flat list.");
        }
        int limit = Math.min(text.end(), from + Numeral.MAX_LENGTH + 1);
        int to = from + 1;
        while (to < limit && !ENDS_NUMBER[bytes[to] & 0xff]) {
            to++;
        }
        return to;
    }

    /** The commonest gap, taken quickly: in a list of lines, one line feed before a digit. */
    private boolean passPlainLineEnd() {
        if (separator != Gap.LINE || text.peek() != '\n') {
            return false;
        }
        int next = text.bytes()[text.at() + 1];
        if (next < '0' || next > '9') {
            return false;
        }
        text.passLineEnd();
        commas.sawGap(false, true, true);
        return true;
    }

    /** Moves to the next number, if there is one. */
    private boolean passGap(int closer) {
        boolean bare = closer == Text.END;
        int mark = 0;
        long length = 0;
        long tabs = 0;
        long lineEnds = 0;
        long emptyLine = 0;
        long emptyCellLine = 0;
        int c = text.peek();
        for (; ; c = text.peek(), length++) {
            if (Text.isLineEnd(c)) {
                if (lineEnds++ > 0 && emptyLine == 0) {
                    emptyLine = text.line();
                }
                text.passLineEnd();
            } else if (c == ' ' || c == '\t') {
                tabs += c == '\t' ? 1 : 0;
                text.moveTo(text.at() + 1);
            } else if (c == ',' || c == ';') {
                if (emptyCellLine == 0 && (mark != 0 || (bare && lineEnds > 0))) {
                    emptyCellLine = text.line();
                }
                mark = c;
                text.moveTo(text.at() + 1);
            } else if ((c == '#' || c == '`') && text.atComment()) {
                lineEnds++;
                text.skipLine();
            } else {
                break;
            }
        }
        // A spreadsheet pads short rows, so empty cells after a bare list's last number are not inside it.
        if (c == Text.END && bare) {
            return false;
        }
        if (emptyCellLine != 0 || (mark == 0 && lineEnds == 0 && tabs > 1)) {
            throw emptyCell(emptyCellLine != 0 ? emptyCellLine : text.line());
        }
        if (c == closer) {
            return false;
        }
        if (length == 0 || c == Text.END) {
            throw c == Text.END ? unclosed() : unexpected();
        }
        var gap = mark == ',' ? Gap.COMMA : mark == ';' ? Gap.SEMICOLON : bare && lineEnds > 0 ? Gap.LINE : Gap.SPACE;
        if (gap != separator) {
            useSeparator(gap);
        }
        if (gap == Gap.LINE && emptyRow == 0) {
            emptyRow = emptyLine;
        }
        commas.sawGap(mark == ',', length == 1, lineEnds > 0);
        return true;
    }

    private void useSeparator(Gap gap) {
        if (separator != null) {
            commas.settle(true, 0);
            throw text.refuse(Printable.quoted(text.restOfLine()) + " follows " + gap.words
                    + ", but earlier numbers follow " + separator.words
                    + ". Use one separator, and none within numbers. For a table, give --column N.");
        }
        separator = gap;
    }

    private BadInputException emptyCell() {
        return emptyCell(text.line());
    }

    private BadInputException emptyCell(long line) {
        return reading.file()
                .refuse(
                        line,
                        "there is an empty cell before " + Printable.quoted(text.restOfLine())
                                + ". Write 0 where you mean zero.");
    }

    private BadInputException unclosed() {
        return text.refuse("the file ends before the list's closing bracket. Check that it is complete.");
    }

    private BadInputException unexpected() {
        return text.refuse(
                Printable.quoted(text.restOfLine()) + " cannot follow a number. Check the brackets and separators.");
    }
}
