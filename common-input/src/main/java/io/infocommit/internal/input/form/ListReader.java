package io.infocommit.internal.input.form;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.number.DecimalConvention;
import io.infocommit.internal.input.number.Numeral;
import io.infocommit.internal.input.source.TextCursor;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A list of numbers with one kind of separator. Mixed separators would make it a table, or numbers with groups. */
public final class ListReader {

    private static final String UNCLOSED = "the file ends before the list's closing bracket. Check that it is whole.";
    private static final Pattern QUOTED = Pattern.compile("([\"'])([^\"'\\r\\n]*+)\\1");

    /** A number in its type's name: {@code np.int64(3)}, or PARI's {@code Mod(3, 7)}. */
    private static final Pattern WRAPPED = Pattern.compile(
            "(?:(?:np\\.)?(?:u?int\\d++|float64)|mpz|Integer)\\(([^()\\s]++)\\)|Mod\\(\\s*+([^(),\\s]++)\\s*+,\\s*+(\\w++)\\s*+\\)");

    private final TextCursor text;
    private final ReadContext context;
    private final boolean decimalComma;
    private final Numeral number;
    private final CommaAmbiguity commas;
    private final DecimalConvention convention;
    /** What stands between the numbers, with a line feed for any line end and a space for any blanks, or 0. */
    private int separator;

    private long emptyRow;

    /** {@code sample} is the first few numbers, where they are known. */
    public ListReader(TextCursor text, ReadContext context, Stream<String> sample) {
        this.text = text;
        this.context = context;
        decimalComma = context.options().decimalComma();
        number = Numeral.in(context.file());
        commas = new CommaAmbiguity(context);
        convention = context.convention(false, sample);
    }

    /** Reads up to {@code closer}, which may be the end of the text, and leaves the cursor at it. */
    public void read(int closer) {
        if (text.skipBlanks() == closer) {
            throw context.nothingFound();
        }
        long count = 0;
        do {
            readNumber();
            context.sink().accept(number, count++);
        } while (passPlainLineEnd() || passGap(closer));
        commas.settle(closer == TextCursor.END, count);
        convention.finish(closer != TextCursor.END || separator == ',', context.findings()::note);
        if (emptyRow != 0) {
            context.findings().foundEmptyRow(emptyRow);
        }
    }

    private void readNumber() {
        char[] chars = text.chars();
        int from = text.at();
        long character = text.character();
        number.atCharacter(character);
        int to = number.scan(chars, from, text.line());
        if (to >= 0 && endsNumber(chars, to)) {
            convention.see(number);
        } else if (readEnclosed()) {
            commas.sawEnclosed();
            return;
        } else if (decimalComma) {
            to = endOfToken(chars, from);
            convention.read(number, new String(chars, from, to - from), text.line());
        } else {
            to = endOfToken(chars, from);
            number.read(new String(chars, from, to - from), text.line());
            convention.see(number);
        }
        commas.sawNumber(chars, from, to, text.line(), character);
        text.moveTo(to);
    }

    private boolean endsNumber(char[] chars, int at) {
        char c = chars[at];
        boolean decimal = decimalComma && c == ',' && Character.isDigit(chars[at + 1]);
        return c == '\n' || (c == ',' ? !decimal : " \t\r;#])}".indexOf(c) >= 0);
    }

    private boolean readEnclosed() {
        int first = text.peek();
        boolean inQuotes = first == '"' || first == '\'';
        var pattern = inQuotes ? QUOTED : WRAPPED;
        var match = inQuotes || Character.isLetter(first) ? text.take(pattern).orElse(null) : null;
        if (match == null) {
            return false;
        } else if (inQuotes) {
            convention.read(number, match.group(2), text.line());
        } else {
            Optional.ofNullable(match.group(3))
                    .ifPresent(q -> context.findings().foundField(q, text.line()));
            number.read(match.group(match.group(3) == null ? 1 : 2), text.line());
        }
        return true;
    }

    private int endOfToken(char[] chars, int from) {
        switch (text.peek()) {
            case TextCursor.END -> throw text.refuse(UNCLOSED);
            case ',', ';' -> throw emptyCell(text.line());
            case '[' -> throw text.refuseRest("starts a list within a list. Keep one flat list.");
            default -> {}
        }
        int limit = Math.min(text.limit(), from + Numeral.MAX_LENGTH + 1);
        int to = from + 1;
        while (to < limit && !endsNumber(chars, to)) {
            to++;
        }
        return to;
    }

    /** The commonest gap, taken quickly: in a list of lines, one line feed before a digit. */
    private boolean passPlainLineEnd() {
        if (separator != '\n' || text.peek() != '\n' || !Character.isDigit(text.chars()[text.at() + 1])) {
            return false;
        }
        text.passLineEnd();
        commas.sawGap(false, true, true);
        return true;
    }

    /** Moves to the next number, if there is one. */
    private boolean passGap(int closer) {
        boolean bare = closer == TextCursor.END;
        int mark = 0;
        long length = 0;
        long tabs = 0;
        long lineEnds = 0;
        long emptyLine = 0;
        long emptyCellLine = 0;
        int c = text.peek();
        for (; ; c = text.peek(), length++) {
            if (TextCursor.isLineEnd(c)) {
                emptyLine = lineEnds++ > 0 && emptyLine == 0 ? text.line() : emptyLine;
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
        if (c == TextCursor.END && bare) {
            return false;
        } else if (emptyCellLine != 0 || (mark == 0 && lineEnds == 0 && tabs > 1)) {
            throw emptyCell(emptyCellLine != 0 ? emptyCellLine : text.line());
        } else if (c == closer) {
            return false;
        } else if (c == TextCursor.END) {
            throw text.refuse(UNCLOSED);
        } else if (length == 0) {
            throw text.refuseRest("cannot follow a number. Check the brackets and separators.");
        }
        int gap = mark != 0 ? mark : bare && lineEnds > 0 ? '\n' : ' ';
        if (gap != separator && separator != 0) {
            commas.settle(true, 0);
            boolean hasComma = !decimalComma && (gap == ',' || separator == ',');
            String fix = hasComma ? "If commas mark decimals, give --decimal-comma." : "For a table, give --column N.";
            throw text.refuseRest("follows another separator than the numbers before it. Use one separator. " + fix);
        }
        separator = gap;
        emptyRow = gap == '\n' && emptyRow == 0 ? emptyLine : emptyRow;
        commas.sawGap(mark == ',', length == 1, lineEnds > 0);
        return true;
    }

    private BadInputException emptyCell(long line) {
        String why = "there is an empty cell before " + text.mentionRest();
        return context.refuse(line, why + ". Write 0 where you mean zero.");
    }
}
