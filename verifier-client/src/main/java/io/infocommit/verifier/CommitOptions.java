package io.infocommit.verifier;

import io.infocommit.internal.field.Field;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.verifier.keys.MaxAge;
import io.infocommit.internal.verifier.session.CommitParameters;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** What to ask of a new key. It is immutable: each method returns a changed copy, and mirrors a flag of {@code verifier commit}. */
public final class CommitOptions {
    private static final CommitOptions DEFAULTS = new CommitOptions();

    // Only with() sets these, on a copy that nobody else has yet.
    private OptionalInt queries = OptionalInt.empty();
    private OptionalInt soundnessBits = OptionalInt.empty();
    private Optional<BigInteger> r = Optional.empty();
    private OptionalInt c = OptionalInt.empty();
    private Optional<BigInteger> maxInput = Optional.empty();
    private Optional<String> pin = Optional.empty();
    private Optional<String> field = Optional.empty();
    private Optional<String> author = Optional.empty();
    private Optional<Duration> maxAge = Optional.empty();
    private boolean acceptChange;
    private boolean ifMissing;
    private boolean follow;

    private CommitOptions() {}

    /** {@return 128-bit soundness, the default budget, and the pin of the existing key, if there is one} */
    public static CommitOptions defaults() {
        return DEFAULTS;
    }

    /**
     * {@return a copy with this budget, for the level {@code exact}}
     *
     * @param points the distinct points that the key answers with no initializer, from 1 to 2²⁰, or a keyed table's look-ups
     */
    public CommitOptions queries(int points) {
        return with(copy -> copy.queries = OptionalInt.of(points));
    }

    /**
     * {@return a copy with this soundness}
     *
     * @param bits a wrong answer passes with probability at most 2 to the minus this
     */
    public CommitOptions soundnessBits(int bits) {
        return with(copy -> copy.soundnessBits = OptionalInt.of(bits));
    }

    /**
     * {@return a copy with the paper's parameters, under which a wrong answer passes with probability at most 2/rᶜ + 1/r²ᶜ}
     *
     * @param r the size of the prohibited set, over the degree of a row
     * @param c the number of seeds λ, and of seeds θ
     */
    public CommitOptions soundness(BigInteger r, int c) {
        return with(copy -> {
            copy.r = Optional.of(r);
            copy.c = OptionalInt.of(c);
        });
    }

    /**
     * {@return a copy whose prohibited set starts just above this point}
     *
     * @param xi the paper's ξ: the largest point that you expect to ask
     */
    public CommitOptions maxInput(BigInteger xi) {
        return with(copy -> copy.maxInput = Optional.of(xi));
    }

    /**
     * {@return a copy that accepts only this pin}
     *
     * @param id what {@code pin} printed for the polynomial's author
     */
    public CommitOptions pin(String id) {
        return with(copy -> copy.pin = Optional.of(id));
    }

    /**
     * {@return a copy that accepts only this field, over which {@link Verifier#commitFrom} also reads its file}
     *
     * @param nameOrPrime a name such as {@code bn254}, or an odd prime
     */
    public CommitOptions field(String nameOrPrime) {
        return with(copy -> copy.field = Optional.of(nameOrPrime));
    }

    /** {@return a copy that may replace a key for another polynomial, or a damaged key} */
    public CommitOptions acceptChange() {
        return with(copy -> copy.acceptChange = true);
    }

    /** {@return a copy that keeps a key that exists} */
    public CommitOptions ifMissing() {
        return with(copy -> copy.ifMissing = true);
    }

    /** {@return a copy whose key moves by itself to each later version that the author has vouched for} */
    public CommitOptions follow() {
        return with(copy -> copy.follow = true);
    }

    /**
     * {@return a copy whose key accepts only what this author has vouched for, in every later version too}
     *
     * @param author {@code NAME[@KEY]}, where KEY is the SHA-256 of its public key
     */
    public CommitOptions author(String author) {
        return with(copy -> copy.author = Optional.of(author));
    }

    /**
     * {@return a copy whose key, which must {@link #follow}, gives no value of a version that was replaced or withdrawn longer ago than this}
     * The default is that of the existing key, or else a day.
     *
     * @param maxAge in whole seconds, at least one. {@code ChronoUnit.FOREVER.getDuration()} is never
     */
    public CommitOptions maxAge(Duration maxAge) {
        return with(copy -> copy.maxAge = Optional.of(maxAge));
    }

    private CommitOptions with(Consumer<CommitOptions> change) {
        var copy = new CommitOptions();
        copy.queries = queries;
        copy.soundnessBits = soundnessBits;
        copy.r = r;
        copy.c = c;
        copy.maxInput = maxInput;
        copy.pin = pin;
        copy.field = field;
        copy.acceptChange = acceptChange;
        copy.ifMissing = ifMissing;
        copy.follow = follow;
        copy.author = author;
        copy.maxAge = maxAge;
        change.accept(copy);
        return copy;
    }

    CommitParameters request() {
        return new CommitParameters(
                new TermsRequest(queries, soundnessBits, r, c, maxInput),
                pin,
                acceptChange,
                ifMissing,
                follow,
                field.map(Field::parse),
                author.map(text -> Identity.parse(Role.AUTHOR, text)),
                maxAge.map(age -> new MaxAge(age.toSeconds())));
    }
}
