package io.infocommit.internal.field;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelsTest {
    @Test
    void aBatchGoesThroughDoublesOnlyWithFma() {
        Matrix batch = Matrix.zeros(Field.GOLDILOCKS, 64, 8);

        assertThat(new VectorKernel(true).usesDoubles(batch)).isTrue();
        assertThat(new VectorKernel(false).usesDoubles(batch)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"-XX:-UseFMA, scalar|vector.*no FMA", "-XX:TieredStopAtLevel=1, scalar", "-Xint, scalar"})
    void theChoiceFollowsWhatTheJvmCanDo(String option, String expected) throws IOException {
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        option,
                        "--add-modules=jdk.incubator.vector",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Chosen.class.getName())
                .start();

        assertThat(java.inputReader(StandardCharsets.UTF_8).readLine()).matches(expected);
    }

    static final class Chosen {
        private Chosen() {}

        public static void main(String[] args) {
            System.out.println(Kernels.describe());
        }
    }
}
