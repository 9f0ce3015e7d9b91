package io.infocommit.internal.protocol.terms;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Fix;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.DealingEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.encoding.Encoding;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Finds the terms that meet a request. S never takes more than half of the field, so a renewal can always move it. */
public record TermsSearch(Description description, Privacy privacy) {
    /** A default key answers this many queries where they fit the sizes below, and never fewer than the least. */
    private static final int USUAL_QUERIES = 1000;

    private static final int LEAST_QUERIES = 16;
    private static final long POINT_MASK_BYTES = 16 << 20;
    private static final long LOOK_UP_MASK_BYTES = 80_000_000;

    /** Each pad adds to the key, so pads are no smaller than lets it stay within this. */
    private static final long KEY_BYTES = 1 << 20;

    /** Each answer reads a whole pad, and each pad has c spare rows and a key to make. The sum is least near this budget. */
    private static final int BEST_BUDGET = 32;

    /** Up to this c, S is kept to a 1,024th of the field, so that few points fall in it. */
    private static final int MOST_C_FOR_SMALL_S = 32;

    /** The stock, on the terms with the least c, unless the field is too small. It is blind to settings that the level ignores. */
    public Optional<Stock> find(TermsRequest request) {
        boolean isDefault = privacy.hasBudget()
                && request.queries().isEmpty()
                && description.dealing().isEmpty();
        if (isDefault && description.encoding() instanceof Encoding.Keyed) {
            int fitting = largest(
                    USUAL_QUERIES,
                    n -> leastTerms(request, n)
                            .filter(stock -> stock.maskBytes() <= LOOK_UP_MASK_BYTES)
                            .isPresent());
            return forQueries(request, Math.max(fitting, LEAST_QUERIES));
        }
        Optional<Stock> usual = isDefault
                ? leastTerms(request, USUAL_QUERIES)
                        .filter(this::isSmall)
                        .flatMap(stock -> clearOfTable(request, stock))
                        .filter(this::isSmall)
                : Optional.empty();
        return usual.or(() -> forQueries(request, leastQueries(request)));
    }

    private boolean isSmall(Stock stock) {
        return stock.maskBytes() <= POINT_MASK_BYTES && stock.keyBytes() * description.partCount() <= KEY_BYTES;
    }

    /** The queries that this request's key answers in any case, which is 0 at a level with no budget. */
    private int leastQueries(TermsRequest request) {
        int byDefault = description
                .dealing()
                .map(DealingEncoding::elements)
                .orElse(Math.clamp(Shape.ceilSqrt(description.d()), LEAST_QUERIES, Stock.PAD_BUDGET));
        return privacy.hasBudget() ? request.queries().orElse(byDefault) : 0;
    }

    private Optional<Stock> forQueries(TermsRequest request, int queries) {
        return leastTerms(request, queries)
                .map(stock -> clearOfTable(request, stock).orElse(stock));
    }

    private boolean isReachable(TermsRequest request) {
        return leastTerms(request, leastQueries(request)).isPresent();
    }

    /** With the least c for an S that is as small a share of the field as can be had. */
    private Optional<Stock> leastTerms(TermsRequest request, int queries) {
        int points = queries == 0 ? 0 : Stock.pointsFor(description, queries);
        BigInteger q = description.field().modulus();
        BigInteger largeS = prohibits() ? q.shiftRight(1) : q;
        if (request.c().isPresent()) {
            return leastC(request, points, request.c().getAsInt(), request.c().getAsInt(), largeS);
        }
        BigInteger smallS = prohibits() ? q.shiftRight(10) : q;
        // One who names a large stock means to do without the initializer, and a point in S would need it.
        Optional<Stock> missedByAll = prohibits() && request.queries().isPresent() && points > Stock.PAD_BUDGET
                ? leastC(request, points, 1, Terms.MAX_C, room(points))
                : Optional.empty();
        return missedByAll
                .or(() -> leastC(request, points, 1, MOST_C_FOR_SMALL_S, smallS))
                .or(() -> leastC(request, points, 1, Terms.MAX_C, largeS));
    }

    private boolean prohibits() {
        return Terms.hasProhibitedSet(description, privacy);
    }

    /** The budget of each pad of a stock. No pad is much larger than A, unless the key would be too large. */
    private int budget(int points, int c) {
        int best = Math.clamp(Shape.ceilSqrt(description.d()), LEAST_QUERIES, BEST_BUDGET);
        if (points <= best) {
            return points;
        }
        IntPredicate keyIsTooLarge = budget -> Math.ceilDiv(points, budget)
                        * Terms.shape(description, privacy, c, budget).keyBytes(c)
                        * description.partCount()
                > KEY_BYTES;
        return best + largest(Math.min(points, Stock.PAD_BUDGET) - best, more -> keyIsTooLarge.test(best + more - 1));
    }

    /** The largest S that so many uniform points all miss, but for one time in 1,024. */
    BigInteger room(int points) {
        return description.field().modulus().shiftRight(10).divide(BigInteger.valueOf(points));
    }

