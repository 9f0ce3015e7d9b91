package io.infocommit.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples in the tables of docs/input.md. */
class ManualTest {
    private static final Pattern CODE = Pattern.compile("`([^`]+)`");

    @TempDir
    Path folder;

    @Test
    void everyFormInTheManualIsTheSamePolynomial() throws IOException {
        assertThat(tableUnder("## Forms of text")).hasSizeGreaterThan(10).allSatisfy(cells -> {
            String flags = String.join(" ", code(cells.get(2)));
            assertThat(new Inputs(folder)
                            .read(code(cells.get(1)).getFirst(), flags)
                            .signed())
                    .isEqualTo("3 0 5 -7");
        });
    }

    @Test
    void everyRefusalInTheManualHappens() throws IOException {
        assertThat(tableUnder("### What is refused").stream().flatMap(cells -> code(cells.getFirst()).stream()))
                .hasSizeGreaterThan(10)
                .allSatisfy(text -> assertThatThrownBy(() -> new Inputs(folder).read(text, ""))
                        .isInstanceOf(BadInputException.class));
    }

    private static List<List<String>> tableUnder(String heading) throws IOException {
        return Files.readAllLines(Path.of("../docs/input.md")).stream()
                .dropWhile(line -> !line.equals(heading))
                .dropWhile(line -> !line.startsWith("| ---"))
                .skip(1)
                .takeWhile(line -> line.startsWith("|"))
                .map(line -> List.of(line.substring(1).split("\\|", -1)))
                .toList();
    }

    private static List<String> code(String cell) {
        return CODE.matcher(cell)
                .results()
                .map(match -> match.group(1).replace('⏎', '\n'))
                .toList();
    }
}
