package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No error, cause or summary quotes a file's data. */
class SecretsTest {
    private static final boolean LONG = Boolean.getBoolean("infocommit.long");
    private static final Path CORPUS = Path.of("src/test/resources/io/infocommit/internal/input");
    private static final String FEATURES =
            "--features --no-intercept --decimals 9 --input-decimals 1 --input-range -1:2";

    /** Each has the digits 864, and none is a prime, which a file may state as its public modulus. */
    private static final List<String> PLANTED = List.of(
            "864", "8.64", "864.000", "1,864", "0x864", "864e30", "864k", "864864864864864000", "864".repeat(9));

    /** A number that is not part of a name, and no exponent: a degree is public. */
    private static final Pattern NUMBER = Pattern.compile("(?<![\\w^{.]|\\*\\*|\\^\\(|\\*\\* |\\^ )\\d+(\\.\\d+)?");

    /** Public too: the degree, the array's shape or the feature's name that a planted number has become. */
    private static final Pattern PUBLIC = Pattern.compile(
            "\\d+ coefficients over|degree \\d+|\\d+ of them give|\\d+ decimals at this degree|the shape '.*'|size, \\d+×\\d+|The features are .*");

    @TempDir
    Path folder;

    @Test
    void numbersPlantedInTheCorpusAreInNoMessage() throws IOException {
        var random = new Random(1);
        var leaks = new TreeMap<String, String>();
        int refusals = 0;
        for (List<String> sample : corpus()) {
            String text = sample.getFirst();
            for (String planted : LONG ? PLANTED : List.of(PLANTED.get(random.nextInt(PLANTED.size())))) {
                // All of the numbers, or only some, so that the reader gets further.
                boolean all = random.nextBoolean();
                String changed = NUMBER.matcher(text)
                        .replaceAll(number -> all || random.nextInt(3) == 0 ? planted : number.group());
                List<String> said = messages(changed.getBytes(ISO_8859_1), sample.getLast());
                refusals += said.getFirst().startsWith("Read ") ? 0 : 1;
                said.stream()
                        .filter(line -> PUBLIC.matcher(line).replaceAll("").matches(".*8\\.?64.*"))
                        .forEach(line -> leaks.put(line.replaceAll("'.*'|\\d", ""), line + " <- " + changed));
            }
        }
        assertThat(refusals).isGreaterThan(LONG ? 1000 : 100);
        assertThat(leaks.values()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '¦',
            value = {
                "3, 5,⏎ 7, 8.5 ¦ '' ¦ f.csv:2: the entry at character 5 is not a whole number",
                "name,a⏎p,3⏎q,8.5 ¦ '' ¦ f.csv:3: the cell in column 2 is not a whole number",
                "2*x + 8.5 ¦ '' ¦ f.csv:1: the entry at character 7 is not a whole number",
                "{\"coef\": [1, 8.5]} ¦ '' ¦ f.csv:1: the entry at character 14 is not a whole number",
                "{\"coef\": [1, hunter]} ¦ '' ¦ f.csv:1: the JSON is not valid: something unexpected stands near character",
                "[1, 2] hunter ¦ '' ¦ f.csv:1: the text at character 8 follows the list",
                "7, 1,864, 5 ¦ '' ¦ f.csv:1: the text at character 4 may be one number or two",
                "k,v⏎a,hunterÿ ¦ --key k ¦ f.csv:2: the text did not decode",
                "a,1⏎b,hunter ¦ " + FEATURES + " ¦ f.csv:2: the cell in column 2 is not a number"
            })
    void aRefusalNamesTheLineAndTheColumnInPlaceOfTheData(String text, String flags, String words) {
        assertThat(messages(text.replace('⏎', '\n').getBytes(ISO_8859_1), flags))
                .noneMatch(line -> line.contains("hunter"))
                .first()
                .asString()
                .contains(words);
    }

    @Test
    void countsCharactersInALineThatIsLongerThanTheWindow() {
        assertThat(messages(("7, ".repeat(400_000) + "0.5").getBytes(UTF_8), "").getFirst())
                .contains("character 1200001 ");
    }

    @Test
    void binaryFormsQuoteNoValue() {
        byte[] real = ByteBuffer.allocate(8)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putDouble(864.5)
                .array();
        assertThat(messages(Inputs.npy("<f8", "1,", real), ""))
                .allMatch(line -> line.contains("index 0") && !line.contains("864"));

        byte[] blob = new byte[4096 * 32];
        Arrays.fill(blob, 32, 64, (byte) 0xee);
        assertThat(messages(blob, "--format eip4844"))
                .singleElement()
                .asString()
                .contains("value 1 ")
                .doesNotContain("eeee");
    }

    @Test
    void aVerifiersOwnPointIsQuoted() {
        String file = new Inputs(folder).write("1\n8.64".getBytes(UTF_8)).toString();
        try (var points = new PointFile(file, Inputs.options("").text(), Optional.empty())) {
            assertThatThrownBy(() -> points.forEach(Inputs.POLYNOMIAL, _ -> {})).hasMessageContaining("'8.64'");
        }
    }

    /** The summary, or the refusal and its causes. */
    private List<String> messages(byte[] content, String flags) {
        var inputs = new Inputs(folder);
        List<String> said;
        try (var read = inputs.open(inputs.write(content).toString(), flags)) {
            said = read.summary();
        } catch (BadInputException e) {
            said = Stream.<Throwable>iterate(e, cause -> cause != null, Throwable::getCause)
                    .map(Throwable::toString)
                    .toList();
        }
        return said.stream().map(line -> line.replace(folder.toString(), "")).toList();
    }

    /** Each file's bytes, one to a character, and flags. */
    private static List<List<String>> corpus() throws IOException {
        var corpus = new ArrayList<List<String>>();
        Stream.concat(TextFormsTest.accepted(), TextFormsTest.refused()).forEach(each -> {
            String text = new String(each.get()[0].toString().getBytes(UTF_8), ISO_8859_1);
            corpus.add(List.of(text, each.get()[1].toString()));
            corpus.add(List.of(text, FEATURES));
        });
        try (var files = Files.walk(CORPUS)) {
            for (Path file : files.filter(Files::isRegularFile)
                    .filter(path -> !path.getParent().equals(CORPUS))
                    .sorted()
                    .toList()) {
                String text = Files.readString(file, ISO_8859_1);
                Stream.concat(ReadersFuzzTest.FLAGS.stream(), Stream.of(FEATURES, "--key absent"))
                        .forEach(flags -> corpus.add(List.of(text, flags)));
            }
        }
        return corpus;
    }
}
