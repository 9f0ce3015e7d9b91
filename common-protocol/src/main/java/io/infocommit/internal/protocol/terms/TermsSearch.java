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
    /** By default a key answers ⌈√d⌉ points, up to a full pad, and at least this many queries. */
    private static final int LEAST_QUERIES = 16;

    /** A keyed table's key answers as many look-ups as fit these bytes of masks, up to the number below. */
    private static final long LOOK_UP_MASK_BYTES = 80_000_000;

    private static final int MOST_LOOK_UPS = 1000;

    /** Up to this c, S is kept to a 1,024th of the field, so that few points fall in it. */
    private static final int MOST_C_FOR_SMALL_S = 32;

    /** The terms with the least c, unless the field is too small. It is blind to settings that the level ignores. */
    public Optional<Terms> find(TermsRequest request) {
        BigInteger q = description.field().modulus();
        BigInteger most = prohibits() ? q.shiftRight(1) : q;
        if (request.c().isPresent()) {
            return leastC(request, request.c().getAsInt(), request.c().getAsInt(), most);
        }
        BigInteger small = prohibits() ? q.shiftRight(10) : q;
        int points = points(request, 1);
        Optional<Terms> stocked = prohibits() && points > Stock.PAD_BUDGET
                ? leastC(request, 1, Terms.MAX_C, room(points))
                : Optional.empty();
        return stocked.or(() -> leastC(request, 1, MOST_C_FOR_SMALL_S, small))
                .or(() -> leastC(request, 1, Terms.MAX_C, most));
    }

    private boolean prohibits() {
        return Terms.hasProhibitedSet(description, privacy);
    }

    /** The size of the stock with this c, which is 0 at a level with no budget. */
    int points(TermsRequest request, int c) {
        return privacy.hasBudget()
                ? Stock.pointsFor(description, request.queries().orElseGet(() -> description.dealing().map(DealingEncoding::elements).orElseGet(() -> Math.max(usualQueries(c), LEAST_QUERIES))))
                : 0;
    }

    private int usualQueries(int c) {
        if (description.encoding() instanceof Encoding.Keyed table) {
            long pads = LOOK_UP_MASK_BYTES
                    / Terms.shape(description, privacy, c, Stock.PAD_BUDGET).maskBytes();
            return (int) Math.min(pads * Stock.PAD_BUDGET / table.pointsPerQuery(), MOST_LOOK_UPS);
        }
        return Math.min(Shape.ceilSqrt(description.d()), Stock.PAD_BUDGET);
    }

    /** The largest S that so many uniform points all miss, but for one time in 1,024. */
    BigInteger room(int points) {
        return description.field().modulus().shiftRight(10).divide(BigInteger.valueOf(points));
    }

    /** As {@link #find}, with S clear of all of a table's points, unless the request or a small field forbids that. */
    Optional<Terms> findClear(TermsRequest request) {
        Optional<Terms> usual = find(request);
        if (usual.isEmpty()
                || !privacy.isMasked()
                || request.maxInput().isPresent()
                || !(description.encoding().carrier() instanceof Encoding.Scattered table)) {
            return usual;
        }
        Gap gap = Gap.widestIn(description.field(), table);
        return leastC(
                        request,
                        usual.get().c(),
                        request.c().orElse(Terms.MAX_C),
                        gap.width().min(usual.get().seedRange().size()))
                .map(terms -> new Terms(
                        description,
                        privacy,
                        terms.c(),
                        gap.centre(terms.seedRange().size()),
                        terms.budget()))
                .or(() -> usual);
    }

    /** The least c between two whose S, of max(2c, r·(cols − 1)) elements, fits both the room and the field. */
    private Optional<Terms> leastC(TermsRequest request, int from, int to, BigInteger room) {
        for (int c = from; c <= to; c++) {
            int budget = Math.min(points(request, c), Stock.PAD_BUDGET);
            int cols = Terms.shape(description, privacy, c, budget).cols();
            BigInteger r = request.r().isPresent()
                    ? request.r().get()
                    : Soundness.leastR(c, bits(request), description.partCount());
            BigInteger size = r.multiply(BigInteger.valueOf(cols - 1)).max(BigInteger.valueOf(2L * c));
            if (size.compareTo(room) <= 0) {
                ProhibitedSet range = place(request, size);
                if (range.end().compareTo(description.field().modulus()) <= 0) {
                    return Optional.of(new Terms(description, privacy, c, range, budget));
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
        if (maxInput.isPresent()
                && find(new TermsRequest(queries, soundness, r, c, Optional.empty()))
                        .isPresent()) {
            fixes.addAll(List.of(Remedy.LOWER.with(Setting.MAX_INPUT), Remedy.OMIT.with(Setting.MAX_INPUT)));
        }
        int bits = largest(
                soundness.orElse(TermsRequest.DEFAULT_SOUNDNESS_BITS),
                n -> find(new TermsRequest(queries, OptionalInt.of(n), Optional.empty(), OptionalInt.empty(), maxInput))
                        .isPresent());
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
                n -> find(new TermsRequest(OptionalInt.of(n), soundness, r, c, maxInput))
                        .isPresent());
        if (fewer > 0) {
            fixes.add(Remedy.USE.with(Setting.QUERIES, fewer));
        }
        Stream.of(Field.GOLDILOCKS, Field.BLS12_381)
                .filter(field -> field.modulus().compareTo(description.field().modulus()) > 0)
                .filter(field -> new TermsSearch(
                                new Description(field, description.d(), new CoefficientsEncoding()), privacy)
                        .find(request)
                        .isPresent())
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
