package io.infocommit.internal.input;

import io.infocommit.internal.input.Sample.Row;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The signs, in a table's names and first rows, that some of its cells are degrees. */
final class DegreeHints {
    private static final Pattern NAME = Pattern.compile("(?i)(degree|deg|power|exponent|exp)s?( of \\w)?");
    private static final Pattern WORD = Pattern.compile("(?i)(?<!\\p{L})(degree|deg|power|exponent)s?(?!\\p{L})");

    /** As in "fit of degree 3", "coefficient by degree" and "degrees of freedom". */
    private static final Pattern OTHER_SENSE = Pattern.compile("(?i)[1-9]|coef|freedom|\\b(by|per|to|first|last)\\b");

    private static final Pattern LETTER = Pattern.compile("(?i)[deijkn]");
    private static final Pattern POWER = Pattern.compile("\\p{L}((\\^|\\*\\*)\\{?\\d+}?|[²³⁴-⁹])");

    /** A number, perhaps as numpy.savetxt writes it, or the subscript of a3, c_3 or coef[3]. */
    private static final Pattern LABEL =
            Pattern.compile("(?:(?:\\p{L}|coef[a-z]*)[_\\[]?)?(\\d{1,9}(?:\\.\\d*)?(?:[eE]\\+?0?\\d)?)]?");

    private static final int SMALL = 1000;

    /** More rows than this do not fall by chance. */
    static final int FEW = 6;

    private DegreeHints() {}

    static boolean isName(String name) {
        return NAME.matcher(name).matches();
    }

    /** Whether a longer name, such as "Degree (n)", has the word, and most of the cells under it bear it out. */
    static boolean isDescribed(String name, List<Row> rows, int column) {
        long whole = Arrays.stream(labels(rows, column)).filter(n -> n >= 0).count();
        return WORD.matcher(name).find()
                && !OTHER_SENSE.matcher(name).find()
                && rows.size() > 1
                && 2 * whole >= rows.size();
    }

    /** Whether a column may hold degrees that are not those of the rows' places: with gaps, falling or shuffled. */
    static boolean disagreeWithRows(String name, List<Row> rows, int column) {
        if (rows.stream().map(row -> row.cell(column)).anyMatch(POWER.asMatchPredicate())) {
            return true;
        }
        long[] labels = labels(rows, column);
        var range = Arrays.stream(labels).summaryStatistics();
        if (range.getMin() < 0 || Arrays.stream(labels).distinct().count() < labels.length) {
            return false;
        }
        boolean rises = IntStream.range(1, labels.length).allMatch(i -> labels[i] > labels[i - 1]);
        boolean falls = IntStream.range(1, labels.length).allMatch(i -> labels[i] < labels[i - 1]);
        boolean fromStart = range.getMin() <= 1;
        if (rises && fromStart && range.getMax() - range.getMin() == labels.length - 1) {
            return false;
        }
        boolean likely = range.getMax() < SMALL || (fromStart && (rises || falls)) || (falls && labels.length > FEW);
        return LETTER.matcher(name).matches() || WORD.matcher(name).find() || (labels.length > 1 && likely);
    }

    /** Whether the table lies on its side, with a row of degrees or powers and a row of coefficients. */
    static boolean runAcross(List<String> names, List<Row> rows) {
        if (names.isEmpty() && rows.stream().anyMatch(row -> isName(row.cell(0)) && row.hasNumber())) {
            return true;
        }
        var top = names.isEmpty() ? rows.getFirst().cells() : names;
        return rows.size() == (names.isEmpty() ? 2 : 1)
                && top.stream().anyMatch(POWER.asMatchPredicate())
                && top.stream().filter(Sample::isNumeric).allMatch("1"::equals);
    }

    private static long[] labels(List<Row> rows, int column) {
        return rows.stream()
                .map(row -> LABEL.matcher(row.cell(column)))
                .mapToDouble(label -> label.matches() ? Double.parseDouble(label.group(1)) : -1)
                .mapToLong(label -> label == Math.rint(label) ? (long) label : -1)
                .toArray();
    }
}
