package io.infocommit.internal.verifier.session;

import io.infocommit.internal.base.Fix;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Standing;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.InitializerApi;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.keys.Confirmation;
import io.infocommit.internal.verifier.keys.MaxAge;
import io.infocommit.internal.verifier.keys.NamedKey;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Whether a key may give a value now. No key may once it knows that its version is withdrawn, and one that follows may not past
 * its deadline. What the initializer says is kept in memory first, and then in the stored key if that can be written.
 */
public final class Freshness {
    private final Peers peers;
    private final WatchedClock clock;
    private final Map<String, Heard> byName = new ConcurrentHashMap<>();

    /**
     * The initializer's last word on a name, to this process.
     *
     * @param supersedes what the stored key had then. If it has anything else now, that is newer
     * @param setbacks how often the clock had gone back when the request was sent
     */
    private record Heard(String pinId, Confirmation confirmation, Optional<Confirmation> supersedes, int setbacks) {
        boolean isWithdrawalOf(String id) {
            return pinId.equals(id) && confirmation.isWithdrawn();
        }
    }

    public Freshness(Peers peers) {
        this.peers = peers;
        clock = new WatchedClock(
                peers.settings().clock(), peers.settings().retries().clock());
    }

    WatchedClock.Reading now() {
        return clock.read();
    }

    /** It makes no call, and touches no file. */
    boolean allows(StoredKey key) {
        Optional<Duration> maxAge = maxAge(key).duration();
        Optional<Confirmation> known = confirmationOf(key);
        if (known.filter(Confirmation::isWithdrawn).isPresent()) {
            return false;
        }
        if (maxAge.isEmpty()) {
            return true;
        }
        WatchedClock.Reading reading = now();
        return reading.setbacks() == heard(key.name()).map(Heard::setbacks).orElse(0)
                && known.filter(last -> !reading.now().isBefore(last.asked()))
                        .filter(last -> reading.now().isBefore(last.deadline(maxAge.get())))
                        .isPresent();
    }

    /** Whether the initializer's word itself rules the key's version out. */
    boolean isTooOld(StoredKey key, Standing standing) {
        return isWithdrawn(key)
                || maxAge(key)
                        .duration()
                        .filter(most -> standing.age().compareTo(most) >= 0)
                        .isPresent();
    }

    private MaxAge maxAge(StoredKey key) {
        return key.following()
                .map(following -> peers.settings().maxAge().orElse(following.maxAge()))
                .orElse(MaxAge.NEVER);
    }

