package io.infocommit.internal.cli.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.FileFormat;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Split;
import java.io.ByteArrayOutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SplitFileTest {
    private static final Field FIELD = Field.GOLDILOCKS;
    private static final Vector F_AND_P = Vector.powers(FIELD.element(3), 10);
    private static final Description DESCRIPTION = new Description(
            FIELD,
            5,
            new CoefficientsEncoding(),
            Optional.of(new Split("a".repeat(32), Instant.ofEpochMilli(7), List.of("n", "s", "w"), Split.WHOLE)));

    private static byte[] written() {
        var file = new ByteArrayOutputStream();
        SplitFile.write(
                DESCRIPTION,
                "--order=high-first",
                ByteSource.of(MemorySegment.ofArray(F_AND_P.encode())),
                bytes -> file.writeBytes(bytes.toArray(ValueLayout.JAVA_BYTE)));
        return file.toByteArray();
    }

    @SuppressWarnings("MustBeClosedChecker") // The file owns its arena.
    private static Vector partTwo(byte[] bytes) {
        try (var arena = Arena.ofConfined();
                var file = new SplitFile(MemorySegment.ofArray(bytes), Arena.ofConfined())) {
            Description read = file.description();
            MemorySegment part = arena.allocate(read.d() * read.field().bytes());
            file.part(2, ProgressListener.SILENT).read(part);
            return Vector.decode(read.field(), part);
        }
    }

    @Test
    void aPartIsFPlusThatManyPsAndAnyFlippedBitOrCutIsRefused() {
        byte[] sound = written();

        assertThat(partTwo(sound))
                .isEqualTo(F_AND_P.slice(0, 5).plus(F_AND_P.slice(5, 5).times(FIELD.element(2))));
        for (int i = 0; i < sound.length; i++) {
            byte[] cut = Arrays.copyOf(sound, i);
            byte[] flipped = sound.clone();
            flipped[i] ^= 1;
            assertThatThrownBy(() -> partTwo(cut)).isInstanceOf(BadInputException.class);
            assertThatThrownBy(() -> partTwo(flipped)).isInstanceOf(BadInputException.class);
        }
    }

    @Test
    void randomChangesUnderARightChecksumAreReadOrRefused() {
        var random = new Random(1);
        var outcomes = new HashSet<String>();
        for (int round = 0; round < 20_000; round++) {
            byte[] bytes = written();
            bytes = Arrays.copyOf(bytes, random.nextInt(8) == 0 ? random.nextInt(21, bytes.length + 9) : bytes.length);
            for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
                bytes[random.nextInt(FileFormat.BYTES, bytes.length)] = (byte) random.nextInt();
            }
            int end = bytes.length - Integer.BYTES;
            ByteBuffer.wrap(bytes)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(end, FileFormat.checksum(ByteBuffer.wrap(bytes, 0, end)));
            try {
                outcomes.add("read " + partTwo(bytes).size());
            } catch (BadInputException _) {
                outcomes.add("refused");
            }
        }
        assertThat(outcomes).containsOnly("read 5", "refused");
    }
}
