package io.infocommit.internal.verifier;

import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.keys.MaxAge;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * How a verifier works.
 *
 * @param prover {@code [NAME=]HOST:PORT}, if the user gave one; likewise {@code initializer}
 * @param retries how long a busy server is tried again
 * @param mostKeyBytes the largest key that a prover's description may lead to
 * @param notices takes what the user should hear although all went well, on any thread
 * @param maxAge what takes the place of the max-age of each key that follows
 */
public record Settings(
        Optional<String> prover,
        Optional<String> initializer,
        Renewals renewals,
        Retries retries,
        long mostKeyBytes,
        Consumer<String> notices,
        Optional<MaxAge> maxAge,
        InstantSource clock) {
    /** When a query may call the initializer. */
    public enum Renewals {
        NEVER,
        /** When the points that it has been given need more than the key has. */
        AS_NEEDED,
        /** Also once half of the stock is used, for a caller that will go on asking. */
        AHEAD
    }

    public Settings {
        prover.ifPresent(text -> Endpoint.parse(text, Role.PROVER));
        initializer.ifPresent(text -> Endpoint.parse(text, Role.INITIALIZER));
    }

    /** A key in use takes up to six times its stored size, so an eighth of the heap is a safe limit. */
    public Settings(Optional<String> prover, Optional<String> initializer, Renewals renewals, Duration busyLimit) {
        this(
                prover,
                initializer,
                renewals,
                new Retries(busyLimit),
                Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 8),
                notice -> System.getLogger("io.infocommit.verifier.Verifier").log(System.Logger.Level.WARNING, notice),
                Optional.empty(),
                InstantSource.system());
    }

    public Settings withNotices(Consumer<String> listener) {
        return new Settings(prover, initializer, renewals, retries, mostKeyBytes, listener, maxAge, clock);
    }

    public Settings withMaxAge(Optional<MaxAge> other) {
        return new Settings(prover, initializer, renewals, retries, mostKeyBytes, notices, other, clock);
    }

    /** The party to call: the user's choice, over what a key remembers, over the usual one. */
    public Endpoint choose(Role role, Optional<Endpoint> remembered) {
        Endpoint fallback = remembered.orElseGet(() -> Endpoint.usual(role));
        return (role == Role.PROVER ? prover : initializer)
                .map(text -> Endpoint.parse(text, fallback.identity()))
                .orElse(fallback);
    }

    /** The party that a key was made with. The user may give it another address or public key, but not another name. */
    public Endpoint reach(Endpoint remembered) {
        Role role = remembered.identity().role();
        Endpoint chosen = choose(role, Optional.of(remembered));
        if (!chosen.identity().hasSameName(remembered.identity())) {
            throw new Failure(
                    Reason.WRONG_IDENTITY,
                    "This key was made with " + remembered.identity() + ", not " + chosen.identity() + ".",
                    Remedy.GIVE_ADDRESS_ONLY.with(role.address()));
        }
        return chosen;
    }

    /** What a key should remember once that party has answered: the user's public key, but not an address that may be for one call. */
    public Endpoint toRemember(Endpoint remembered) {
        return new Endpoint(reach(remembered).identity(), remembered.address());
    }
}
