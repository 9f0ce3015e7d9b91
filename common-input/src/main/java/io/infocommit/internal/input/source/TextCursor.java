package io.infocommit.internal.input.source;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ProgressListener;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A position in a text file, which counts lines. It holds a window of characters, so that the length of a line costs
 * nothing. After {@link #peek}, the window reaches {@link #REACH} characters ahead or to the file's end, where a zero
 * follows it.
 */
public final class TextCursor {
    public static final int END = -1;
    public static final int REACH = 1 << 16;

    private static final int WINDOW = 8 * REACH;
    private static final int MARGIN = 4;
    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|NV|DIV/0!|NAME\\?|[A-Z]{3,7}!)(?![\\w!])");

    private final InputFile file;
    private final Charset charset;
    private final Reader reader;
    private final long length;
    private final ObjLongConsumer<String> comments;
    private final char[] chars;
    private int at;
    private int end;
    private int refillAt;

    /** The characters before the window. */
    private long passed;

    private long line = 1;

    /** The offset at which the line starts, which is negative once the window has moved past it. */
    private long lineStart;

    /** It ends after {@code length} characters. {@code comments} is told of each comment that is skipped, and of its line. */
    public TextCursor(
            InputFile file,
            Optional<Charset> given,
            long length,
            ProgressListener progress,
            ObjLongConsumer<String> comments) {
        this.length = length;
        this.file = file;
        this.comments = comments;
        chars = new char[(int) Math.min(WINDOW, file.size() + MARGIN) + MARGIN];
        charset = given.orElseGet(() -> Decoding.unicodeOf(file));
        reader = new InputStreamReader(new BufferedInputStream(file.from(0, progress), 1 << 18), charset.newDecoder());
        at = peek() == '\ufeff' ? 1 : at;
        lineStart = at;
        Decoding.requireText(file, CharBuffer.wrap(chars, 0, end));
        if (restOfLine().startsWith("ï»¿")) {
            throw file.refuse("the file starts with the mark of UTF-8. Leave out --charset.");
        }
    }

    /** For all of a file, with no regard to its comments. */
    public TextCursor(InputFile file, Optional<Charset> charset) {
        this(file, charset, Long.MAX_VALUE, ProgressListener.SILENT, (_, _) -> {});
    }

    public char[] chars() {
        return chars;
    }

    public int at() {
        return at;
    }

    public long line() {
        return line;
    }

    /** The characters of the file before the cursor. */
    public long position() {
        return passed + at;
    }

    /** The position in the line, from 1. */
    public long character() {
        return at - lineStart + 1;
    }

    /** The offset up to which a reader may look. */
    public int limit() {
        return Math.min(end, at + REACH);
    }

    /** The next character, or {@link #END}. It may move the window, and so ends the life of all offsets into it. */
    public int peek() {
        if (at >= refillAt) {
            refill();
        }
        return at < end ? chars[at] : END;
    }

    /** Moves on within the line. */
    public void moveTo(int offset) {
        at = offset;
    }

    /** Moves on, past any line ends. */
    public void passTo(int offset) {
        for (; at < offset; at++) {
            if (chars[at] == '\n' || (chars[at] == '\r' && chars[at + 1] != '\n')) {
                line++;
                lineStart = at + 1L;
            }
        }
    }

    /** Moves past the line end that {@link #peek} has just shown. */
    public void passLineEnd() {
        at += chars[at] == '\r' && chars[at + 1] == '\n' ? 2 : 1;
        line++;
        lineStart = at;
    }

    public void skipLine() {
        boolean inComment = false;
        for (int c = peek(); c != END; at++, c = peek()) {
            if (isLineEnd(c)) {
                passLineEnd();
                return;
            }
            if (c == '#' && !inComment) {
                inComment = true;
                foundComment(restOfLine());
            }
        }
    }

    public void foundComment(String comment) {
        comments.accept(comment.strip(), line);
    }

    /** Moves to the end of the line, or past at least {@code most} characters, and returns what it passed. */
    public String takeLine(int most) {
        String part = restOfLine(REACH);
        at += part.length();
        return part.length() < REACH || most <= REACH ? part : part + takeLine(most - REACH);
    }

    /** Moves past a line end, if one comes next, and returns it. */
    public String takeLineEnd() {
        int size = !isLineEnd(peek()) ? 0 : chars[at] == '\r' && chars[at + 1] == '\n' ? 2 : 1;
        passTo(at + size);
        return new String(chars, at - size, size);
    }

    public TextCursor skipToLine(long wanted) {
        while (line < wanted && peek() != END) {
            skipLine();
        }
        return this;
    }

    /** Skips white space and comments, and gives the next character. */
    public int skipBlanks() {
        for (int c = peek(); c == ' ' || c == '\t' || isLineEnd(c) || atComment(); c = peek()) {
            if (c == ' ' || c == '\t') {
                at++;
            } else {
                skipLine();
            }
        }
        return peek();
    }

    /** Whether the rest of the line is a comment, or a Markdown fence. A spreadsheet's {@code #N/A} is neither. */
    public boolean atComment() {
        int c = peek();
        return c == '#' ? !sees(SPREADSHEET_ERROR) : c == '`' && chars[at + 1] == '`' && chars[at + 2] == '`';
    }

    public boolean sees(Pattern pattern) {
        return matcher(pattern).lookingAt();
    }

    /** Moves past {@code pattern}, if it comes next. */
    public Optional<MatchResult> take(Pattern pattern) {
        var matcher = matcher(pattern);
        if (!matcher.lookingAt()) {
            return Optional.empty();
        }
        passTo(matcher.end());
        return Optional.of(matcher.toMatchResult());
    }

    /** The rest of the line, or the start of a long one. */
    public String restOfLine() {
        return restOfLine(4096);
    }

    public String restOfLine(int most) {
        peek();
        int to = at;
        while (to < Math.min(end, at + most) && !isLineEnd(chars[to])) {
            to++;
        }
        return new String(chars, at, to - at);
    }

    public void requireEnd(String after) {
        if (skipBlanks() != END) {
            throw refuseRest("follows " + after + ". Make it part of that, or remove it if it changes nothing.");
        }
    }

    public BadInputException refuse(String why) {
        return file.refuse(line, why);
    }

    /** {@code why} continues a sentence that the rest of the line starts. */
    public BadInputException refuseRest(String why) {
        return refuse(mentionRest() + " " + why);
    }

    /** How a message refers to the rest of the line. */
    public String mentionRest() {
        return file.mention(restOfLine(), at == lineStart ? "this line" : "the text at character " + character());
    }

    public static boolean isLineEnd(int c) {
        return c == '\n' || c == '\r';
    }

    private Matcher matcher(Pattern pattern) {
        peek();
        return pattern.matcher(CharBuffer.wrap(chars)).region(at, limit());
    }

    private void refill() {
        System.arraycopy(chars, at, chars, 0, end - at);
        end -= at;
        lineStart -= at;
        passed += at;
        at = 0;
        int count = 0;
        try {
            while (end < chars.length - MARGIN && (count = reader.read(chars, end, chars.length - MARGIN - end)) > 0) {
                end += count;
            }
        } catch (CharacterCodingException e) {
            throw Decoding.refuse(file, charset);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        end = (int) Math.min(end, length - passed);
        Arrays.fill(chars, end, end + MARGIN, '\0');
        refillAt = count < 0 || passed + end == length ? Integer.MAX_VALUE : end - REACH;
    }
}
