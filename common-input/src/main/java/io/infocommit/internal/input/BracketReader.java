package io.infocommit.internal.input;

import io.infocommit.internal.base.Printable;
import java.util.regex.Pattern;

/** A list in brackets, as programs print it: {@code [3, 0, 5]}, {@code array([3, 0, 5], dtype=uint64)} and the like. */
final class BracketReader {
    private static final String OPENERS = "[({";
    private static final String CLOSERS = "])}";
    private static final int MAX_DEPTH = 4;

    private static final String CALLS = "(?:np\\.|numpy\\.)?(array|tensor|vector|Vecsmall|poly1d|Polynomial|c)(?=\\()";
    private static final Pattern CALL = Text.pattern(CALLS);
    private static final Pattern START = Text.pattern(CALLS + "|[\\[({]");

    /** Under a heading, brackets must hold numbers, and (7) may be an accountant's −7. */
    private static final Pattern START_UNDER_TITLE =
            Text.pattern(CALLS + "|[\\[{]++\\s*+(?:[-+\\d\"'#]|−|Mod\\(|np\\.)");

    private static final Pattern ARRAY_OPTION =
            Text.pattern(",\\s*+(?:dtype=[\\w.'\"<>]++|shape=\\([\\d, ]*+\\)|symbol='\\w++')");
    private static final Pattern MAPPING = Text.pattern(",\\s*+domain=\\[([^\\]]*+)],\\s*+window=\\[([^\\]]*+)]");
    private static final Pattern TERMINATOR = Text.pattern("[~';]");

    private BracketReader() {}

    static boolean starts(Text text, boolean underTitle) {
        return text.sees(underTitle ? START_UNDER_TITLE : START);
    }

    static void read(Text text, Reading reading) {
        reading.foundForm("a list in brackets");
        reading.requireNoColumn();
        String call = text.take(CALL).map(match -> match.group(1)).orElse("");
        if (call.equals("poly1d") || call.equals("Polynomial")) {
            reading.foundPolynomial("NumPy's " + call);
            reading.foundOrder(call.equals("poly1d") ? Order.HIGH_FIRST : Order.LOW_FIRST);
        }
        var closers = new StringBuilder();
        for (int kind; (kind = OPENERS.indexOf(text.skipBlanks())) >= 0; text.moveTo(text.at() + 1)) {
            if (closers.length() == MAX_DEPTH) {
                throw text.refuse("brackets are nested more than " + MAX_DEPTH + " deep. Keep one flat list.");
            }
            closers.insert(0, CLOSERS.charAt(kind));
        }
        new ListReader(text, reading).read(closers.charAt(0));
        for (int i = 0; i < closers.length(); i++) {
            if (!call.isEmpty()) {
                skipOptions(text);
            }
            if (text.skipBlanks() != closers.charAt(i)) {
                throw text.refuse("'" + closers.charAt(i) + "' should come here, not "
                        + Printable.quoted(text.restOfLine()) + ". Keep one flat list.");
            }
            text.moveTo(text.at() + 1);
        }
        text.skip(TERMINATOR);
        text.requireEnd("the list");
    }

    private static void skipOptions(Text text) {
        var mapping = text.take(MAPPING).orElse(null);
        if (mapping != null && !ends(mapping.group(1)).equals(ends(mapping.group(2)))) {
            throw text.refuse("these coefficients are for x mapped from the domain "
                    + Printable.quoted(mapping.group(1)) + " to a window. Print polynomial.convert() instead.");
        }
        while (text.skip(ARRAY_OPTION)) {
            text.skipBlanks();
        }
    }

    private static String ends(String interval) {
        return interval.replaceAll("\\s|\\.(?!\\d)", "");
    }
}
