package io.infocommit.internal.protocol.terms;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.remedy.Setting;
import java.util.List;

/**
 * How much one commitment answers. At {@code exact} that is so many distinct points, from as many pads as they need, each
 * on the same terms and with the same seeds. The other levels have no limit, and count as one pad and 0 points.
 */
public record Stock(Terms terms, int points) {
    public static final int MAX_POINTS = 1 << 20;

    /** A stock is cut into pads of at most this budget, so that k and Eval stay small. */
    public static final int PAD_BUDGET = 256;

    /** So many pads cost little, whatever their budget. */
    public static final int FEW_PADS = 16;

    public Stock {
        if (!terms.privacy().hasBudget() && points != 0) {
            throw new BadInputException(
                    "Only the exact level has a stock, and these terms are at " + terms.privacy() + ".");
        }
        if (terms.privacy().hasBudget()) {
            Setting.QUERIES.requireWithin(points, 1, Math.min(MAX_POINTS, terms.budget() * (MAX_POINTS / FEW_PADS)));
        }
    }

    /** A stock of one whole pad, which is what a key or a verifier of release 1.0.0 has. */
    public static Stock onePad(Terms terms) {
        return new Stock(terms, terms.budget());
    }

    /** From a message or a row, where 0 stands for one whole pad. */
    public static Stock orOnePad(Terms terms, int points) {
        return points == 0 ? onePad(terms) : new Stock(terms, points);
    }

    /** The stock of each of the key's commitments. */
    public List<Stock> parts() {
        return terms.parts().stream().map(part -> new Stock(part, points)).toList();
    }

    /** What a user counts: look-ups for a keyed table, and otherwise points. */
    public int queries() {
        return queriesIn(points);
    }

    /** The whole queries that so many points answer. */
    public int queriesIn(long somePoints) {
        return (int) (somePoints / terms.description().pointsPerQuery());
    }

    /** The points that so many queries take. It refuses more than a stock can have. */
    public static int pointsFor(Description description, int queries) {
        int each = description.pointsPerQuery();
        Setting.QUERIES.requireWithin(queries, 1, MAX_POINTS / each);
        return queries * each;
    }

    public int pads() {
        return points == 0 ? 1 : Math.ceilDiv(points, terms.budget());
    }

    /** Whether a commitment's new point may take this position. They count from 0. */
    public boolean has(long position) {
        return position >= 0 && (points == 0 || position < points);
    }

    /** The pad that answers the point at a position. */
    public int padOf(long position) {
        if (!has(position)) {
            throw new IllegalArgumentException("No pad has the position " + position + ".");
        }
        return points == 0 ? 0 : (int) (position / terms.budget());
    }

    public long maskBytes() {
        return pads() * terms.shape().maskBytes();
    }

    public long keyBytes() {
        return pads() * terms.shape().keyBytes(terms.c());
    }

    /** What the prover sends for a full commitment: f, and every pad. */
    public long commitmentBytes() {
        return terms.description().d() * terms.description().field().bytes() + maskBytes();
    }

    /** The queries that fit in {@code bytes}, in whole pads, each of which takes its share of {@code total}. */
    public int queriesWithin(long bytes, long total) {
        return queriesIn(Math.min(MAX_POINTS, Math.min(bytes / (total / pads()), MAX_POINTS) * terms.budget()));
    }

    /** No more than so many queries, in a pad that is no larger either. A smaller pad only adds soundness. */
    public Stock atMost(int queries) {
        int most = (int) Math.min(points, (long) queries * terms.description().pointsPerQuery());
        Terms fitting = new Terms(
                terms.description(), terms.privacy(), terms.c(), terms.seedRange(), Math.min(terms.budget(), most));
        return new Stock(fitting, most);
    }
}
