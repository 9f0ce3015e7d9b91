package io.infocommit.internal.verifier;

import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.ThreeInitializers;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.keys.MaxAge;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * How a verifier works.
 *
 * @param prover {@code [NAME=]HOST:PORT}, if the user gave one; likewise {@code initializer}, which may also be three with commas between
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
        initializer.ifPresent(Settings::parseInitializers);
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

    public static List<Endpoint> parseInitializers(String text) {
        return ThreeInitializers.areIn(text)
                ? ThreeInitializers.parse(text)
                : List.of(Endpoint.parse(text, Role.INITIALIZER));
    }

    private Optional<List<Endpoint>> three() {
        return initializer.filter(ThreeInitializers::areIn).map(ThreeInitializers::parse);
    }

    /** The initializers for a new key, which may be others than {@code remembered}, but never one in the place of three. */
    public List<Endpoint> chooseInitializers(List<Endpoint> remembered) {
        return three().orElseGet(() -> remembered.size() > 1
                ? reach(remembered)
                : List.of(choose(Role.INITIALIZER, remembered.stream().findFirst())));
    }

    /** Refuses a key that was made with other names or public keys than the three that the user has given, if any. */
    public void checkSameInitializers(List<Endpoint> remembered) {
        checkNames(remembered);
        List<Identity> known = remembered.stream().map(Endpoint::identity).toList();
        for (Endpoint given : three().orElse(List.of())) {
            if (!known.contains(given.identity())) {
                throw new Failure(
                        Reason.WRONG_IDENTITY,
                        "This key was made with another KEY for " + given.identity()
                                + " than you have named. If it has a new private key, commit afresh with all three.");
            }
        }
    }

    private void checkNames(List<Endpoint> remembered) {
        Function<List<Endpoint>, Set<String>> names =
                some -> some.stream().map(one -> one.identity().name()).collect(Collectors.toSet());
        if (three().filter(given -> !names.apply(given).equals(names.apply(remembered)))
                .isPresent()) {
            throw new Failure(
                    Reason.WRONG_IDENTITY,
                    "This key was made with " + ThreeInitializers.names(remembered)
                            + ", not with the three that you have named.",
                    Remedy.REPLACE_KEY.with());
        }
    }

    /**
     * The initializers that a key was made with. Of three, only naming all again changes a public key. A single setting, which
     * may be meant for other keys, gives an address to the one that it names, if any.
     */
    public List<Endpoint> reach(List<Endpoint> remembered) {
        checkNames(remembered);
        if (remembered.size() == 1) {
            return List.of(reach(remembered.getFirst()));
        }
        List<Endpoint> given = initializer
                .filter(text -> text.contains("="))
                .map(Settings::parseInitializers)
                .orElse(List.of());
        return remembered.stream()
                .map(known -> given.stream()
                        .filter(one -> one.identity().hasSameName(known.identity()))
                        .map(one -> given.size() > 1 ? one : new Endpoint(known.identity(), one.address()))
                        .findFirst()
                        .orElse(known))
                .toList();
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
    public static Endpoint toRemember(Endpoint remembered, Endpoint reached) {
        return new Endpoint(reached.identity(), remembered.address());
    }
}
