package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.verifier.KeyStorage;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The keys in use, in front of their storage.
 *
 * <p>A key is replaced only under its name's lock, which excludes other threads and processes. It is replaced atomically,
 * so reading takes no lock, and never waits for a process that is stopped. A key that was read may be stale, but never
 * unsound: its first refusal sends the caller to the lock, and back to the storage.
 *
 * <p>Lock order: a thread holds at most one name's lock, and takes it first. It may call the servers while holding it,
 * and gives no value to the user's code until it has let go.
 */
public final class KeyCache {
    private final KeyStorage keys;
    private final Map<String, StoredKey> inUse = new ConcurrentHashMap<>();

    public KeyCache(KeyStorage keys) {
        this.keys = keys;
    }

    /** The key to ask with. Another process may have replaced it since, which its first refusal brings to light. */
    public StoredKey current(String name) {
        StoredKey known = inUse.get(name);
        return known != null ? known : reread(name);
    }

    public StoredKey reread(String name) {
        forget(name);
        StoredKey key = new Slot(name).key();
        inUse.put(name, key);
        return key;
    }

    public void forget(String name) {
        inUse.remove(name);
    }

    public <T> T locked(String name, Function<Slot, T> work) {
        try (var _ = keys.lock(Names.check("polynomial", name))) {
            var locked = new Slot(name);
            try {
                return work.apply(locked);
            } finally {
                inUse.compute(name, (_, _) -> locked.latest);
            }
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    private Optional<byte[]> bytes(String name) {
        try {
            return keys.read(Names.check("polynomial", name));
        } catch (IOException e) {
            throw Failure.of(e).at(describe(name));
        }
    }

    private String describe(String name) {
        return keys instanceof FileKeyStorage files ? files.describe(name) : "The key '" + name + "'";
    }

    private Failure missing(String name) {
        return new Failure(Reason.NO_KEY, describe(name) + " does not exist.", Remedy.COMMIT.with(name));
    }

    /** One name's key. Only {@link #locked} gives one out, so whoever stores holds the lock. */
    public final class Slot {
        private final String name;
        private @Nullable StoredKey latest;

        private Slot(String name) {
            this.name = name;
        }

        public Optional<StoredKey> find() {
            try {
                latest = bytes(name).map(this::decode).orElse(null);
                return Optional.ofNullable(latest);
            } catch (BadInputException e) {
                throw new Failure(
                        Reason.BAD_STATE,
                        describe(name) + " " + e.getMessage() + ".",
                        e,
                        Remedy.REPLACE_DAMAGED_KEY.with(name));
            }
        }

        private StoredKey decode(byte[] stored) {
            // This is not damage, for which the advice would be to replace the key.
            if (KeyFrame.isUpload(stored)) {
                throw new Failure(
                        Reason.BAD_INPUT,
                        describe(name)
                                + " is the key of an upload, which can only be audited, fetched, put again or removed.");
            }
            StoredKey key;
            try {
                key = KeyCodec.decode(stored);
            } catch (Failure newer) {
                throw newer.at(describe(name));
            }
            // Under another name, it would verify the values of its own polynomial. It may be the only copy.
            if (!key.name().equals(name)) {
                throw new Failure(
                        Reason.BAD_INPUT,
                        describe(name) + " is the key for '" + key.name() + "'. Keep it under that name.");
            }
            return key;
        }

        public StoredKey key() {
            return find().orElseThrow(() -> missing(name));
        }

        public void store(StoredKey key) {
            try {
                keys.write(name, KeyCodec.encode(key));
                latest = key;
            } catch (IOException e) {
                throw Failure.of(e).at(describe(name));
            }
        }
    }
}