    private Optional<Heard> heard(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    /** The latest that this process knows of the key's version. */
    public Optional<Confirmation> confirmationOf(StoredKey key) {
        return heard(key.name())
                .filter(heard -> key.pin().map(Pin::id).equals(Optional.of(heard.pinId())))
                .filter(heard ->
                        heard.confirmation().isWithdrawn() || heard.supersedes().equals(key.confirmation()))
                .map(Heard::confirmation)
                .or(key::confirmation);
    }

    boolean isWithdrawn(StoredKey key) {
        return confirmationOf(key).filter(Confirmation::isWithdrawn).isPresent();
    }

    /** Keeps in memory the reply to a request about this key's version. A withdrawal is for good. */
    void hear(StoredKey key, WatchedClock.Reading sent, Standing standing) {
        String pinId = key.pin().orElseThrow().id();
        var heard = new Heard(pinId, new Confirmation(sent.now(), standing), key.confirmation(), sent.setbacks());
        byName.merge(key.name(), heard, (old, next) -> old.isWithdrawalOf(pinId) ? old : next);
    }

    /**
     * Asks each of the key's initializers, in a small call. Two of three would not do: they may be the corrupt one, and one that
     * the author has not reached. A withdrawal counts even if another cannot be asked.
     */
    Standing ask(StoredKey key) {
        List<InitializerApi> initializers = peers.initializers(key.initializers());
        List<String> pins = Ids.parts("pin", key.pin().orElseThrow().id());
        return peers.retrying(key, () -> {
            WatchedClock.Reading sent = now();
            var said = new LinkedHashMap<Identity, Standing>();
            var failures = new ArrayList<Failure>();
            for (int i = 0; i < initializers.size(); i++) {
                try {
                    said.put(
                            key.initializers().get(i).identity(),
                            initializers.get(i).checkPin(key.prover().identity().name(), key.name(), pins.get(i)));
                } catch (Failure e) {
                    failures.add(
                            initializers.size() > 1
                                    ? e.at("At " + key.initializers().get(i).identity())
                                    : e);
                }
            }
            if (!failures.isEmpty()
                    && said.values().stream().noneMatch(one -> one.state() == Standing.State.WITHDRAWN)) {
                throw failures.getFirst();
            }
            Standing standing = Standing.worst(List.copyOf(said.values()));
            if (said.values().stream().anyMatch(one -> one.state() != standing.state())) {
                peers.settings()
                        .notices()
                        .accept("The initializers do not agree on the key's version of '" + key.name() + "': "
                                + said.entrySet().stream()
                                        .map(one -> one.getKey().name() + " says "
                                                + one.getValue().state())
                                        .collect(Collectors.joining(", "))
                                + ".");
            }
            hear(key, sent, standing);
            return standing;
        });
    }

    /** A prover can give any reason, also through the initializer. So a key believes in a withdrawal only if {@link #ask} does. */
    void examine(StoredKey key, Failure refusal) {
        try {
            if (refusal.reason() == Reason.WITHDRAWN && !isWithdrawn(key)) {
                var _ = ask(key);
            }
        } catch (Failure also) {
            refusal.addSuppressed(also);
        }
    }

    /** Stores what has been heard, unless the key cannot be written. The caller holds no lock. */
    void save(NamedKey named) {
        try {
            if (isUnsaved(named.current())) {
                try (var lock = named.lock()) {
                    StoredKey stored = named.current();
                    if (isUnsaved(stored)) {
                        lock.store(stored.confirmed(confirmationOf(stored)));
                    }
                }
            }
        } catch (Failure _) {
            // It stays in memory.
        }
    }

    private boolean isUnsaved(StoredKey key) {
        return !confirmationOf(key).equals(key.confirmation());
    }

    /** Runs work that holds the name's lock. If it fails, and has heard of a withdrawal, that is stored. */
    <T> T savingWithdrawal(NamedKey named, Supplier<T> work) {
        try {
            return work.get();
        } catch (Failure e) {
            if (heard(named.name())
                    .filter(heard -> heard.confirmation().isWithdrawn())
                    .isPresent()) {
                save(named);
            }
            throw e;
        }
    }

    Failure withdrawn(StoredKey key) {
        String cause = "The key's version of '" + key.name() + "', with the pin "
                + key.pin().orElseThrow().id() + ", has been withdrawn by its author.";
        return key.following().isPresent()
                ? new Failure(
                        Reason.WITHDRAWN,
                        cause + " The key moves on once a later one is pinned and served, if it may renew.")
                : new Failure(Reason.WITHDRAWN, cause, Remedy.FOLLOW.with(key.name()));
    }

    Failure stale(StoredKey key, Standing standing) {
        return new Failure(
                Reason.STALE_VERSION,
                "The prover still serves a version of '" + key.name() + "' that was replaced at "
                        + now().now().minus(standing.age()).truncatedTo(ChronoUnit.SECONDS)
                        + ", and the key's max-age is " + maxAge(key) + ". Ask its operator to update it.",
                Remedy.ACCEPT_OLDER.with());
    }

    /** Past its deadline, the key has had no word from the initializer. {@code why} is a sentence. */
    Failure unconfirmed(StoredKey key, Reason reason, String why, List<Fix> fixes) {
        return new Failure(
                reason,
                "The key for '" + key.name() + "' is past its deadline, with a max-age of " + maxAge(key)
                        + ", so it needs the initializer's word that its version is current. " + why,
                null,
                Stream.concat(fixes.stream(), Stream.of(Remedy.ACCEPT_OLDER.with()))
                        .toList());
    }
}
