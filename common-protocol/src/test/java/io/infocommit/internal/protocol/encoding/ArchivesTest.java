package io.infocommit.internal.protocol.encoding;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Field;
import java.io.ByteArrayOutputStream;
import java.lang.foreign.MemorySegment;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchivesTest {
    private static final boolean LONG = Boolean.getBoolean("infocommit.long");

    @Test
    void packsSevenBytesToAGoldilocksCoefficientAndPadsTheLast() {
        byte[] file = {1, 2, 3, 4, 5, 6, 7, 8, (byte) 0x80};
        assertThat(HexFormat.of().formatHex(pack(Archives.describe(Field.GOLDILOCKS, 9), file)))
                .isEqualTo("0102030405060700" + "0880000000000000");
    }

    @Test
    void anEmptyFileIsOneZeroCoefficient() {
        assertThat(pack(Archives.describe(Field.GOLDILOCKS, 0), new byte[0])).isEqualTo(new byte[8]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"257", "babybear", "4294967311", "goldilocks", "bls12-381", "secp256k1"})
    void givesEveryByteBackWhateverThePieces(String name) {
        var field = Field.parse(name);
        var random = new Random(1);
        int overOneBlock = LONG ? 600_001 : (field.bytes() << 14) + 1;
        for (int length : new int[] {0, 1, 6, 7, 8, 31, 32, 7 << 14, overOneBlock}) {
            byte[] file = new byte[length];
            random.nextBytes(file);
            var description = Archives.describe(field, length);
            byte[] packed = pack(description, file);
            field.check(MemorySegment.ofArray(packed));
            assertThat(unpack(description, packed, 3)).isEqualTo(file);
            assertThat(unpack(description, packed, description.d())).isEqualTo(file);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"babybear", "goldilocks", "bls12-381"})
    void refusesAnOversizedCoefficientAndPaddingThatIsNotZero(String name) {
        var description = Archives.describe(Field.parse(name), 1);
        byte[] oversized = new byte[description.field().bytes()];
        oversized[oversized.length - 1] = 1;
        byte[] padded = new byte[oversized.length];
        padded[1] = 1;
        assertThatThrownBy(() -> unpack(description, oversized, 1)).hasMessageContaining("holds more than");
        assertThatThrownBy(() -> unpack(description, padded, 1)).hasMessageContaining("padding");
    }

    @Test
    void refusesMoreCoefficientsThanTheArchiveHas() {
        assertThatThrownBy(() -> unpack(Archives.describe(Field.GOLDILOCKS, 7), new byte[16], 1))
                .hasMessageContaining("another length");
    }

    @Test
    void refusesAFieldThatHoldsNoByteAndAFileThatIsTooLong() {
        assertThatThrownBy(() -> Archives.describe(Field.parse("251"), 1)).hasMessageContaining("at least 257");
        assertThatThrownBy(() -> Archives.describe(Field.GOLDILOCKS, Long.MAX_VALUE))
                .isInstanceOf(BadInputException.class)
                .asString()
                .contains("2^32", "RAISE($FIELD)");
    }

    private static byte[] pack(Description description, byte[] file) {
        byte[] packed = new byte[(int) description.d() * description.field().bytes()];
        var source = Archives.pack(description, ByteSource.of(MemorySegment.ofArray(file)));
        source.read(MemorySegment.ofArray(packed).asSlice(0, 3));
        source.read(MemorySegment.ofArray(packed).asSlice(3));
        return packed;
    }

    private static byte[] unpack(Description description, byte[] packed, long elementsAtATime) {
        var file = new ByteArrayOutputStream();
        var sink = Archives.unpack(description, bytes -> file.writeBytes(bytes.toArray(JAVA_BYTE)));
        long piece = elementsAtATime * description.field().bytes();
        for (long at = 0; at < packed.length; at += piece) {
            sink.write(MemorySegment.ofArray(packed).asSlice(at, Math.min(piece, packed.length - at)));
        }
        return file.toByteArray();
    }
}