    /** The same stock with S clear of all of a table's points, if it has any, unless the request or a small field forbids that. */
    private Optional<Stock> clearOfTable(TermsRequest request, Stock stock) {
        if (!privacy.isMasked()
                || request.maxInput().isPresent()
                || !(description.encoding().carrier() instanceof Encoding.Scattered table)) {
            return Optional.of(stock);
        }
        Gap gap = Gap.widestIn(description.field(), table);
        BigInteger room = gap.width().min(stock.terms().seedRange().size());
        return leastC(request, stock.points(), stock.terms().c(), request.c().orElse(Terms.MAX_C), room)
                .map(Stock::terms)
                .map(terms -> new Terms(
                        description,
                        privacy,
                        terms.c(),
                        gap.centre(terms.seedRange().size()),
                        terms.budget()))
                .map(terms -> new Stock(terms, stock.points()));
    }

    /** The least c between two whose S, of max(2c, r·(cols − 1)) elements, fits both the room and the field. */
    private Optional<Stock> leastC(TermsRequest request, int points, int from, int to, BigInteger room) {
        for (int c = from; c <= to; c++) {
            int budget = budget(points, c);
            int cols = Terms.shape(description, privacy, c, budget).cols();
            BigInteger r = request.r().isPresent()
                    ? request.r().get()
                    : Soundness.leastR(c, bits(request), description.partCount());
            BigInteger size = r.multiply(BigInteger.valueOf(cols - 1)).max(BigInteger.valueOf(2L * c));
            if (size.compareTo(room) <= 0) {
                ProhibitedSet range = place(request, size);
                if (range.end().compareTo(description.field().modulus()) <= 0) {
                    return Optional.of(new Stock(new Terms(description, privacy, c, range, budget), points));
                }
            }
        }
        return Optional.empty();
    }

    /** With no prohibited set the field fixes r, so a c given alone fixes the soundness, and need only promise something. */
    private int bits(TermsRequest request) {
        return request.soundnessBits()
                .orElse(!prohibits() && request.c().isPresent() ? 1 : TermsRequest.DEFAULT_SOUNDNESS_BITS);
    }

    private ProhibitedSet place(TermsRequest request, BigInteger size) {
        if (!prohibits()) {
            return ProhibitedSet.wholeOf(description.field());
        }
        return request.maxInput()
                .map(xi -> new ProhibitedSet(xi.add(BigInteger.ONE), size))
                .orElseGet(() -> ProhibitedSet.centred(
                        BigInteger.ZERO, description.field().modulus(), size));
    }

    /** The refusal of a request that no terms meet. It names only fixes that it has tried. */
    BadInputException unreachable(TermsRequest request) {
        OptionalInt queries = request.queries();
        OptionalInt soundness = request.soundnessBits();
        Optional<BigInteger> r = request.r();
        OptionalInt c = request.c();
        Optional<BigInteger> maxInput = request.maxInput();
        var fixes = new ArrayList<Fix>();
        if (maxInput.isPresent() && isReachable(new TermsRequest(queries, soundness, r, c, Optional.empty()))) {
            fixes.addAll(List.of(Remedy.LOWER.with(Setting.MAX_INPUT), Remedy.OMIT.with(Setting.MAX_INPUT)));
        }
        int bits = largest(
                soundness.orElse(TermsRequest.DEFAULT_SOUNDNESS_BITS),
                n -> isReachable(
                        new TermsRequest(queries, OptionalInt.of(n), Optional.empty(), OptionalInt.empty(), maxInput)));
        if (bits > 0) {
            fixes.add(
                    r.isPresent()
                            ? Remedy.SOUNDNESS_FOR_R_AND_C.with(bits)
                            : c.isPresent()
                                    ? Remedy.USE_INSTEAD.with(Setting.SOUNDNESS_BITS, bits, Setting.C)
                                    : Remedy.USE.with(Setting.SOUNDNESS_BITS, bits));
        }
        int fewer = largest(
                privacy.hasBudget() ? queries.orElse(Stock.PAD_BUDGET) : 0,
                n -> isReachable(new TermsRequest(OptionalInt.of(n), soundness, r, c, maxInput)));
        if (fewer > 0) {
            fixes.add(Remedy.USE.with(Setting.QUERIES, fewer));
        }
        Stream.of(Field.GOLDILOCKS, Field.BLS12_381)
                .filter(field -> field.modulus().compareTo(description.field().modulus()) > 0)
                .filter(field -> new TermsSearch(
                                new Description(field, description.d(), new CoefficientsEncoding()), privacy)
                        .isReachable(request))
                .findFirst()
                .ifPresent(field -> fixes.add(Remedy.ADD_OVER_FIELD.with(field)));
        String asked = r.isPresent()
                ? "r = " + r.get() + " and c = " + c.getAsInt()
                : bits(request) + "-bit soundness" + (c.isPresent() ? " with c = " + c.getAsInt() : "");
        return new BadInputException(
                "The field " + description.field() + " is too small for " + asked + " at d = " + description.d()
                        + (maxInput.isPresent() ? ", above the largest point that you gave." : ".")
                        + (fixes.isEmpty() ? " Ask for the default terms." : ""),
                fixes.toArray(Fix[]::new));
    }

    /** The largest n up to {@code most} that holds, or else 0, where all below one that holds do too. */
    static int largest(int most, IntPredicate holds) {
        int low = 0;
        int high = most;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (holds.test(middle)) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
