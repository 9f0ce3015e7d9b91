package io.infocommit.internal.protocol.sharing;

import static io.infocommit.internal.protocol.encoding.DealingEncoding.FIELD;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Matrix;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Weights;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A dealing, with each share worked out by the weights of its holder's questions. */
record Dealer(DealingEncoding dealing, Vector a) {
    static Dealer of(byte[] secret, int threshold, int holders, Random random) {
        return ofPacked(PackedSecret.pack(secret, Entropy.of(random)), threshold, holders, random);
    }

    static Dealer ofPacked(Vector packed, int threshold, int holders, Random random) {
        Entropy entropy = Entropy.of(random);
        var dealing = new DealingEncoding(
                HexFormat.of().formatHex(entropy.bytes(16)),
                threshold,
                packed.size(),
                IntStream.range(0, holders).mapToObj(i -> "h" + i).toList(),
                Optional.empty());
        return new Dealer(dealing, Shamir.deal(dealing, packed, entropy));
    }

    Share share(int j) {
        int s = dealing.side();
        Shape shape = Shape.unmasked(FIELD, (long) s * s);
        var matrix = Matrix.decode(FIELD, s, s, MemorySegment.ofArray(a.encode()));
        List<Weights> asked = dealing.questionsOf(j).stream()
                .map(question -> dealing.weights(shape, dealing.resolve(question), 0))
                .toList();
        assertThat(asked.stream().map(Weights::x).distinct()).hasSize(1);
        Vector product = matrix.times(asked.getFirst().x());
        return Share.of(
                dealing,
                j,
                Vector.of(
                        FIELD,
                        asked.stream().map(weights -> product.dot(weights.y())).toList()));
    }

    List<Share> shares(int count) {
        return IntStream.rangeClosed(1, count).mapToObj(this::share).collect(Collectors.toCollection(ArrayList::new));
    }

    /** They are called s0, s1 and so on. */
    static Combination.Recovered combine(List<Share> shares) throws Combination.FalseSharesException {
        return Combination.of(
                shares.stream().map(ShareText::write).toList(),
                IntStream.range(0, shares.size()).mapToObj(i -> "s" + i).toList());
    }
}
