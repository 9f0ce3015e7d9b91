package io.infocommit.internal.protocol.terms;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Fix;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.math.BigInteger;
import java.util.List;

/**
 * All that is public about a commitment, but for the number of its pads. Terms that exist are consistent and bounded, whoever sent them.
 *
 * @param c the number of λs, and of θs
 * @param seedRange S; at {@code none}, and for vector questions, it is the whole field and prohibits nothing
 * @param budget the distinct points that one pad answers at {@code exact}; 0 at the other levels
 */
public record Terms(Description description, Privacy privacy, int c, ProhibitedSet seedRange, int budget) {
    public static final int MAX_C = 256;
    public static final int MAX_BUDGET = 4096;

    public Terms {
        Field field = description.field();
        require(c >= 1 && c <= MAX_C, "c must be from 1 to " + MAX_C + ", not " + c + ".");
        if (privacy.hasBudget()) {
            require(
                    budget >= 1 && budget <= MAX_BUDGET,
                    "The budget must be from 1 to " + MAX_BUDGET + " points, not " + budget + ".");
        } else {
            require(budget == 0, "Only the exact level has a budget, and these terms are at " + privacy + ".");
        }
        require(seedRange.end().compareTo(field.modulus()) <= 0, "The prohibited set must not run past q - 1.");
        require(
                seedRange.size().compareTo(BigInteger.valueOf(2L * c)) >= 0,
                "The seeds' range must hold at least 2c = " + 2 * c + " elements.");
        require(
                hasProhibitedSet(description, privacy) || seedRange.equals(ProhibitedSet.wholeOf(field)),
                "At the none level, and for features and cells, seeds must come from the whole field.");
        requireLevelSuits(description, privacy);
    }

    public static void requireLevelSuits(Description description, Privacy privacy) {
        require(
                description.split().isEmpty() || privacy.hasBudget(),
                "Three initializers work only at the level exact, not at " + privacy + ".",
                Remedy.USE.with(Setting.PRIVACY, Privacy.EXACT));
        require(
                description.dealing().isEmpty() || privacy.hasBudget(),
                "A dealing is only at the level exact, not at " + privacy + ".");
        if (privacy.assumesUniform() && description.restrictsPoints()) {
            throw new BadInputException(
                    "At the level " + privacy + ", a key alone can give away the small entries of a table or a model.",
                    Remedy.USE.with(Setting.PRIVACY, "exact or none"));
        }
    }

    private static void require(boolean holds, String otherwise, Fix... fixes) {
        if (!holds) {
            throw new BadInputException(otherwise, fixes);
        }
    }

    /** The terms of each commitment that a key has: one for each of {@link Description#parts}. */
    public List<Terms> parts() {
        return description.parts().stream().map(this::withDescription).toList();
    }

    public Terms whole() {
        return withDescription(description.whole());
    }

    private Terms withDescription(Description other) {
        return other.equals(description) ? this : new Terms(other, privacy, c, seedRange, budget);
    }

    /** At {@code exact}, k = budget + c. */
    public Shape shape() {
        return shape(description, privacy, c, budget);
    }

    static Shape shape(Description description, Privacy privacy, int c, int budget) {
        return Shape.of(description.field(), description.d(), privacy, privacy.hasBudget() ? budget + c : 0)
                .withSlots(description.takesVectors() ? budget : 0);
    }

    static boolean hasProhibitedSet(Description description, Privacy privacy) {
        return privacy.isMasked() && !description.takesVectors();
    }

    public boolean hasProhibitedSet() {
        return hasProhibitedSet(description, privacy);
    }

    public boolean prohibits(Element x) {
        return hasProhibitedSet() && seedRange.contains(x);
    }

    public boolean prohibits(Question resolved) {
        return hasProhibitedSet() && seedRange.contains(resolved.single());
    }

    /** The entries of a table that lie in S, so that asking for one takes a full commitment. It looks at each. */
    public long prohibitedEntries() {
        return privacy.isMasked() && description.encoding().carrier() instanceof Encoding.Scattered table
                ? table.pointsBetween(description.field(), seedRange.first(), seedRange.end())
                        .count()
                : 0;
    }

    /** One wrong answer passes with probability at most 2 to the minus this. The bounds of a split's three keys add up. */
    public double soundnessBits() {
        return Soundness.bits(seedRange.size(), shape().cols(), c, description.partCount());
    }

    /** The soundness to ask for in other terms, if they are to be no weaker. It is the default where no lie can pass. */
    public int wholeSoundnessBits() {
        return Double.isInfinite(soundnessBits())
                ? TermsRequest.DEFAULT_SOUNDNESS_BITS
                : Math.clamp((long) Math.ceil(soundnessBits()), 1, TermsRequest.MAX_SOUNDNESS_BITS);
    }

    /** The elements of f that the key reveals, as the leak cap counts them. */
    public long commitCost() {
        return privacy.commitCost(c);
    }

    /** The same for a commitment's jth new point, from 1. Nothing is counted at {@code none}. */
    public long pointCost(long j) {
        return privacy.pointCost(j);
    }

    /**
     * The rounds that an audit needs to match the key's soundness. Of the N points that may be asked, a prover who
     * cannot rebuild f can answer at most cols − 1, so it passes with probability ((cols − 1)/N)^rounds.
     */
    public int auditRounds() {
        BigInteger points = auditablePoints();
        int cols = shape().cols();
        return cols == 1 ? 1 : (int) Math.max(1, Math.ceil(soundnessBits() / Soundness.log2(points, cols - 1)));
    }

    /** A point drawn uniformly from those that are not prohibited. */
    public Element auditPoint(Entropy entropy) {
        BigInteger drawn = entropy.below(auditablePoints());
        boolean pastS = privacy.isMasked() && drawn.compareTo(seedRange.first()) >= 0;
        return description.field().element(pastS ? drawn.add(seedRange.size()) : drawn);
    }

    private BigInteger auditablePoints() {
        require(
                !description.restrictsPoints(),
                "A table or a model takes only some points, so an audit would prove little. Query it instead.");
        BigInteger q = description.field().modulus();
        BigInteger points = privacy.isMasked() ? q.subtract(seedRange.size()) : q;
        require(
                points.compareTo(BigInteger.valueOf(shape().cols())) >= 0,
                "Too few points lie outside the prohibited set for an audit to prove anything.",
                Remedy.ADD_OVER_FIELD.with(Field.GOLDILOCKS));
        return points;
    }
}
