package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolynomialFileTest {
    private static final boolean LONG = Boolean.getBoolean("infocommit.long");

    @TempDir
    Path folder;

    @Test
    void readsStandardInputAndGivesManyPassesButLeavesNoFileToFind() {
        var original = System.in;
        System.setIn(new ByteArrayInputStream("3, 0, 5".getBytes(UTF_8)));
        try (var polynomial = new Inputs(folder).open("-", "")) {
            assertThat(folder).isEmptyDirectory();
            assertThat(Inputs.resultOf(polynomial).signed()).isEqualTo("3 0 5");
            long[] words = new long[3];
            polynomial.coefficients().read(MemorySegment.ofArray(words));
            assertThat(words).containsExactly(3, 0, 5);
            assertThat(polynomial.summary().getFirst()).startsWith("Read standard input as");
        } finally {
            System.setIn(original);
        }
    }

    @Test
    void namesAFileThatIsMissingOrAFolder() {
        var inputs = new Inputs(folder);
        assertThatThrownBy(() -> inputs.read(folder.resolve("gone.csv"), ""))
                .hasMessageContaining("gone.csv: there is no such file");
        assertThatThrownBy(() -> inputs.read(folder, "")).hasMessageContaining("is a folder");
    }

    @ParameterizedTest
    @ValueSource(ints = {50, 100, 150})
    void failsAPassOverAFileThatHasChanged(int newLength) throws IOException {
        var inputs = new Inputs(folder);
        var file = Files.setLastModifiedTime(inputs.write(new byte[100]), FileTime.fromMillis(0));
        try (var polynomial = inputs.open(file.toString(), "--format bytes")) {
            inputs.write(new byte[newLength]);
            assertThatThrownBy(() -> Inputs.resultOf(polynomial)).hasMessageContaining("while it was read");
        }
    }

    @Test
    void reportsProgressUpToTheFilesSize() {
        var file = new Inputs(folder).write("7\n".repeat(500_000).getBytes(UTF_8));
        var reports = new ArrayList<Long>();
        PolynomialFile.read(file.toString(), Inputs.options(""), folder, (done, total) -> reports.add(total - done))
                .close();
        assertThat(reports).hasSizeGreaterThan(2).endsWith(0L);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '¦',
            value = {
                "'# q = 97\n[' ¦ ] ¦ 1",
                "'modulus 97\n[' ¦ ] ¦ 1",
                "[Mod(1, 97), ¦ ] ¦ 1",
                "{\"q\": 97, \"coefficients\": [ ¦ ]} ¦ 1",
                "{\"coefficients\": [ ¦ ], \"q\": 97} ¦ 2"
            })
    void readsAFileTwiceOnlyIfItStatesItsModulusAfterItsNumbers(String opening, String closing, int passes) {
        var file = new Inputs(folder).write((opening + "7, 8" + closing).getBytes(UTF_8));
        var ends = new ArrayList<Long>();
        try (var polynomial =
                PolynomialFile.read(file.toString(), Inputs.options(""), folder, (done, _) -> ends.add(done))) {
            assertThat(polynomial.description().field()).hasToString("97");
        }
        // A pass reports its one block, and then the end.
        assertThat(ends).hasSize(2 * passes);
    }

    @ParameterizedTest
    @CsvSource({"'', ''", "[, ]"})
    void readsALineThatIsLongerThanTheHeap(String opening, String closing) throws Exception {
        int thousands = LONG ? 5000 : 1000;
        var file = folder.resolve("line.txt");
        byte[] thousand = "18446744069414584320,".repeat(1000).getBytes(UTF_8);
        try (var out = Files.newOutputStream(file)) {
            out.write(opening.getBytes(UTF_8));
            for (int i = 0; i < thousands; i++) {
                out.write(thousand);
            }
            out.write(("7" + closing).getBytes(UTF_8));
        }
        var output = folder.resolve("output.txt");
        var process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx16m",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Summarizer.class.getName(),
                        file.toString())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(output).content().contains((1000 * thousands + 1) + " coefficients");
    }

    static final class Summarizer {
        private Summarizer() {}

        public static void main(String[] arguments) {
            try (var polynomial = new Inputs(Path.of(arguments[0]).getParent()).open(arguments[0], "")) {
                System.out.println(polynomial.summary());
            }
        }
    }
}
