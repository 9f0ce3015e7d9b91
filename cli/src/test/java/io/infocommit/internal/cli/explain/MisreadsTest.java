package io.infocommit.internal.cli.explain;

import static io.infocommit.internal.cli.CommandResult.infocommit;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Files that were once misread. Each row of expected.csv gives a file's value, or what must be said in its place. */
class MisreadsTest {
    @ParameterizedTest
    @CsvFileSource(resources = "misreads/expected.csv", numLinesToSkip = 1)
    void aFileGivesItsValueOrSaysWhyNot(String name, String flags, String point, BigDecimal value, String says)
            throws Exception {
        var words = new ArrayList<Object>(List.of("explain", file(name), point, "--json"));
        words.addAll(flags == null ? List.of() : List.of(flags.split(" ", -1)));

        var ran = infocommit(words.toArray());

        if (ran.exitCode() != 0) {
            assertThat(says).as(ran.err()).isNotNull();
            ran.wasBadInput(says);
        } else {
            assertThat(value).as(ran.err()).isNotNull();
            var result = Pattern.compile("\"value\":\"([^\"]+)\"").matcher(ran.out());
            assertThat(result.find()).as(ran.out()).isTrue();
            assertThat(new BigDecimal(result.group(1))).isEqualByComparingTo(value);
        }
    }

    @Test
    void refusesFlagsThatCannotBeFollowed() throws Exception {
        Path file = file("years.csv");
        infocommit("explain", file, "--header", "--no-header").wasBadInput("contradict");
        infocommit("explain", file, "--charset", "ansi?").wasBadInput("'ansi?'", "windows-1252");
        infocommit("explain", file, "--format", "bytes", "--decimal-comma")
                .wasBadInput("--decimal-comma means nothing");
        infocommit("explain", "--header").wasBadInput("--header says how to read a FILE");
    }

    private static Path file(String name) throws Exception {
        return Path.of(MisreadsTest.class.getResource("misreads/" + name).toURI());
    }
}
