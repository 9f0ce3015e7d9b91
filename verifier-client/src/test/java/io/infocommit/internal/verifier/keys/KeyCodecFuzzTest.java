package io.infocommit.internal.verifier.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.FileFormat;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.Vouch;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.WrongAnswerException;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.protocol.keys.OwnerKey;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Any bytes give a key that works or a one-line refusal. An ordinary run replays the inputs in KeyCodecFuzzTestInputs;
 * with JAZZER_FUZZ=1, Jazzer looks for new ones.
 */
@Order(Integer.MAX_VALUE)
class KeyCodecFuzzTest {
    @MethodSource({"upload", "follower"})
    @FuzzTest(maxDuration = "30s")
    void key(byte @NotNull [] file) {
        readOrRefuse(file);
        readOrRefuse(withChecksumsRepaired(file));
    }

    /** The inputs named after a level are in the format of release 1.0.0, for f = 3 + 5x² − 7x³ + x⁵. */
    @ParameterizedTest
    @ValueSource(strings = {"exact", "paper", "none"})
    void aReleasedKeyReadsBackAndNoFlippedBitOrCutGoesUnnoticed(String level) throws IOException {
        byte[] file = input(level);
        assertThat(((StoredKey) KeyCodec.decode(file)).terms().privacy()).hasToString(level);
        checkDamageIsNoticed(file);
    }

    /** It is of format version 2, for the same f, after {@code commit --queries 2} and {@code renew --queries 5}. */
    @Test
    void soDoesAKeyWithSeveralPads() throws IOException {
        byte[] file = input("stock");
        var held = (StoredKey) KeyCodec.decode(file);
        assertThat(held.pads()).hasSize(3);
        assertThat(held.seals()).hasSize(1);
        use(held, (StoredKey) KeyCodec.decode(KeyCodec.encode(held)));
        checkDamageIsNoticed(file);
    }

    /** A follower with every part that format version 3 has added. */
    static Stream<byte[]> follower() throws IOException {
        var old = (StoredKey) KeyCodec.decode(input("stock"));
        Vouch vouch = Vouch.of("ann@" + "a".repeat(64), 5);
        var origin = new StoredKey.Origin(
                List.of(Endpoint.usual(Role.INITIALIZER)),
                new Pin(Ids.draw(), Optional.of(vouch)),
                Optional.of(new Identity(Role.AUTHOR, "ann")),
                Optional.of(new StoredKey.Following(Ids.draw(), 128, MaxAge.parse("90m"))),
                Optional.of(new Confirmation(Instant.ofEpochMilli(7), Standing.State.REPLACED, Duration.ofMillis(3))));
        var key = new StoredKey(
                "f",
                0,
                2,
                old.prover(),
                Optional.of(origin),
                old.stock(),
                old.commitmentId(),
                old.pads(),
                old.seals(),
                old.rows());
        byte[] file = KeyCodec.encode(key);
        use(key, (StoredKey) KeyCodec.decode(file));
        return Stream.of(file);
    }

    static Stream<byte[]> upload() {
        Terms terms = TermsRequest.DEFAULT.choose(Archives.describe(Field.GOLDILOCKS, 20), Privacy.NONE);
        byte[] packed = OwnerKey.make(terms, into -> into.fill((byte) 1), Entropy.system())
                .encode();
        var index = new UploadKey.Index("", "猫", 5, List.of(0L, 15L));
        IntFunction<List<UploadKey.Segment>> segment =
                number -> List.of(new UploadKey.Segment(number, Ids.draw(), terms, packed, index));
        return Stream.of(KeyCodec.encode(new UploadKey(
                "a",
                Endpoint.usual(Role.PROVER),
                true,
                List.of(new UploadKey.Put(7, Instant.EPOCH, segment.apply(4))),
                Optional.of(new UploadKey.Unconfirmed(Instant.EPOCH, segment.apply(5), OptionalInt.of(4))),
                List.of(new UploadKey.SegmentName(1, Ids.draw())))));
    }

