package io.infocommit.internal.prover;

import static io.infocommit.internal.server.store.TestDatabase.race;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.FeaturesEncoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.replies.Admission;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** No two questions with features share a position, and so a slot. */
class SlotsLedgerTest extends StoreSuite {
    /** Its questions are too long for an index of PostgreSQL's. */
    private static final int FEATURES = 600;

    private StoredPolynomial model;
    private Terms terms;

    @BeforeEach
    void addModel() {
        var encoding = new FeaturesEncoding(
                IntStream.range(0, FEATURES)
                        .mapToObj(i ->
                                new FeaturesEncoding.Feature("x" + i, BigInteger.valueOf(-5), BigInteger.TEN.pow(15)))
                        .toList(),
                1,
                0,
                0);
        var description = new Description(FIELD, encoding.coefficients(FIELD), encoding);
        one.catalog()
                .add(new Addition(
                        "m",
                        new Coefficients(description, () -> bytes -> bytes.fill((byte) 0), Optional.empty()),
                        Privacy.EXACT,
                        Optional.of(OptionalLong.of(20)),
                        List.of(),
                        true));
        model = other.catalog().named("m");
        terms = TermsRequest.DEFAULT.choose(description, Privacy.EXACT);
    }

    /** They differ only in their last feature. */
    private static List<Question> questions(long... lasts) {
        List<Element> start = new SplittableRandom(1)
                .longs(FEATURES - 1, 0, 1L << 49)
                .mapToObj(FIELD::element)
                .toList();
        return LongStream.of(lasts)
                .mapToObj(last -> new Question(Vector.of(
                        FIELD,
                        Stream.concat(
                                        start.stream(),
                                        Stream.of(FIELD.element(
                                                BigInteger.valueOf(last).mod(FIELD.modulus()))))
                                .toList())))
                .toList();
    }

    @Test
    void racingReplicasGiveEachQuestionItsOwnPositionAndARestartKeepsThem() {
        String id = open(one, model, "v", terms);

        List<Long> positions = race(
                16,
                i -> admit(replica(i), model, "v", id, questions(i / 2 - 3))
                        .positions()
                        .getFirst());

        assertThat(Set.copyOf(positions)).containsExactlyInAnyOrder(0L, 1L, 2L, 3L, 4L, 5L, 6L, 7L);
        try (var restarted = replicaWith(LIMITS)) {
            assertThat(admit(
                                    restarted,
                                    model,
                                    "v",
                                    id,
                                    questions(LongStream.range(0, 16)
                                            .map(i -> i / 2 - 3)
                                            .toArray()))
                            .positions())
                    .isEqualTo(positions);
            assertThat(admit(restarted, model, "v", id, questions(99)).positions())
                    .containsExactly(8L);
        }
    }

    @Test
    void aQuestionIsPaidForOnceAndOneOutOfRangeIsRefusedByName() {
        admit(one, model, "v", open(one, model, "v", terms), questions(1, 2));

        Admission again = admit(other, model, "v", open(other, model, "v", terms), questions(2, 3, -6, 4));

        assertThat(again.positions()).containsExactly(0L, 1L);
        assertThat(again.refusal().orElseThrow()).hasMessageContaining("'x599' is outside");
        assertThat(one.ledger().totals("m")).containsEntry("v", 3L);
    }

    /** As if another question had the same digest. */
    @Test
    void aRecordThatOnlyStartsLikeAQuestionNeverLendsItsPosition() {
        String id = open(one, model, "v", terms);
        admit(one, model, "v", id, questions(1));
        one.database().change(sql -> sql.update("UPDATE positions SET x = x || '0'"));

        assertThatThrownBy(() -> admit(other, model, "v", id, questions(1))).isInstanceOf(Failure.class);
    }
}
