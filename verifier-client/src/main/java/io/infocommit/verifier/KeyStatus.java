package io.infocommit.verifier;

import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Identity;
import io.infocommit.internal.party.Pin;
import io.infocommit.internal.party.Vouch;
import io.infocommit.internal.verifier.Announcement;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.session.Session;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** What a key promises. It holds no secret. */
public final class KeyStatus {
    private final PolynomialSummary polynomial;
    private final double soundnessBits;
    private final Session.Remaining remaining;
    private final OptionalLong capLeft;
    private final Optional<StoredKey> key;
    private final Optional<UploadKey> upload;

    KeyStatus(Client.Status status) {
        remaining = status.remaining();
        capLeft = status.capLeft();
        switch (status.key()) {
            case StoredKey stored -> {
                key = Optional.of(stored);
                upload = Optional.empty();
                soundnessBits = stored.terms().soundnessBits();
                polynomial = new PolynomialSummary(new Announcement(
                        stored.name(), stored.description(), stored.terms().privacy(), stored.version()));
            }
            case UploadKey stored -> {
                key = Optional.empty();
                upload = Optional.of(stored);
                soundnessBits = stored.soundnessBits();
                polynomial = new PolynomialSummary(stored);
            }
        }
    }

    /** {@return the polynomial that the key is for} An upload counts as one archive, of all its segments. */
    public PolynomialSummary polynomial() {
        return polynomial;
    }

    /** {@return n, where a wrong answer passes with probability at most 2⁻ⁿ} It is infinite where none can pass. */
    public double soundnessBits() {
        return soundnessBits;
    }

    /** {@return the id of the polynomial's pin, unless the key was made from your own copy of the data} */
    public Optional<String> pin() {
        return key.flatMap(StoredKey::pin).map(Pin::id);
    }

    /** {@return whether the polynomial's author made the pin, and not its first use} */
    public boolean isVouchedFor() {
        return key.flatMap(StoredKey::pin).map(Pin::vouched).orElse(false);
    }

    /** {@return {@code NAME[@KEY]=HOST:PORT} of each initializer that made the key} Of three, any one may be corrupt. A single one must be honest. */
    public List<String> initializers() {
        return key.stream()
                .flatMap(stored -> stored.initializers().stream())
                .map(Endpoint::asFlag)
                .toList();
    }

    /** {@return {@code NAME@KEY} of the author who vouched for the pin} It is empty if the initializer's operator did, or nobody. */
    public Optional<String> author() {
        return vouch().flatMap(Vouch::author).map(Identity::asFlag);
    }

    /** {@return when the pin was vouched for} It is empty if it was not, or if release 1.1.0 or earlier took the vouch or made the key. */
    public Optional<Instant> vouchedAt() {
        return vouch().flatMap(Vouch::time);
    }

    private Optional<Vouch> vouch() {
        return key.flatMap(StoredKey::pin).flatMap(Pin::vouch);
    }

    /** {@return the key's own max-age} It is empty for never, and for a key that does not follow. */
    public Optional<Duration> maxAge() {
        return key.flatMap(StoredKey::following)
                .flatMap(following -> following.maxAge().duration());
    }

    /** {@return when the key next needs the initializer's word that its version is current} It is empty where {@link #maxAge} is. */
    public Optional<Instant> deadline() {
        return key.flatMap(StoredKey::deadline);
    }

    /** {@return whether the key has heard that its version is withdrawn, and so gives no more values of it} */
    public boolean isWithdrawn() {
        return key.filter(StoredKey::isWithdrawn).isPresent();
    }

    /** {@return the distinct points that the key answers with no initializer, or a keyed table's look-ups} Only the level {@code exact} has a budget. */
    public OptionalInt budget() {
        return key.stream()
                .mapToInt(held -> held.stock().queries())
                .filter(budget -> budget > 0)
                .findFirst();
    }

    /** {@return what is left of the budget} It is empty without a budget, or if the prover was not asked or not reached. */
    public OptionalInt pointsLeft() {
        return remaining.queries();
    }

    /** {@return the field elements, or a keyed table's look-ups, that the leak cap still allows} It is empty without a cap, or if the prover was not asked or not reached. */
    public OptionalLong capLeft() {
        return capLeft;
    }

    /** {@return when the prover ends the commitment, unless it is used before} It is empty if the prover did not say. */
    public Optional<Instant> endsAt() {
        return remaining.end();
    }

    /** {@return when each of an upload's puts finished, in order} It is empty for any other key. */
    public List<Instant> puts() {
        return upload.stream()
                .flatMap(held -> held.puts().stream())
                .map(UploadKey.Put::time)
                .toList();
    }

    /** {@return whether the key is for an upload of a folder, which only the command line can read} */
    public boolean isFolder() {
        return upload.filter(UploadKey::folder).isPresent();
    }

    @Override
    public String toString() {
        return polynomial
                + key.flatMap(StoredKey::pin)
                        .map(held -> ", " + held.kind() + " pin " + held.id())
                        .orElse("");
    }
}