    @ParameterizedTest
    @MethodSource("upload")
    void soDoesAnUploadsKey(byte[] file) {
        var key = (UploadKey) KeyCodec.decode(file);
        assertThat(key.segments()).extracting(one -> one.index().lastPath()).containsExactly("猫");
        assertThat(key.confirmed().segments())
                .extracting(UploadKey.Segment::number)
                .containsExactly(5);
        assertThat(key.confirmed().discarded())
                .extracting(UploadKey.SegmentName::number)
                .containsExactly(1, 4);
        checkDamageIsNoticed(file);
    }

    private static byte[] input(String name) throws IOException {
        try (var in = Objects.requireNonNull(
                KeyCodecFuzzTest.class.getResourceAsStream("KeyCodecFuzzTestInputs/key/" + name))) {
            return in.readAllBytes();
        }
    }

    private static void checkDamageIsNoticed(byte[] file) {
        assertThat(withChecksumsRepaired(file)).isEqualTo(file);

        for (int at = 0; at < file.length; at++) {
            byte[] cut = Arrays.copyOf(file, at);
            byte[] flipped = file.clone();
            flipped[at] = (byte) (file[at] ^ (1 << (at % 8)));
            assertThatThrownBy(() -> KeyCodec.decode(cut)).isInstanceOf(BadInputException.class);
            assertThatThrownBy(() -> KeyCodec.decode(flipped)).hasMessageContaining("damaged");
        }
    }

    private static byte[] withChecksumsRepaired(byte[] file) {
        ByteBuffer bytes = ByteBuffer.wrap(file.clone()).order(ByteOrder.LITTLE_ENDIAN);
        for (int end : new int[] {FileFormat.BYTES - Integer.BYTES, file.length - Integer.BYTES}) {
            if (file.length >= FileFormat.BYTES) {
                bytes.putInt(end, FileFormat.checksum(bytes.slice(0, end)));
            }
        }
        return bytes.array();
    }

    private static void readOrRefuse(byte[] file) {
        Key key;
        try {
            key = KeyCodec.decode(file);
        } catch (BadInputException | Failure e) {
            assertThat(e.getMessage()).matches("[ -~]{1,200}");
            return;
        }
        byte[] encoded = KeyCodec.encode(key);
        assertThat(KeyCodec.encode(KeyCodec.decode(encoded))).isEqualTo(encoded);
        switch (key) {
            case StoredKey held -> use(held, (StoredKey) KeyCodec.decode(encoded));
            case UploadKey upload -> upload.segments().forEach(segment -> useUnlessRefused(upload, segment));
        }
    }

    private static void useUnlessRefused(UploadKey upload, UploadKey.Segment segment) {
        try {
            assertThat(upload.keyOf(segment).isForPlainArchive()).isTrue();
        } catch (BadInputException e) {
            assertThat(e.getMessage()).matches("[ -~]{1,200}");
        }
    }

    private static void use(StoredKey held, StoredKey again) {
        assertThat(again)
                .extracting(
                        StoredKey::name,
                        StoredKey::prover,
                        StoredKey::origin,
                        StoredKey::stock,
                        StoredKey::seals,
                        StoredKey::commitmentId)
                .containsExactly(
                        held.name(), held.prover(), held.origin(), held.stock(), held.seals(), held.commitmentId());
        assertThat(again.pads())
                .zipSatisfy(
                        held.pads(),
                        (one, other) -> assertThat(one.sameAs(other)).isTrue());

        Shape shape = held.terms().shape();
        var zeros = Answer.decode(shape, MemorySegment.ofArray(new byte[(int) shape.answerBytes()]));
        try {
            assertThat(held.key().verify(shape.field().one(), zeros))
                    .isEqualTo(shape.field().zero());
        } catch (WrongAnswerException _) {
            // Most keys are not for an f whose answer is all zeros.
        }
    }
}
