package io.infocommit.internal.verifier.storage;

import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.keys.NamedKey;
import io.infocommit.internal.verifier.keys.UploadKey;
import java.util.Optional;

/** Deletes an upload, or its later puts. After a crash, the same call finishes the work. */
public record Removal(Storage storage, String name) {
    /** Deletes all at the prover, and then the key. Unless {@code keyIsLost}, the key must know all that the prover has. */
    public void all(boolean keyIsLost) {
        Peers peers = storage.peers();
        NamedKey named = storage.keys().named(Names.check("upload", name));
        try (var lock = named.lock()) {
            if (!named.isUpload() && named.exists()) {
                throw Storage.notAnUpload(named);
            }
            Optional<UploadKey> key = named.findUnlessDamaged().map(UploadKey.class::cast);
            Endpoint prover = key.map(it -> peers.settings().reach(it.prover())).orElseGet(peers::defaultProver);
            boolean stored = peers.retrying(peers.storage(prover)::list).stream()
                    .anyMatch(one -> one.name().equals(name));
            if (!stored && named.exists() && storage.mayHoldData(name)) {
                throw keyKept(prover);
            }
            if (stored && !keyIsLost && key.map(storage::isOutdated).orElse(true)) {
                throw new Failure(
                        key.isPresent() ? Reason.NAME_TAKEN : Reason.NO_KEY,
                        "Nothing was deleted. "
                                + (key.isPresent()
                                        ? Storage.outdated(name)
                                        : named
                                                + " is missing or damaged. Check the name, or restore the key from its copy."),
                        Remedy.REMOVE_WITHOUT_KEY.with(name));
            }
            // From here on the key says that it holds nothing, so a second run does not take the prover's silence for a
            // loss.
            if (named.exists()) {
                lock.store(key.map(it -> it.endingBefore(1)).orElseGet(() -> UploadKey.empty(name, prover, false)));
            }
            if (!peers.retrying(() -> peers.storage(prover).remove(name, Optional.empty()))
                    && !stored
                    && !named.exists()) {
                throw new Failure(Reason.UNKNOWN_POLYNOMIAL, noUpload(prover) + ". Check the name.");
            }
            if (named.exists()) {
                lock.delete(prover);
            }
        }
    }

    /** Deletes this put and all later ones, whether or not the prover has them, and returns the key. The name takes new puts. */
    public UploadKey since(int number) {
        return storage.change(name, upload -> {
            UploadKey key = upload.key();
            // A second run finds no put at all, or asks for the one after the last.
            if (key.puts().isEmpty()
                    || (number == key.lastPut() + 1 && !key.discarded().isEmpty())) {
                return key;
            }
            UploadKey shorter = key.endingBefore(key.checkPut(number));
            if (storage.segmentsAtProver(key).kept().isEmpty()) {
                throw keyKept(storage.peers().settings().reach(key.prover()));
            }
            upload.shrinkTo(shorter);
            return upload.key();
        });
    }

    /** The prover's word that it has nothing is no reason to forget the only check on the data. */
    private Failure keyKept(Endpoint prover) {
        return new Failure(
                Reason.UNKNOWN_POLYNOMIAL,
                noUpload(prover) + ", so its key is kept. If you put it with another certificate or at another prover,"
                        + " use that one. If it is gone, move " + storage.keys().named(name)
                        + " elsewhere, and the name takes new puts.");
    }

    private String noUpload(Endpoint prover) {
        return "You have no upload '" + name + "' at the " + prover;
    }
}
