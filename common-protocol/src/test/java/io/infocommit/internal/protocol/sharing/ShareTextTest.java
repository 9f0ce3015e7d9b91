package io.infocommit.internal.protocol.sharing;

import static io.infocommit.internal.protocol.encoding.DealingEncoding.FIELD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShareTextTest {
    /** From a separate program: the byte 0, with the random bytes 0 to 15, an id of 0xab, and row l's slope -1 - l. */
    private static final List<String> KNOWN = List.of(
            "00G1NENTQAXBNENTQAXBNENTQAXBNC000000041060020M30E2091800G30D1R7ZCC80HEFJCK2PQEQG0ADGH506E4ED03P96XZB",
            "00G2NENTQAXBNENTQAXBNENTQAXBNFZZZZZZ001060000M30E2091800A30D1R7ZCC80GYFJCK2PQEQG095GH506E4ED01TBJHG7",
            "00G3NENTQAXBNENTQAXBNENTQAXBNFZFZZZZ0010607Y0G30E2091800430D1R7ZCC80GEFJCK2PQEQG07XGH506E4ED02NDRJDC");

    private final Random random = new Random(1);
    private final Share share = Dealer.of(new byte[32], 3, 5, random).share(4);
    private final String text = ShareText.write(share);

    @Test
    void theKnownSharesAreWrittenAndCombined() throws Combination.FalseSharesException {
        var salt = new Random() {
            @Override
            public void nextBytes(byte[] bytes) {
                IntStream.range(0, bytes.length).forEach(i -> bytes[i] = (byte) i);
            }
        };
        Vector packed = PackedSecret.pack(new byte[1], Entropy.of(salt));
        Vector slopes = Vector.of(
                        FIELD,
                        IntStream.rangeClosed(1, 5).mapToObj(FIELD::element).toList())
                .negated();
        List<String> texts =
                KNOWN.stream().map(digits -> "infocommit share 1\n" + digits).toList();

        for (int j = 1; j <= 3; j++) {
            var known = new Share(
                    new Share.Header("ab".repeat(16), 2, 5),
                    j,
                    Optional.of(packed.plus(slopes.times(FIELD.element(j)))));
            assertThat(ShareText.write(known)).isEqualToIgnoringWhitespace(texts.get(j - 1));
        }
        assertThat(Combination.of(texts, List.of("a", "b", "c")).secret()).containsExactly(0);
    }

    @Test
    void aShareOf32BytesIsShortAndSurvivesTyping() {
        assertThat(text.replaceAll("\\s", "")).hasSize(180);
        for (String typed : List.of(
                text.toLowerCase(Locale.ROOT),
                text.toUpperCase(Locale.ROOT).replace('0', 'O').replace('1', 'l'),
                text.replaceAll("\\s", ""),
                "\ufeffAmy's, of 2026:\r\n" + text.replace("\n", "\r\n").replace(' ', '\u00a0'),
                text.replace(' ', '-'))) {
            assertThat(ShareText.read(typed)).isEqualTo(share);
        }
    }

    @Test
    void everyWrongMissingExtraOrSwappedCharacterIsRefusedAndNoneIsQuoted() {
        String bare = text.replaceAll("\\s", "");
        var slips = new ArrayList<String>();
        for (int i = 15; i < bare.length(); i++) {
            String before = bare.substring(0, i);
            for (char other : "0123456789ABCDEFGHJKMNPQRSTUVWXYZ".toCharArray()) {
                slips.add(before + other + bare.substring(i + 1));
            }
            slips.add(before);
            slips.add(before + bare.substring(i + 1));
            slips.add(before + bare.charAt(i) + bare.substring(i));
            slips.add(bare.substring(0, i - 1) + bare.charAt(i) + bare.charAt(i - 1) + bare.substring(i + 1));
        }
        slips.add(bare + bare);
        slips.add(bare + " ".repeat(ShareText.MOST_CHARACTERS));
        slips.removeIf(bare::equals);

        for (String slip : slips) {
            assertThatThrownBy(() -> ShareText.read(slip))
                    .isInstanceOf(BadInputException.class)
                    .message()
                    .doesNotContainPattern("[0-9A-Z]{4}");
        }
    }

    @Test
    void randomBytesUnderARightChecksumAreReadOrRefusedAndGiveNoSecret() {
        var outcomes = new HashSet<String>();
        for (int round = 0; round < 5000; round++) {
            byte[] bytes = new byte[random.nextBoolean() ? 62 : random.nextInt(4, 120)];
            var texts = new ArrayList<String>();
            for (int i = 0; i < 3; i++) {
                for (int changes = 0; changes < 4; changes++) {
                    int at = random.nextInt(bytes.length);
                    Arrays.fill(
                            bytes, at, Math.min(bytes.length, at + random.nextInt(12)), (byte) random.nextInt(-1, 4));
                }
                bytes[0] = (byte) (round % 4);
                ByteBuffer.wrap(bytes).putInt(bytes.length - 4, ShareText.checksum(bytes));
                texts.add(ShareText.write(bytes));
            }
            try {
                outcomes.add(ShareText.read(texts.getFirst()).values().isPresent() ? "read" : "above q");
                outcomes.add("combined " + Combination.of(texts, List.of("a", "b", "c")));
            } catch (BadInputException _) {
                outcomes.add("refused");
            } catch (Combination.FalseSharesException _) {
                outcomes.add("false");
            }
        }
        assertThat(outcomes).containsOnly("read", "above q", "refused", "false");
    }
}
