package io.infocommit.verifier;

import io.infocommit.internal.party.Pin;
import io.infocommit.internal.verifier.keys.StoredKey;
import java.util.Optional;

/**
 * A verified result, and the version that it is from. The pin's id is verified, where the prover's number for the version is not.
 *
 * @param <T> a value, or a row
 */
public final class Pinned<T> {
    private final T value;
    private final Optional<String> pin;

    Pinned(T value, StoredKey key) {
        this.value = value;
        pin = key.pin().map(Pin::id);
    }

    /** {@return the verified result} */
    public T value() {
        return value;
    }

    /** {@return the id of its version's pin, unless the key was made from your own copy of the data} */
    public Optional<String> pin() {
        return pin;
    }

    @Override
    public String toString() {
        return value + pin.map(id -> ", with the pin " + id).orElse("");
    }
}
