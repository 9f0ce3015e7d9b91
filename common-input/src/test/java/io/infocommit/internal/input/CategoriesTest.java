package io.infocommit.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.protocol.encoding.Description;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models with categories, and a customer's own rows. */
class CategoriesTest {
    private static final String FLAGS = "--features --decimals 2 --input-decimals 2 --input-range 0:1000 ";
    private static final String REGION = "--category region=East,North,West";

    @TempDir
    Path folder;

    /** The coefficients are 1, 2, 4 and so on, after a constant term of 0. */
    private Inputs.Result read(String labels, String flags) {
        String[] each = labels.split("/", -1);
        String rows = IntStream.range(0, each.length)
                .mapToObj(i -> each[i] + "\t" + (1 << i) + "\n")
                .collect(Collectors.joining());
        return new Inputs(folder).read("const\t0\n" + rows, FLAGS + "--no-quotes " + flags);
    }

    private Inputs.Result risk() {
        return read("age/regionNorth/regionWest/age:regionWest", REGION);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "factor(region)%s",
                "relevel(factor(region), ref = \"East\")%s",
                "`region`%s",
                "region[T.%s]",
                "C(region)[T.%s]",
                "C(Q(\"region\"), Treatment(reference='East'))[T.%s]",
                "region_%s",
                "cat__region_%s",
                "region=%s",
                "[region=%s]",
                "region %s",
                "%s"
            })
    void eachPackagesLabelsGiveTheSameModel(String spelling) {
        for (String joint : List.of(":", " ", " * ")) {
            String west = spelling.formatted("West");
            var model = read("age/" + spelling.formatted("North") + "/" + west + "/" + west + joint + "age", REGION);

            assertThat(model.description()).isEqualTo(risk().description());
            assertThat(model.coefficients()).isEqualTo(risk().coefficients());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        age/rN/rW/age:rW       | --category r=E,N,W                  | age=10,r=E         | 10
        age/rN/rW/age:rW       | --category r=E,N,W                  | r = W , age=10     | 94
        a:rE/a:rN              | --category r=E,N                    | a=5,r=N            | 10
        rN/I(a^2):b            | --category r=E,N                    | a=3,b=2,r=N        | 37
        rN/sM/rN:sM            | --category r=E,N --category s=F,M   | r=N,s=M            | 7
        g(18,40]/g>=65/a       | --category g="(18,40]",>=65,young   | g=(18,40],a=1      | 5
        g(18,40]/g>=65/a       | --category g="(18,40]",>=65,young   | a=1,g=>=65         | 6
        North/East/North East  | --category 'r=North,East,North East'| r=North East       | 4
        t10:30/a/a:t10:30      | --category t=9:00,10:30             | a=2,t=10:30        | 13
        1b.r/2.r/2.r#c.a       | --category r=1,2                    | a=3,r=2            | 14
        rW/r_size/rural        | --category r=E,W                    | r=W,r_size=1,rural=1 | 7
        """)
    void aQuestionGivesLevels(String labels, String flags, String asked, int value) {
        assertThat(read(labels, flags).predict(Asked.parse(asked))).isEqualByComparingTo(BigDecimal.valueOf(value));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        age/rN                     | --category r=E,N,W                 | neither 'E' nor 'W'
        rN/rW/rS                   | --category r=E,N,W                 | may be a level of 'r'
        C(r)[T.N]/C(r)[T.s]        | --category r=E,N                   | may be a level of 'r'
        C(r, Sum)[S.N]             | --category r=E,N                   | may be a level of 'r'
        C(r, sum)1                 | --category r=1,2                   | is no product
        r/rN                       | --category r=E,N                   | may be a level of 'r'
        abc                        | --category a=bc,x --category ab=c,y | may be any of
        rN                         | --category r=E,N --input-range r=0:1 | no feature
        """)
    void levelsThatDoNotFitTheLabelsAreRefused(String labels, String flags, String cause) {
        assertThatThrownBy(() -> read(labels, flags))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        age=1,region=South                 | no level 'South'. Give one of East, North, West
        age=1                              | 'region' is missing
        age=1,region=East,regionWest=1     | no feature 'regionWest'
        age=1,region=West=1                | no level 'West=1'
        age=1,region=East,region=West      | given twice
        """)
    void aQuestionMayNotSetIndicatorsOrOtherLevels(String typed, String cause) {
        assertThatThrownBy(() -> risk().predict(Asked.parse(typed))).hasMessageContaining(cause);
    }

    @Test
    void norMayAProgram() {
        var asked = Map.of("age", BigDecimal.ONE, "region", "East", "region=West", BigDecimal.ONE);

        assertThatThrownBy(() -> risk().description().question(asked)).hasMessageContaining("no feature 'region=West'");
    }

    @Test
    void rowsKeepTheirIdsAndMatchColumnsInAnyCase() {
        var model = risk();

        var rows = new Inputs(folder)
                .points("Name,Region,AGE\nA-17, West ,10\n,East,2\nB,North,0\n", "--id", model.description());

        assertThat(rows)
                .map(row -> row.id().orElseThrow() + " " + row.typed() + " "
                        + model.predict(row).intValueExact())
                .containsExactly("A-17 region=West,age=10 94", " region=East,age=2 2", "B region=North,age=0 2");
    }

    @Test
    void aPointInOneVariableHasAnIdToo() {
        assertThat(new Inputs(folder).points("name,X\np,0x10\n", "--id", Inputs.POLYNOMIAL))
                .map(row -> row.id().orElseThrow() + " " + row.typed())
                .containsExactly("p 0x10");
    }

    @Test
    void caseCountsWhereTwoColumnsOrFeaturesDifferOnlyInIt() {
        var model = read("a/A", "");
        var inputs = new Inputs(folder);

        assertThat(model.predict(
                        inputs.points("A,a\n1,10\n", "", model.description()).getFirst()))
                .isEqualByComparingTo("12");
        assertThatThrownBy(() -> inputs.points("a\n1\n", "", model.description()))
                .hasMessageContaining("fits another feature");
        assertThatThrownBy(() -> inputs.points("Age,AGE,region\n1,1,East\n", "", risk().description()))
                .hasMessageContaining("several columns");
    }

    @Test
    void upToTwentyBadRowsAreNamed() {
        Description model = risk().description();
        String rows = "age,region\n1,South\n1,East\n,East\n1\n2000,West\n";
        Function<String, List<String>> refusal =
                text -> catchThrowable(() -> new Inputs(folder).points(text, "", model))
                        .getMessage()
                        .lines()
                        .toList();

        assertThat(refusal.apply(rows))
                .map(line -> line.replaceAll(".*f.csv:(\\d+):.*", "$1"))
                .containsExactly("2", "4", "5", "6");
        assertThat(refusal.apply(rows + "x,East\n".repeat(16))).hasSize(20);
        assertThat(refusal.apply(rows + "x,East\n".repeat(99)))
                .hasSize(21)
                .last()
                .asString()
                .contains("More rows");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        age:regionWest | 1.25 | 1.25  | 0
        I(age^2)       | 1.25 | 1.56  | 1.6e2
        I(age^2)       | 1.23 | 1.5239 | 1.54
        Age Age        | 3    | 9.0   | 8
        AGE*AGE        | 3    | 9     | 8
        region_North   | 3    | False | True
        age.regionWest | 3    | 3     | 0
        """)
    void aColumnThatIsNamedAsAProductMustEqualItWithinRounding(String name, String age, String right, String wrong) {
        Description model = risk().description();
        String rows = "Age,region,const," + name + "\n" + age + ",West,7,";

        assertThat(new Inputs(folder).points(rows + right, "", model)).hasSize(1);
        assertThatThrownBy(() -> new Inputs(folder).points(rows + wrong, "", model))
                .hasMessageContainingAll(name, "back quotes");
    }

    @Test
    void aProductThatRRenamedIsCheckedUnlessTheModelCanHaveNoSuchTerm() {
        var inputs = new Inputs(folder);
        Description misread = read("North/Far.East/North Far.East", "").description();
        Description linear = read("North/Far.East", "").description();
        String rows = "North,Far.East,North.Far.East\n0,0,1\n";

        assertThatThrownBy(() -> inputs.points(rows, "", misread))
                .hasMessageContainingAll("'North.Far.East' is 1", "back quotes");
        assertThat(inputs.points(rows, "", linear)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ClassVal0", "Level1"})
    void aLevelInAColumnOfItsOwnIsRefusedUntilItIsInTheLabel(String column) {
        var inputs = new Inputs(folder);
        String rows = "Variable," + column + ",Estimate\nIntercept,,1\n%s,2\n";

        for (String flags : List.of(FLAGS, FLAGS.replace("--features", "--column Estimate"))) {
            assertThatThrownBy(() -> inputs.read(rows.formatted("sex,F"), flags))
                    .hasMessageContainingAll(column, "param=ref");
        }
        assertThat(inputs.read(rows.formatted("sex=F,"), FLAGS + "--category sex=F,M")
                        .predict(Asked.parse("sex=F")))
                .isEqualByComparingTo("3");
    }
}
