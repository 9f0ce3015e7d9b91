package io.infocommit.internal.protocol.terms;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.math.BigInteger;
import java.util.Optional;
import java.util.OptionalInt;

/** What a verifier asks of a commitment. Whatever is absent is chosen for it. For a keyed table, queries are look-ups. */
public record TermsRequest(
        OptionalInt queries,
        OptionalInt soundnessBits,
        Optional<BigInteger> r,
        OptionalInt c,
        Optional<BigInteger> maxInput) {
    public static final TermsRequest DEFAULT = ofSoundness(OptionalInt.empty());
    public static final int DEFAULT_SOUNDNESS_BITS = 128;
    public static final int MAX_SOUNDNESS_BITS = 1024;

    public TermsRequest {
        queries.ifPresent(n -> Setting.QUERIES.requireWithin(n, 1, Stock.MAX_POINTS));
        soundnessBits.ifPresent(n -> Setting.SOUNDNESS_BITS.requireWithin(n, 1, MAX_SOUNDNESS_BITS));
        c.ifPresent(n -> Setting.C.requireWithin(n, 1, Terms.MAX_C));
        if (r.isPresent() && (r.get().compareTo(BigInteger.TWO) < 0 || r.get().bitLength() > Field.MAX_BITS)) {
            throw new BadInputException(
                    "r is out of range.", Remedy.KEEP_WITHIN.with(Setting.R, 2, "the field's size"));
        }
        if (r.isPresent() && soundnessBits.isPresent()) {
            throw new BadInputException(
                    "r and c fix the soundness.", Remedy.GIVE_ONE.with(Setting.R, Setting.SOUNDNESS_BITS));
        }
        if (r.isPresent() && c.isEmpty()) {
            throw new BadInputException("r alone fixes no soundness.", Remedy.GIVE_BOTH.with(Setting.R, Setting.C));
        }
        if (maxInput.isPresent() && maxInput.get().signum() < 0) {
            throw new BadInputException(
                    "The largest point that you will ask is a residue, so it is 0 or more.",
                    Remedy.RAISE.with(Setting.MAX_INPUT));
        }
    }

    /** A request for this soundness, if any, and nothing else. */
    public static TermsRequest ofSoundness(OptionalInt bits) {
        return new TermsRequest(OptionalInt.empty(), bits, Optional.empty(), OptionalInt.empty(), Optional.empty());
    }

    /** The terms with the least c that meet this request. It refuses a setting that the level would ignore. */
    public Terms choose(Description description, Privacy privacy) {
        return stock(description, privacy).terms();
    }

    /** Those terms, with the points asked for. */
    public Stock stock(Description description, Privacy privacy) {
        Terms.requireLevelSuits(description, privacy);
        queries.ifPresent(_ -> refuseQueries(privacy));
        if (description.takesVectors() && (maxInput.isPresent() || r.isPresent())) {
            throw new BadInputException(
                    "A model with features, or a table in layout 2, prohibits no point, and draws seeds from the whole field.",
                    Remedy.OMIT.with(r.isPresent() ? Setting.R : Setting.MAX_INPUT));
        }
        refuseIgnored(maxInput.isPresent() && !privacy.isMasked(), Setting.MAX_INPUT, privacy, "prohibits no point");
        refuseIgnored(r.isPresent() && !privacy.isMasked(), Setting.R, privacy, "draws seeds from the whole field");
        var search = new TermsSearch(description, privacy);
        return search.find(this).orElseThrow(() -> search.unreachable(this));
    }

    /**
     * Whether a key on these terms has less soundness than was asked for, or than the default. With no prohibited set a
     * c alone can do that, since the field and d then decide what it is worth. One who names r has chosen the soundness.
     */
    public boolean isUnmetBy(Terms terms) {
        return r.isEmpty() && terms.soundnessBits() < soundnessBits.orElse(DEFAULT_SOUNDNESS_BITS);
    }

    static void refuseQueries(Privacy privacy) {
        refuseIgnored(!privacy.hasBudget(), Setting.QUERIES, privacy, "has no budget");
    }

    private static void refuseIgnored(boolean ignored, Setting setting, Privacy privacy, String why) {
        if (ignored) {
            throw new BadInputException(
                    "This polynomial's privacy level is " + privacy + ", which " + why + ".",
                    Remedy.OMIT.with(setting));
        }
    }
}
