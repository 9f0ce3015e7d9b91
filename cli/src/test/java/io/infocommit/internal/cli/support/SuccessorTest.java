package io.infocommit.internal.cli.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.PolynomialFile;
import io.infocommit.internal.protocol.encoding.Description;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** How an update reads its file. In a file's text, ⏎ is a line end. */
class SuccessorTest {
    private static final String MODEL = "--decimals 1 --input-decimals 0";
    private static final String SCORE = "age,1⏎size,2";
    private static final String RANGES =
            "--features --no-intercept " + MODEL + " --input-range age=0:99 --input-range 0:1";

    @TempDir
    Path folder;

    private record Version(Description description, String coefficients, Optional<String> reading, List<String> notes) {
        Version ofAnOlderRelease() {
            return new Version(description, coefficients, Optional.empty(), notes);
        }

        List<Object> polynomial() {
            return List.of(description, coefficients);
        }
    }

    private static final class Flags {
        @Mixin
        InputFlags input = new InputFlags();

        @Mixin
        UpdateFlags update = new UpdateFlags();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,0,0,7                  | --order high-first
            old,new⏎5,3⏎5,4          | --column new
            2022⏎5⏎7                 | --values --header
            1.375⏎2                  | --values --decimals 3 --decimal-comma
            k,v⏎"a,1⏎b,2"⏎(2 rows)   | --key k --no-quotes --skip-footer 1
            1,1⏎rN,2                 | --features --decimals 1 --input-decimals 0 --category r=E,N --link log
            100, 200                 | --field 97 --reduce
            k,v,hidden⏎a,é,x         | --key k --columns v --charset windows-1252
            0.5, 2                   | --decimals 1 --input-decimals 0 --input-range -1:2 --order high-first
            age,1⏎size,2             | --features --no-intercept --decimals 1 --input-decimals 0 --input-range age=0:99 --input-range 0:1
            """)
    void everyFlagIsInheritedFromVersionToVersion(String text, String flags) throws IOException {
        Version first = add(text, flags);

        assertThat(update(update(first, text, ""), text, "").polynomial()).isEqualTo(first.polynomial());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --order high-first   | --order low-first      | ''
            --order high-first   | --fresh-flags          | ''
            --values --no-header | --header               | --values --header
            --values --header    | --no-header            | --values
            --values --header    | --fresh-flags --values | --values
            """)
    void aGivenFlagReplacesAnInheritedOneForGood(String first, String given, String means) throws IOException {
        String text = "1⏎0⏎7";
        Version second = update(add(text, first), text, given);

        assertThat(second.polynomial()).isEqualTo(add(text, means).polynomial());
        assertThat(update(second, text, "").polynomial()).isEqualTo(second.polynomial());
    }

    @Test
    void aFlagThatTheUserDidNotTypeIsExplained() throws IOException {
        Version first = add("old,new⏎5,3⏎5,4", "--column new");

        assertThatThrownBy(() -> update(first, "[1, 2]", ""))
                .hasMessageContainingAll("inherits --column=new", "--fresh-flags");
        assertThatThrownBy(() -> update(first, "1 2", "--values")).hasMessageContaining("kind of encoding");
        assertThatThrownBy(() -> update(add("1 2", "--values"), "1 2", "--fresh-flags"))
                .hasMessageContaining("Add --values");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,0,0,7                    | ''                    | --order
            id,price⏎70,3⏎90,4         | --values              | --column
            {"values":[1],"other":[2]} | --values              | --column
            2022⏎5⏎7                   | --values              | --header
            [1.375, 2]                 | --values --decimals 3 | --decimal-comma
            k,v,hidden⏎a,é,x           | --key k --columns k,v | --charset
            """)
    void withNoStoredFlagsOneThatMattersIsNamedWithAWayOn(String text, String flags, String named) throws IOException {
        Version old = add(text, flags).ofAnOlderRelease();

        String refusal = catchThrowableOfType(BadInputException.class, () -> update(old, text, ""))
                .getMessage();
        assertThat(refusal).contains("another polynomial with " + named + ". ");
        String advice = refusal.split("`", -1)[1];
        assertThat(update(update(old, text, advice), text, "").polynomial()).isEqualTo(old.polynomial());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7*x^3 + 1                     | ''
            degree,coefficient⏎3,7⏎0,1    | ''
            Polynomial([1, 0, 7])         | ''
            [10, 20, 30]                  | --values
            name,price⏎a,1.25⏎b,2.5       | --values --decimals 2
            k,v⏎a,b                       | --key k
            0.5*x + 2                     | --decimals 1 --input-decimals 0 --input-range -1:2
            term,a⏎const,1⏎age,1⏎size,2   | --features --decimals 1 --input-decimals 0 --input-range age=0:99 --input-range 0:1
            """)
    void withNoStoredFlagsAFileThatHasOneReadingNeedsNone(String text, String flags) throws IOException {
        Version old = add(text, flags).ofAnOlderRelease();

        assertThat(update(old, text, "").polynomial()).isEqualTo(old.polynomial());
        assertThat(update(old, text, flags).polynomial()).isEqualTo(old.polynomial());
    }

