package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.verifier.KeyStorage;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One name's current key, which is whatever the storage holds. Memory only saves decoding it again.
 *
 * <p>A key is replaced only under its name's lock, which excludes other threads and processes, by one that was derived from the
 * key found there. So it never goes back. It is replaced atomically, so reading takes no lock, and never waits for a process
 * that is stopped.
 *
 * <p>Lock order: a thread holds at most one name's lock, and takes it first. It may call the servers while holding it,
 * and gives no value to the user's code until it has let go.
 */
public final class NamedKey {
    private final KeyStorage storage;
    private final String name;
    /** It is set under this object's monitor, together with the read or the write, so an older key never takes its place. */
    private volatile @Nullable Decoded decoded;

    /** {@code head} is as many of the stored bytes as are not Γ and Ω, from the start. So it has the pin, the deadline and the secret seeds. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Decoded(StoredKey key, byte[] head) {}

    NamedKey(KeyStorage storage, String name) {
        this.storage = storage;
        this.name = name;
    }

    public String name() {
        return name;
    }

    /** The polynomial's key that is stored now. It reads only the head of a file that has not changed. */
    public StoredKey current() {
        Decoded known = decoded;
        return known != null && startsWith(known.head()) ? known.key() : reread();
    }

    /** The same, but cheap enough for each value: it does not ask a program's own storage, which has only whole keys to give. */
    public StoredKey latest() {
        Decoded known = decoded;
        return known == null || storage instanceof FileKeyStorage ? current() : known.key();
    }

    private boolean startsWith(byte[] head) {
        return bytes(head.length)
                .filter(stored -> Arrays.equals(Arrays.copyOf(stored, head.length), head))
                .isPresent();
    }

    /** The polynomial's key, read whole. */
    public StoredKey reread() {
        return ofPolynomial(find().orElseThrow(this::missing));
    }

    /** Refuses an upload's key, and not as damage, for which the advice would be to replace it. */
    public StoredKey ofPolynomial(Key key) {
        if (key instanceof StoredKey polynomial) {
            return polynomial;
        }
        throw new Failure(
                Reason.BAD_INPUT,
                this + " is the key of an upload, which can only be audited, fetched, put again or removed.");
    }

    public Failure missing() {
        return new Failure(Reason.NO_KEY, this + " does not exist.", Remedy.COMMIT.with(name));
    }

    /** The stored key, of either kind. */
    public synchronized Optional<Key> find() {
        decoded = null;
        return bytes(Integer.MAX_VALUE).map(stored -> remember(decode(stored), stored));
    }

    /** The same, for work that replaces or deletes a damaged key, and so takes it for none. */
    public Optional<Key> findUnlessDamaged() {
        try {
            return find();
        } catch (Failure e) {
            if (e.reason() != Reason.BAD_STATE) {
                throw e;
            }
            return Optional.empty();
        }
    }

    /** Whether the name has any key, sound or not. */
    public boolean exists() {
        return bytes(0).isPresent();
    }

    /** Whether the name has an upload's key, sound or not. */
    public boolean isUpload() {
        return bytes(KeyFrame.MARK_END).filter(KeyFrame::isUpload).isPresent();
    }

    /** The stored bytes. Of a file, it reads no more than {@code wanted}. */
    private Optional<byte[]> bytes(int wanted) {
        try {
            return storage instanceof FileKeyStorage files ? files.read(name, wanted) : storage.read(name);
        } catch (IOException e) {
            throw Failure.of(e).at(toString());
        }
    }

    private Key decode(byte[] stored) {
        Key key;
        try {
            key = KeyCodec.decode(stored);
        } catch (BadInputException e) {
            String cause = this + " " + e.getMessage() + ".";
            throw KeyFrame.isUpload(stored)
                    ? new Failure(Reason.BAD_STATE, cause + " Restore it from a copy.", e, Remedy.EXPORT.with(name))
                    : new Failure(Reason.BAD_STATE, cause, e, Remedy.REPLACE_DAMAGED_KEY.with(name));
        } catch (Failure newer) {
            throw newer.at(toString());
        }
        // Under another name, it would verify the values of its own polynomial. It may be the only copy.
        if (!key.name().equals(name)) {
            throw new Failure(
                    Reason.BAD_INPUT, this + " is the key for '" + key.name() + "'. Keep it under that name.");
        }
        return key;
    }

    private Key remember(Key key, byte[] stored) {
        decoded = key instanceof StoredKey polynomial
                ? new Decoded(polynomial, Arrays.copyOf(stored, stored.length - (int) polynomial.bytes()))
                : null;
        return key;
    }

    /** Waits for the name's lock. */
    public Lock lock() {
        try {
            return new Lock(storage.lock(name));
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    /** The key's place, for messages. */
    @Override
    public String toString() {
        return storage instanceof FileKeyStorage files ? files.describe(name) : "The key '" + name + "'";
    }

    /** The name's lock, and the only way to change its key. */
    public final class Lock implements AutoCloseable {
        private final Closeable held;

        private Lock(Closeable held) {
            this.held = held;
        }

        public void store(Key key) {
            byte[] bytes = KeyCodec.encode(key);
            synchronized (NamedKey.this) {
                // If the write fails, either key may be the stored one.
                decoded = null;
                try {
                    storage.write(name, bytes);
                } catch (IOException e) {
                    throw Failure.of(e).at(NamedKey.this.toString());
                }
                remember(key, bytes);
            }
        }

        /** Deletes an upload's key. A storage that cannot delete is left with one that lists nothing. */
        public void delete(Endpoint prover) {
            store(UploadKey.empty(name, prover, false));
            try {
                storage.delete(name);
            } catch (IOException e) {
                throw Failure.of(e).at(NamedKey.this.toString());
            }
        }

        @Override
        public void close() {
            try {
                held.close();
            } catch (IOException e) {
                throw Failure.of(e);
            }
        }
    }
}
