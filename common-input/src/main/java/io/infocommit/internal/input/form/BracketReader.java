package io.infocommit.internal.input.form;

import io.infocommit.internal.input.context.Findings;
import io.infocommit.internal.input.context.Order;
import io.infocommit.internal.input.context.ReadContext;
import io.infocommit.internal.input.source.TextCursor;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A list in brackets, as programs print it: {@code [3, 0, 5]}, {@code array([3, 0, 5], dtype=uint64)} and the like. */
public final class BracketReader {

    private static final int MAX_DEPTH = 4;

    private static final String CALLS = "(?:np\\.|numpy\\.)?(array|tensor|vector|Vecsmall|poly1d|Polynomial|c)(?=\\()";
    private static final Pattern CALL = Pattern.compile(CALLS);
    private static final Pattern START = Pattern.compile(CALLS + "|(?!\\((?:Intercept|Constant)\\))[\\[({]");

    /** Under a heading, brackets must hold numbers, and (7) may be an accountant's −7. */
    private static final Pattern START_UNDER_TITLE =
            Pattern.compile(CALLS + "|[\\[{]++\\s*+(?:[-+\\d\"'#]|−|Mod\\(|np\\.)");

    private static final Pattern ARRAY_OPTION =
            Pattern.compile(",\\s*+(?:dtype=[\\w.'\"<>]++|shape=\\([\\d, ]*+\\)|symbol='\\w++')");
    private static final Pattern MAPPING = Pattern.compile(",\\s*+domain=\\[([^\\]]*+)],\\s*+window=\\[([^\\]]*+)]");

    /** R starts each line of a vector with the position of its first number. */
    private static final Pattern POSITION = Pattern.compile("\\[1][ \\t]++[-\\d]");

    private BracketReader() {}

    public static boolean starts(TextCursor text, boolean underTitle) {
        return text.sees(underTitle ? START_UNDER_TITLE : START);
    }

    public static void read(TextCursor text, ReadContext context) {
        if (text.sees(POSITION)) {
            throw text.refuseRest("is as R prints a vector: [1] is a position, and digits are left out. Use dput.");
        }
        context.findings().foundForm("a list in brackets");
        context.findings().heedsOnly(Findings.FLAGS_OF_A_LIST);
        String call = text.take(CALL).map(match -> match.group(1)).orElse("");
        if (call.equals("poly1d") || call.equals("Polynomial")) {
            context.findings().foundPolynomial("NumPy's " + call);
            context.findings().foundOrder(call.equals("poly1d") ? Order.HIGH_FIRST : Order.LOW_FIRST);
        }
        var closers = new StringBuilder();
        for (int kind; (kind = "[({".indexOf(text.skipBlanks())) >= 0; text.moveTo(text.at() + 1)) {
            if (closers.length() == MAX_DEPTH) {
                throw text.refuse("brackets are nested more than " + MAX_DEPTH + " deep. Keep one flat list.");
            }
            closers.insert(0, "])}".charAt(kind));
        }
        new ListReader(text, context, Stream.empty()).read(closers.charAt(0));
        for (int i = 0; i < closers.length(); i++) {
            if (!call.isEmpty()) {
                skipOptions(text);
            }
            if (text.skipBlanks() != closers.charAt(i)) {
                throw text.refuseRest("stands where '" + closers.charAt(i) + "' should. Keep one flat list.");
            }
            text.moveTo(text.at() + 1);
        }
        text.take(Pattern.compile("[~';]"));
        text.requireEnd("the list");
    }

    private static void skipOptions(TextCursor text) {
        var mapping = text.take(MAPPING).map(match -> match.group().replaceAll("\\s|\\.(?!\\d)", ""));
        if (mapping.isPresent() && !mapping.orElseThrow().matches(",domain=(.*),window=\\1")) {
            throw text.refuse("these coefficients are for x mapped from its domain. Print polynomial.convert().");
        }
        while (text.take(ARRAY_OPTION).isPresent()) {
            text.skipBlanks();
        }
    }
}
