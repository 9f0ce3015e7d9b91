package io.infocommit.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.RowCodec;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;

/**
 * Any bytes give a polynomial or a one-line refusal. An ordinary run replays the inputs in ReadersFuzzTestInputs;
 * with JAZZER_FUZZ=1, Jazzer looks for new ones.
 */
@org.junit.jupiter.api.Order(Integer.MAX_VALUE)
class ReadersFuzzTest {
    static final List<String> FLAGS = List.of(
            "",
            "--field 97 --reduce --column 2",
            "--values --decimals 2",
            "--values --decimals 2 --decimal-comma --header --column 1",
            "--no-header --charset windows-1252",
            "--decimals 3 --input-decimals 1 --input-range -1:2 --order high-first");

    @TempDir
    static Path folder;

    @FuzzTest(maxDuration = "1m")
    void text(byte @NotNull [] content) {
        FLAGS.forEach(flags -> readOrRefuse(content, flags));
    }

    @FuzzTest(maxDuration = "1m")
    void npy(byte @NotNull [] content) {
        FLAGS.forEach(flags -> readOrRefuse(content, flags + " --format npy"));
    }

    @FuzzTest(maxDuration = "1m")
    void keyed(byte @NotNull [] content) {
        byte[] header = "k,v\n".getBytes(UTF_8);
        readOrRefuse(content, "--key k");
        readOrRefuse(content, "--key k --no-quotes --skip-footer 1 inherited");
        readOrRefuse(
                ByteBuffer.allocate(header.length + content.length)
                        .put(header)
                        .put(content)
                        .array(),
                "--key k");
    }

    @FuzzTest(maxDuration = "1m")
    void features(byte @NotNull [] content) {
        String flags = "--features --no-intercept --decimals 2 --input-decimals 1 --input-range -1:2";
        readOrRefuse(content, flags);
        flags += " --category c=x,\"y,z\"";
        readOrRefuse(content, flags);
        var inputs = new Inputs(folder);
        Description model = inputs.read("a,1\nb,2\na:cx,3\n", flags).description();
        try (var rows = new PointFile(
                inputs.write(content).toString(), Inputs.options("").text(), Optional.empty())) {
            rows.forEach(
                    model,
                    row -> assertThat(Asked.parse(row.typed()).question(model)).isEqualTo(row.question(model)));
        } catch (BadInputException e) {
            assertThat(e.getMessage().split("\n", -1)).noneMatch(ReadersFuzzTest::hasControlCharacter);
        }
    }

    /** Only what a row's own cells pack to is taken for that row. */
    @FuzzTest(maxDuration = "1m")
    void row(byte @NotNull [] content) {
        Field field = Field.GOLDILOCKS;
        byte[] packed = Arrays.copyOf(content, 8 * (content.length / 8 + 1));
        try {
            var elements = Vector.decode(field, MemorySegment.ofArray(packed));
            List<String> cells = RowCodec.unpack(
                    IntStream.range(0, elements.size()).mapToObj(elements::get).toList(), 2);
            assertThat(cells).hasSize(2).allMatch(RowCodec::isUnicode);
            assertThat(RowCodec.pack(field, RowCodec.join(cells), elements.size()))
                    .isEqualTo(packed);
        } catch (BadInputException e) {
            assertThat(e.getMessage()).containsAnyOf("outside the field", "not 2 cells");
        }
    }

    private static void readOrRefuse(byte[] content, String flags) {
        var inputs = new Inputs(folder);
        try (var polynomial = inputs.open(inputs.write(content).toString(), flags)) {
            assertThat(polynomial.summary()).noneMatch(ReadersFuzzTest::hasControlCharacter);
            // A few bytes can name a degree of billions.
            if (polynomial.description().d() <= 4096) {
                var read = Inputs.resultOf(polynomial);
                assertThat(read.coefficients()).hasSize((int) read.description().d());
            }
        } catch (BadInputException e) {
            assertThat(e.getMessage()).hasSizeLessThan(4000).endsWith(".");
            assertThat(hasControlCharacter(e.getMessage())).as(e.getMessage()).isFalse();
        }
    }

    private static boolean hasControlCharacter(String line) {
        return line.chars().anyMatch(Character::isISOControl);
    }
}
