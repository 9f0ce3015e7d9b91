package io.infocommit.internal.protocol.encoding;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.field.Vector;
import io.infocommit.internal.protocol.Shape;
import io.infocommit.internal.protocol.Weights;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A secret that is dealt to holders. Row l of A is Shamir's polynomial for element l of the packed secret. A question is a
 * holder's number j and a row l. Its weights are <b>x</b> = (1, j, …, jᵗ⁻¹, 0, …) and the unit vector of that row, so no entry of A
 * beyond column t − 1 counts, whatever the dealer has put there.
 *
 * @param id random, and written in each share
 * @param threshold t, the shares that give the secret
 * @param elements L, the length of the packed secret and of each share
 * @param holders holder j, from 1, is the verifier with the jth name
 * @param initializer the only one that may have A, unless the dealing is split among three
 */
public record DealingEncoding(
        String id, int threshold, int elements, List<String> holders, Optional<String> initializer)
        implements Encoding {
    public static final Field FIELD = Field.GOLDILOCKS;
    public static final int MOST_HOLDERS = 64;

    /** What the shortest secret and the longest pack into. */
    public static final int LEAST_ELEMENTS = 5;

    public static final int MOST_ELEMENTS = 152;

    public DealingEncoding {
        holders = List.copyOf(holders);
        checkHolders(threshold, holders);
        if (elements < LEAST_ELEMENTS || elements > MOST_ELEMENTS) {
            throw new BadInputException("No secret packs into " + elements + " elements.");
        }
    }

    public static void checkHolders(int threshold, List<String> holders) {
        if (holders.size() < 2 || holders.size() > MOST_HOLDERS) {
            throw new BadInputException(
                    "A dealing has from 2 to " + MOST_HOLDERS + " holders, not " + holders.size() + ".");
        }
        for (String holder : holders) {
            if (Collections.frequency(holders, holder) > 1) {
                throw new BadInputException(
                        "The holder " + Printable.quoted(holder) + " appears twice. Each has one share.");
            }
        }
        if (threshold < 2 || threshold > holders.size()) {
            throw new BadInputException("The threshold must be from 2 to the number of holders, " + holders.size()
                    + ", not " + threshold + ".");
        }
    }

    /** The side of A, which is the least that has L rows and t columns. */
    public int side() {
        long least = Math.max(elements, threshold);
        return Shape.side(FIELD, least * least);
    }

    public Description description() {
        return new Description(FIELD, (long) side() * side(), this);
    }

    @Override
    public String kind() {
        return "dealing";
    }

    @Override
    public List<Map.Entry<String, ?>> numbers() {
        return List.of(Map.entry("dealing", id), Map.entry("threshold", threshold), Map.entry("holders", holders));
    }

    @Override
    public void check(Field field, long d) {
        if (!field.equals(FIELD)) {
            throw new BadInputException("A dealing is over " + FIELD + ", not " + field + ".");
        }
        Encoding.checkLength(this, d, (long) side() * side());
    }

    @Override
    public boolean admitsSuccessor(Encoding next) {
        return false;
    }

    @Override
    public int questionLength() {
        return 2;
    }

    /** This verifier's j, if it is a holder. */
    public OptionalInt numberOf(String verifier) {
        return holders.contains(verifier) ? OptionalInt.of(holders.indexOf(verifier) + 1) : OptionalInt.empty();
    }

    /** The questions whose values are holder j's share, in order. */
    public List<Question> questionsOf(int j) {
        return IntStream.range(0, elements)
                .mapToObj(row -> new Question(Vector.of(FIELD, List.of(FIELD.element(j), FIELD.element(row)))))
                .toList();
    }

    /** Whether each of these is for that verifier's own share. */
    public boolean areOwn(String verifier, List<Question> questions) {
        OptionalInt j = numberOf(verifier);
        return j.isPresent() && Set.copyOf(questionsOf(j.getAsInt())).containsAll(questions);
    }

    @Override
    public Question resolve(Question question) {
        if (!isWithin(question.elements().get(0), 1, holders.size())
                || !isWithin(question.elements().get(1), 0, elements - 1)) {
            throw new BadInputException("A question of a dealing is a holder's number and a row's.");
        }
        return question;
    }

    private static boolean isWithin(Element number, int least, int most) {
        BigInteger n = number.toBigInteger();
        return n.compareTo(BigInteger.valueOf(least)) >= 0 && n.compareTo(BigInteger.valueOf(most)) <= 0;
    }

    @Override
    public Weights weights(Shape shape, Question resolved, long position) {
        int row = resolved.elements().get(1).toBigInteger().intValueExact();
        return shape.weights(
                Vector.powers(resolved.elements().get(0), threshold), Vector.units(FIELD, row + 1, row), position);
    }

    @Override
    public String toString() {
        return "a secret dealt to " + String.join(", ", holders) + ", with a threshold of " + threshold;
    }
}
