package io.infocommit.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.encoding.ArchiveEncoding;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingsTest {
    private static final String MODEL = "--decimals 4 --input-decimals 1 --input-range -2:10 --order high-first";

    @TempDir
    Path folder;

    private Inputs inputs;

    @BeforeEach
    void makeInputs() {
        inputs = new Inputs(folder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"goldilocks", "babybear", "bls12-381"})
    void aTableAnswersEachIndexWithItsEntry(String field) {
        var entries =
                new Random(1).ints(37, 0, 1_000_000).mapToObj(Integer::toString).toList();
        var table = inputs.read(String.join("\n", entries), "--values --layout 1 --field " + field);
        assertThat(table.description().d()).isEqualTo(64);
        assertThat(IntStream.range(0, 37).mapToObj(i -> table.answer("" + i).toString()))
                .isEqualTo(entries);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,price\na,1234.5\nb,-0.125\nc,0.135",
                "id;name;price\n9;a;1.234,50\n4;b;-0,125\n7;c;1,35e-1",
                "date\tprice\n2024-01-01\t1,234.50\n2024-01-02\t−.125\n2024-01-03\t0.135",
                "{\"values\": [1234.5, -0.125, 0.135]}"
            })
    void aTableOfDecimalsRoundsHalfToEvenAndSaysSo(String text) {
        var table = inputs.read(text, "--values --decimals 2");
        assertThat(Stream.of("0", "1", "2").map(i -> table.answer(i).toPlainString()))
                .containsExactly("1234.50", "-0.12", "0.14");
        assertThat(table.summary().getLast()).endsWith("at most 0.005.");
    }

    @Test
    void aTableOfOneEntryIsAConstant() {
        assertThat(inputs.read("7", "--values").answer("0")).isEqualTo(new BigDecimal(7));
    }

    @Test
    void refusesATableThatTheFieldCannotHold() {
        assertThat(inputs.read("-4.8", "--values --decimals 1 --field 97").answer("0"))
                .isEqualTo(new BigDecimal("-4.8"));
        assertThatThrownBy(() -> inputs.read("4.9", "--values --decimals 1 --field 97"))
                .hasMessageContaining("character 1 would wrap");
        assertThatThrownBy(() -> inputs.read("1, 2, 3", "--values --layout 1 --field mersenne31"))
                .asString()
                .contains("USE($FIELD goldilocks)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[-1.23456789e-01  2.50005000e+00 -3.00000000e+00]",
                "array([-0.123456789,  2.50005   , -3.        ])",
                "-1.234567890000000000e-01\n2.500050000000000000e+00\n-3.000000000000000000e+00\n",
                "-0.123456789*x**2 + 2.50005*x - 3"
            })
    void aModelAnswersAsExactArithmeticOnItsRoundedCoefficientsAcrossItsRange(String printed) {
        var model = inputs.read(printed, MODEL);
        assertThat(model.description().field()).isEqualTo(Field.parse("babybear"));
        for (int tenths = -20; tenths <= 100; tenths++) {
            var x = BigDecimal.valueOf(tenths, 1);
            var expected = new BigDecimal("-0.1235")
                    .multiply(x)
                    .add(new BigDecimal("2.5000"))
                    .multiply(x)
                    .add(new BigDecimal(-3));
            assertThat(model.answer(x.toString())).isEqualTo(expected);
        }
        // 0.000043211·10² + 0.00005·10 = 0.0048211
        assertThat(String.join("\n", model.summary())).contains("at most 0.00483.", "integrity, not secrecy");
    }

    @Test
    void aModelTakesAFieldUpToTheLastValueThatCannotWrap() {
        String flags = "--decimals 0 --input-decimals 0 --input-range -5:2 --order low-first --field 97";
        assertThat(inputs.read("-3, 9", flags).answer("-5")).isEqualTo(new BigDecimal(-48));
        assertThatThrownBy(() -> inputs.read("-4, 9", flags)).hasMessageContainingAll("can wrap", "--field babybear");
    }

    @Test
    void aModelTakesTheSmallestNamedFieldThatHoldsIt() {
        String flags = "--decimals 0 --input-decimals 0 --input-range 0:1 --order low-first";
        assertThat(inputs.read("1e18", flags).description().field()).hasToString("mersenne61");
        assertThat(inputs.read("2e18", flags).description().field()).hasToString("goldilocks");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e90", "3e124", "6.7e153"})
    void aModelThatNoNamedFieldHoldsIsToldOfOneThatDoes(String coefficient) {
        String flags = "--decimals 0 --input-decimals 0 --input-range 0:1 --order low-first";
        for (String tooSmall : List.of("", " --field bn254")) {
            String message = catchThrowable(() -> inputs.read(coefficient, flags + tooSmall))
                    .getMessage();
            assertThat(message).containsPattern("--field 2\\^\\d+-\\d+,");
            String advice = message.replaceAll(".*( --field [^,]+),.*", "$1");
            assertThat(inputs.read(coefficient, flags + advice).answer("1")).isEqualByComparingTo(coefficient);
        }
        assertThatThrownBy(() -> inputs.read("7e153", flags)).hasMessageContaining("Fit a lower degree");
    }

    @Test
    void aModelNeedsItsOrderAndAnExactRange() {
        String flags = "--decimals 4 --input-decimals 1 --input-range ";
        assertThatThrownBy(() -> inputs.read("1.5, 2", flags + "0:1")).hasMessageContaining("--order high-first");
        assertThatThrownBy(() -> inputs.read("1.5x", flags + "0:1.25"))
                .hasMessageContaining("'1.25' has more decimals");
        assertThatThrownBy(() -> inputs.read("1.5x", flags + "5")).hasMessageContaining("LO:HI");
        assertThatThrownBy(() -> inputs.read("x^5000", flags + "0:1")).hasMessageContaining("4096");
    }

    @Test
    void aBlobsValuesLieAtBitReversedPowersOfEthereumsRoot() {
        var q = Field.BLS12_381.modulus();
        var w = BigInteger.valueOf(7).modPow(q.divide(BigInteger.valueOf(4096)), q);
        String hex = IntStream.range(0, 4096)
                .mapToObj(i -> "%064x".formatted(i * i + 5))
                .collect(Collectors.joining());
        var blob = inputs.read(HexFormat.of().parseHex(hex), "--format eip4844");
        assertThat(blob.answer("1")).isEqualTo(new BigDecimal(5));
        assertThat(blob.answer("-1")).isEqualTo(new BigDecimal(6));
        assertThat(blob.answer(w.toString())).isEqualTo(new BigDecimal(2048 * 2048 + 5));
        assertThat(inputs.read("\"0x" + hex + "\"\n", "--format eip4844").coefficients())
                .isEqualTo(blob.coefficients());
    }

    @Test
    void refusesWhatIsNoBlob() {
        String zeros = "0".repeat(64 * 4095);
        String flags = "--format eip4844";
        assertThatThrownBy(() -> inputs.read(zeros + Field.BLS12_381.modulus().toString(16), flags))
                .hasMessageContaining("value 4095");
        assertThatThrownBy(() -> inputs.read("0".repeat(131_072), flags)).hasMessageContaining("has 131072 hex digits");
        assertThatThrownBy(() -> inputs.read(zeros + "0".repeat(66), flags))
                .hasMessageContaining("character 262145 follows");
        assertThatThrownBy(() -> inputs.read(new byte[131_071], flags)).hasMessageContaining("has 131071 bytes");
        assertThatThrownBy(() -> inputs.read(new byte[131_072], flags + " --field bn254"))
                .asString()
                .contains("OMIT($FIELD)");
    }

    @Test
    void anyFileIsAnArchiveEvenAnEmptyOne() {
        assertThat(inputs.read("", "--format bytes").signed()).isEqualTo("0");
        var archive = inputs.read(new byte[] {1, 1, 0, 0, 0, 0, 0, (byte) 0x80, 0}, "--format bytes");
        assertThat(archive.signed()).isEqualTo("257 128");
        assertThat(archive.description().encoding()).isEqualTo(new ArchiveEncoding(9));
    }
}
