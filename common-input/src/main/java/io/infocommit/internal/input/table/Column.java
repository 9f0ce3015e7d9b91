package io.infocommit.internal.input.table;

import static io.infocommit.internal.base.Printable.quoted;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.number.NumberSyntax;
import io.infocommit.internal.input.source.Headings;
import java.text.Normalizer;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A column's place, its name and its sampled cells, and the signs in them that it holds degrees or counts rows. */
record Column(int index, String name, List<String> cells) {
    private static final Pattern DEGREE_NAME = Pattern.compile("(?i)(degree|deg|power|exponent|exp)s?( of \\w)?");
    private static final Pattern WORD = Pattern.compile("(?i)(?<!\\p{L})(degree|deg|power|exponent)s?(?!\\p{L})");

    /** As in "fit of degree 3", "coefficient by degree" and "degrees of freedom". */
    private static final Pattern OTHER_SENSE = Pattern.compile("(?i)[1-9]|coef|freedom|\\b(by|per|to|first|last)\\b");

    /** A number, perhaps as numpy.savetxt writes it, or the subscript of a3, c_3 or coef[3]. */
    private static final Pattern LABEL =
            Pattern.compile("(?:(?:\\p{L}|coef[a-z]*)[_\\[]?)?(\\d{1,9}(?:\\.\\d*)?(?:[eE]\\+?0?\\d)?)]?");

    private static final int SMALL = 1000;

    /** A descending run longer than this is unlikely to be an accident. */
    private static final int FEW = 6;

    static Column of(int index, String name, List<Row> rows) {
        return new Column(index, name, rows.stream().map(row -> row.cell(index)).toList());
    }

    static boolean isDegreeName(String name) {
        return DEGREE_NAME.matcher(name).matches();
    }

    /** {@code asked} is the value of {@code --column}. */
    static boolean isCalled(String name, String asked) {
        UnaryOperator<String> normal = text -> Normalizer.normalize(NumberSyntax.ascii(text), Normalizer.Form.NFC);
        return normal.apply(name).equals(normal.apply(asked.replaceFirst("^name:(?=\\d+$)", "")));
    }

    /** A plain whole number, which {@code --column} may mark as one, or −1. */
    static int position(String cell) {
        return cell.matches("(number:)?\\d{1,9}") ? Integer.parseInt(cell.replace("number:", "")) : -1;
    }

    static IntStream indices(List<String> names, Predicate<String> fits) {
        return IntStream.range(0, names.size()).filter(i -> fits.test(names.get(i)));
    }

    /** The index of the column that {@code --column} names or numbers, if there is one. An unnamed one is pandas' index. */
    static IntStream choose(List<String> names, int width, String asked, Function<String, BadInputException> refuse) {
        int[] named = indices(names, name -> isCalled(name, asked)).toArray();
        int numbered = position(asked) <= width ? position(asked) - 1 : -1;
        if (named.length > 1) {
            throw refuse.apply("two columns are called " + quoted(asked) + ". Give --column N, counting from 1.");
        }
        boolean isOther = named.length == 1 && numbered >= 0 && numbered != named[0];
        if (isOther && !names.get(numbered).isEmpty()) {
            String fix = "Give --column name:" + asked + " or --column number:" + asked + ".";
            throw refuse.apply("--column " + asked + " is one column's name, and another's number. " + fix);
        }
        return named.length == 1 ? IntStream.of(named) : IntStream.of(numbered).filter(i -> i >= 0);
    }

    static boolean isRun(long[] numbers, int step) {
        return IntStream.range(1, numbers.length).allMatch(i -> numbers[i] == numbers[i - 1] + step);
    }

    /** Its name in quotes, or else its position. A name with a number in it may be a row of data. */
    String label() {
        return name.isEmpty() || Headings.hasNumber(name) ? Integer.toString(index + 1) : quoted(name);
    }

    boolean repeatsANumber() {
        return cells.size() > 1 && hasNumber() && Set.copyOf(cells).size() == 1;
    }

    boolean hasNumber() {
        return cells.stream().anyMatch(Row::isNumeric);
    }

    /** Whether a longer name, such as "Degree (n)", has the word, and most of the cells under it bear it out. */
    boolean isDescribedAsDegrees() {
        boolean hasWord =
                WORD.matcher(name).find() && !OTHER_SENSE.matcher(name).find();
        return hasWord && cells.size() > 1 && 2 * labels().filter(n -> n >= 0).count() >= cells.size();
    }

    boolean countsUp() {
        long[] positions = positions().toArray();
        return positions.length > 2 && (positions[0] == 0 || positions[0] == 1) && isRun(positions, 1);
    }

    /** Whether it holds the numbers from 0 or 1 up, each once, in any order, or counts down. */
    boolean numbersRows() {
        long[] sorted = positions().sorted().toArray();
        boolean countsDown = cells.size() > FEW && isRun(positions().toArray(), -1);
        return sorted[0] >= 0 && isRun(sorted, 1) && (sorted[0] <= 1 || countsDown);
    }

    /** Whether it may hold degrees that are not those of the rows' places: with gaps, falling or shuffled. */
    boolean disagreesWithRows() {
        long[] labels = labels().toArray();
        var range = labels().summaryStatistics();
        boolean rises = IntStream.range(1, labels.length).allMatch(i -> labels[i] > labels[i - 1]);
        boolean falls = IntStream.range(1, labels.length).allMatch(i -> labels[i] < labels[i - 1]);
        boolean fromStart = range.getMin() <= 1;
        if (range.getMin() < 0 || labels().distinct().count() < labels.length || (fromStart && isRun(labels, 1))) {
            return false;
        }
        boolean likely = range.getMax() < SMALL || (fromStart && (rises || falls)) || (falls && labels.length > FEW);
        return name.matches("(?i)[deijkn]") || WORD.matcher(name).find() || (labels.length > 1 && likely);
    }

    private LongStream positions() {
        return cells.stream().mapToLong(Column::position);
    }

    private LongStream labels() {
        return cells.stream()
                .map(LABEL::matcher)
                .mapToDouble(label -> label.matches() ? Double.parseDouble(label.group(1)) : -1)
                .mapToLong(label -> label == Math.rint(label) ? (long) label : -1);
    }
}
