package io.infocommit.internal.verifier.keys;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.verifier.KeyStorage;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;

/** The keys of uploads, which share their storage, names and locks with all other keys. */
public final class UploadKeys {
    private final KeyStorage keys;

    public UploadKeys(KeyStorage keys) {
        this.keys = keys;
    }

    /** Whether the name has any key. */
    public boolean exists(String name) {
        return bytes(name).isPresent();
    }

    /** Whether the name has an upload's key, sound or not. */
    public boolean isUpload(String name) {
        return bytes(name).filter(KeyFrame::isUpload).isPresent();
    }

    /** It is empty if there is no key, or the key is not an upload's. */
    public Optional<UploadKey> find(String name) {
        Optional<byte[]> stored = bytes(name).filter(KeyFrame::isUpload);
        Optional<UploadKey> key;
        try {
            key = stored.map(UploadKeyCodec::decode);
        } catch (BadInputException e) {
            throw new Failure(
                    Reason.BAD_STATE,
                    describe(name) + " " + e.getMessage() + ". Restore it from a copy.",
                    e,
                    Remedy.EXPORT.with(name));
        } catch (Failure newer) {
            throw newer.at(describe(name));
        }
        if (key.isPresent() && !key.get().name().equals(name)) {
            throw new BadInputException(
                    describe(name) + " is the key for '" + key.get().name() + "'. Keep it under that name.");
        }
        return key;
    }

    public <T> T locked(String name, Supplier<T> work) {
        try (var _ = keys.lock(Names.check("upload", name))) {
            return work.get();
        } catch (IOException e) {
            throw Failure.of(e);
        }
    }

    /** The caller holds the name's lock. */
    public void store(UploadKey key) {
        try {
            keys.write(key.name(), UploadKeyCodec.encode(key));
        } catch (IOException e) {
            throw Failure.of(e).at(describe(key.name()));
        }
    }

    /** The caller holds the name's lock. A store that cannot delete is left with a key that lists nothing. */
    public void delete(String name, Endpoint prover) {
        store(UploadKey.empty(name, prover, false));
        try {
            keys.delete(name);
        } catch (IOException e) {
            throw Failure.of(e).at(describe(name));
        }
    }

    /** The key's place, for messages. */
    public String describe(String name) {
        return keys instanceof FileKeyStorage files ? files.describe(name) : "The key '" + name + "'";
    }

    private Optional<byte[]> bytes(String name) {
        try {
            return keys.read(Names.check("polynomial", name));
        } catch (IOException e) {
            throw Failure.of(e).at(describe(name));
        }
    }
}
