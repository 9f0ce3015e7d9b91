package io.infocommit.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keyed tables, models and points are read alike, whatever stands around their rows. */
class TextTableTest {
    private static final String MODEL = "--features --decimals 2 --input-decimals 0 --input-range 0:99 ";

    @TempDir
    Path folder;

    /** Each kind of table, with its two names and two rows in place of A to F, gives what its clean file gives. */
    private void assertReadAsClean(String layout, String flags) {
        kinds().forEach(kind -> assertThat(kind.apply(layout, flags)).isEqualTo(kind.apply("$A,$B⏎$C,$D⏎$E,$F", "")));
    }

    private void assertRefused(String layout, String flags, String... words) {
        kinds().forEach(kind -> assertThatThrownBy(() -> kind.apply(layout, flags))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(words));
    }

    private List<BiFunction<String, String, Object>> kinds() {
        var inputs = new Inputs(folder);
        Description model = inputs.read("1,1\nage,2\n", MODEL).description();
        return List.of(
                (layout, flags) -> contents(inputs.read(fill(layout, "sku", "stock"), "--key sku " + flags)),
                (layout, flags) -> contents(inputs.read(fill(layout, "term", "estimate"), MODEL + flags)),
                (layout, flags) -> inputs.points(fill(layout, "name", "age"), "--id " + flags, model).stream()
                        .map(row -> row.id() + row.typed())
                        .toList());
    }

    private static List<Object> contents(Inputs.Result read) {
        return List.of(read.description(), read.coefficients());
    }

