package io.infocommit.internal.protocol.sharing;

import static io.infocommit.internal.protocol.encoding.DealingEncoding.FIELD;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.ProhibitedSet;
import io.infocommit.internal.protocol.terms.Terms;
import java.io.ByteArrayOutputStream;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What holders and initializers learn of a packed secret, as the rank of the real messages. These are linear in the secret and in all
 * that the dealer and the prover draw, so a run whose generator gives a single 1 shows one unknown's column.
 */
class DealingLeakTest {
    private static final int L = DealingEncoding.LEAST_ELEMENTS;

    /** Those who pool what they see: the first {@code holders}, and the initializer of one part, or of none if that is 0. */
    private record Coalition(int threshold, int parts, int holders, int initializer) {
        DealingEncoding dealing() {
            return new DealingEncoding("0".repeat(32), threshold, L, List.of("a", "b", "c"), Optional.empty());
        }

        Terms terms() {
            return new Terms(dealing().description(), Privacy.EXACT, 1, ProhibitedSet.wholeOf(FIELD), L);
        }

        /** All that it receives, where the generator's elements are {@code noise}. */
        Vector view(Vector noise, Vector secret) {
            ByteSource drawn = ByteSource.of(MemorySegment.ofArray(noise.encode()));
            Entropy entropy = Entropy.of(new Random() {
                @Override
                public void nextBytes(byte[] bytes) {
                    drawn.read(MemorySegment.ofArray(bytes));
                }
            });
            Shape shape = terms().shape();
            Vector f = Shamir.deal(dealing(), secret, entropy);
            Vector p = entropy.vector(FIELD, f.size());
            var seen = new ByteArrayOutputStream();
            for (int part = 1; part <= parts; part++) {
                Polynomial a = Polynomial.of(parts == 1 ? f : Parts.part(part, f, p));
                for (int j = 1; j <= holders; j++) {
                    var stored = MemorySegment.ofArray(new byte[(int) shape.maskBytes()]);
                    Masks.draw(shape, entropy, ByteSink.into(stored));
                    Masks masks = Masks.over(shape, stored);
                    byte[] opening = new byte[(int) RowStream.bytes(shape)];
                    RowStream.write(a, masks, ByteSink.into(MemorySegment.ofArray(opening)));
                    seen.writeBytes(part == initializer ? opening : new byte[0]);

                    Seeds seeds = Seeds.draw(terms(), Entropy.of(new Random(10L * part + j)));
                    seen.writeBytes(VerificationKey.commit(shape, seeds, ByteSource.of(MemorySegment.ofArray(opening)))
                            .encode());
                    List<Question> questions = dealing().questionsOf(j);
                    Eval.run(
                                    a,
                                    masks,
                                    IntStream.range(0, L)
                                            .mapToObj(l -> dealing().weights(shape, questions.get(l), l))
                                            .toList())
                            .forEach(answer -> seen.writeBytes(answer.encode()));
                }
            }
            return Vector.decode(FIELD, MemorySegment.ofArray(seen.toByteArray()));
        }

        /** How far the secret's columns raise the rank of the noise's. */
        int leak() {
            Shape shape = terms().shape();
            int noise = (int) (L * (threshold - 1L) + shape.d() + shape.maskBytes() * parts * holders / FIELD.bytes());
            var basis = new TreeMap<Integer, Vector>();
            IntStream.range(0, noise)
                    .forEach(i -> extend(basis, view(Vector.units(FIELD, noise, i), Vector.zeros(FIELD, L))));
            int hidden = basis.size();
            IntStream.range(0, L)
                    .forEach(i -> extend(basis, view(Vector.zeros(FIELD, noise), Vector.units(FIELD, L, i))));
            return basis.size() - hidden;
        }
    }

    /** Each vector of the basis begins with a 1, at the index under which it is kept. */
    private static void extend(Map<Integer, Vector> basis, Vector column) {
        Vector rest = column;
        for (int i = 0; i < rest.size(); i++) {
            Element lead = rest.get(i);
            if (!lead.equals(FIELD.zero())) {
                if (!basis.containsKey(i)) {
                    basis.put(i, rest.times(lead.inverse()));
                    return;
                }
                rest = rest.minus(basis.get(i).times(lead));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        # threshold, parts, holders, corrupt initializer, elements of the secret that they learn
        2, 1, 1, 0, 0
        3, 1, 2, 0, 0
        3, 1, 3, 0, 5
        3, 1, 1, 1, 5
        2, 3, 1, 1, 0
        2, 3, 1, 2, 0
        3, 3, 2, 3, 0
        2, 3, 2, 0, 5
        """)
    void fewerHoldersThanTheThresholdLearnNothingEvenWithOneOfThreeInitializers(
            int threshold, int parts, int holders, int initializer, int learned) {
        assertThat(new Coalition(threshold, parts, holders, initializer).leak()).isEqualTo(learned);
    }
}
