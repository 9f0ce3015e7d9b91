package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The cases of accepted.txt and refused.txt, and the ways that one text can be saved. */
class TextFormsTest {
    @TempDir
    Path folder;

    static Stream<Arguments> accepted() throws IOException {
        return cases("accepted.txt");
    }

    static Stream<Arguments> refused() throws IOException {
        return cases("refused.txt");
    }

    @ParameterizedTest
    @MethodSource("accepted")
    void givesTheSamePolynomialInEveryEncodingAndWithEveryLineEnd(String text, String flags, List<String> expected) {
        var inputs = new Inputs(folder);
        for (byte[] saved : List.of(
                text.getBytes(UTF_8),
                ("\ufeff" + text.replace("\n", "\r\n")).getBytes(UTF_8),
                text.replace("\n", " \r").getBytes(UTF_8),
                ("\ufeff" + text + "\n").getBytes(StandardCharsets.UTF_16LE),
                text.getBytes(StandardCharsets.UTF_16))) {
            var read = inputs.read(saved, flags);
            assertThat(flags.contains("--values") ? read.entries() : read.signed())
                    .as(text)
                    .isEqualTo(expected.getFirst());
            String summary = String.join("\n", read.summary());
            for (String words : expected.subList(1, expected.size())) {
                assertThat(summary.contains(words.replaceFirst("^!", "")))
                        .as("%s in %s", words, summary)
                        .isEqualTo(!words.startsWith("!"));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("refused")
    void refusesWhatHasNoOneReadingAndSaysWhy(String text, String flags, List<String> words) {
        for (String lineEnd : List.of("\n", "\r\n")) {
            assertThatThrownBy(() -> new Inputs(folder).read(text.replace("\n", lineEnd), flags), "%s", text)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll(words.toArray(String[]::new));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
    void readsTextThatHasNoByteOrderMark(String charset) {
        byte[] saved = "Größe\n3\n0\n5\n".getBytes(Charset.forName(charset));
        assertThat(new Inputs(folder).read(saved, "").signed()).isEqualTo("3 0 5");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '¦',
            value = {
                "term;a⏎x²;5⏎x;0⏎1;3 ¦ ''",
                "5x² + 3 ¦ ''",
                "name;Höhe;b⏎a;3;1⏎b;0;1⏎c;5;1 ¦ --column Höhe",
                "a;–0⏎b;0⏎c;5 ¦ --column 2 --no-header"
            })
    void namesTheCharsetWhereTextDoesNotDecode(String text, String flags) {
        var inputs = new Inputs(folder);
        byte[] saved = text.replace('⏎', '\n').getBytes(Charset.forName("windows-1252"));
        assertThatThrownBy(() -> inputs.read(saved, flags.replace("--no-header", "")))
                .hasMessageContaining("--charset");
        assertThat(inputs.read(saved, flags + " --charset windows-1252").signed())
                .endsWith(" 0 5");
    }

    @Test
    void aMarkOfUtf8NeverTurnsANumberIntoAHeading() {
        var inputs = new Inputs(folder);
        assertThat(inputs.read("\ufeff3\n0\n5", "--charset UTF-8").signed()).isEqualTo("3 0 5");
        assertThatThrownBy(() -> inputs.read("\ufeff3\n0\n5", "--charset windows-1252"))
                .hasMessageContaining("Leave out --charset");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '¦',
            value = {"1.375 ¦ 1 ¦ 2,5", "1,375 ¦ 2,5 ¦ 2.5"})
    void refusesADecimalMarkThatRowsFarBelowTheSampleGoAgainst(String doubtful, String usual, String late) {
        String text = "name\tvalue\na\t" + doubtful + "\n" + ("b\t" + usual + "\n").repeat(300) + "c\t" + late;
        assertThatThrownBy(() -> new Inputs(folder).read(text, "--values --decimals 3"))
                .hasMessageContainingAll("f.csv:2: the cell in column 2", "--decimal-comma");
    }

    @ParameterizedTest
    @CsvSource({"'a301,1,97', 'a301'", "'R2,1,97', 'R2'", "'a300,1,101', was 97"})
    void holdsLabelsFarBelowTheSampleToTheSameRules(String late, String words) {
        String rows =
                IntStream.range(0, 300).mapToObj(i -> "a" + i + ",-7,97\n").collect(Collectors.joining());
        assertThatThrownBy(
                        () -> new Inputs(folder).read("name,a,modulus\n" + rows + late, "--column a --order low-first"))
                .hasMessageContainingAll("f.csv:302: ", words);
    }

    @Test
    void aRowMayBeLongerThanTheParsersBufferButNotThanTheWindow() {
        var inputs = new Inputs(folder);
        String table = "name,coefficient\n\"%s\n%<s\",3\nb,5".formatted("a".repeat(30_000));
        assertThat(inputs.read(table, "").signed()).isEqualTo("3 5");
        assertThatThrownBy(() -> inputs.read("coefficient,note\n3,a\n5," + "a".repeat(70_000) + "\n7,b", ""))
                .hasMessageContainingAll("f.csv:3: ", "65536 characters");
    }

    @Test
    void aDealersSecretIsInNoMessage() {
        assertThatThrownBy(() -> new Inputs(folder).read("{\"secret\": 31337, \"coefficients\": [4]}", ""))
                .hasMessageContaining("'secret'")
                .hasMessageNotContaining("31337");
    }

    @ParameterizedTest
    @CsvSource({"504b030414000600, .xlsx", "d0cf11e0a1b11ae1, .xls", "1f8b0800, gzip", "0102030405060708, binary"})
    void namesABinaryFile(String hex, String kind) {
        assertThatThrownBy(() -> new Inputs(folder).read(HexFormat.of().parseHex(hex), ""))
                .hasMessageContainingAll(kind, "--format bytes");
    }

    @Test
    void quotesNothingThatATerminalWouldActOn() {
        assertThatThrownBy(() -> new Inputs(folder).read("coefficient,note\033[J\u202e\n1,2\n3,4\n5,7", ""))
                .hasMessageContaining("'note\\u001b[J\\u202e'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"%s", "[1, %s]", "%s*x + 1", "degree,coefficient\n0,%s", "{\"coefficients\": [\"%s\"]}"})
    void takesANumberOfAThousandCharactersAndNoMore(String form) {
        var inputs = new Inputs(folder);
        assertThat(inputs.read(form.formatted("0".repeat(999) + "7"), "").signed())
                .contains("7");
        for (int zeros : new int[] {1000, 60_000}) {
            assertThatThrownBy(() -> inputs.read(form.formatted("0".repeat(zeros) + "7"), ""))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("1000 characters");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"[", "(", "{\"a\":", "Poly(", "-", "x^", "\""})
    void refusesDeepNestingWithoutRecursion(String opening) {
        assertThatThrownBy(() -> new Inputs(folder).read(opening.repeat(200_000) + "x+1", ""))
                .isInstanceOf(BadInputException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,234", "4 5", "Total"})
    void holdsRowsFarBelowTheSampleToTheSameLayout(String late) {
        assertThatThrownBy(() -> new Inputs(folder).read("7\r\n".repeat(300_000) + late, ""))
                .hasMessageContaining("f.csv:300001: ");
    }

    @Test
    void theSummarySaysWhatWasReadAndWhatWasSkipped() {
        var summary =
                new Inputs(folder).read("weights\n3\n5", "--order high-first").summary();

        assertThat(summary)
                .satisfiesExactly(
                        line -> assertThat(line)
                                .endsWith("f.csv as a list, high-first: 2 coefficients over goldilocks."),
                        line -> assertThat(line).contains("Line 1", "'weights'"));
    }

    @Test
    void theSummarySaysWhereTheModulusAndTheDegreesCameFrom() {
        assertThat(new Inputs(folder)
                        .read("# q = 97\nDegree (n),a\n0,3\n2,5", "")
                        .summary())
                .satisfiesExactly(
                        line -> assertThat(line).contains("97"),
                        line -> assertThat(line).contains("Line 1 gave the modulus"),
                        line -> assertThat(line).contains("degrees", "'Degree (n)'"));
    }

    @Test
    void refusesAGapInUnnamedDegreesFarBelowTheSample() {
        String rows = IntStream.range(0, 300).mapToObj(i -> i + ",-7\n").collect(Collectors.joining());
        assertThatThrownBy(() -> new Inputs(folder).read(rows + "301,1", "--column 2"))
                .hasMessageContainingAll("f.csv:301: ", "may hold degrees");
    }

    @ParameterizedTest
    @ValueSource(strings = {"price\n10\n  # more\n30\n\n", "Shop\n\nname,price\na,10\n,\n\nb,30"})
    void skipsEmptyRowsThatCannotBeEntries(String text) {
        assertThat(new Inputs(folder).read(text, "--values --column price").answer("1"))
                .isEqualByComparingTo("30");
    }

    private static Stream<Arguments> cases(String resource) throws IOException {
        try (var stream = TextFormsTest.class.getResourceAsStream(resource)) {
            return new String(stream.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith("# "))
                    .map(line ->
                            Stream.of(line.split("¦", -1)).map(String::strip).toList())
                    .map(parts -> Arguments.of(
                            parts.getFirst().replace('⏎', '\n').replace('⇥', '\t'),
                            parts.get(1),
                            parts.subList(2, parts.size())));
        }
    }
}
