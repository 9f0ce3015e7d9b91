package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.KeyHash;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.RowCodec;
import io.infocommit.internal.protocol.encoding.RowKeys;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyedTableTest {
    private static final boolean LONG = Boolean.getBoolean("infocommit.long");

    @TempDir
    Path folder;

    /** A look-up by Horner's rule. */
    static Optional<List<String>> lookUp(Inputs.Result read, String key) {
        var table = (KeyedTableEncoding) read.description().encoding();
        Field field = read.description().field();
        var entries = new Inputs.Result(
                new Description(field, read.description().d(), table.carrier()), read.coefficients(), List.of());
        LongFunction<Element> entry = i -> field.element(entries.answer("" + i).toBigIntegerExact());
        var hash = KeyHash.of(table.salt(), table.typedKey(key));
        return hash.find(table, hash.buckets(table).stream().map(entry::apply).toList()).stream()
                .mapToObj(row -> RowCodec.unpack(
                        LongStream.range(table.start(row), table.start(row + 1))
                                .mapToObj(entry)
                                .toList(),
                        table.columns().size()))
                .filter(cells -> Arrays.equals(table.keyOfRow(cells), table.typedKey(key)))
                .findFirst();
    }

    private Inputs.Result read(String text, String flags) {
        return new Inputs(folder).read(text, flags);
    }

    private static String text(Random random, int least) {
        var text = new StringBuilder();
        for (int n = least + random.nextInt(5); n > 0; n--) {
            int c = random.nextBoolean()
                    ? ",;\"\r\n\t #\0a\ufeff\ufffd".charAt(random.nextInt(12))
                    : random.nextInt(Character.MAX_CODE_POINT + 1);
            text.appendCodePoint(Character.getType(c) == Character.SURROGATE ? 'x' : c);
        }
        return text.toString();
    }

    private static String csv(List<List<String>> rows) {
        return rows.stream()
                .map(row -> row.stream()
                        .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
                        .collect(Collectors.joining(",", "", "\r\n")))
                .collect(Collectors.joining(
                        "", "a column whose name is long enough to show that this is text,id,another\n", ""));
    }

    @Test
    void lookUpsAgreeWithAMapForAnyUnicodeAndTheSaltDependsOnKeysAlone() {
        var salts = new TreeSet<Integer>();
        for (int seed = 0; seed < (LONG ? 60 : 20) || (salts.size() < 2 && seed < 400); seed++) {
            var random = new Random(seed * 0x9e3779b97f4a7c15L);
            var map = new LinkedHashMap<String, List<String>>();
            for (int n = 1 + random.nextInt(12); n > 0; n--) {
                String key = text(random, 1);
                key = seed % 2 == 0 ? key : RowKeys.normalised(key + "k");
                map.put(key, List.of(text(random, 0), key, text(random, 0)));
            }
            String flags = "--key id --layout " + (1 + seed % 2) + (seed % 6 == 0 ? " --field bls12-381" : "");
            boolean exact = seed % 2 == 0;
            var read = read(csv(List.copyOf(map.values())), flags);
            Stream.concat(
                            map.keySet().stream(),
                            Stream.generate(() -> text(random, 0)).limit(5))
                    .forEach(key -> assertThat(lookUp(read, key))
                            .isEqualTo(Optional.ofNullable(map.get(exact ? key : RowKeys.normalised(key)))));
            assertThat(read(csv(List.copyOf(map.values()).reversed()), flags).coefficients())
                    .as("in another order")
                    .isEqualTo(read.coefficients());
            int salt = salt(read);
            assertThat(salt(read(
                            csv(map.keySet().stream()
                                    .map(key -> List.of("", key, "other"))
                                    .toList()),
                            flags)))
                    .isEqualTo(salt);
            salts.add(salt);
        }
        assertThat(salts).contains(0, 1);
    }

    @Test
    void keysThatLookAlikeAreOneKeyAndCellsComeBackExactly() {
        String cities = "city,n\nZu\u0308rich\u00a0,1\n";

        assertThat(lookUp(read(cities, "--key city"), " Zürich")).hasValue(List.of("Zu\u0308rich\u00a0", "1"));
        assertThat(lookUp(read(cities, "--key city"), "zürich")).isEmpty();
        assertThatThrownBy(() -> read(cities + "Zürich,2\n", "--key city"))
                .hasMessageContaining("f.csv:3: the key 'Zürich' is at line 2 too");
        assertThatThrownBy(() -> read(cities + "\u200b,2\n", "--key city")).hasMessageContaining("key is empty");
        assertThat(lookUp(read(cities + "Zürich,2\n", "--key city --layout 1"), "Zürich"))
                .hasValue(List.of("Zürich", "2"));
    }

    @Test
    void aKeyMayBeSeveralColumnsUnlessOneHasThatName() {
        String gdp = "World Bank data\nyear,gdp,iso\n2000,10,USA\n2001,11,USA\n2000,5,\"K, R\"\n2000,7,\n";
        var read = read(gdp, "--key 'iso, year' --columns gdp");

        assertThat(lookUp(read, "USA,2001")).hasValue(List.of("USA", "2001", "11"));
        assertThat(lookUp(read, "\"K, R\", 2000")).hasValue(List.of("K, R", "2000", "5"));
        assertThat(lookUp(read, ",2000")).hasValue(List.of("", "2000", "7"));
        assertThat(lookUp(read, "2001,USA")).isEmpty();
        assertThat(lookUp(read("a,b,\"a,b\"\n1,2,\"x,y\"\n", "--key a,b"), "x,y"))
                .hasValue(List.of("1", "2", "x,y"));
        assertThatThrownBy(() -> read(gdp + "2000,9,USA\n", "--key iso,year"))
                .hasMessageContaining("the key 'USA,2000' is at line 3 too");
        assertThatThrownBy(() -> read(gdp + ",9,\n2,2,X\n", "--key iso,year")).hasMessageContaining("key is empty");
        assertThatThrownBy(() -> read(gdp, "--key iso,iso")).hasMessageContaining("Name each once");
        assertThatThrownBy(() -> read("year,iso\n1,a\n", "--key iso,yaer")).hasMessageContaining("no column 'yaer'");
        assertThatThrownBy(() -> read(gdp, "--key iso,year --layout 1")).hasMessageContaining("a key is one column");
    }

    private static int salt(Inputs.Result read) {
        return ((KeyedTableEncoding) read.description().encoding()).salt();
    }

    @Test
    void aKeyThatAnotherWouldHideBehindItsTagTakesTheNextSalt() {
        var two = new KeyedTableEncoding(List.of("k"), List.of(0), 2, 1, 0, Layout.POINTS);
        var seen = new HashMap<List<Long>, String>();
        String key = "";
        String twin = null;
        for (int i = 0; twin == null; i++) {
            key = "k" + i;
            var hash = KeyHash.of(0, key.getBytes(UTF_8));
            twin = seen.put(List.of((long) hash.tag(), hash.bucket(two, 0)), key);
        }
        var read = read("k\n" + key + "\n" + twin + "\n", "--key k");
        assertThat(salt(read)).isPositive();
        assertThat(List.of(key, twin))
                .allSatisfy(one -> assertThat(lookUp(read, one)).hasValue(List.of(one)));
    }

    @Test
    void whereBothEntriesHaveAKeysTagTheFirstNamesItsRow() {
        var table = new KeyedTableEncoding(List.of("k"), List.of(0), 2, 1, 0, Layout.POINTS);
        var hash = KeyHash.of(0, "a".getBytes(UTF_8));
        LongFunction<Element> entry = row -> Field.GOLDILOCKS.element(KeyHash.entry(hash.tag(), row));

        assertThat(hash.find(table, List.of(entry.apply(1), entry.apply(0)))).hasValue(1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id;name\r\n\"a\";Müller\r\nb; 1,50 \r\n",
                "\ufeffid\tname\na\tMüller\n\nb\t 1,50 ",
                "sep=;\nid;name;;\na;Müller;;\n;;;\nb; 1,50 ;;\n",
                "name,cost,id\rMüller,1,a\r\" 1,50 \",2,b\r"
            })
    void aFileAsPeopleSaveItGivesTheSameTable(String text) {
        var clean = read("id,name\na,Müller\nb,\" 1,50 \"\n", "--key id");
        assertThat(lookUp(clean, "b")).hasValue(List.of("b", " 1,50 "));
        var inputs = new Inputs(folder);
        String flags = "--key id --columns name";
        assertThat(List.of(
                        read(text, flags),
                        inputs.read(text.getBytes(StandardCharsets.UTF_16LE), flags),
                        inputs.read(
                                text.replace("\ufeff", "").getBytes(ISO_8859_1), flags + " --charset windows-1252")))
                .allSatisfy(read -> {
                    assertThat(read.description()).isEqualTo(clean.description());
                    assertThat(read.coefficients()).isEqualTo(clean.coefficients());
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        id,v/a,1/b,2/a,3        |                  | f.csv:4: the key 'a' is at line 2 too
        id,v/a,1/,2             |                  | f.csv:3: this row's key is empty
        id,v/a,1/b              |                  | f.csv:3: this row has 1 cell, and the table has 2
        id,v/a,1,5              |                  | f.csv:2: this row has 3 cells
        id,v/a,"1/b,2/c,3       |                  | f.csv:2: this line has a quote that never closes
        id,v/a,"1"x/b,2         |                  | Give --no-quotes
        sku,v/id,1/a,2          |                  | there is no column 'id'. The header has 'sku', 'v'
        id,v/a,1                | --columns w      | there is no column 'w'
        id,v,v/a,1,2            |                  | two columns are called 'v'
        id,v                    |                  | there is no row
        id,v/a,Müller           |                  | f.csv:2: the text did not decode as UTF-8. Give the file's --charset
        id,v/a,1                | --field babybear | needs a field of 64 bits
        id,v/a,1                | --values         | --values means nothing with --key
        """)
    void refusesWithTheCause(String rows, String flags, String message) {
        assertThatThrownBy(() -> new Inputs(folder)
                        .read(
                                rows.replace('/', '\n').getBytes(ISO_8859_1),
                                "--key id" + (flags == null ? "" : " " + flags)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aRowHasAtMostAKibibyteAndTheSummaryAccountsForTheRest() {
        String longest = "x".repeat(1022);
        var read = new Inputs(folder)
                .read(
                        ("id,v,note\n b,2,Müller\n,,\na," + longest + ",\n").getBytes(ISO_8859_1),
                        "--key id --columns v --charset windows-1252");
        assertThat(lookUp(read, "a")).hasValue(List.of("a", longest));
        assertThat(String.join("\n", read.summary()))
                .contains("Skipped the column 'note'", "'a' at line 4, of 1024 bytes");

        assertThatThrownBy(() -> read("id,v\nab," + longest, "--key id"))
                .hasMessageContaining("f.csv:2: the row of 'ab' has 1025 bytes");
    }
}
