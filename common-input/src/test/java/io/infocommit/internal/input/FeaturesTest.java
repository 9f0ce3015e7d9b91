package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.protocol.encoding.Description;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models in named features, and questions to them. */
class FeaturesTest {
    private static final String FLAGS =
            "--features --no-intercept --decimals 6 --input-decimals 2 --input-range 0:1000 ";
    private static final String SCORE =
            "term,coefficient\n(Intercept),1.5\nage,0.25\nincome,-0.002\nage:income,0.001\nI(age^2),-0.01\n";

    @TempDir
    Path folder;

    private Inputs.Result read(String text, String flags) {
        return new Inputs(folder).read(text, FLAGS + flags);
    }

    private List<Asked> rows(Path file, Description description, List<String> notes) {
        var rows = new ArrayList<Asked>();
        try (var points = new PointFile(file.toString(), Inputs.options("").text(), Optional.empty())) {
            notes.addAll(points.forEach(description, row -> {
                var _ = row.question(description);
                rows.add(row);
            }));
        }
        return rows;
    }

    /**
     * Our own fits to random data, by R 4.6, statsmodels 0.14 and scikit-learn 1.9, exported as docs/models.md shows. The
     * last column of each file of rows is the tool's own prediction.
     */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "r-lm",
                "r-summary",
                "r-glm",
                "statsmodels-ols",
                "statsmodels-logit",
                "sklearn-ridge",
                "sklearn-lasso",
                "sklearn-logistic"
            })
    void aRealFitGivesItsToolsPredictionsWithinTheStatedError(String fit) throws Exception {
        Path rows = Path.of(getClass().getResource("fits/" + fit + "-rows.csv").toURI());
        var model = new Inputs(folder)
                .read(
                        rows.resolveSibling(fit + ".csv"),
                        "--features --decimals 11 --input-decimals 2 --input-range 0:200");
        Matcher stated = Pattern.compile("at most ([-+.\\deE]+\\d)").matcher(String.join(" ", model.summary()));
        assertThat(stated.find()).isTrue();
        var error = new BigDecimal(stated.group(1));
        List<String> lines = Files.readAllLines(rows);
        var notes = new ArrayList<String>();

        List<Asked> asked = rows(rows, model.description(), notes);

        assertThat(error).isLessThan(new BigDecimal("0.001"));
        assertThat(asked).hasSize(6);
        assertThat(notes).anyMatch(note -> note.contains("Skipped") && note.contains("'predicted'"));
        for (int i = 0; i < 6; i++) {
            String last = lines.get(i + 1).replaceAll(fit.equals("r-summary") ? ".*;" : ".*,", "");
            assertThat(model.predict(asked.get(i))).isCloseTo(new BigDecimal(last.replace(',', '.')), within(error));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                SCORE,
                "\ufeffterm;coefficient\r\nI(age^2);-0,01\r\n(Intercept);1,5\r\nincome:age;0,001\r\n\r\nage;0,25\r\nincome;-0,002\r\n;\r\n",
                "1,1.5\nage,0.25\nincome,-2e-3\nage income,0.001\nage^2,-0.01\n",
                "const\t1.5\nage\t0.25\nincome\t-0.002\nI(age * income)\t0.001\nI(age ** 2)\t-0.01\n",
                "\"\",\"term\",\"estimate\",\"p.value\"\n1,Intercept,1.5,0\n2,`age`,.25,0\n3,income,-.002,0\n4,age:income,.001,0\n5,age:age,-.01,0\n",
                "Credit score\n\n" + SCORE,
                "# fitted by A, B\nCredit score,\n" + SCORE,
                "# credit score\n1;1.5\nage;0.25\nincome;-2e-3\nage income;0.001\nage^2;-0.01\n",
                "feature,0\n1,1.5\nage,0.25\nincome,-2e-3\nage income,0.001\nage^2,-0.01\n",
                "1.5 + 0.25*age - 0.002*income + 0.001*age*income - 0.01*age^2\n",
                "score = -0.01*age**2 + 0.001*income*age + 0.25 age\n  - 0.002*income + 1 + 0.5\n"
            })
    void everyFormOfAModelIsTheSameModel(String text) {
        var model = read(text, "--input-range age=18:120");
        var clean = read(SCORE, "--input-range age=18:120");

        assertThat(model.predict(Asked.parse("income=52.5, age=40"))).hasToString("-2.5050000000");
        assertThat(model.description()).isEqualTo(clean.description());
        assertThat(model.coefficients()).isEqualTo(clean.coefficients());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void answersEqualExactArithmeticEvenAtTheCornersOfTheRanges(int seed) {
        var random = new SplittableRandom(seed);
        var terms = new HashMap<List<Integer>, BigDecimal>(Map.of(List.of(), BigDecimal.ONE));
        IntStream.range(0, 3).forEach(i -> terms.put(List.of(i), BigDecimal.valueOf(random.nextInt(), 6)));
        IntStream.range(0, 12)
                .forEach(_ -> terms.put(
                        random.ints(random.nextInt(1, 2 + seed % 5), 0, 3)
                                .sorted()
                                .boxed()
                                .toList(),
                        BigDecimal.valueOf(random.nextInt(), 6)));
        var model = read(
                terms.entrySet().stream()
                        .map(term -> (term.getKey().isEmpty()
                                        ? "1"
                                        : term.getKey().stream()
                                                .map(i -> "v" + i)
                                                .collect(Collectors.joining(":")))
                                + "," + term.getValue())
                        .collect(Collectors.joining("\n")),
                "--input-range v1=-1000:3");

        for (String point : List.of("1000 -1000 1000", "0 3 0", "999.99 -0.01 17.5", "1000 3 0")) {
            List<BigDecimal> x =
                    Stream.of(point.split(" ", -1)).map(BigDecimal::new).toList();
            BigDecimal exact = terms.entrySet().stream()
                    .map(term -> term.getKey().stream().map(x::get).reduce(term.getValue(), BigDecimal::multiply))
                    .reduce(BigDecimal.ZERO, BigDecimal::add);
            assertThat(model.predict(Asked.parse("v2=%3$s,v0=%1$s,v1=%2$s".formatted(x.toArray()))))
                    .isEqualByComparingTo(exact);
        }
    }

    @Test
    void theDescriptionDoesNotShowWhichTermsAreZeroOrTheirOrder() {
        assertThat(read("I(b * a),1\n", "--field bn254").description())
                .isEqualTo(read("a,5\nb,0\nb^2,7\n1,3\n", "--field bn254").description());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        age,1/log(x),2             |                          | :2: the term 'log(x)' is no product
        age,1/np.sqrt(x):age,2     |                          | 'np.sqrt(x):age' is no product
        age,1/I(age + 1),2         |                          | 'I(age + …)' is no product
        age,1/I(age^0.5),2         |                          | 'I(age^…)'
        age,1/I(age > 3)TRUE,2     |                          | is no product
        age;1/poly(x, 2)1;2        |                          | raw = TRUE
        age,1/income,NA            |                          | 'income' has no number in column 2
        age,NA/income,1            |                          | 'age' has no number in column 2
        age,1/2.5e-05,2            |                          | names no feature
        age,1/NA,2                 |                          | 'NA' names no feature
        0,1.5/1,2.5                |                          | names no feature
        a,1/b,1/a:b,1/b:a,2        |                          | an earlier row
        a,1/b,1/a b,1/b c,1/c,1/a c d,2/d,1/c d,3/x y,1/y z,1/x,1/z,1/x y z,1 | | more than one way
        (Intercept),1              |                          | has no feature
        age,1/I(age ^ 2),2         |                          | in Python is no power
        age,1/in\tcome,2           |                          | control character
        age,1/income,about 2       |                          | or remove a line
        "# nothing"                |                          | no terms
        age,1/a:b,2                |                          | 'a:b' may be a product
        age,1/age*b,2              |                          | back quotes
        age,1/area_m²,2            |                          | back quotes
        edu.L,1/edu.Q,2            |                          | ordered = FALSE
        age,1/Total,1              |                          | --skip-footer 1
        age,1/#income,2             |                          | may be a comment
        age,1/t10:30,2             |                          | back quotes
        age,0.25*/income,2         |                          | :1: the cell in column 2
        age,/income,2              |                          | :1: 'age' is a title, or a term with no coefficient
        ,(Intercept),weight/a,1,2  |                          | transpose
        age,bmi,bp/1,2,3           |                          | transpose
        term,a,b/age,1,2           |                          | Give --column
        term,Odds Ratio/age,1.2    |                          | names exponentials
        ,exp(coef)/age,1.2         |                          | give --column 2
        age,1                      | --input-range Age=0:1    | 'Age', which is no feature
        age,1                      | --input-range 1:2        | twice
        age,1                      | --input-range age=5:1    | range
        I(age^4),1000              | --field goldilocks       | can wrap
        age,1                      | --order high-first       | --order means nothing
        I(a^200*b),1               |                          | 4096 monomials
        """)
    void whatCannotBeUsedIsRefusedByName(String lines, String flags, String cause) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n'), flags == null ? "" : flags))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    /** The labels are those of R, statsmodels and scikit-learn. Each coefficient is 1. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        `edu.L`/edu.Q/`edu^4`/a/a:`edu^4`               | edu.L=0,edu.Q=0,edu^4=2,a=3 | 11
        C(u)[T.m]/C(u)[T.m^2]/u[a*b]:a/a                | C(u)[T.m]=0,C(u)[T.m^2]=1,u[a*b]=1,a=3 | 7
        p__a/p__my b/p__a my b/p__a^2 my b/p__a my b^2  | p__a=2,p__my b=3     | 41
        `my a`/g(18,40]/`my a`:g(18,40]/n>=5            | g(18,40]=1,my a=2,n>=5=1 | 6
        `t10:30am`/`area m²`/`weight(kg)`               | t10:30am=1,area m²=2,weight(kg)=3 | 6
        u_m/u_m^2                                       | u_m=3                | 12
        age/age income                                  | age=1,age income=2   | 3
        R & D/item #3/c.age                             | R & D=1,item #3=2,c.age=4 | 7
        c.a#c.b/c.a#c.a#c.a/1.f/1.f#c.a                 | a=2,b=3,1.f=1        | 17
        a/b/a*b/a * a/b & b/a×b×b/Constant              | a=2,b=3              | 43
        I(a^2)/b/a:b/np.power(c, 2):b                   | a=2,b=3,c=4          | 61
        C(g)[x]:a/C(g)[y]:a                             | a=2,C(g)[x]=1,C(g)[y]=0 | 2
        """)
    void anOddLabelIsReadAsItsToolMeansIt(String labels, String asked, int value) {
        var model = read(labels.replace("/", "\t1\n") + "\t1\n", "");

        assertThat(model.predict(Asked.parse(asked))).isEqualByComparingTo(BigDecimal.valueOf(value));
    }

    @Test
    void aTableWithNoConstantTermNeedsTheFlagAndAnExpressionDoesNot() {
        String flags = FLAGS.replace("--no-intercept", "");

        assertThatThrownBy(() -> new Inputs(folder).read("age,2\n", flags)).hasMessageContaining("--no-intercept");
        assertThat(new Inputs(folder).read("2*age", flags).coefficients())
                .isEqualTo(read("age,2\n", "").coefficients());
    }

    @Test
    void anEndlessLabelGetsAQuickRefusal() {
        assertThatThrownBy(() -> read(SCORE + "a" + " ".repeat(500_000) + "b,1\n", ""))
                .hasMessageContaining(":7: this label has over");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"`my a`,b\n2,3\n", "\"Q(\"\"my a\"\")\";b\n2;3\n", "# by A, B\nApplicants,\n\nb,my a\n  \n3,2\n"
            })
    void rowsMayHaveTitlesAndTheNamesOfADesignMatrix(String text) throws IOException {
        var model = read("`my a`,10\nb,1\n", "");

        assertThat(rows(Files.writeString(folder.resolve("rows.csv"), text), model.description(), new ArrayList<>()))
                .map(model::predict)
                .containsExactly(new BigDecimal("23.00000000"));
    }

    @Test
    void theLimitOfFeaturesIsExact() {
        IntFunction<String> linear = count ->
                IntStream.range(0, count).mapToObj(i -> "x" + i + ",1\n").collect(Collectors.joining());

        var inputs = new Inputs(folder);
        try (var model =
                inputs.open(inputs.write(linear.apply(1024).getBytes(UTF_8)).toString(), FLAGS)) {
            assertThat(model.description().encoding().questionLength()).isEqualTo(1024);
        }
        assertThatThrownBy(() -> read(linear.apply(1025), "")).hasMessageContainingAll(":1025:", "1024 features");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        age=40                     | 'income' is missing
        age=40,incom=1             | no feature 'incom'. It has age, income
        age=40,income=1,sex=1      | no feature 'sex'
        age=17.99,income=1         | 'age' is outside this model's range. Give it a value from 18.00 to 120.00
        age=40,income=1e999999     | income
        age=40.001,income=1        | 'age' is 40.001, which has more
        age=40,age=41,income=1     | 'age' is given twice
        age=40,income=52,5         | '5' is not NAME=VALUE
        age=40,5,income=52         | no feature '5,income'
        age=,income=1              | For 'age'
        40                         | A question names each feature
        """)
    void aBadQuestionIsRefusedByName(String typed, String cause) {
        Description model = read(SCORE, "--input-range age=18:120").description();

        assertThatThrownBy(() -> Asked.parse(typed).question(model))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        age,incom/40,1             | no column for the feature 'income'
        age,income,age/1,2,3       | several columns for the feature 'age'
        age,income/40,1/41,        | :3: the feature 'income' has no value
        age,income/40,1/41,NA      | :3: the feature 'income' has no value
        age,income/40,1/1001,1     | :3: 'age' is outside
        age,income/40,52,5         | :2: this row has 3 cells
        """)
    void aBadRowIsRefusedWithItsLine(String lines, String cause) throws IOException {
        Description model = read(SCORE, "").description();
        Path file = Files.writeString(folder.resolve("rows.csv"), lines.replace('/', '\n'));

        assertThatThrownBy(() -> rows(file, model, new ArrayList<>())).hasMessageContaining(cause);
    }
}
