package io.infocommit.scheme;

import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Masks;
import io.infocommit.internal.protocol.RowStream;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.keys.Seeds;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.Stock;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The prover's f, ready for Commit. Whoever calls {@link #commit()} plays the trusted initializer, and holds both sides'
 * secrets.
 *
 * <p>The leak cap is this object's, and counts all of its commitments together. Another object with the same coefficients
 * starts from zero, so make one for each verifier.
 */
public final class Polynomial {
    private final Parameters parameters;
    private final io.infocommit.internal.protocol.Polynomial a;
    private final LeakCap leakCap;

    private Polynomial(Parameters parameters, List<BigInteger> coefficients, OptionalLong maxLeak) {
        if (coefficients.size() != parameters.d()) {
            throw new IllegalArgumentException(
                    "These parameters are for " + parameters.d() + " coefficients, not " + coefficients.size() + ".");
        }
        this.parameters = parameters;
        this.a = layOut(parameters.field(), coefficients);
        this.leakCap = new LeakCap(maxLeak);
    }

    /**
     * {@return f(x) = a₀ + a₁x + a₂x² + …} At {@code PAPER} it has a leak cap of ⌊d/2⌋, and otherwise none.
     *
     * @param parameters those of each of its commitments
     * @param coefficients a₀ first. They are read once and in order, so a large list may compute them on demand
     * @throws IllegalArgumentException if they are not d elements of the field
     */
    public static Polynomial of(Parameters parameters, List<BigInteger> coefficients) {
        return new Polynomial(
                parameters, coefficients, parameters.terms().privacy().defaultCap(parameters.d()));
    }

    /**
     * {@return the same, with this leak cap} At {@code PAPER} a key costs c², and its jth new point 2j − 1. At {@code EXACT}
     * a key costs nothing, and each of its new points 1.
     *
     * @param parameters those of each of its commitments
     * @param coefficients a₀ first
     * @param maxLeak the field elements of f that may be revealed. {@link Long#MAX_VALUE} lifts the cap
     * @throws IllegalArgumentException also for a negative cap, and at {@code NONE}, where nothing is counted
     */
    public static Polynomial of(Parameters parameters, List<BigInteger> coefficients, long maxLeak) {
        if (!parameters.terms().privacy().isMasked()) {
            throw new IllegalArgumentException(
                    "The level NONE hides nothing, so it has no leak cap. Leave out maxLeak.");
        }
        if (maxLeak < 0) {
            throw new IllegalArgumentException("maxLeak must be 0 or more. Long.MAX_VALUE lifts the cap.");
        }
        return new Polynomial(parameters, coefficients, OptionalLong.of(maxLeak));
    }

    /** A row at a time, so that the heap never holds all of f. */
    private static io.infocommit.internal.protocol.Polynomial layOut(Field field, List<BigInteger> coefficients) {
        int d = coefficients.size();
        int s = Shape.side(field, d);
        var next = coefficients.listIterator();
        ByteSource rows = ByteSource.ofBlocks(() -> {
            var row = new ArrayList<Element>();
            while (row.size() < s && next.nextIndex() < d) {
                row.add(Arguments.element(field, next.next(), () -> "Coefficient " + next.previousIndex()));
            }
            return MemorySegment.ofArray(Vector.of(field, row).encode());
        });
        return io.infocommit.internal.protocol.Polynomial.over(
                field,
                d,
                written(
                        Arena.ofAuto(),
                        io.infocommit.internal.protocol.Polynomial.bytes(field, d),
                        out -> io.infocommit.internal.protocol.Polynomial.layOut(field, d, rows, out)));
    }

    /**
     * Commit, the paper's Algorithm 1. It draws fresh seeds and masks from the operating system's secure generator.
     *
     * @return a new prover, and its one key
     * @throws PrivacyException if the key would pass the leak cap
     */
    public Commitment commit() {
        return commit(Seeds.draw(parameters.terms(), Entropy.system()), Entropy.system());
    }

    /**
     * Commit with the caller's randomness, for an experiment that must be repeatable. <b>Whoever can predict it can forge
     * answers and unmask f, and two commitments from the same state spend one budget twice.</b>
     *
     * @param random the source of the seeds and the masks
     * @return a new prover, and its one key
     * @throws PrivacyException if the key would pass the leak cap
     */
    public Commitment commitWithRandomness(RandomGenerator random) {
        Entropy entropy = Entropy.of(random);
        return commit(Seeds.draw(parameters.terms(), entropy), entropy);
    }

    /**
     * Commit with seeds that the verifier chose. No choice harms privacy, and the masks are secure. <b>Soundness needs seeds
     * that are uniform in S, and secret from the prover.</b>
     *
     * @param seeds λ₁…λ_c and then, but for {@code NONE}, θ₁…θ_c
     * @return a new prover, and its one key
     * @throws IllegalArgumentException if their number is wrong, or one is repeated or outside S
     * @throws PrivacyException if the key would pass the leak cap
     */
    public Commitment commitWithSeeds(List<BigInteger> seeds) {
        List<Element> elements = seeds.stream()
                .map(seed -> Arguments.element(parameters.field(), seed, () -> "A seed"))
                .toList();
        return commit(Arguments.parse(() -> Seeds.of(parameters.terms(), elements)), Entropy.system());
    }

    /** Masks are drawn only here, and only together with their key. */
    private Commitment commit(Seeds seeds, Entropy entropy) {
        Stock stock = parameters.stock();
        Shape shape = stock.terms().shape();
        leakCap.charge(stock.terms().commitCost());
        MemorySegment stored = written(Arena.ofAuto(), stock.maskBytes(), out -> {
            for (int i = 0; i < stock.pads(); i++) {
                Masks.draw(shape, entropy, out);
            }
        });
        List<Masks> pads = IntStream.range(0, stock.pads())
                .mapToObj(i -> Masks.pad(shape, stored, i))
                .toList();
        return new Commitment(new Prover(parameters, a, pads, leakCap), new Key(parameters, keys(seeds, pads)));
    }

    /** Only the first pad's key reads f. Commit is linear, so key(f, M′) = key(f, M) + key(0, M′ − M). */
    private List<VerificationKey> keys(Seeds seeds, List<Masks> pads) {
        Masks first = pads.getFirst();
        Shape shape = first.shape();
        var keys = new ArrayList<VerificationKey>();
        try (var arena = Arena.ofConfined()) {
            var rows = written(arena, RowStream.bytes(shape), out -> RowStream.write(a, first, out));
            keys.add(VerificationKey.commit(shape, seeds, ByteSource.of(rows)));
        }
        for (Masks pad : pads.subList(1, pads.size())) {
            try (var arena = Arena.ofConfined()) {
                var difference = written(arena, shape.maskBytes(), out -> pad.writeMinus(first, out));
                byte[] key = VerificationKey.ofDifference(shape, seeds, ByteSource.of(difference));
                keys.add(keys.getFirst().plus(MemorySegment.ofArray(key)));
            }
        }
        return keys;
    }

    /** The kernels are fastest outside the heap, from the start of a cache line. */
    private static MemorySegment written(Arena arena, long bytes, Consumer<ByteSink> writer) {
        MemorySegment memory = arena.allocate(bytes, 64);
        writer.accept(ByteSink.into(memory));
        return memory;
    }
}
