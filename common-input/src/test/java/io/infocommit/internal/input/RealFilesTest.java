package io.infocommit.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as R 4.2, pandas 1.5, statsmodels 0.13 and LibreOffice 7.4 wrote them. The fits are of 4 − x/2 + x²/4. */
class RealFilesTest {
    private static final String MODEL = "--decimals 3 --input-decimals 0 --input-range -9:9 ";
    private static final String TABLE = "--values --decimals 3 ";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "r-coef.csv, ''",
        "r-coef-csv2.csv, --order high-first",
        "r-coef-table.txt, ''",
        "r-coef-tabs-unquoted.txt, --column 2",
        "r-poly-raw.csv, ''",
        "r-summary.csv, --column Estimate",
        "r-summary-table.txt, --column Estimate",
        "r-dput.txt, --order low-first",
        "sm-params.csv, ''",
        "sm-params-no-header.csv, --column 2",
        "sm-np-power.csv, --order low-first",
        "sm-summary.csv, --column coef",
        "sm-summary2.csv, --header --column 2",
        "sm-vander.csv, --order high-first",
        "sm-vander-increasing.csv, --order low-first",
        "pd-series-no-index.csv, --order low-first --header",
        "lo-terms-cp1252.csv, --charset windows-1252"
    })
    void readsAFit(String name, String flags) throws Exception {
        assertThat(read(name, MODEL + flags).signed()).isEqualTo("4000 -500 250");
    }

    @ParameterizedTest
    @CsvSource({
        "r-years.csv, --column 2022",
        "r-years-csv2.csv, --header --column 3",
        "r-one-column-csv2.csv, --decimal-comma",
        "r-spaces-decimal-comma.txt, --decimal-comma",
        "r-row-names-decimal-comma.txt, --decimal-comma",
        "pd-years.csv, --column 2022",
        "pd-years-utf16.csv, --column 2022",
        "pd-cp1252.csv, --charset windows-1252",
        "pd-decimal-comma-quoted.csv, ''",
        "pd-decimal-comma-quoted.csv, --decimal-comma",
        "lo-en.csv, ''",
        "lo-de.csv, ''",
        "lo-de-column.csv, ''",
        "lo-de-cp1252.csv, --charset windows-1252",
        "lo-fr-cp1252.csv, --charset windows-1252"
    })
    void readsATable(String name, String flags) throws Exception {
        assertThat(read(name, TABLE + flags).entries()).isEqualTo("1.375 1250.5 2");
    }

    @ParameterizedTest
    @CsvSource({
        "r-poly-orthogonal.csv, raw = TRUE",
        "r-two-variables.csv, 'z'",
        "r-log.csv, log(x + …)",
        "r-aliased.csv, I(… * x)",
        "r-print.txt, run across",
        "r-across.csv, run across",
        "r-print-unnamed.txt, dput",
        "sm-vander.csv, constant term",
        "sm-params.json, intercept"
    })
    void refusesAFitThatItCannotAccountFor(String name, String words) {
        assertThatThrownBy(() -> read(name, MODEL + "--order low-first"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    private Inputs.Result read(String name, String flags) throws Exception {
        return new Inputs(folder)
                .read(Path.of(RealFilesTest.class.getResource("real/" + name).toURI()), flags);
    }
}
