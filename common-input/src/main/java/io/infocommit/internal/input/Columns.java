package io.infocommit.internal.input;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.input.Reading.Purpose;
import io.infocommit.internal.input.Sample.Row;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Which column of a table holds the numbers, and which, if any, their degrees. */
final class Columns {
    static final int ABSENT = -1;

    /** pandas and R leave the index's name empty, and pandas calls it "Unnamed: 0" when it has read it back. */
    private static final Pattern INDEX = Pattern.compile("(?i)|unnamed: 0|index|idx|id|row|no\\.?|term|order|monomial");

    private static final Pattern ROW_INDEX = Pattern.compile("(?i)|unnamed: 0|index|idx|[ijkn]");
    private static final Pattern COUNTER = Pattern.compile("(?i)[ijkn]");
    private static final Pattern MODULUS = Pattern.compile("(?i)mod|modulus|prime");
    private static final Pattern POSITION = Pattern.compile("\\d{1,9}");
    private static final int MAX_LISTED = 6;

    private final Reading reading;
    private final List<String> names;
    private final List<Row> sample;
    private final int width;
    private final int degree;
    private final int chosen;

    /** {@code names} is empty where there is no header. */
    Columns(Reading reading, List<String> names, List<Row> sample) {
        this.reading = reading;
        this.names = names;
        this.sample = sample;
        width = names.isEmpty() ? sample.getFirst().width() : names.size();
        if (reading.request().purpose() == Purpose.COEFFICIENTS && DegreeHints.runAcross(names, sample)) {
            throw refuse("the degrees run across this table, not down it. Write one row for each, under the header"
                    + " degree,coefficient, or write an expression such as 5*x^2 + 3.");
        }
        chosen = reading.request().column().map(this::find).orElseGet(this::onlyFit);
        degree = reading.request().purpose() == Purpose.COEFFICIENTS ? degreeColumn() : ABSENT;
    }

    static boolean isKnown(Reading reading, String name) {
        return reading.request().purpose().isNamed(name) || DegreeHints.isName(name);
    }

    static boolean sameName(String cell, String asked) {
        return normal(cell).equals(normal(asked));
    }

    /** Refuses a single column whose header says that it holds something else. */
    static void requireUsable(Reading reading, Row header, List<Row> data) {
        boolean degrees = DegreeHints.isName(header.cell(0)) || DegreeHints.isDescribed(header.cell(0), data, 0);
        if (reading.request().purpose() == Purpose.COEFFICIENTS && degrees) {
            throw reading.file()
                    .refuse(
                            header.line(),
                            "the only column is " + Printable.quoted(header.cell(0))
                                    + ". Add the coefficients, or give --column 1 if these are they.");
        }
    }

    /** Whether a column holds the numbers from 0 or 1 up, each once, in any order. */
    static boolean numbersRows(List<Row> rows, int column) {
        long[] sorted = positions(rows, column).sorted().toArray();
        return ((sorted[0] == 0 || sorted[0] == 1) && isRun(sorted, 1)) || countsDown(rows, column);
    }

    int chosen() {
        return chosen;
    }

    int degree() {
        return degree;
    }

    int width() {
        return width;
    }

    boolean hasHeader() {
        return !names.isEmpty();
    }

    /** The sampled cells of a column. */
    Stream<String> cells(int column) {
        return sample.stream().map(row -> row.cell(column));
    }

    String describe(int column) {
        return name(column).isEmpty() ? "column " + (column + 1) : "column " + Printable.quoted(name(column));
    }

    /** The columns that label rows with numbers, and so must count up unless a flag or the degrees give the order. */
    int[] counters() {
        return others().filter(
                        column -> (isIndex(column) && cells(column).anyMatch(Sample::isNumeric)) || countsUp(column))
                .toArray();
    }

    /** The columns that may be the index that verifiers of a table will ask by. */
    int[] indexes() {
        return Arrays.stream(counters())
                .filter(column -> ROW_INDEX.matcher(name(column)).matches())
                .toArray();
    }

    /** The modulus, where a column of that name repeats it in each row. */
    Optional<String> modulus() {
        return others().filter(column -> MODULUS.matcher(name(column)).matches()
                        && sample.size() > 1
                        && cells(column).allMatch(Sample::isNumeric)
                        && cells(column).distinct().count() == 1)
                .mapToObj(sample.getFirst()::cell)
                .findFirst();
    }

    /** Refuses a table whose other columns suggest that its rows are not in the order of their degrees. */
    void requireNoOtherOrder() {
        others().filter(this::suggestsDegrees).findFirst().ifPresent(column -> {
            throw refuse(orderInDoubt(column));
        });
    }

    String orderInDoubt(int column) {
        if (reading.request().purpose() == Purpose.VALUES) {
            return describe(column) + " does not count the rows, and entries are asked for by row. Sort the table, or"
                    + " take the rows as they come with " + choices(new int[] {chosen}) + ".";
        }
        return describe(column) + " may hold degrees, and does not count up from 0. Name it 'degree' in a header,"
                + " with plain numbers. Or, if each degree has a row and they are in order, give --order low-first or"
                + " --order high-first.";
    }

