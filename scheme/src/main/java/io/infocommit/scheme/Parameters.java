package io.infocommit.scheme;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.field.Element;
import io.infocommit.internal.field.Field;
import io.infocommit.internal.protocol.Privacy;
import io.infocommit.internal.protocol.encoding.CoefficientsEncoding;
import io.infocommit.internal.protocol.encoding.Description;
import io.infocommit.internal.protocol.terms.Stock;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.protocol.terms.TermsRequest;
import java.math.BigInteger;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** All that is public about a commitment: the field, d, the privacy level, c, the set S of seeds, and the budget. */
public final class Parameters {
    /** A key's byte form must fit an array. */
    private static final long MAX_KEY_BYTES = 1 << 30;

    private final Stock stock;

    Parameters(Stock stock) {
        if (stock.keyBytes() > MAX_KEY_BYTES) {
            throw new IllegalArgumentException("A key may take up to " + MAX_KEY_BYTES + " bytes, and this one needs "
                    + stock.keyBytes() + ". Ask for fewer queries.");
        }
        this.stock = stock;
    }

    /**
     * {@return a builder, which by default gives the level {@code EXACT} and 128 bits of soundness}
     *
     * @param field an odd prime q of up to 512 bits, such as {@code 97}, {@code 0x61} or {@code 2^61-1}; or a name, such as
     *     {@code goldilocks}, {@code babybear}, {@code bn254} or {@code bls12-381}. A curve stands for its scalar field
     * @param d the number of coefficients
     */
    public static Builder builder(String field, int d) {
        return new Builder(field, d);
    }

    /** {@return q, the field's size} */
    public BigInteger modulus() {
        return field().modulus();
    }

    /** {@return the number of coefficients} */
    public int d() {
        return Math.toIntExact(terms().description().d());
    }

    /** {@return the privacy level} */
    public PrivacyLevel privacy() {
        return PrivacyLevel.valueOf(terms().privacy().name());
    }

    /** {@return the number of λs among the seeds} There are as many θs, but none at {@code NONE}. */
    public int c() {
        return terms().c();
    }

    /** {@return n, where a wrong answer passes with probability at most 2⁻ⁿ} The bounds of several answers add up. */
    public double soundnessBits() {
        return terms().soundnessBits();
    }

    /** {@return the budget: the distinct points that one key answers} Only {@code EXACT} has one. */
    public OptionalInt queries() {
        return terms().privacy().hasBudget() ? OptionalInt.of(stock.queries()) : OptionalInt.empty();
    }

    /** {@return the first element of S, from which the seeds come} */
    public BigInteger seedRangeFirst() {
        return terms().seedRange().first();
    }

    /** {@return the number of elements of S, which are consecutive} */
    public BigInteger seedRangeSize() {
        return terms().seedRange().size();
    }

    /**
     * {@return whether the prover refuses this point} It refuses those of S, which lies around q/2, but none at {@code NONE}.
     *
     * @param x the point
     * @throws IllegalArgumentException if x is not in the field
     */
    public boolean prohibits(BigInteger x) {
        return terms().prohibits(point(x));
    }

    Stock stock() {
        return stock;
    }

    Terms terms() {
        return stock.terms();
    }

    Field field() {
        return terms().description().field();
    }

    Element point(BigInteger x) {
        return Arguments.element(field(), x, () -> "The point");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Parameters parameters && stock.equals(parameters.stock);
    }

    @Override
    public int hashCode() {
        return stock.hashCode();
    }

    @Override
    public String toString() {
        return terms().description() + ", at " + terms().privacy() + ", with c = " + c()
                + (queries().isPresent() ? " and a budget of " + stock.queries() : "");
    }

    /** Chooses parameters as the service does, with the least c that meets what was asked for. */
    public static final class Builder {
        private final String field;
        private final int d;
        private PrivacyLevel privacy = PrivacyLevel.EXACT;
        private OptionalInt queries = OptionalInt.empty();
        private OptionalInt soundnessBits = OptionalInt.empty();
        private Optional<BigInteger> r = Optional.empty();
        private OptionalInt c = OptionalInt.empty();

        private Builder(String field, int d) {
            this.field = field;
            this.d = d;
        }

        /**
         * Sets the privacy level.
         *
         * @param level the level
         * @return this builder
         */
        public Builder privacy(PrivacyLevel level) {
            this.privacy = level;
            return this;
        }

        /**
         * Sets the budget at {@code EXACT}. The key, the masks and the time of Commit grow with it.
         *
         * @param points the distinct points that one key answers, up to 2²⁰
         * @return this builder
         */
        public Builder queries(int points) {
            this.queries = OptionalInt.of(points);
            return this;
        }

        /**
         * Sets the soundness.
         *
         * @param bits n, where a wrong answer may pass with probability at most 2⁻ⁿ
         * @return this builder
         */
        public Builder soundnessBits(int bits) {
            this.soundnessBits = OptionalInt.of(bits);
            return this;
        }

        /**
         * Sets the soundness as the paper does, to 2/rᶜ + 1/r²ᶜ. It is not for {@code NONE}, where S is the whole field.
         *
         * @param r the size of S, over the most roots that an error can have
         * @param c the number of λs, and of θs
         * @return this builder
         */
        public Builder soundness(BigInteger r, int c) {
            this.r = Optional.of(r);
            this.c = OptionalInt.of(c);
            return this;
        }

        /**
         * {@return the parameters}
         *
         * @throws IllegalArgumentException if a setting is out of range or does not suit the level, or if the field is too
         *     small for the soundness. The message says what would do
         */
        public Parameters build() {
            return new Parameters(Arguments.parse(() -> {
                Stock stock = new TermsRequest(queries, soundnessBits, r, c, Optional.empty())
                        .stock(
                                new Description(Field.parse(field), d, new CoefficientsEncoding()),
                                Privacy.valueOf(privacy.name()));
                if (stock.terms().soundnessBits() < 1) {
                    throw new BadInputException(
                            "With this r and c, a wrong answer could pass more often than not. Raise either.");
                }
                return stock;
            }));
        }
    }
}
