package io.infocommit.internal.party.codec;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import com.google.protobuf.Any;
import com.google.rpc.ErrorInfo;
import io.grpc.protobuf.StatusProto;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.WorkingMemory;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.keys.SealMatrix;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import io.infocommit.internal.protocol.terms.Renewal;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Wording;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;

/**
 * Whatever a peer sends gives a valid value or a one-line refusal. An ordinary run replays the inputs in
 * WireFuzzTestInputs; with JAZZER_FUZZ=1, Jazzer looks for new ones.
 */
@Order(Integer.MAX_VALUE)
class WireFuzzTest {
    /** Each way of packing an element, at each level, with vectors short enough for a fuzzer to fill. */
    private static final List<Terms> SMALL = Stream.of("97", "babybear", "goldilocks", "bn254")
            .map(field -> new Description(Field.parse(field), 2, new CoefficientsEncoding()))
            .flatMap(description -> Arrays.stream(Privacy.values()).map(level -> {
                BigInteger q = description.field().modulus();
                var range = new ProhibitedSet(BigInteger.ZERO, level == Privacy.NONE ? q : q.shiftRight(1));
                return new Terms(description, level, 1, range, level == Privacy.EXACT ? 1 : 0);
            }))
            .toList();

    /** Terms that decode must be safe for all that a party then does with them. */
    @FuzzTest(maxDuration = "30s")
    void terms(byte @NotNull [] message) {
        orRefused(() -> Codec.storedTerms(message)).ifPresent(terms -> {
            assertThat(Codec.decode(Codec.encode(terms))).isEqualTo(terms);
            Shape shape = terms.shape();
            assertThat(terms.seedRange().end())
                    .isLessThanOrEqualTo(shape.field().modulus());
            assertThat(WireLimits.batchPoints(terms)).isPositive();
            assertThat(WorkingMemory.ofCommit(shape, terms.c())).isGreaterThan(shape.keyBytes(terms.c()));
            assertThat(RowStream.bytes(shape)).isGreaterThan(shape.maskBytes());
            assertThat(terms.soundnessBits()).isNotNaN().isNotNegative();
            assertThat(terms.description().toString()).matches("[ -~]+");

            Element x = shape.field().element(terms.seedRange().first());
            var _ = terms.description().answer(x);
            var _ = orRefused(() -> terms.description().point(x));
            var _ = orRefused(terms::auditRounds);
            orRefused(() -> Renewal.terms(Stock.onePad(terms), List.of(x)))
                    .ifPresent(renewed -> assertThat(renewed.prohibits(x)).isFalse());
        });
    }

    /** The first byte picks the terms. The rest is tried as each kind of vector, as it is and at the right length. */
    @FuzzTest(maxDuration = "30s")
    void vectors(byte @NotNull [] input) {
        if (input.length == 0) {
            return;
        }
        Terms terms = SMALL.get(Math.floorMod(input[0], SMALL.size()));
        Shape shape = terms.shape();
        Field field = shape.field();
        byte[] sent = Arrays.copyOfRange(input, 1, input.length);
        Seeds seeds = Seeds.of(
                terms,
                Stream.of(field.one(), field.element(2))
                        .limit(1 + shape.thetas(1))
                        .toList());

        check(
                field,
                sent,
                sent.length - sent.length % field.bytes(),
                bytes -> Vector.decode(field, segment(bytes)).encode());
        check(
                field,
                sent,
                shape.answerBytes(),
                bytes -> Answer.decode(shape, segment(bytes)).encode());
        check(
                field,
                sent,
                shape.keyBytes(1),
                bytes -> VerificationKey.decode(shape, seeds, segment(bytes)).encode());

        byte[] packedSeeds = Arrays.copyOf(sent, seeds.encode().length);
        List<BigInteger> numbers = numbers(field, packedSeeds);
        assertThat(orRefused(() -> Seeds.decode(terms, packedSeeds)).isPresent())
                .isEqualTo(Set.copyOf(numbers).size() == numbers.size()
                        && Collections.max(numbers).compareTo(terms.seedRange().end()) < 0);

        byte[] rows = Arrays.copyOf(sent, (int) RowStream.bytes(shape));
        assertThat(orRefused(() -> VerificationKey.commit(shape, seeds, ByteSource.of(segment(rows))))
                        .isPresent())
                .isEqualTo(allBelowQ(field, rows));

        if (shape.privacy().hasBudget()) {
            byte[] difference = Arrays.copyOf(sent, (int) shape.maskBytes());
            assertThat(orRefused(() -> VerificationKey.ofDifference(shape, seeds, ByteSource.of(segment(difference))))
                            .isPresent())
                    .isEqualTo(allBelowQ(field, difference));
            long sealBytes = (long) SealMatrix.height(field) * field.bytes();
            check(
                    field,
                    sent,
                    3 * sealBytes,
                    bytes -> SealMatrix.decode(terms, bytes).encode());
            check(
                    field,
                    sent,
                    sealBytes,
                    bytes -> SealMatrix.decodeSeal(field, bytes)
                            .orElseThrow(() -> new BadInputException("None."))
                            .encode());
        }
    }

    /** Whatever fixes a peer sends, they can be shown on a terminal. */
    @FuzzTest(maxDuration = "30s")
    void fixes(byte @NotNull [] sent) {
        String text = new String(sent, StandardCharsets.UTF_8);
        for (String fixes : List.of(text, "RAISE_OWN_CAP\t" + text)) {
            var info = ErrorInfo.newBuilder()
                    .setReason("BUSY")
                    .putMetadata("cause", text)
                    .putMetadata("fixes", fixes);
            var status = com.google.rpc.Status.newBuilder().setCode(8).addDetails(Any.pack(info.build()));
            Failure failure = Statuses.decode(StatusProto.toStatusException(status.build()))
                    .orElseThrow();
            assertThat(failure.explain(new Wording(WireFuzzTest.class)))
                    .matches("\\P{Cc}*")
                    .hasSizeLessThan(50_000);
        }
    }

    /** The decoder takes exactly the inputs of its length whose numbers are below q, and loses nothing of them. */
    private static void check(Field field, byte[] sent, long length, UnaryOperator<byte[]> decodeAndEncode) {
        for (byte[] bytes : List.of(sent, Arrays.copyOf(sent, (int) length))) {
            Optional<byte[]> again = orRefused(() -> decodeAndEncode.apply(bytes));
            assertThat(again.isPresent()).isEqualTo(bytes.length == length && allBelowQ(field, bytes));
            again.ifPresent(encoded -> assertThat(encoded).isEqualTo(bytes));
        }
    }

    private static boolean allBelowQ(Field field, byte[] packed) {
        return numbers(field, packed).stream().allMatch(number -> number.compareTo(field.modulus()) < 0);
    }

    private static List<BigInteger> numbers(Field field, byte[] packed) {
        var numbers = new ArrayList<BigInteger>();
        for (int start = 0; start < packed.length; start += field.bytes()) {
            byte[] bigEndian = new byte[field.bytes()];
            for (int i = 0; i < bigEndian.length; i++) {
                bigEndian[bigEndian.length - 1 - i] = packed[start + i];
            }
            numbers.add(new BigInteger(1, bigEndian));
        }
        return numbers;
    }

    private static MemorySegment segment(byte[] bytes) {
        return MemorySegment.ofArray(bytes);
    }

    private static <T> Optional<T> orRefused(Supplier<T> decode) {
        try {
            return Optional.of(decode.get());
        } catch (BadInputException e) {
            assertThat(e.getMessage()).hasSizeLessThan(1000).matches("\\P{Cc}+\\.");
            return Optional.empty();
        }
    }
}
