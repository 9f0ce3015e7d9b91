package io.infocommit.verifier;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;

/**
 * Where a {@link Verifier} keeps its keys. A key is secret: a prover that reads one can forge answers. A name is 1 to 64 of
 * {@code A-Za-z0-9._-}, and starts with a letter or digit. All methods may be called from any thread.
 */
public interface KeyStorage {
    /**
     * Reads a key. A verifier does so before each batch of questions, to see whether another process has replaced it.
     *
     * @param name the polynomial's name
     * @return the bytes last written under that name, if any
     * @throws IOException if the store fails
     */
    Optional<byte[]> read(String name) throws IOException;

    /**
     * Replaces a key, atomically, and returns once it is durable. The caller holds the name's lock.
     *
     * @param name the polynomial's name
     * @param key bytes that carry their own version and checksum
     * @throws IOException if the store fails
     */
    void write(String name, byte[] key) throws IOException;

    /**
     * Waits for a name's lock, which excludes every other thread and process that shares this store.
     *
     * @param name the polynomial's name
     * @return what the same thread closes to let go of it
     * @throws IOException if the store fails
     */
    Closeable lock(String name) throws IOException;

    /**
     * Deletes the key of an upload that has been removed. The caller holds the name's lock. By default the key stays, and lists nothing.
     *
     * @param name the upload's name
     * @throws IOException if the store fails
     */
    default void delete(String name) throws IOException {}
}
