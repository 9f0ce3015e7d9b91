package io.infocommit.internal.protocol.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Parties;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.TableEncoding;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TermsTest {
    private static final Field SMALL = Field.parse("1019");
    private static final Description TABLE =
            new Description(Field.GOLDILOCKS, 8, new TableEncoding(8, OptionalInt.empty()));

    private static Terms terms(Privacy privacy, long d, int c, int first, int size, int budget) {
        var range = new ProhibitedSet(BigInteger.valueOf(first), BigInteger.valueOf(size));
        return new Terms(Parties.description(SMALL, d), privacy, c, range, budget);
    }

    /** Reads flags such as "r=10 c=10". */
    private static TermsRequest request(String flags) {
        Map<String, String> given = new HashMap<>();
        Arrays.stream(flags.split(" ", -1))
                .map(flag -> flag.split("=", -1))
                .filter(pair -> pair.length == 2)
                .forEach(pair -> given.put(pair[0], pair[1]));
        Function<String, Optional<BigInteger>> big =
                name -> Optional.ofNullable(given.get(name)).map(BigInteger::new);
        Function<String, OptionalInt> small = name ->
                big.apply(name).stream().mapToInt(BigInteger::intValueExact).findFirst();
        return new TermsRequest(
                small.apply("queries"),
                small.apply("soundness-bits"),
                big.apply("r"),
                small.apply("c"),
                big.apply("max-input"));
    }

    @ParameterizedTest
    @CsvSource({
        "PAPER, 0, 100, 600, 0, c must",
        "PAPER, 257, 100, 600, 0, c must",
        "EXACT, 2, 100, 100, 0, budget must",
        "EXACT, 2, 100, 100, 4097, budget must",
        "PAPER, 2, 100, 100, 1, Only the exact",
        "NONE, 2, 0, 1019, 1, Only the exact",
        "PAPER, 2, 100, 3, 0, at least 2c",
        "PAPER, 2, 920, 100, 0, past q - 1",
        "PAPER, 2, -1, 100, 0, start at 0",
        "NONE, 2, 0, 1018, 0, whole field"
    })
    void termsThatAreInconsistentOrUnboundedCannotExist(
            Privacy privacy, int c, int first, int size, int budget, String why) {
        assertThatThrownBy(() -> terms(privacy, 9, c, first, size, budget))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(why);
    }

    @Test
    void termsAtEveryLimitExist() {
        assertThat(terms(Privacy.EXACT, 1L << 32, 256, 507, 512, 4096).shape())
                .extracting(Shape::s, Shape::k)
                .containsExactly(65_537, 4352);
    }

    @Test
    void aTableIsNeitherCommittedAtPaperNorAudited() {
        Terms exact = TermsRequest.DEFAULT.choose(TABLE, Privacy.EXACT);
        assertThatThrownBy(() -> new Terms(TABLE, Privacy.PAPER, exact.c(), exact.seedRange(), 0))
                .asString()
                .contains("USE($PRIVACY exact or none)");
        assertThatThrownBy(exact::auditRounds).hasMessageContaining("audit would prove little");
    }

    @Test
    void prohibitsExactlySAndNothingAtNone() {
        Terms paper = terms(Privacy.PAPER, 9, 2, 100, 10, 0);
        assertThat(IntStream.range(0, 1019).filter(x -> paper.prohibits(SMALL.element(x))))
                .containsExactly(100, 101, 102, 103, 104, 105, 106, 107, 108, 109);
        assertThat(terms(Privacy.NONE, 9, 2, 0, 1019, 0).prohibits(SMALL.one())).isFalse();
    }

    @Test
    void soundnessIsTheTheoremsBound() {
        assertThat(Math.pow(2, -terms(Privacy.PAPER, 9, 2, 100, 20, 0).soundnessBits()))
                .isCloseTo(0.0201, within(1e-12));
        assertThat(terms(Privacy.PAPER, 1, 1, 100, 2, 0).soundnessBits()).isInfinite();
        assertThat(terms(Privacy.PAPER, 10_000, 2, 100, 20, 0).soundnessBits()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"EXACT, 0, 1019, 7, 5", "PAPER, 0, 1019, 0, 34", "NONE, 0, 1019, 0, 0"})
    void fivePointsCostWhatTheyReveal(Privacy privacy, int first, int size, int budget, long leak) {
        Terms terms = terms(privacy, 100, 3, first, size, budget);
        assertThat(terms.commitCost()
                        + LongStream.rangeClosed(1, 5).map(terms::pointCost).sum())
                .isEqualTo(leak);
    }

    @Test
    void anAuditDrawsEveryPointOutsideSAndEnoughOfThem() {
        Terms terms = terms(Privacy.PAPER, 9, 10, 10, 999, 0);
        Entropy entropy = Parties.entropy(1);
        assertThat(Stream.generate(() -> terms.auditPoint(entropy)).limit(1000).distinct())
                .hasSize(20)
                .noneMatch(terms::prohibits);
        // Each round passes with probability 2/20, and 2/499.5^10 lies between 10^-27 and 10^-26.
        assertThat(terms.auditRounds()).isEqualTo(27);
        assertThat(terms(Privacy.PAPER, 1, 1, 100, 2, 0).auditRounds()).isEqualTo(1);
        assertThatThrownBy(terms(Privacy.PAPER, 9, 10, 0, 1017, 0)::auditRounds).hasMessageContaining("Too few points");
    }

    @Test
    void thePapersFlagsGiveThePapersSet() {
        Terms terms = request("r=10 c=10 max-input=99").choose(Parties.description(SMALL, 100), Privacy.PAPER);
        assertThat(terms).isEqualTo(terms(Privacy.PAPER, 100, 10, 100, 100, 0));
    }

    @Test
    void byDefaultSLiesInTheMiddleOfTheField() {
        Terms terms = request("r=10 c=10").choose(Parties.description(SMALL, 100), Privacy.PAPER);
        assertThat(terms.seedRange().first()).isEqualTo(460);
    }

    @ParameterizedTest
    @CsvSource({
        "EXACT, soundness-bits=40, 40, 1",
        "EXACT, c=8, 128, 8",
        "PAPER, soundness-bits=256, 256, 6",
        "NONE, c=1, 56, 1"
    })
    void flagsGetTheSoundnessThatTheyAskFor(Privacy privacy, String flags, int bits, int c) {
        Terms terms = request(flags).choose(Parties.description(Field.GOLDILOCKS, 4096), privacy);
        assertThat(terms.c()).isEqualTo(c);
        assertThat((int) terms.soundnessBits()).isEqualTo(bits);
    }

    @ParameterizedTest
    @CsvSource({
        "PAPER, queries=5, OMIT($QUERIES)",
        "NONE, queries=5, OMIT($QUERIES)",
        "NONE, max-input=5, OMIT($MAX_INPUT)",
        "NONE, r=10 c=10, OMIT($R)",
        "EXACT, r=10, GIVE_BOTH($R $C)",
        "EXACT, r=1 c=10, KEEP_WITHIN($R 2",
        "EXACT, r=10 c=10 soundness-bits=9, GIVE_ONE($R $SOUNDNESS_BITS)",
        "EXACT, queries=0, KEEP_WITHIN($QUERIES 1",
        "EXACT, queries=1048577, KEEP_WITHIN($QUERIES 1",
        "EXACT, c=257, KEEP_WITHIN($C 1 256)",
        "EXACT, soundness-bits=2000000000, KEEP_WITHIN($SOUNDNESS_BITS 1 1024)",
        "EXACT, max-input=-1, RAISE($MAX_INPUT)",
        "EXACT, max-input=18446744069414584320, LOWER($MAX_INPUT)",
        "EXACT, c=1, USE_INSTEAD($SOUNDNESS_BITS 128 $C)",
        "PAPER, r=200000000000000000 c=1, SOUNDNESS_FOR_R_AND_C(128)"
    })
    void aFlagThatCannotBeHonouredIsRefusedByName(Privacy privacy, String flags, String why) {
        assertThatThrownBy(() -> request(flags).choose(Parties.description(Field.GOLDILOCKS, 4096), privacy))
                .isInstanceOf(BadInputException.class)
                .asString()
                .contains(why);
    }

    @Test
    void aSmallFieldsRefusalNamesTheMostThatWouldWork() {
        Description description = Parties.description(SMALL, 4096);
        assertThatThrownBy(() -> request("queries=300").choose(description, Privacy.EXACT))
                .hasMessage("The field 1019 is too small for 128-bit soundness at d = 4096.")
                .asString()
                .containsPattern("USE\\(.SOUNDNESS_BITS \\d+\\), USE\\(.QUERIES \\d+\\), ADD_OVER_FIELD");
        var refusal = catchThrowableOfType(
                BadInputException.class, () -> request("queries=300").choose(description, Privacy.EXACT));
        int bits = Integer.parseInt(refusal.fixes().get(0).values().getLast());
        int queries = Integer.parseInt(refusal.fixes().get(1).values().getLast());

        assertThat(request("queries=300 soundness-bits=" + bits)
                        .choose(description, Privacy.EXACT)
                        .soundnessBits())
                .isGreaterThanOrEqualTo(bits);
        assertThatThrownBy(() ->
                        request("queries=300 soundness-bits=" + (bits + 1)).choose(description, Privacy.EXACT))
                .isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> request("queries=" + (queries + 1)).choose(description, Privacy.EXACT))
                .isInstanceOf(BadInputException.class);
        assertThat(request("queries=" + queries)
                        .choose(description, Privacy.EXACT)
                        .soundnessBits())
                .isGreaterThanOrEqualTo(128);
    }
}
