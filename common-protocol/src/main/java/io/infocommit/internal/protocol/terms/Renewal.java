package io.infocommit.internal.protocol.terms;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.protocol.encoding.Question;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;

/** The stock that replaces another: the same level, and no less soundness. On the same terms it can be a refresh. */
public final class Renewal {
    /** No commitment is planned for more points than this: s of them would reveal all of the largest f at paper. */
    private static final int LOOK_AHEAD = 1 << 16;

    /** A key that is resized past this gets larger pads, of which it needs fewer. */
    private static final long LARGE_KEY_BYTES = 16 << 20;

    private Renewal() {}

    /** For a refresh: the same terms, and more pads if so many points are waiting. It never falls. */
    public static Stock refreshed(Stock old, long waiting) {
        Terms terms = old.terms();
        long most = Math.min(mostForWaiting(terms), Stock.FEW_PADS * terms.budget());
        int wanted =
                old.queriesIn(Math.min(waiting, most)) * terms.description().pointsPerQuery();
        return new Stock(terms, Math.max(old.points(), wanted));
    }

    /** For a full commitment: the same c, S off the points that wait, and a stock that grows with them. */
    public static Stock committed(Stock old, List<Question> waiting) {
        if (!old.terms().hasProhibitedSet()) {
            return refreshed(old, waiting.size());
        }
        Terms terms = terms(old, waiting.stream().map(Question::single).toList());
        var stock = new Stock(
                terms, terms.budget() > old.terms().budget() ? Math.max(old.points(), terms.budget()) : old.points());
        return keepsPadSize(old) ? refreshed(stock, waiting.size()) : stock;
    }

    /** For a stock of a chosen size. It keeps the terms unless the pads would be many and tiny, or S too often in the way. */
    public static Stock resized(Stock old, int queries) {
        Terms terms = old.terms();
        TermsRequest.refuseQueries(terms.privacy());
        int points = Stock.pointsFor(terms.description(), queries);
        var search = new TermsSearch(terms.description(), terms.privacy());
        var request = new TermsRequest(
                OptionalInt.of(queries),
                OptionalInt.of(terms.wholeSoundnessBits()),
                Optional.empty(),
                OptionalInt.empty(),
                Optional.of(terms.seedRange().first().subtract(BigInteger.ONE).max(BigInteger.ZERO))
                        .filter(_ -> terms.hasProhibitedSet() && !hasScatteredPoints(terms)));
        boolean largerPads = wantsLargerPads(old, points);
        boolean inTheWay = points > Math.max(old.points(), Stock.PAD_BUDGET)
                && !terms.description().restrictsPoints()
                && terms.seedRange().size().compareTo(search.room(points)) > 0;
        Optional<Terms> better = largerPads || inTheWay ? search.find(request).map(Stock::terms) : Optional.empty();
        return new Stock(
                better.filter(other -> other.soundnessBits() >= terms.soundnessBits())
                        .filter(other -> largerPads || other.seedRange().size().compareTo(search.room(points)) <= 0)
                        .orElse(terms),
                points);
    }

    private static boolean wantsLargerPads(Stock old, int points) {
        int budget = old.terms().budget();
        if (budget < Stock.FEW_PADS) {
            return points > Stock.FEW_PADS * budget;
        }
        return budget < Stock.PAD_BUDGET
                && points > old.points()
                && new Stock(old.terms(), points).keyBytes() > LARGE_KEY_BYTES;
    }

    /** For another version, which may have another size: the same level and number of queries, and this soundness. */
    public static Stock forVersion(Stock old, Description next, int soundnessBits) {
        if (next.equals(old.terms().description())) {
            return old;
        }
        int queries = Math.clamp(old.queries(), 1, Stock.MAX_POINTS / next.pointsPerQuery());
        Privacy privacy = old.terms().privacy();
        Stock usual = TermsRequest.ofSoundness(OptionalInt.of(soundnessBits)).stock(next, privacy);
        return !privacy.hasBudget() || usual.queries() == queries
                ? usual
                : new TermsRequest(
                                OptionalInt.of(queries),
                                OptionalInt.of(soundnessBits),
                                Optional.empty(),
                                OptionalInt.empty(),
                                Optional.empty())
                        .stock(next, privacy);
    }

    /** The terms that follow those of this stock, for the points that wait, in order. */
    public static Terms terms(Stock stock, List<Element> waiting) {
        Terms old = stock.terms();
        if (!old.hasProhibitedSet()) {
            return old;
        }
        List<Element> points = waiting.stream().distinct().limit(LOOK_AHEAD).toList();
        int budget = 0;
        if (old.privacy().hasBudget()) {
            budget = budget(old, keepsPadSize(stock) ? 0 : points.size());
            points = points.subList(0, Math.min(points.size(), Math.max(budget, stock.points())));
        }
        return new Terms(old.description(), old.privacy(), old.c(), place(old, size(old, budget), points), budget);
    }

    /** Pads that were cut to size stay so. And a larger pad takes a larger S, which would reach a table's other points. */
    private static boolean keepsPadSize(Stock stock) {
        return stock.pads() > 1 || hasScatteredPoints(stock.terms());
    }

    private static boolean hasScatteredPoints(Terms terms) {
        return terms.description().encoding().carrier() instanceof Encoding.Scattered;
    }

    private static int mostForWaiting(Terms terms) {
        return Math.clamp(terms.shape().s() / 16, Stock.PAD_BUDGET, Terms.MAX_BUDGET);
    }

    /** It never falls, and grows with the points waiting while S keeps to half of the field. */
    private static int budget(Terms old, int waiting) {
        int wanted = Math.min(waiting, mostForWaiting(old));
        BigInteger room = old.description().field().modulus().shiftRight(1);
        return Math.max(
                old.budget(),
                TermsSearch.largest(wanted, budget -> size(old, budget).compareTo(room) <= 0));
    }

    /** The least |S| that keeps r = |S|/(cols − 1) from falling. */
    private static BigInteger size(Terms old, int budget) {
        if (budget == old.budget()) {
            return old.seedRange().size();
        }
        int degree = old.shape().cols() - 1;
        return old.seedRange()
                .size()
                .multiply(BigInteger.valueOf((long) degree + budget - old.budget()))
                .add(BigInteger.valueOf(degree - 1))
                .divide(BigInteger.valueOf(degree));
    }

    /** S clears the longest run of points that any S of its size can, and moves only if it must to do so. */
    private static ProhibitedSet place(Terms old, BigInteger size, List<Element> points) {
        BigInteger q = old.description().field().modulus();
        var stayed = new ProhibitedSet(old.seedRange().first().min(q.subtract(size)), size);
        long clearedByStaying =
                points.stream().takeWhile(x -> !stayed.contains(x)).count();
        if (clearedByStaying == points.size()) {
            return stayed;
        }
        IntFunction<Gap> gap = count ->
                Gap.widest(BigInteger.ZERO, q, points.stream().limit(count).map(Element::toBigInteger));
        int cleared =
                TermsSearch.largest(points.size(), count -> gap.apply(count).holds(size));
        if (cleared == 0) {
            throw new BadInputException(
                    "This key's prohibited set is too large to move off the point " + points.getFirst()
                            + ", so commit again.",
                    Remedy.RAISE.with(Setting.C));
        }
        return cleared == clearedByStaying ? stayed : gap.apply(cleared).centre(size);
    }
}
