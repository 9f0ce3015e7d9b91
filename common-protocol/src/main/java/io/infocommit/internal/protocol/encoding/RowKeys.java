package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Row keys as people type them. Stored tables depend on {@link #normalised}, so its rule can never change. */
public final class RowKeys {
    /** Unicode's White_Space, and the characters of no width that come along when text is copied. */
    private static final String SPACES =
            "\t\n\013\f\r \u0085\u00a0\u1680\u180e\u2000\u2001\u2002\u2003\u2004\u2005\u2006"
                    + "\u2007\u2008\u2009\u200a\u200b\u200c\u200d\u200e\u200f\u2028\u2029\u202f\u205f\u2060\u3000\ufeff";

    /** One field of a CSV record, in quotes or not, and the comma or the end that follows it. */
    private static final Pattern FIELD =
            Pattern.compile("\\G[%1$s]*+(?:\"((?:[^\"]++|\"\")*+)\"[%1$s]*+|(?!\")([^,]*+))(,|\\z)".formatted(SPACES));

    private RowKeys() {}

    /** In NFC, with no spaces at either end, and a plain space for each no-break one inside. Case still counts. */
    public static String normalised(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && SPACES.indexOf(cell.charAt(from)) >= 0) {
            from++;
        }
        while (from < to && SPACES.indexOf(cell.charAt(to - 1)) >= 0) {
            to--;
        }
        return Normalizer.normalize(cell.substring(from, to), Normalizer.Form.NFC)
                .replace('\u00a0', ' ')
                .replace('\u2007', ' ')
                .replace('\u202f', ' ');
    }

    /** The cells of a typed key, for a key of these columns. One of several columns is a CSV record. */
    static List<String> cells(String typed, List<String> names) {
        if (!RowCodec.isUnicode(typed)) {
            // It would be looked up as some other key.
            throw new BadInputException("The key " + Printable.quoted(typed) + " has a character that did not decode.");
        }
        if (names.size() == 1) {
            return List.of(typed);
        }
        var cells = new ArrayList<String>();
        boolean ended = false;
        for (Matcher field = FIELD.matcher(typed);
                !ended && field.find();
                ended = field.group(3).isEmpty()) {
            cells.add(field.group(1) == null ? field.group(2) : field.group(1).replace("\"\"", "\""));
        }
        if (!ended || cells.size() != names.size()) {
            throw new BadInputException("The key " + Printable.quoted(typed) + " is not " + names.size()
                    + " values with commas between, for " + Printable.quoted(record(names))
                    + ". Put a value that has a comma in double quotes, as in a CSV file.");
        }
        return cells;
    }

    /** Cells as one CSV record. */
    public static String record(List<String> cells) {
        return cells.stream()
                .map(cell -> cell.matches("[^\",\\r\\n]+") ? cell : '"' + cell.replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(","));
    }
}
