package io.infocommit.internal.protocol.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Eval;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.protocol.Polynomial;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.Terms;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What initializers and a verifier learn of two versions of a split polynomial, as the rank of the real messages. Each part of each
 * version has a full commitment and a refresh, and each pad answers two points.
 */
class PartsLeakTest {
    private static final int D = 20;
    private static final Terms TERMS = Toys.terms(1019, D, Privacy.EXACT, 2, 2, 500, 100);
    private static final Shape SHAPE = TERMS.shape();
    private static final Field FIELD = SHAPE.field();
    private static final int PAD = View.maskElements(SHAPE);

    /** Two pads for each part of each version, and a P for each version. Then come the two fs. */
    private static final int NOISE = 12 * PAD + 2 * D;

    enum Slip {
        NONE,
        ONE_PAD,
        PADS_ON_A_LINE,
        SAME_P
    }

    /** The prover's secrets, with one unknown at 1 and the rest at 0. */
    private record Unit(Vector all, Slip slip) {
        Polynomial f(int version) {
            return Polynomial.of(all.slice(NOISE + version * D, D));
        }

        Polynomial p(int version) {
            return Polynomial.of(all.slice(12 * PAD + (slip == Slip.SAME_P ? 0 : version * D), D));
        }

        Masks pad(int version, int part, int pad) {
            IntFunction<Vector> drawn = i -> all.slice((6 * version + 2 * (i - 1) + pad) * PAD, PAD);
            Vector used = switch (slip) {
                case ONE_PAD -> drawn.apply(1);
                case PADS_ON_A_LINE -> Parts.part(part, drawn.apply(1), drawn.apply(2));
                case NONE, SAME_P -> drawn.apply(part);
            };
            return Masks.over(SHAPE, MemorySegment.ofArray(used.encode()));
        }

        byte[] opening(int version, int part) {
            byte[] sent = new byte[(int) RowStream.bytes(SHAPE)];
            RowStream.writePart(
                    part, f(version), p(version), pad(version, part, 0), ByteSink.into(MemorySegment.ofArray(sent)));
            return sent;
        }

        byte[] refresh(int version, int part) {
            byte[] sent = new byte[(int) SHAPE.maskBytes()];
            pad(version, part, 1).writeMinus(pad(version, part, 0), ByteSink.into(MemorySegment.ofArray(sent)));
            return sent;
        }

        byte[] answer(int version, int part, int pad, int x) {
            List<Weights> asked = List.of(SHAPE.weights(FIELD.element(x)));
            Vector product = Parts.part(
                    part,
                    Eval.products(f(version), SHAPE, asked).getFirst(),
                    Eval.products(p(version), SHAPE, asked).getFirst());
            return Eval.masked(List.of(product), pad(version, part, pad), asked)
                    .getFirst()
                    .encode();
        }
    }

    private final Equations seen = new Equations(FIELD, NOISE);
    private List<Unit> units = units(Slip.NONE);

    private static List<Unit> units(Slip slip) {
        return IntStream.range(0, NOISE + 2 * D)
                .mapToObj(i -> new Unit(Vector.units(FIELD, NOISE + 2 * D, i), slip))
                .toList();
    }

    private void see(Function<Unit, byte[]> message) {
        seen.add(units.stream().map(message).toList());
    }

    private void seeAsInitializer(int part) {
        for (int version : List.of(0, 1)) {
            see(unit -> unit.opening(version, part));
            see(unit -> unit.refresh(version, part));
        }
    }

    /** Keys for all parts of a version, and each part's answers at four points, from {@code firstPoint} of that part on. */
    private void seeAsVerifier(int version, IntUnaryOperator firstPoint) {
        for (int part : List.of(1, 2, 3)) {
            Seeds seeds = Seeds.draw(TERMS, Toys.entropy(part));
            see(unit -> VerificationKey.commit(
                            SHAPE, seeds, ByteSource.of(MemorySegment.ofArray(unit.opening(version, part))))
                    .encode());
            see(unit -> VerificationKey.ofDifference(
                    SHAPE, seeds, ByteSource.of(MemorySegment.ofArray(unit.refresh(version, part)))));
            IntStream.range(0, 4)
                    .forEach(i -> see(unit -> unit.answer(version, part, i / 2, firstPoint.applyAsInt(part) + i)));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void oneInitializerLearnsNothingAndWithAVerifierOnlyItsValues(int corrupt) {
        seeAsInitializer(corrupt);
        assertThat(seen.leak()).isZero();

        seeAsVerifier(0, _ -> 1);
        assertThat(seen.leak()).isEqualTo(4);
        seeAsVerifier(1, _ -> 3);
        assertThat(seen.leak()).isEqualTo(8);
    }

    @Test
    void twoPartsGiveAllOfF() {
        seeAsInitializer(1);
        seeAsInitializer(3);

        assertThat(seen.leak()).isEqualTo(2 * D);
    }

    @ParameterizedTest
    @EnumSource(names = {"ONE_PAD", "PADS_ON_A_LINE"})
    void padsThatAreNotIndependentGiveMoreThanTheValues(Slip slip) {
        units = units(slip);

        seeAsInitializer(1);
        seeAsVerifier(0, _ -> 1);

        assertThat(seen.leak()).isGreaterThan(4);
    }

    @Test
    void partsThatAnswerAloneDoubleWhatAVerifierWithOnePartLearns() {
        seeAsInitializer(1);
        seeAsVerifier(0, part -> 10 * part);

        assertThat(seen.leak()).isEqualTo(8);
    }

    @Test
    void aVersionThatKeepsItsPGivesOneInitializerTheDifference() {
        units = units(Slip.SAME_P);

        seeAsInitializer(2);

        assertThat(seen.leak()).isEqualTo(D);
    }
}
