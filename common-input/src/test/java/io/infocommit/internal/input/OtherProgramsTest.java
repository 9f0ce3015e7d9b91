package io.infocommit.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What other programs wrote, and other projects' test vectors, which are not ours to ship. */
@EnabledIfEnvironmentVariable(
        named = "INFOCOMMIT_TEST_DATA",
        matches = ".+",
        disabledReason = "INFOCOMMIT_TEST_DATA does not name a folder of outside test data")
class OtherProgramsTest {
    @TempDir
    Path folder;

    static Stream<List<String>> formats() throws IOException {
        return rows("formats/expected.csv");
    }

    @ParameterizedTest
    @MethodSource("formats")
    void readsWhatNumPyPandasSymPyPariFlintAndPythonWrite(List<String> row) {
        String flags = "--field 1000003" + (row.get(1).startsWith("stated") ? "" : " --order " + row.get(1));
        var read = new Inputs(folder).read(data("formats/" + row.getFirst()), flags);
        assertThat(read.coefficients())
                .map(BigInteger::toString)
                .containsExactly(row.get(2).split(" ", -1));
        assertThat(read.answer("2")).hasToString(row.get(3));
        assertThat(read.answer("12345")).hasToString(row.get(4));
    }

    @Test
    void aBlobGivesEthereumsAnswers() throws IOException {
        var inputs = new Inputs(folder);
        var blob = inputs.read(data("kzg/blob.hex"), "--format eip4844");
        assertThat(blob.coefficients())
                .map(BigInteger::toString)
                .isEqualTo(Files.readAllLines(data("kzg/coefficients.txt")));
        assertThat(rows("kzg/cases.csv"))
                .isNotEmpty()
                .allSatisfy(row -> assertThat(blob.answer(row.get(0))).hasToString(row.get(1)));
        assertThatThrownBy(() -> inputs.read(data("kzg/invalid-blob.hex"), "--format eip4844"))
                .hasMessageContaining("value 2111");
    }

    @Test
    void aDealersCoefficientsGiveFrostsShares() throws IOException {
        var dealt = new Inputs(folder).read(data("frost/secp256k1-coefficients.txt"), "--field secp256k1");
        assertThat(rows("frost/secp256k1-cases.csv"))
                .isNotEmpty()
                .allSatisfy(row -> assertThat(dealt.answer(row.get(0))).hasToString(row.get(1)));
    }

    private static Stream<List<String>> rows(String name) throws IOException {
        return Files.readAllLines(data(name)).stream().skip(1).map(line -> List.of(line.split(",", -1)));
    }

    private static Path data(String name) {
        return Path.of(System.getenv("INFOCOMMIT_TEST_DATA"), name);
    }
}
