package io.infocommit.scheme;

import static io.infocommit.scheme.Examples.X;
import static io.infocommit.scheme.Examples.editable;
import static io.infocommit.scheme.Examples.withChecksumRepaired;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any bytes are the one form of a key or an answer, or get a one-line refusal. An ordinary run replays the inputs in
 * ByteFormsFuzzTestInputs; with JAZZER_FUZZ=1, Jazzer looks for new ones.
 */
@Order(Integer.MAX_VALUE)
class ByteFormsFuzzTest {
    private static final List<Commitment> COMMITMENTS =
            Stream.of(PrivacyLevel.values()).map(Examples::commitment).toList();
    private static final Key KEY = COMMITMENTS.getFirst().key();

    @FuzzTest(maxDuration = "30s")
    void key(byte @NotNull [] bytes) {
        for (byte[] form : List.of(bytes, withChecksumRepaired(bytes))) {
            try {
                assertThat(Key.fromSecretBytes(form).toSecretBytes()).isEqualTo(form);
            } catch (IllegalArgumentException e) {
                assertThat(e)
                        .isExactlyInstanceOf(IllegalArgumentException.class)
                        .message()
                        .matches("(The|These|A) [ -~]+");
            }
        }
    }

    static Stream<byte[]> answers() {
        return COMMITMENTS.stream().map(one -> one.prover().eval(X).toBytes());
    }

    @MethodSource("answers")
    @FuzzTest(maxDuration = "30s")
    void answer(byte @NotNull [] bytes) {
        for (Commitment commitment : COMMITMENTS) {
            try {
                Answer answer = Answer.fromBytes(commitment.key().parameters(), bytes);
                assertThat(answer.toBytes()).isEqualTo(bytes);
                assertThat(commitment.key().verify(X, answer)).isEqualTo(102);
            } catch (WrongAnswerException e) {
                assertThat(e).message().matches("[ -~]{1,200}");
            }
        }
    }

    /** The inputs named after a level are in format 1, which every later release must read. */
    @ParameterizedTest
    @EnumSource
    void aStoredKeyVerifiesItsStoredAnswer(PrivacyLevel level) throws IOException, WrongAnswerException {
        Key key = Key.fromSecretBytes(input("key", level));

        assertThat(key.parameters().privacy()).isEqualTo(level);
        assertThat(key.verify(X, Answer.fromBytes(key.parameters(), input("answer", level))))
                .isEqualTo(102);
    }

    private static byte[] input(String target, PrivacyLevel level) throws IOException {
        String name = "ByteFormsFuzzTestInputs/" + target + "/" + level.name().toLowerCase(Locale.ROOT);
        try (var in = ByteFormsFuzzTest.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }

    @ParameterizedTest
    @EnumSource
    void noChangeToAnAnswerPasses(PrivacyLevel level) {
        Commitment commitment = Examples.commitment(level);
        Key key = commitment.key();

        assertThat(changed(commitment.prover().eval(X).toBytes()))
                .allSatisfy(bytes -> assertThatThrownBy(() -> key.verify(X, Answer.fromBytes(key.parameters(), bytes)))
                        .isInstanceOf(WrongAnswerException.class));
    }

    @Test
    void anAnswerWithAPadOrAnElementOutOfRangeIsRefused() {
        byte[] bytes = answers().findFirst().orElseThrow();
        long q = KEY.parameters().modulus().longValue();

        assertThat(List.of(
                        editable(bytes).putInt(0, 1).array(),
                        editable(bytes).putInt(0, -1).array(),
                        editable(bytes).putLong(4, q).array()))
                .allSatisfy(bad -> assertThatThrownBy(() -> Answer.fromBytes(KEY.parameters(), bad))
                        .isInstanceOf(WrongAnswerException.class));
    }

    @Test
    void noChangeToAKeyGoesUnnoticedOrPassesForANewerFormat() {
        assertThat(changed(KEY.toSecretBytes())).allSatisfy(bytes -> {
            assertThatThrownBy(() -> Key.fromSecretBytes(bytes)).hasMessageFindingMatch("damaged|not a key");
            key(bytes);
        });
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0, not a key",
        "8, 2, 'has format 2, and this release reads format 1'",
        "12, 3, level is unknown",
        "12, -1, level is unknown",
        "16, 2147483647, Its parameters take",
        "32, 2, not an odd prime",
        "228, 0, must lie in"
    })
    void aKeyWithAGoodChecksumIsStillChecked(int at, int value, String words) {
        byte[] bytes = withChecksumRepaired(
                editable(KEY.toSecretBytes()).putInt(at, value).array());

        assertThatThrownBy(() -> Key.fromSecretBytes(bytes))
                .isExactlyInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(words);
    }

    /** A flipped bit in each byte, each cut, and one byte more. */
    private static Stream<byte[]> changed(byte[] bytes) {
        var all = Stream.<byte[]>builder().add(Arrays.copyOf(bytes, bytes.length + 1));
        for (int at = 0; at < bytes.length; at++) {
            all.add(Arrays.copyOf(bytes, at));
            all.add(editable(bytes)
                    .put(at, (byte) (bytes[at] ^ (1 << (at % 8))))
                    .array());
        }
        return all.build();
    }
}
