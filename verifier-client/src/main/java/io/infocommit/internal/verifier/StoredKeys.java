package io.infocommit.internal.verifier;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;

/** Where keys are kept, as bytes. The public {@code KeyStorage} states the contract. */
public interface StoredKeys {
    Optional<byte[]> read(String name) throws IOException;

    void write(String name, byte[] key) throws IOException;

    Closeable lock(String name) throws IOException;

    /** The key's place, for messages. */
    default String describe(String name) {
        return "The key '" + name + "'";
    }
}
