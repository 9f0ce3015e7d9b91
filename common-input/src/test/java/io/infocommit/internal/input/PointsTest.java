package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.remedy.Remedy;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "3\n0x10\n-7\n",
                "3, 0x10, -7",
                "[3, \"0x10\", -7]",
                "index\n3\n0x10\n-7",
                "x,value\n3,1\n0x10,2\n-7,3",
                ",at\n5,3\n2,0x10\n9,-7",
                "{\"points\": [3, \"0x10\", -7]}"
            })
    void keepsEachPointAsItWasTypedAndInOrder(String text) {
        assertThat(read(text, false)).containsExactly(point("3", "3"), point("0x10", "16"), point("-7", "-7"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "1,234", "1.84467E+18", "0.5", "3,,4", "a,b\n1,2\n3,4", "x + 1", "2 7  1 3", "Mod(1, 7)"})
    void refusesWhatAFileOfCoefficientsWouldBeRefusedForAndPolynomials(String text) {
        assertThatThrownBy(() -> read(text, false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("f.csv");
    }

    @Test
    void aHeaderWithNoPointsDrawsNoAdviceForAFlagThatQueryLacks() {
        assertThatThrownBy(() -> read("label,x\n", false))
                .hasMessageEndingWith("no points follow. Write one to a line.");
    }

    @Test
    void takesDecimalsForAModel() {
        assertThat(read("0.5\n-1.250\n1e1", true))
                .containsExactly(point("0.5", "0.5"), point("-1.250", "-1.250"), point("1e1", "1e1"));
    }

    @Test
    void takesANamedColumnAndAnArray() {
        assertThat(read("a,b\n1,2".getBytes(UTF_8), "--column b", false)).containsExactly(point("2", "2"));
        assertThat(read(Inputs.npy("|i1", "1,", new byte[] {-7}), "", false)).containsExactly(point("-7", "-7"));
    }

    @Test
    void takesDecimalCommasWhenToldOfThem() {
        assertThat(read("1,5\n2,25".getBytes(UTF_8), "--decimal-comma", true))
                .containsExactly(point("1,5", "1.5"), point("2,25", "2.25"));
    }

    @Test
    void namesWhatItSkipsAndTheLineOfAPointThatIsRefused() {
        try (var file = open("x,note\n3,a\n4,b".getBytes(UTF_8), "")) {
            assertThat(file.forEach(Inputs.POLYNOMIAL, _ -> {})).containsExactly("Skipped the column 'note'.");
            var fix = Remedy.ORDER_RANGE.with();
            assertThatThrownBy(() -> file.forEach(Inputs.POLYNOMIAL, point -> {
                        if (point.typed().equals("4")) {
                            throw new BadInputException("It is out of range.", fix);
                        }
                    }))
                    .hasMessageEndingWith("f.csv:3: It is out of range.")
                    .isInstanceOfSatisfying(
                            BadInputException.class, e -> assertThat(e.fixes()).containsExactly(fix));
        }
    }

    @Test
    void givesNoPointOfAFileThatChangedAfterItWasChecked() {
        String lines = "7\n".repeat(400_000);
        try (var file = open(lines.getBytes(UTF_8), "")) {
            file.forEach(Inputs.POLYNOMIAL, _ -> {});
            new Inputs(folder).write((lines + "8").getBytes(UTF_8));
            var points = new ArrayList<Asked>();
            assertThatThrownBy(() -> file.forEach(Inputs.POLYNOMIAL, points::add))
                    .hasMessageContaining("changed");
            assertThat(points.size()).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "3, 3",
        "-0x10, -16",
        "−2.50, -2.5",
        "1e3, 1000",
        "2500000.5, 2500000.5",
        "0x10000000000000000, 18446744073709551616"
    })
    void parsesOnePoint(String typed, BigDecimal value) {
        assertThat(Point.parse(typed).value()).isEqualByComparingTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "abc", "1,234", "1 2", "1/2", "1.84467E+18", "1e999999999", "--3", "nan"})
    void refusesAPointThatIsNoExactNumber(String typed) {
        assertThatThrownBy(() -> Point.parse(typed))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("The point '" + typed + "' ");
    }

    private List<Point> read(String text, boolean decimals) {
        return read(text.getBytes(UTF_8), "", decimals);
    }

    /** Each value is the one that the prover would be asked. */
    private List<Point> read(byte[] content, String flags, boolean decimals) {
        var points = new ArrayList<Point>();
        Description description = decimals ? Inputs.MODEL : Inputs.POLYNOMIAL;
        try (var file = open(content, flags)) {
            file.forEach(
                    description,
                    asked -> points.add(point(
                            asked.typed(),
                            new BigDecimal(asked.question(description).single().signed(), decimals ? 3 : 0)
                                    .toString())));
        }
        return points;
    }

    private PointFile open(byte[] content, String flags) {
        return new PointFile(
                new Inputs(folder).write(content).toString(),
                Inputs.options(flags).text(),
                Optional.empty());
    }

    private static Point point(String typed, String value) {
        return new Point(typed, new BigDecimal(value).stripTrailingZeros());
    }
}
