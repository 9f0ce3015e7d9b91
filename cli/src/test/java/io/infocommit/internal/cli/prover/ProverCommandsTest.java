package io.infocommit.internal.cli.prover;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.cli.CommandResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProverCommandsTest {
    private static final String MODEL = "--decimals 1 --input-decimals 1 --input-range=-1.5:2";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        --field 97                       | 1 200    | ''
        --field 97                       | 1 2.5    | ''
        --field 97 --values --decimals 1 | 1 20     | --values
        """)
    void anUpdateThatNeedsAnotherFieldOrScaleIsToldThatItKeepsThem(String first, String next, String flags)
            throws IOException {
        store("add", "1 2", first).succeeded();
        store("update", next, flags).wasBadInput("But a new version keeps its field, 97");
    }

    @Test
    void whatAFileSaysDoesNotChooseTheAdvice() throws IOException {
        store("add", "1 2", "").succeeded();
        assertThat(store("update", "1\n--field\n", "")
                        .wasBadInput("f.txt:2: the entry at character 1")
                        .err())
                .doesNotContain("keeps its field");
    }

    @Test
    void anUpdateKeepsAModelsScaleAndRanges() throws IOException {
        store("add", "1 + x", MODEL).succeeded();
        assertThat(store("update", "2 + x", "").succeeded().err()).contains("1 decimals, for x from -1.5 to 2.0");
        prover("remove f").succeeded();
        store("add", "age,1\nsize,2\n", "--features --no-intercept " + MODEL).succeeded();
        assertThat(store("update", "age,2\nsize,1\n", "--features --json")
                        .succeeded()
                        .out())
                .contains("{\"name\":\"age\",\"low\":\"-1.5\",\"high\":\"2.0\"}");
    }

    @Test
    void anUpdateThatLacksAColumnIsToldHowToChangeThem() throws IOException {
        store("add", "id,price\na,2\n", "--key id").succeeded();
        store("update", "id,net\na,3\n", "--key id").wasBadInput("no column 'price'", "give --columns");
    }

    @Test
    void jsonHasItsMembersAlsoWhenTheyAreEmpty() throws IOException {
        store("add", "1 2", "").succeeded();
        assertThat(prover("list --json").succeeded().out()).contains("\"version\":1", "\"damage\":[]");
        assertThat(prover("limit f 5 --json").succeeded().out()).contains("\"verifier\":null");
    }

    private CommandResult store(String command, String text, String flags) throws IOException {
        return prover(command + " f " + flags, Files.writeString(folder.resolve("f.txt"), text));
    }

    private CommandResult prover(String words, Object... more) {
        return CommandResult.infocommit(Stream.of(
                        Stream.of(("prover " + words).strip().split(" ", -1)),
                        Stream.of(more),
                        Stream.of("--data", folder.resolve("data")))
                .flatMap(part -> part)
                .toArray());
    }
}
