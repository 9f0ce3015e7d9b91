package io.infocommit.internal.prover.lookups;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Ntt;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.Answer;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.KeyHash;
import io.infocommit.internal.protocol.encoding.KeyedTableEncoding;
import io.infocommit.internal.protocol.encoding.Layout;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.encoding.RowCodec;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A table of two rows, whose keys are "a" and "b", and whose rows take two entries each. */
@ParameterizedClass
@EnumSource(Layout.class)
class RowAnswersTest {
    private static final Field FIELD = Field.GOLDILOCKS;
    private static final KeyHash A = hash("a");
    private static final KeyHash B = hash("b");

    private final KeyedTableEncoding table;
    private final Description description;
    private final Polynomial f;
    private Terms terms;

    RowAnswersTest(Layout layout) {
        table = new KeyedTableEncoding(List.of("k", "v"), List.of(0), 2, 2, 0, layout);
        description = new Description(FIELD, table.carrier().coefficients(), table);
        terms = new TermsRequest(
                        OptionalInt.of(3), OptionalInt.empty(), Optional.empty(), OptionalInt.empty(), Optional.empty())
                .choose(description, Privacy.EXACT);
        MemorySegment entries = Arena.ofAuto().allocate(8 * description.d(), 8);
        for (int row = 0; row < 2; row++) {
            String key = "ab".substring(row, row + 1);
            entries.setAtIndex(
                    ValueLayout.JAVA_LONG,
                    hash(key).bucket(table, row),
                    KeyHash.entry(hash(key).tag(), row));
            entries.asSlice(8 * table.start(row))
                    .copyFrom(MemorySegment.ofArray(
                            RowCodec.pack(FIELD, RowCodec.join(List.of(key, "value " + key)), 2)));
        }
        if (layout == Layout.POINTS) {
            Ntt.interpolate(FIELD, entries);
        }
        f = Polynomial.of(Vector.decode(FIELD, entries));
    }

    private static KeyHash hash(String key) {
        return KeyHash.of(0, key.getBytes(StandardCharsets.UTF_8));
    }

    /** The entry and the position of each answer that is sent, and then the refusal. */
    private List<Object> sent(KeyHash... hashes) {
        Shape shape = terms.shape();
        MemorySegment stored = Arena.ofAuto().allocate(shape.maskBytes());
        Masks.draw(shape, Entropy.of(new Random(1)), ByteSink.into(stored));
        var made = new IdentityHashMap<Answer, String>();
        List<Question> all = LongStream.range(0, table.start(2))
                .mapToObj(entry -> table.resolveEntry(FIELD, entry))
                .toList();
        var rows = new RowAnswers(
                table,
                terms,
                asked -> IntStream.range(0, asked.points().size())
                        .mapToObj(i -> {
                            Question point = asked.points().get(i);
                            long position = asked.positions().get(i);
                            assertThat(terms.prohibits(point)).isFalse();
                            Answer answer = Eval.run(
                                            f,
                                            Masks.over(shape, stored),
                                            List.of(table.weights(shape, point, position)))
                                    .getFirst();
                            made.put(answer, all.indexOf(point) + "@" + position);
                            return answer;
                        })
                        .toList());
        var sent = new ArrayList<Object>();
        rows.answer(
                        IntStream.range(0, hashes.length)
                                .mapToObj(i -> new RowAnswers.LookUp(hashes[i], List.of(4L * i)))
                                .toList(),
                        answer -> sent.add(made.get(answer)))
                .ifPresent(refusal -> sent.add(refusal.reason()));
        return sent;
    }

    private String index(KeyHash hash, int half, int position) {
        return hash.bucket(table, half) + "@" + position;
    }

    @Test
    void eachAnswerHasItsOwnPositionAndAnAbsentKeyGetsOnlyItsTwoEntriesOfTheIndex() {
        KeyHash absent = hash("c");

        assertThat(sent(B, absent, A))
                .containsExactly(
                        index(B, 0, 0),
                        index(B, 1, 1),
                        "10@2",
                        "11@3",
                        index(absent, 0, 4),
                        index(absent, 1, 5),
                        index(A, 0, 8),
                        index(A, 1, 9),
                        "8@10",
                        "9@11");
    }

    /** An entry of the index gives away a bucket, a tag and about a rank, so a verifier can get all of those right. */
    @Test
    void aHashThatDiffersFromARowsOwnInAnyBitGetsNoneOfThatRow() {
        for (int bit = 0; bit < 8 * KeyHash.BYTES; bit++) {
            byte[] bytes = A.encode();
            bytes[bit / 8] ^= (byte) (1 << (bit % 8));
            KeyHash near = KeyHash.decode(bytes);
            boolean leadsToTheRow = near.tag() == A.tag() && near.bucket(table, 0) == A.bucket(table, 0);

            assertThat(sent(near, B).subList(0, 3))
                    .containsExactly(
                            index(near, 0, 0),
                            index(near, 1, 1),
                            leadsToTheRow ? Reason.KEY_COLLISION : index(B, 0, 4));
        }
        assertThat(sent(new KeyHash(A.first(), A.second(), A.tag(), A.rank(), 0), B))
                .hasSize(3);
    }

    @Test
    void noEntryInTheProhibitedSetIsEvaluated() {
        if (terms.hasProhibitedSet()) {
            prohibit(table.start(0) + 1);
            assertThat(sent(B, A)).hasSize(7).endsWith(index(A, 1, 5), Reason.POINT_PROHIBITED);
            prohibit(A.bucket(table, 1));
            assertThat(sent(A)).containsExactly(Reason.POINT_PROHIBITED);
        } else {
            assertThat(terms.seedRange()).isEqualTo(ProhibitedSet.wholeOf(FIELD));
        }
    }

    private void prohibit(long entry) {
        BigInteger point = table.resolveEntry(FIELD, entry).single().toBigInteger();
        terms = new Terms(
                description,
                Privacy.EXACT,
                1,
                new ProhibitedSet(point.subtract(BigInteger.ONE), BigInteger.TWO),
                terms.budget());
    }
}
