package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import java.math.BigDecimal;
import java.nio.file.Path;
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
    void takesDecimalsForAModel() {
        assertThat(read("0.5\n-1.250\n1e1", true))
                .containsExactly(point("0.5", "0.5"), point("-1.250", "-1.250"), point("1e1", "1e1"));
    }

    @Test
    void takesANamedColumnAndAnArray() {
        var inputs = new Inputs(folder);
        assertThat(PointFile.read(inputs.write("a,b\n1,2".getBytes(UTF_8)), Optional.of("b"), false))
                .containsExactly(point("2", "2"));
        assertThat(PointFile.read(inputs.write(Inputs.npy("|i1", "1,", new byte[] {-7})), Optional.empty(), false))
                .containsExactly(point("-7", "-7"));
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
        return PointFile.read(new Inputs(folder).write(text.getBytes(UTF_8)), Optional.empty(), decimals);
    }

    private static Point point(String typed, String value) {
        return new Point(typed, new BigDecimal(value));
    }
}
