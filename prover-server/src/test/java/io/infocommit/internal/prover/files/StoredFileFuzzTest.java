package io.infocommit.internal.prover.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.FileFormat;
import io.infocommit.internal.party.PrivateFiles;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Shape;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Any bytes on the disk give exactly the body that they hold, or a one-line refusal. An ordinary run replays the inputs in
 * StoredFileFuzzTestInputs; with JAZZER_FUZZ=1, Jazzer looks for new ones.
 */
@Order(Integer.MAX_VALUE)
class StoredFileFuzzTest {
    private static final String ID = "0123456789abcdef0123456789abcdef";
    private static final int HEADER = 64;

    /** Fields of four, eight and 32 bytes. Each has a file of both kinds among the inputs. */
    private static final List<Shape> SHAPES = Stream.of("babybear", "goldilocks", "bn254")
            .map(field -> Shape.of(Field.parse(field), 6, Privacy.EXACT, 2))
            .toList();

    @TempDir
    static Path data;

    @FuzzTest(maxDuration = "30s")
    void stored(byte @NotNull [] file) throws IOException {
        byte[] repaired = withChecksumsRepaired(file);
        for (FileKind kind : FileKind.values()) {
            if (!Arrays.equals(file, repaired)) {
                assertThat(opens(kind, file))
                        .as("a file with a wrong checksum opens")
                        .isFalse();
            }
            var _ = opens(kind, repaired);
        }
    }

    /** These inputs were written by release 1.0.0. */
    @ParameterizedTest
    @EnumSource
    void aReleasedFileOpensAndNoFlippedBitOrCutGoesUnnoticed(FileKind kind) throws IOException {
        String name =
                "StoredFileFuzzTestInputs/stored/goldilocks-" + kind.name().toLowerCase(Locale.ROOT);
        byte[] file;
        try (var in = Objects.requireNonNull(getClass().getResourceAsStream(name))) {
            file = in.readAllBytes();
        }
        assertThat(opens(kind, file)).isTrue();
        assertThat(withChecksumsRepaired(file)).isEqualTo(file);

        for (int at = 0; at < file.length; at++) {
            byte[] flipped = file.clone();
            flipped[at] = (byte) (file[at] ^ (1 << (at % 8)));
            assertThat(opens(kind, flipped)).as("with byte %d changed", at).isFalse();
            assertThat(opens(kind, Arrays.copyOf(file, at))).as("cut at %d", at).isFalse();
        }
    }

    private static byte[] withChecksumsRepaired(byte[] file) {
        ByteBuffer bytes = ByteBuffer.wrap(file.clone()).order(ByteOrder.LITTLE_ENDIAN);
        int end = file.length - Integer.BYTES;
        if (end > HEADER) {
            bytes.putInt(12, FileFormat.checksum(bytes.slice(0, 12)));
            bytes.putInt(end, FileFormat.checksum(bytes.slice(HEADER, end - HEADER)));
        }
        return bytes.array();
    }

    /** Whether the file opens for any of the shapes. */
    private static boolean opens(FileKind kind, byte[] file) throws IOException {
        Path path = kind.path(data, ID);
        Files.createDirectories(PrivateFiles.parentOf(path));
        Files.write(path, file);
        boolean opened = false;
        for (Shape shape : SHAPES) {
            long length = kind == FileKind.MASKS ? shape.maskBytes() : Polynomial.bytes(shape.field(), shape.d());
            try (var mappings = new Mappings(data);
                    var stored = mappings.read(
                            kind, ID, length, e -> new Failure(Reason.POLYNOMIAL_DAMAGED, e.getMessage()))) {
                assertThat(stored.body().toArray(ValueLayout.JAVA_BYTE))
                        .isEqualTo(Arrays.copyOfRange(file, HEADER, file.length - Integer.BYTES));
                evaluate(kind, shape, stored.body());
                opened = true;
            } catch (Failure e) {
                assertThat(e.getMessage()).startsWith(path.toString()).hasLineCount(1);
            }
        }
        return opened;
    }

    /** A body with a right checksum may still hold numbers of q or more. Eval must turn any into a well-formed answer. */
    private static void evaluate(FileKind kind, Shape shape, MemorySegment body) {
        Field field = shape.field();
        Polynomial a = kind == FileKind.POLYNOMIAL
                ? Polynomial.over(field, shape.d(), body)
                : Polynomial.of(Vector.zeros(field, (int) shape.d()));
        Masks masks =
                Masks.over(shape, kind == FileKind.MASKS ? body : Arena.ofAuto().allocate(shape.maskBytes()));
        Answer answer = Eval.run(a, masks, masks.shape().weights(List.of(field.element(3))))
                .getFirst();
        assertThat(Answer.decode(shape, MemorySegment.ofArray(answer.encode()))).isEqualTo(answer);
    }
}
