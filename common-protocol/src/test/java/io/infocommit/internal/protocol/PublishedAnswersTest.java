package io.infocommit.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.Ntt;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.encoding.ArchiveEncoding;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.protocol.encoding.CellTableEncoding;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.FeaturesEncoding;
import io.infocommit.internal.protocol.encoding.KeyHash;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.ModelEncoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.encoding.RowCodec;
import io.infocommit.internal.protocol.encoding.TableEncoding;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What docs/protocol.md publishes for other implementations. A model in plain integers computed the answers from that page. */
class PublishedAnswersTest {
    static List<Transcript> cases() throws IOException {
        return Transcript.all(Files.newInputStream(Path.of("../docs/known-answers.json")));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void reproducesEveryAnswerAndRefusesEveryForgery(Transcript known) throws WrongAnswerException {
        Terms terms = terms(known);
        Shape shape = terms.shape();
        Field field = shape.field();
        var stock = new Stock(terms, known.count("stock"));
        assertThat(List.of(shape.s(), shape.rows(), shape.cols()))
                .containsExactly(known.count("s"), known.count("rows"), known.count("cols"));
        Polynomial a = Polynomial.of(known.vector(field, "f"));
        Seeds seeds = Seeds.of(
                terms,
                Stream.of("lambdas", "thetas")
                        .flatMap(name -> known.elements(field, name).stream())
                        .toList());

        var masks = new ArrayList<Masks>();
        var keys = new ArrayList<VerificationKey>();
        for (Transcript pad : known.list("pads")) {
            masks.add(KnownAnswersTest.masks(shape, pad.matrix(field, "R"), pad.matrix(field, "B")));
            keys.add(VerificationKey.commit(shape, seeds, Parties.source(Parties.stream(a, masks.getLast()))));
            assertThat(keys.getLast().encode())
                    .isEqualTo(Vector.encode(Stream.concat(
                                    pad.matrix(field, "Gamma").rows().stream(), columns(pad.matrix(field, "Omega")))
                            .toList()));
        }

        assertThat(known.answers()).isNotEmpty();
        for (Transcript answer : known.answers()) {
            assertThat(question(terms.description(), answer).elements()).isEqualTo(answer.vector(field, "question"));
            Masks pad = masks.get(stock.padOf(answer.count("position")));
            assertThat(Eval.run(a, pad, List.of(weights(terms, answer))))
                    .containsExactly(new Answer(answer.vector(field, "v"), answer.vector(field, "u")));
            Element value = verify(stock, keys, answer);
            assertThat(value.toBigInteger()).isEqualTo(answer.number("value"));
            assertThat(terms.description().answer(value).toPlainString()).isEqualTo(answer.text("meaning"));
        }
        assertThat(known.list("forgeries"))
                .isNotEmpty()
                .allSatisfy(forgery -> assertThatThrownBy(() -> verify(stock, keys, forgery))
                        .as(forgery.text("why"))
                        .isInstanceOfAny(WrongAnswerException.class, BadInputException.class));
    }

    static Stream<Transcript> keyedTables() throws IOException {
        return cases().stream().filter(known -> known.has("lookups"));
    }

    @ParameterizedTest
    @MethodSource("keyedTables")
    void aKeyedTablesAnswersGiveItsRows(Transcript known) {
        Description description = terms(known).description();
        var table = (KeyedTableEncoding) description.encoding();
        Map<Long, Element> entries = known.answers().stream()
                .collect(Collectors.toMap(
                        answer -> answer.number("asked").longValueExact(),
                        answer -> description.field().element(answer.number("value"))));

        assertThat(known.list("lookups")).hasSize(3).allSatisfy(lookup -> {
            var hash = KeyHash.of(table.salt(), table.typedKey(lookup.text("row_key")));
            List<Element> row = hash
                    .find(table, hash.buckets(table).stream().map(entries::get).toList())
                    .stream()
                    .flatMap(i -> LongStream.range(table.start(i), table.start(i + 1)))
                    .mapToObj(entries::get)
                    .toList();
            assertThat(
                            row.isEmpty()
                                    ? List.of()
                                    : RowCodec.unpack(row, table.columns().size()))
                    .isEqualTo(lookup.texts("row"));
        });
    }

    @Test
    void theArchivesFileGivesItsCoefficientsAndRowCheck() throws IOException {
        Transcript known = caseWith("file");
        Terms terms = terms(known);
        Field field = terms.shape().field();
        var file = Parties.source(HexFormat.of().parseHex(known.text("file")));
        var check = new RowCheck.Builder(terms.shape(), known.elements(field, "row_thetas"));

        var key = VerificationKey.commit(
                Seeds.of(terms, known.elements(field, "lambdas")),
                check.watch(Archives.pack(terms.description(), file)));

        assertThat(key.encode())
                .isEqualTo(Vector.encode(
                        known.list("pads").getFirst().matrix(field, "Gamma").rows()));
        assertThat(check.build().encode())
                .isEqualTo(Vector.encode(Stream.concat(
                                Stream.of(known.vector(field, "row_thetas")), columns(known.matrix(field, "row_check")))
                        .toList()));
    }

    @Test
    void thePageGivesEachFieldsModulusAndLeastNonResidue() throws IOException {
        var rows = Pattern.compile("\\| `(.+)` \\| `0x(\\w+)` \\| (\\d+) \\|")
                .matcher(Files.readString(Path.of("../docs/protocol.md")));

        assertThat(rows.results()).hasSize(10).allSatisfy(row -> {
            Field field = Field.parse(row.group(1));
            assertThat(field.modulus()).isEqualTo(new BigInteger(row.group(2), 16));
            BigInteger order = field.modulus().subtract(BigInteger.ONE);
            long g = Long.parseLong(row.group(3));
            assertThat(LongStream.rangeClosed(1, g)
                            .filter(n ->
                                    !field.element(n).pow(order.shiftRight(1)).equals(field.one())))
                    .containsExactly(g);
            int twos = order.getLowestSetBit();
            assertThat(Ntt.root(field, 1L << twos)).isEqualTo(field.element(g).pow(order.shiftRight(twos)));
        });
    }

    private static Transcript caseWith(String member) throws IOException {
        return cases().stream().filter(known -> known.has(member)).findFirst().orElseThrow();
    }

    private static Element verify(Stock stock, List<VerificationKey> keys, Transcript answer)
            throws WrongAnswerException {
        Field field = stock.terms().shape().field();
        if (!stock.has(answer.count("position"))) {
            throw new WrongAnswerException();
        }
        return keys.get(stock.padOf(answer.count("position")))
                .verify(
                        weights(stock.terms(), answer),
                        new Answer(answer.vector(field, "v"), answer.vector(field, "u")));
    }

    private static Weights weights(Terms terms, Transcript answer) {
        Encoding encoding = terms.description().encoding();
        var question = new Question(answer.vector(terms.shape().field(), "question"));
        return encoding.weights(terms.shape(), encoding.carrier().resolve(question), answer.count("position"));
    }

    private static Question question(Description description, Transcript answer) {
        return switch (description.encoding()) {
            case FeaturesEncoding model ->
                description.question(model.names().stream()
                        .collect(Collectors.toMap(
                                name -> name,
                                name -> new BigDecimal(answer.member("asked").text(name)))));
            case KeyedTableEncoding _ -> Question.of(description.field().element(answer.number("asked")));
            default -> Question.of(description.question(new BigDecimal(answer.text("asked"))));
        };
    }

    private static Stream<Vector> columns(Matrix matrix) {
        int count = matrix.rows().isEmpty() ? 0 : matrix.row(0).size();
        return Stream.iterate(0, j -> j < count, j -> j + 1)
                .map(j -> Vector.of(
                        matrix.field(),
                        matrix.rows().stream().map(row -> row.get(j)).toList()));
    }

    private static Terms terms(Transcript known) {
        Transcript terms = known.member("terms");
        Transcript description = terms.member("description");
        return new Terms(
                new Description(Field.of(description.number("q")), description.count("d"), encoding(description)),
                Privacy.parse(terms.text("privacy").replace("PRIVACY_", "")),
                terms.count("c"),
                new ProhibitedSet(terms.number("prohibited_first"), terms.number("prohibited_size")),
                terms.count("budget"));
    }

    private static Encoding encoding(Transcript description) {
        String kind = Stream.of(
                        "archive", "table", "cell_table", "keyed_table", "keyed_cell_table", "model", "features")
                .filter(description::has)
                .findFirst()
                .orElse("coefficients");
        Transcript it = description.member(kind);
        return switch (kind) {
            case "archive" -> new ArchiveEncoding(it.count("length"));
            case "table" -> new TableEncoding(it.count("entries"), OptionalInt.of(it.count("decimals")));
            case "cell_table" -> new CellTableEncoding(it.count("entries"), OptionalInt.of(it.count("decimals")));
            case "keyed_table" -> keyed(it, List.of(it.count("key_column")), Layout.POINTS);
            case "keyed_cell_table" ->
                keyed(it, it.texts("key_columns").stream().map(Integer::valueOf).toList(), Layout.CELLS);
            case "model" ->
                new ModelEncoding(
                        it.count("decimals"), it.count("input_decimals"), it.number("low"), it.number("high"));
            case "features" ->
                new FeaturesEncoding(
                        it.list("features").stream()
                                .map(one -> new FeaturesEncoding.Feature(
                                        one.text("name"), one.number("low"), one.number("high")))
                                .toList(),
                        it.count("degree"),
                        it.count("decimals"),
                        it.count("input_decimals"));
            default -> new CoefficientsEncoding();
        };
    }

    private static Encoding keyed(Transcript it, List<Integer> key, Layout layout) {
        return new KeyedTableEncoding(
                it.texts("columns"), key, it.count("rows"), it.count("row_elements"), it.count("salt"), layout);
    }
}