    private static String fill(String layout, String first, String second) {
        var cells = List.of(first, second, "const", "5", "age", "7");
        return Pattern.compile("\\$([A-F])")
                .matcher(layout.replace('⏎', '\n').replace('⇥', '\t'))
                .replaceAll(cell -> cells.get(cell.group(1).charAt(0) - 'A'));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "```csv⏎$A,$B⏎$C,$D⏎$E,$F⏎```⏎",
                "Report, first quarter⏎# by A, B, C⏎$A;$B⏎$C;$D⏎$E;$F",
                "Report,Northhaven⏎,⏎Made,2026-03-01⏎⏎$A,$B⏎$C,$D⏎$E,$F",
                "sep=|⏎$A|$B⏎$C|$D⏎$E|$F",
                "$A, $B⏎$C, $D⏎ \"$E\" , \"$F\"",
                " $A | $B ⏎-----+----⏎ $C | $D⏎ $E | $F⏎",
                "+---+---+⏎| $A | $B |⏎+---+---+⏎| $C | $D |⏎| $E | $F |⏎+---+---+⏎",
                "| $A | $B |⏎|:--|--:|⏎| $C | $D |⏎| $E | $F |",
                "| $A | $B |⏎|:-:|:-:|⏎| $C | $D |⏎| $E | $F |",
                "| $A | $B |⏎|-|-|⏎| $C | $D |⏎| $E | $F |",
                "=\"$A\",=\"$B\"⏎ =\"$C\" ,$D⏎$E,$F",
                "$A,$B⏎---,-----⏎$C,$D⏎$E,$F",
                "$A,$B⏎=\"$C\",$D⏎\"=\"\"$E\"\"\",$F"
            })
    void titlesFramesAndPaddingChangeNothing(String layout) {
        assertReadAsClean(layout, "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
        Total,12                                     ¦ 1
        "Grand Total:","12"⏎,                        ¦ 1
        Summe,12                                     ¦ 1
        All,12                                       ¦ 1
        Total Result,0                               ¦ 1
        Total Sales,12                               ¦ 1
        "Net total","$12.00"                         ¦ 1
        ИТОГО,12                                     ¦ 1
        Median,6                                     ¦ 1
        ,⏎Prices exclude VAT,                        ¦ 1
        © 2026 Northhaven,                           ¦ 1
        ,12                                          ¦ 1
        Subtotal,12⏎TOTAL,12⏎⏎Prepared by Ann        ¦ 3
        (2 rows)⏎                                    ¦ 1
        (2 Zeilen)                                   ¦ 1
        2 rows in set (0.00 sec)                     ¦ 1
        ⏎(2 rows affected)⏎⏎Completion time: 10:30   ¦ 2
        2 rows selected.                             ¦ 1
        [2 rows x 2 columns]                         ¦ 1
        "Source: the harbour office, 2026",          ¦ 1
        """)
    void aFooterIsRefusedWithTheCountThatSkipsIt(String footer, int count) {
        for (String delimiter : List.of(",", ";", "⇥", "|")) {
            String layout = ("$A,$B⏎$C,$D⏎$E,$F⏎" + footer).replace(",", delimiter);

            assertRefused(layout, "", "--skip-footer " + count + " to leave it out");
            assertReadAsClean(layout, "--skip-footer " + count);
            assertReadAsClean(layout, "--skip-footer " + count + " inherited");
        }
    }

    @Test
    void anInheritedCountSkipsNoDataAndHidesNoLongerFooter() {
        assertRefused("$A,$B⏎$C,$D⏎$E,$F", "--skip-footer 1 inherited", "f.csv:3: this line looks like data");
        assertRefused("$A,$B⏎$C,$D⏎$E,$F⏎B 7,", "--skip-footer 1 inherited", "f.csv:4: this line looks like data");
        assertRefused("$A,$B⏎$C,$D⏎Total,5⏎(2 rows)", "--skip-footer 1 inherited", "--skip-footer 2 to leave");
        assertRefused("$A,$B⏎$C,$D⏎$E,$F⏎,8", "--skip-footer 1 inherited", "f.csv:4: this line looks like data");
    }

    @Test
    void statisticsBelowATotalDoNotHideIt() {
        assertRefused("$A,$B⏎$C,$D⏎$E,$F⏎Total,12⏎Count,2⏎Max,7", "", "--skip-footer 3 to leave");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 500})
    void aRowThatOnlyMentionsATotalIsOneIfItAddsUp(int rows) {
        var inputs = new Inputs(folder);
        String above = "name;price\n" + "a;1.200,50 €\n".repeat(rows);
        String flags = "--values --decimals 2 --column price";
        String prices = above.replace(" €", "");

        assertThatThrownBy(() -> inputs.read(above + "Total Due;" + rows * 12005 / 10 + ",50 €\n", flags))
                .hasMessageContaining("--skip-footer 1 to leave");
        assertThat(inputs.read(prices + "Total Recall;1.300,25\n", flags).entries())
                .endsWith("1200.5 1300.25");
    }

    @Test
    void aRaggedRowElsewhereSettlesNothingAboutQuotes() {
        assertRefused("$A⇥$B⇥note⏎$C⇥$D⇥\"big⏎$E⇥$F⇥12\"⏎b⇥1⇥c⇥", "", "f.csv:2: ", "--no-quotes");
    }

    @Test
    void excelsFormOfAKeyMayHoldAQuote() {
        var table = new Inputs(folder).read("k,v\n=\"12\"\" disk\",1\n", "--key k");

        assertThat(KeyedTableTest.lookUp(table, "12\" disk")).isPresent();
    }

    @ParameterizedTest
    @CsvSource({
        "Total, --skip-footer 0",
        "Total, --skip-footer 0 inherited",
        "Total Recall, ''",
        "Summer, ''",
        "2 rowboats, ''"
    })
    void aRealLastRowIsKept(String key, String flags) {
        var table = new Inputs(folder).read("k,v\na,1\n" + key + ",Average\n", "--key k " + flags);

        assertThat(KeyedTableTest.lookUp(table, key)).hasValue(List.of(key, "Average"));
    }

    @ParameterizedTest
    @ValueSource(strings = {",", ";", "⇥", "|"})
    void quotesThatMayBeCharactersNeedAFlag(String delimiter) {
        String layout = "$A,$B,note⏎$C,$D,\"big⏎$E,$F,12\"".replace(",", delimiter);
        var inputs = new Inputs(folder);

        assertRefused(layout, "", "f.csv:2: ", "--quotes", "--no-quotes");
        assertThat(KeyedTableTest.lookUp(inputs.read(fill(layout, "k", "v"), "--key k --no-quotes"), "age"))
                .hasValue(List.of("age", "7", "12\""));
        assertThat(KeyedTableTest.lookUp(inputs.read(fill(layout, "k", "v"), "--key k --quotes"), "age"))
                .isEmpty();
    }

    @Test
    void cellsOfSeveralLinesNeedNoFlagWhereOnlyQuotesGiveATable() {
        var table = new Inputs(folder).read("k,v\na,\"x\r\ny,z\"\nb,\"1,5\"\n", "--key k");

        assertThat(KeyedTableTest.lookUp(table, "a")).hasValue(List.of("a", "x\r\ny,z"));
    }

    @Test
    void aColumnThatIsNotKeptMayBeLongerThanTheWindow() {
        String text = "k,shape\na,\"" + "1 2,".repeat(100_000) + "\"\nb,x\n";

        assertThat(KeyedTableTest.lookUp(new Inputs(folder).read(text, "--key k --columns k"), "b"))
                .hasValue(List.of("b"));
    }

    @Test
    void aStoredKeyColumnKeepsTheSpaceInItsName() {
        var read = new Inputs(folder).read("name, sku\nBolt, A1\n", "--key ' sku'");

        assertThat(((Encoding.Keyed) read.description().encoding()).columns()).containsExactly("name", " sku");
    }

    @Test
    void excelsFormulaIsNoKeyToLookUp() {
        String path = new Inputs(folder)
                .write("a\n=\"01234\"\n".getBytes(StandardCharsets.UTF_8))
                .toString();
        try (var keys = new KeyFile(path, Optional.empty())) {
            assertThatThrownBy(() -> keys.forEach(_ -> {})).hasMessageContaining("f.csv:2: '=\"01234\"' is Excel's");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"'01234", "'+49 30 1234", "'71", "=T(\"01234\")", "=TEXT(1234;\"00000\")"})
    void aKeyThatExcelShowsOtherwiseIsRefusedUnlessItIsMarkedAsText(String key) {
        var inputs = new Inputs(folder);
        String marked = "=\"" + key.replace("\"", "\"\"") + "\"";

        assertThatThrownBy(() -> inputs.read("k,v\n" + key + ",1\n", "--key k"))
                .hasMessageContainingAll("f.csv:2: ", "Excel", "inside =\"\"");
        assertThat(KeyedTableTest.lookUp(inputs.read("k,v\n" + marked + "," + key + "\n", "--key k"), key))
                .hasValue(List.of(key, key));
        try (var keys =
                new KeyFile(inputs.write(key.getBytes(StandardCharsets.UTF_8)).toString(), Optional.empty())) {
            assertThatThrownBy(() -> keys.forEach(_ -> {})).hasMessageContaining("as an argument");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"'s-Hertogenbosch", "'90s", "'68 Comeback", "=)", "10 Row House", "1 Record Street"})
    void aKeyThatOnlyResemblesAMarkOrAFooterIsKept(String key) {
        var table = new Inputs(folder).read("k,v\na,1\n" + key + ",2\n", "--key k");

        assertThat(KeyedTableTest.lookUp(table, key)).hasValue(List.of(key, "2"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1 row in set (0.00 sec)", "1 row selected.", "(1 row)", "2 row(s)", "Total income,3"})
    void aCountInTheSingularOrASectionsTotalIsStillAFooter(String footer) {
        assertThatThrownBy(() -> new Inputs(folder).read("k,v\na,1\nb,3\n" + footer, "--key k"))
                .hasMessageContaining("--skip-footer 1 to leave");
    }

    @Test
    void aModelsLastTermMayBeCalledTotalIncome() {
        var model = new Inputs(folder).read("term,estimate\nconst,5\nage,7\nTotal income,2\n", MODEL);

        assertThat(model.predict(Asked.parse("age=1,Total income=10"))).isEqualByComparingTo("32");
    }

    @ParameterizedTest
    @ValueSource(strings = {",", ";", "\t", "|"})
    void aFirstRowOfDashesIsKeptOrRefusedAndNeverDropped(String delimiter) {
        var inputs = new Inputs(folder);
        String rows = "k,v\n%s\na,1\n".replace(",", delimiter);

        assertThat(KeyedTableTest.lookUp(inputs.read(rows.formatted("--" + delimiter + "--"), "--key k"), "--"))
                .hasValue(List.of("--", "--"));
        assertThatThrownBy(() -> inputs.read(rows.formatted("---" + delimiter + "---"), "--key k"))
                .hasMessageContainingAll("f.csv:2: ", "Quote its first cell");
        assertThat(KeyedTableTest.lookUp(inputs.read(rows.formatted("\"---\"" + delimiter + "---"), "--key k"), "---"))
                .hasValue(List.of("---", "---"));
    }

    @ParameterizedTest
    @CsvSource({
        "12.5 7.25 30, 1, 49.75, true",
        "1 2 3 4 5, 1, 15, true",
        "1234.56 -20 7, 1, 1221.56, true",
        "0.1 0.2 0.7, 300, 300, true",
        "0.1 0.2 0.7, 300, 301, false",
        "12.5 7.25 30, 1, 49.8, false",
        "10 20 30, 1, 60, false",
        "0 12.25 24.5, 1, 36.75, false",
        "3 -1 4 -2 1 -3, 1, 2, false"
    })
    void aLastRowWithAnyLabelIsATotalIfChanceWouldHardlyMakeItOne(
            String cells, int times, String last, boolean isTotal) {
        var inputs = new Inputs(folder);
        String rows = (cells + " ").replaceAll("(\\S+) ", "a,$1\n").repeat(times);
        String text = "Sales\n\nshop,2026\n" + rows + "Yhteensä," + last + "\n";
        String flags = "--values --decimals 2 --column 2026 ";

        if (isTotal) {
            assertThatThrownBy(() -> inputs.read(text, flags)).hasMessageContaining("--skip-footer 1 to leave");
        }
        assertThat(inputs.read(text, flags + (isTotal ? "--skip-footer 0" : "")).entries())
                .endsWith(" " + last);
    }
}
