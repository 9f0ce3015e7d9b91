package io.infocommit.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpyTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "|i1, 03f9, 3 -7",
        "|u1, 03f9, 3 249",
        "|b1, 0100, 1 0",
        "<i2, 0300f9ff, 3 -7",
        ">u2, 0003fff9, 3 65529",
        ">i4, 00000003fffffff9, 3 -7",
        "<u4, 03000000f9ffffff, 3 4294967289",
        "<i8, 03000000000000000000000000ffffff, 3 -1099511627776",
        ">i8, 00000000000000030000000000000005, 3 5",
        "<u8, 030000000000000000000000ffffffff, 3 -1",
        "<f2, 004200c7, 3 -7",
        ">f4, 40400000c0e00000, 3 -7",
        "<f8, 00000000000008400000000000001cc0, 3 -7"
    })
    void readsEveryTypeAndByteOrder(String dtype, String hex, String expected) {
        assertThat(read(dtype, "2,", hex, "").signed()).isEqualTo(expected);
    }

    @Test
    void readsOneRowOrColumnInEitherOrder() {
        String data = "0300000000000000" + "0500000000000000";
        assertThat(read("<u8", "1, 2", data, "").signed()).isEqualTo("3 5");
        assertThat(read("<u8", "2, 1", data, "--order high-first").signed()).isEqualTo("5 3");
        assertThat(read("<u8", "2,", data, "--values").answer("1")).isEqualTo(new BigDecimal(5));
    }

    @Test
    void aNegativeNumberIsNotTakenForAResidueOfAFourByteField() {
        assertThat(read("<i4", "1,", "f9ffffff", "--field 4294967291").signed()).isEqualTo("-7");
        assertThat(read("<i4", "1,", "00000090", "--field 4294967291").signed()).isEqualTo("-1879048192");
    }

    @Test
    void aFloatRoundsAsThePrintedNumberDoes() {
        // 2.675 is stored as 2.67499…, and 1e-20 lies far below the decimals kept.
        byte[] data = ByteBuffer.allocate(16).putDouble(2.675).putDouble(1e-20).array();
        var table = new Inputs(folder).read(Inputs.npy(">f8", "2,", data), "--values --decimals 2");
        assertThat(List.of(table.answer("0"), table.answer("1")))
                .map(BigDecimal::toPlainString)
                .containsExactly("2.68", "0.00");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "<u8; 1,; 01000000ffffffff; index 0: the entry is not in the field",
                ">f8; 1,; 3fe0000000000000; not a whole number",
                ">f8; 1,; 4340000000000000; may have been rounded",
                ">f4; 1,; 4b800000; may have been rounded",
                ">f2; 1,; 6800; may have been rounded",
                ">f8; 1,; 7ff8000000000000; NaN is not a number",
                "|u1; 2, 2; 01020304; not one row or column",
                "|u1; 3,; 0102; promises 3 bytes",
                "|u1; 1,; 0102; promises 1 bytes",
                "|u1; 0,; ''; no coefficients",
                "|u1; 99999999999999999999,; 01; limit of 2^32",
                "|O; 1,; 01; dtype is '|O'",
                "<c8; 1,; 0000000000000000; dtype is '<c8'"
            })
    void refusesWhatIsNotAListOfExactNumbers(String dtype, String shape, String hex, String words) {
        assertThatThrownBy(() -> read(dtype, shape, hex, ""))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    private Inputs.Result read(String dtype, String shape, String hex, String flags) {
        return new Inputs(folder).read(Inputs.npy(dtype, shape, HexFormat.of().parseHex(hex)), flags);
    }
}