    @Test
    void aFlagStaysUnknownUntilItIsGiven() throws IOException {
        Version lucky = update(add("1,0,0,7", "--order high-first").ofAnOlderRelease(), "7,0,0,7", "");

        assertThatThrownBy(() -> update(lucky, "1,0,0,7", "")).hasMessageContaining("--order");
        assertThat(update(update(lucky, "1,0,0,7", "--order high-first"), "2,0,0,7", "")
                        .polynomial())
                .isEqualTo(add("7,0,0,2", "").polynomial());
    }

    @Test
    void aNamedRangeOutlivesABareOneAndItsFeaturesAbsence() throws IOException {
        Version wider = update(add(SCORE, RANGES), SCORE, "--input-range 0:5");
        assertThat(wider.notes())
                .contains("The range of 'size' changes from 0:1 to 0:5.")
                .noneMatch(line -> line.contains("'age'"));

        Version without = update(wider, "size,2⏎rooms,1", "");
        assertThat(without.notes()).contains("New features: 'rooms'.", "Dropped features: 'age'.");
        assertThat(update(without, SCORE, "").polynomial()).isEqualTo(wider.polynomial());
    }

    @Test
    void aBareRangeReplacesNoneOfAnOlderReleasesRangesThatDiffer() throws IOException {
        String text = "age + 2*size";
        Version old = add(text, RANGES).ofAnOlderRelease();

        assertThatThrownBy(() -> update(old, text, "--input-range 0:5"))
                .hasMessageContainingAll("ranges differ", "--input-range NAME=LO:HI");
        assertThat(update(old, text, "--input-range size=0:5").notes())
                .containsExactly("The range of 'size' changes from 0:1 to 0:5.");
        assertThat(update(
                                add(text, "--features " + MODEL + " --input-range 0:1")
                                        .ofAnOlderRelease(),
                                text,
                                "--input-range 0:5")
                        .notes())
                .hasSize(2);
    }

    @Test
    void saysWhichColumnsAndHowManyRowsChange() throws IOException {
        assertThat(update(add("k,v⏎a,1", "--key k"), "k,w⏎a,1⏎b,2", "--columns w")
                        .notes())
                .containsExactly(
                        "Inherited --key=k from the current version.",
                        "New columns: 'w'.",
                        "Dropped columns: 'v'.",
                        "The number of rows changes from 1 to 2.");
    }

    @Test
    void anInheritedFooterSkipsNoDataUnlessItIsGivenAgain() throws IOException {
        Version first = add("k,v⏎a,1⏎Total,1", "--key k --skip-footer 1");

        assertThatThrownBy(() -> update(first, "k,v⏎a,1⏎b,2", ""))
                .hasMessageContainingAll("looks like data", "inherits --key=k --skip-footer=1");
        assertThat(update(first, "k,v⏎a,1⏎b,2", "--skip-footer 1").polynomial()).isEqualTo(first.polynomial());
        assertThat(update(first, "k,v⏎a,1⏎b,2", "--skip-footer 0").notes())
                .contains("The number of rows changes from 1 to 2.");
    }

    @Test
    void aCategoryReplacesOnlyItsNamesakeAndADescriptionIsEnoughToInheritFrom() throws IOException {
        String text = "const,1⏎rN,2⏎\"s(1,2]\",3";
        Version first = add(text, "--features " + MODEL + " --link logit --category s=low,\"(1,2]\" --category r=N,E");

        assertThat(update(first.ofAnOlderRelease(), text, "--no-header").polynomial())
                .isEqualTo(first.polynomial());
        Version second = update(first, text + "⏎rW,4", "--category r=E,N,W --link log");
        assertThat(second.notes()).contains("New levels: 'r=W'.", "The link changes from logit to log.");
        assertThat(update(second, text + "⏎rW,4", "").polynomial()).isEqualTo(second.polynomial());
    }

    private Version add(String text, String words) throws IOException {
        InputFlags input = flags(words).input;
        try (var read = input.read(write(text), folder)) {
            return version(read, input.reading(), List.of());
        }
    }

    private Version update(Version current, String text, String words) throws IOException {
        Flags flags = flags(words);
        Successor next = flags.update.successor(flags.input, current.description(), current.reading());
        try (var read = next.read(write(text), folder)) {
            return version(read, next.reading(), next.notes(read.description()));
        }
    }

    private static Version version(PolynomialFile read, String reading, List<String> notes) {
        byte[] bytes = new byte
                [(int) read.description().d() * read.description().field().bytes()];
        read.coefficients().read(MemorySegment.ofArray(bytes));
        return new Version(read.description(), HexFormat.of().formatHex(bytes), Optional.of(reading), notes);
    }

    private static Flags flags(String words) {
        return CommandLine.populateCommand(new Flags(), words.isEmpty() ? new String[0] : words.split(" ", -1));
    }

    private String write(String text) throws IOException {
        return Files.writeString(folder.resolve("f.csv"), text.replace('⏎', '\n'))
                .toString();
    }
}
