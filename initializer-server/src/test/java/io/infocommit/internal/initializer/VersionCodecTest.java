package io.infocommit.internal.initializer;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.party.Vouch;
import io.infocommit.internal.party.codec.PinCodec;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Whatever an initializer says of a version gives a valid value or a one-line refusal. */
class VersionCodecTest {
    private static final Pins.Name NAME = new Pins.Name("prover", "f");

    @Test
    void aDamagedVersionIsValidOrRefused() {
        var version = new Version(
                NAME,
                3,
                "ab".repeat(16),
                new Description(Field.GOLDILOCKS, 9, new CoefficientsEncoding()),
                List.of(Vouch.of("ann@" + "a".repeat(64), 1L << 47), Vouch.of("", 1)),
                Optional.of("--order=low-first"),
                Standing.State.REPLACED);

        fuzz(VersionCodec.encode(version), io.infocommit.v1.Version.parser(), message -> {
            Version read = VersionCodec.decode(NAME, message);
            assertThat(VersionCodec.decode(NAME, VersionCodec.encode(read))).isEqualTo(read);
            assertThat(read.id()).matches("[0-9a-f]{32}");
            read.vouches().forEach(vouch -> assertThat(vouch.authorAsFlag()).matches("[!-~]*"));
        });
    }

    @Test
    void aDamagedStandingIsValidOrRefused() {
        var standing = new Standing(Standing.State.REPLACED, Duration.ofMillis(1L << 47), true);

        fuzz(
                PinCodec.encode(standing),
                io.infocommit.v1.Standing.parser(),
                message -> assertThat(PinCodec.decode(message).age())
                        .isBetween(Duration.ZERO, Duration.ofMillis(1L << 48)));
    }

    private static <M extends Message> void fuzz(M valid, Parser<M> parser, Consumer<M> decode) {
        var random = new SplittableRandom(1);
        int taken = 0;
        int refused = 0;
        for (int i = 0; i < 20_000; i++) {
            byte[] bytes = valid.toByteArray();
            for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            }
            try {
                decode.accept(parser.parseFrom(bytes));
                taken++;
            } catch (InvalidProtocolBufferException _) {
                // gRPC refuses these.
            } catch (BadInputException e) {
                assertThat(e.getMessage()).matches("\\P{Cc}{1,1000}");
                refused++;
            }
        }
        assertThat(List.of(taken, refused)).allMatch(count -> count > 100);
    }
}
