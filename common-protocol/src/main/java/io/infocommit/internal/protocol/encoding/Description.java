package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Fix;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Parts;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * All that is public about a polynomial: q, d, the encoding with its numbers, and how it is split, if it is. One that exists is consistent and
 * bounded, whoever sent it.
 */
public record Description(Field field, long d, Encoding encoding, Optional<Split> split) {
    public static final long MAX_COEFFICIENTS = 1L << 32;

    public Description {
        if (d < 1 || d > MAX_COEFFICIENTS) {
            throw new BadInputException("A polynomial has from 1 to 2^32 coefficients, not " + d + ".");
        }
        encoding.check(field, d);
        if (split.isPresent() && field.modulus().compareTo(BigInteger.valueOf(Parts.COUNT)) <= 0) {
            throw new BadInputException(
                    "In the field " + field + ", part 3 would be f itself.",
                    Remedy.USE.with(Setting.FIELD, Field.GOLDILOCKS));
        }
    }

    public Description(Field field, long d, Encoding encoding) {
        this(field, d, encoding, Optional.empty());
    }

    public Description with(Optional<Split> other) {
        return new Description(field, d, encoding, other);
    }

    /** What initializers commit to: each of its three parts if it is split, and otherwise itself. */
    public List<Description> parts() {
        return split.filter(whole -> whole.part() == Split.WHOLE)
                .map(whole -> IntStream.rangeClosed(1, Parts.COUNT)
                        .mapToObj(i -> with(Optional.of(whole.withPart(i))))
                        .toList())
                .orElse(List.of(this));
    }

    public int partCount() {
        return split.isPresent() && part() == Split.WHOLE ? Parts.COUNT : 1;
    }

    /** The number of the part that this describes, or 0. */
    public int part() {
        return split.map(Split::part).orElse(Split.WHOLE);
    }

    /** What this is a part of, or else itself. */
    public Description whole() {
        return with(split.map(one -> one.withPart(Split.WHOLE)));
    }

    /** What crosses the wire for a number that a person asked at: x, a table's index, or a model's X = x·10^Q. */
    public Element question(BigDecimal asked) {
        return switch (encoding) {
            case Encoding.Numeric numeric -> numeric.question(field, asked);
            case Encoding.Multivariate model ->
                throw new BadInputException(
                        "This model takes no single number, and no listed points. A question names each feature, as in "
                                + Printable.of(model.example(0), 80) + ".");
            case DealingEncoding _ ->
                throw new BadInputException("A dealing has no points. Each holder gets only its own share.");
            default -> throw hasNoPoints();
        };
    }

    public static BadInputException hasNoPoints() {
        return new BadInputException(
                "This table is asked by key, and has no points to query or list.", Remedy.LOOK_UP_INSTEAD.with());
    }

    public Question question(Map<String, ?> features) {
        if (encoding instanceof Encoding.Multivariate model) {
            return model.question(field, features);
        }
        throw new BadInputException("This polynomial has no named features. Ask at a number.");
    }

    /** Where f is evaluated to answer {@code question}: ωⁱ for a table, and otherwise the question itself. */
    public Element point(Element question) {
        return encoding.resolve(Question.of(question)).single();
    }

    /** What a verified value means: a residue, or an exact signed decimal. */
    public BigDecimal answer(Element value) {
        OptionalInt decimals = encoding.answerDecimals(d);
        return decimals.isPresent()
                ? new BigDecimal(value.signed(), decimals.getAsInt())
                : new BigDecimal(value.toBigInteger());
    }

    public boolean restrictsPoints() {
        return !(encoding instanceof Encoding.Unrestricted);
    }

    /** Whether a question's weights are other than the powers of a point. */
    public boolean takesVectors() {
        return !(encoding.carrier() instanceof Encoding.Univariate);
    }

    /** The points that one of a user's queries takes. */
    public int pointsPerQuery() {
        return encoding instanceof Encoding.Keyed table ? table.pointsPerQuery() : 1;
    }

    public Optional<DealingEncoding> dealing() {
        return encoding instanceof DealingEncoding dealt ? Optional.of(dealt) : Optional.empty();
    }

    /** Its layout, if it is a table. */
    public Optional<Layout> layout() {
        return encoding instanceof Encoding.Tabular table ? Optional.of(table.layout()) : Optional.empty();
    }

    /** How a file that was read as {@code other} might be read as this instead. */
    public List<Fix> waysToMatch(Description other) {
        return layout()
                .filter(ours -> admitsSuccessor(other) && !other.layout().equals(layout()))
                .map(ours -> Remedy.USE.with(Setting.LAYOUT, ours.number()))
                .stream()
                .toList();
    }

    /** The length of the file that it holds, if it holds one. */
    public OptionalLong fileLength() {
        return encoding instanceof Encoding.Archival file ? OptionalLong.of(file.length()) : OptionalLong.empty();
    }

    /** Whether {@code next} may be a later version of this, so that a question and an answer keep their meaning. */
    public boolean admitsSuccessor(Description next) {
        return field.equals(next.field()) && encoding.admitsSuccessor(next.encoding()) && keepsInitializers(next);
    }

    private boolean keepsInitializers(Description next) {
        return split.isPresent()
                ? next.split.filter(split.get()::admitsSuccessor).isPresent()
                : next.split.isEmpty();
    }

    /** Refuses to give a dealing another version. */
    public void checkIsNoDealing() {
        if (dealing().isPresent()) {
            throw new BadInputException(
                    "A dealing has no versions, since all holders must get shares of one. Deal again under a new name.");
        }
    }

    /** Refuses {@code next} as a later version of this. */
    public void checkSuccessor(Description next) {
        checkIsNoDealing();
        if (!keepsInitializers(next)) {
            throw new BadInputException(
                    "A new version keeps its initializers. The current one is "
                            + split.map(Split::toString).orElse("not split") + ", and this is "
                            + next.split.map(Split::toString).orElse("not split") + ".",
                    (split.isPresent() ? Remedy.SPLIT_AGAIN : Remedy.CHOOSE_OTHER_NAME).with());
        }
        if (!admitsSuccessor(next)) {
            throw new BadInputException(
                    admitsSuccessor(this)
                            ? "A new version keeps the field, the scale and the kind of encoding, and a table its columns of row keys. The current one is "
                                    + this + ", and this is " + next + "."
                            : "An archive has no versions, since its owner's key must go on checking the stored bytes.",
                    Remedy.CHOOSE_OTHER_NAME.with());
        }
    }

    @Override
    public String toString() {
        String polynomial = d + (d == 1 ? " coefficient" : " coefficients") + " over " + field;
        return (encoding instanceof CoefficientsEncoding ? polynomial : encoding + ", as " + polynomial)
                + split.map(one -> ", " + one).orElse("");
    }
}
