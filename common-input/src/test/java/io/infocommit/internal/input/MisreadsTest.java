package io.infocommit.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.input.table.TextTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that release 1.1.0 misread. Each gives its value, or a refusal that has certain words. */
class MisreadsTest {
    private static final Path FILES = Path.of("src/test/resources/io/infocommit/internal/input/misreads");

    @TempDir
    Path folder;

    static Stream<List<String>> expected() throws IOException {
        return Files.readAllLines(FILES.resolve("expected.csv")).stream()
                .skip(1)
                .map(TextTable::split);
    }

    @ParameterizedTest
    @MethodSource("expected")
    void givesTheRightValueOrSaysWhyNot(List<String> row) throws IOException {
        String value = row.get(4);
        List<String> results;
        try {
            results = run(row.get(0), FILES.resolve(row.get(1)), row.get(2), row.get(3));
        } catch (BadInputException e) {
            assertThat(row.get(5)).as(e.getMessage()).isNotEmpty();
            assertThat(e).hasMessageContaining(row.get(5));
            return;
        }
        assertThat(value).isNotEmpty();
        assertThat(results).contains(value);
    }

    private List<String> run(String job, Path file, String flags, String ask) throws IOException {
        var inputs = new Inputs(folder);
        if (job.equals("table")) {
            return KeyedTableTest.lookUp(inputs.read(file, flags), ask).orElse(List.of());
        } else if (job.equals("list")) {
            return List.of(
                    inputs.read(file, flags).answer(ask).stripTrailingZeros().toPlainString());
        }
        var model = inputs.read(file, "--features --decimals 6 --input-decimals 2 --input-range 0:1000 " + flags);
        List<Asked> asked = ask.startsWith("--points ")
                ? inputs.points(Files.readString(FILES.resolve(ask.replace("--points ", ""))), "", model.description())
                : List.of(Asked.parse(ask));
        assertThat(asked).hasSize(1);
        return List.of(model.predict(asked.getFirst()).stripTrailingZeros().toPlainString());
    }
}
