package io.infocommit.internal.input.table;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.number.NumberSyntax;
import io.infocommit.internal.input.source.InputFile;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * A row that is not empty.
 *
 * @param cells up to the last that holds something
 * @param count how many cells it has in all
 * @param gap the line of the first empty row just above it, or 0
 */
record Row(InputFile file, long line, String typed, List<String> cells, int count, long gap) {
    /** Whatever starts as a number does, so that a faulty one is refused and not skipped. Dates are left out. */
    private static final Pattern NUMERIC = Pattern.compile(
            "(?s)(?!\\d{4}-\\d\\d-\\d\\d|\\d\\d?[./]\\d\\d?[./]\\d{4})(?:[-(\\p{Sc}'.\\ufffd]{0,3}\\d|mod\\(|np\\.(?!power)).*");

    static boolean isNumeric(String cell) {
        return NUMERIC.matcher(NumberSyntax.ascii(cell)).matches();
    }

    int width() {
        return cells.size();
    }

    String cell(int column) {
        return column < width() ? cells.get(column) : "";
    }

    boolean has(Predicate<String> cell) {
        return cells.stream().anyMatch(cell);
    }

    boolean startsWithNumber() {
        return isNumeric(cell(0));
    }

    boolean shows(Pattern pattern) {
        return pattern.matcher(typed).find();
    }

    /** {@code why} continues a sentence that the row starts. Advice to put # before a term would drop it. */
    BadInputException refuse(String why) {
        String fault = NumberSyntax.holdsTerms(typed) ? NumberSyntax.fault(typed) : why;
        return file.refuse(line, file.mention(typed.strip(), "this line") + " " + fault);
    }

    BadInputException refuseWidth(int expected) {
        int found = count >= expected ? width() : count;
        String why = "this row has " + found + (found == 1 ? " cell" : " cells") + ", and the table has " + expected;
        String quotes = typed.contains("\"") ? " If quotes are only characters, give --no-quotes." : "";
        return file.refuse(line, why + ". Quote a cell that holds the separator, or give --skip-footer N." + quotes);
    }
}
