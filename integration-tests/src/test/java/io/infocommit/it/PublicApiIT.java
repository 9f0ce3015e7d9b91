package io.infocommit.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.infocommit.it.support.Checkout;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The public Java API is what public-api.txt lists. It keeps every line of each release's list. */
class PublicApiIT {
    private static final Pattern NOT_API =
            Pattern.compile(".*/io/infocommit/(internal|v1|it|benchmarks)/[\\w/$-]+\\.class");
    private static final List<String> SIGNATURES = new ClassFileImporter()
            .withImportOption(file -> !file.matches(NOT_API)).importPackages("io.infocommit").stream()
                    .map(JavaClass::reflect)
                    .filter(type -> Modifier.isPublic(type.getModifiers()))
                    .flatMap(PublicApiIT::signatures)
                    .sorted()
                    .toList();

    private static Stream<String> signatures(Class<?> type) {
        return Stream.of(
                        Stream.of(type.toGenericString()
                                + (type.isInterface()
                                        ? ""
                                        : " extends " + type.getSuperclass().getName())),
                        Arrays.stream(type.getDeclaredMethods()).map(Executable::toGenericString),
                        Arrays.stream(type.getDeclaredConstructors()).map(Executable::toGenericString),
                        Arrays.stream(type.getDeclaredFields()).map(field -> field.toGenericString()))
                .flatMap(lines -> lines)
                .filter(line -> line.startsWith("public ") || line.startsWith("protected "))
                .map(line -> line.replaceAll("io\\.infocommit\\.verifier\\.|java\\.lang\\.", ""))
                .map(line -> line.replace("io.infocommit.scheme.", "scheme."));
    }

    @Test
    void isTheListedOne() throws IOException {
        assertThat(String.join("\n", SIGNATURES) + "\n")
                .isEqualTo(
                        Files.readString(Checkout.ROOT.resolve("integration-tests/src/test/resources/public-api.txt")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.0.0", "1.1.0", "2.0.0"})
    void keepsAllThatAReleaseHad(String release) throws IOException {
        Path list = Checkout.ROOT.resolve("integration-tests/src/test/resources/releases/java-api/" + release + ".txt");

        // A parameter that takes more than it did has the same erasure, and every old call still compiles.
        assertThat(SIGNATURES)
                .containsAll(Files.readAllLines(list).stream()
                        .map(line -> line.contains("Verifier.query")
                                ? line.replace("Map<String, java.math.BigDecimal>", "Map<String, ?>")
                                : line)
                        .toList());
    }

    @Test
    void mentionsOnlyItsOwnTypesAndTheJdks() {
        assertThat(SIGNATURES)
                .isNotEmpty()
                .noneMatch(line -> line.matches(".*\\b(io|com|org)\\.(?!IOException|Closeable).*"));
    }
}