    private boolean suggestsDegrees(int column) {
        return !reading.request().purpose().isNamed(name(column))
                && DegreeHints.disagreeWithRows(name(column), sample, column);
    }

    private boolean countsUp(int column) {
        return sample.size() > 2
                && numbersRows(sample, column)
                && isRun(positions(sample, column).toArray(), 1);
    }

    private int find(String asked) {
        var matches = all().filter(column -> hasHeader() && sameName(name(column), asked))
                .toArray();
        if (matches.length > 1) {
            throw refuse("two columns are called " + Printable.quoted(asked) + ". Give --column N, counting from 1.");
        }
        if (matches.length == 1) {
            return matches[0];
        }
        int position = POSITION.matcher(asked).matches() ? Integer.parseInt(asked) : 0;
        if (position < 1 || position > width) {
            throw refuse("there is no column " + Printable.quoted(asked) + ". Give " + choices(all().toArray()) + ".");
        }
        return position - 1;
    }

    private int onlyFit() {
        if (!hasHeader()) {
            throw refuse(
                    Printable.quoted(sample.getFirst().typed())
                            + " starts rows of several numbers, with no header. For a"
                            + " table, give --column N (from 1). For one list, put it in [ ], with no separators within numbers.");
        }
        var purpose = reading.request().purpose();
        int[] named = all().filter(column -> purpose.isNamed(name(column))).toArray();
        if (purpose == Purpose.POINTS && named.length == 1) {
            return named[0];
        }
        int[] fits = all().filter(this::fits).toArray();
        if (fits.length == 0) {
            throw refuse("no column looks like the " + purpose + ". Give " + choices(all().toArray()) + ".");
        }
        if (fits.length > 1) {
            throw refuse("more than one column could be the " + purpose + ". Give " + choices(fits) + "."
                    + (sample.size() == 1
                            ? " If the row is one list, put # before the line above it, and give its --order."
                            : ""));
        }
        return fits[0];
    }

    /** A column that is named for the purpose stays in the running even if it is empty, so no other is taken for it. */
    private boolean fits(int column) {
        if (reading.request().purpose().isNamed(name(column))) {
            return true;
        }
        return !isIndex(column) && !isDegree(column) && cells(column).anyMatch(Sample::isNumeric);
    }

    private boolean isDegree(int column) {
        // Beside a column that is plainly the degrees, "power (kW)" is something else.
        boolean named = names.stream().anyMatch(DegreeHints::isName)
                ? DegreeHints.isName(name(column))
                : DegreeHints.isDescribed(name(column), sample, column);
        return named && (reading.request().purpose() == Purpose.COEFFICIENTS || numbersRows(sample, column));
    }

    private boolean isIndex(int column) {
        String name = name(column);
        if (!hasHeader() || (name.isEmpty() && column > 0)) {
            return false;
        }
        // A table is asked by index, so there a column of that name may well be the points.
        if (reading.request().purpose() == Purpose.POINTS && !name.isEmpty()) {
            return name.equalsIgnoreCase("unnamed: 0");
        }
        return INDEX.matcher(name).matches() || (COUNTER.matcher(name).matches() && numbersRows(sample, column));
    }

    private int degreeColumn() {
        int[] degrees = others().filter(this::isDegree).toArray();
        if (degrees.length > 1) {
            throw refuse("both " + describe(degrees[0]) + " and " + describe(degrees[1])
                    + " could be the degrees. Keep one.");
        }
        return degrees.length == 1 ? degrees[0] : ABSENT;
    }

    private String choices(int[] columns) {
        return Arrays.stream(columns)
                .limit(MAX_LISTED)
                .mapToObj(
                        column -> "--column " + (name(column).isEmpty() ? column + 1 : Printable.quoted(name(column))))
                .collect(Collectors.joining(" or ", "", columns.length > MAX_LISTED ? " or another" : ""));
    }

    String name(int column) {
        return column < names.size() ? names.get(column) : "";
    }

    private IntStream all() {
        return IntStream.range(0, width);
    }

    private IntStream others() {
        return all().filter(column -> column != chosen);
    }

    private BadInputException refuse(String why) {
        return reading.file().refuse(sample.getFirst().line(), why);
    }

    private static boolean countsDown(List<Row> rows, int column) {
        long[] positions = positions(rows, column).toArray();
        long last = positions[positions.length - 1];
        return last >= 0 && (last <= 1 || rows.size() > DegreeHints.FEW) && isRun(positions, -1);
    }

    private static LongStream positions(List<Row> rows, int column) {
        return rows.stream()
                .map(row -> row.cell(column))
                .mapToLong(cell -> POSITION.matcher(cell).matches() ? Long.parseLong(cell) : ABSENT);
    }

    private static boolean isRun(long[] numbers, int step) {
        return IntStream.range(1, numbers.length).allMatch(i -> numbers[i] == numbers[i - 1] + step);
    }

    private static String normal(String name) {
        return Normalizer.normalize(Spelling.ascii(name), Normalizer.Form.NFC);
    }
}
