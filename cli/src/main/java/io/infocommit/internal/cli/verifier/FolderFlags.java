package io.infocommit.internal.cli.verifier;

import io.infocommit.internal.folders.Listing;
import io.infocommit.internal.folders.StoredFolder;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.Storage;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags of the commands that read a stored folder. */
class FolderFlags extends ClientFlags {
    @Parameters(paramLabel = "NAME", description = "The archive or the folder.")
    String name;

    @Option(names = "--path", paramLabel = "PATH", description = "In a folder: only this file or folder, from its top.")
    @Nullable
    String path;

    @Option(names = "--at", paramLabel = "N", description = "In a folder: as its Nth put saw it. Default: the last.")
    @Nullable
    Integer at;

    /** It is empty if the name's key is not for a folder. With an old copy of the key, {@code restoring} takes an explicit put. */
    Optional<StoredFolder> folder(Storage storage, boolean restoring) {
        return storage.find(name).filter(UploadKey::folder).map(key -> {
            if (storage.isOutdated(key)) {
                if (restoring && at == null) {
                    throw new Failure(Reason.NAME_TAKEN, Storage.outdated(name), Remedy.NAME_PUT.with(key.lastPut()));
                }
                report.say(Storage.outdated(name));
            }
            return new StoredFolder(storage, key, at == null ? OptionalInt.empty() : OptionalInt.of(at));
        });
    }

    String pathOrTop() {
        return Objects.requireNonNullElse(path, "");
    }

    Failure notAFolder(Storage storage) {
        return storage.keys().named(name).exists()
                ? new Failure(
                        Reason.BAD_INPUT,
                        "'" + name + "' is not a folder, so it has no paths or puts."
                                + (storage.mayHoldData(name)
                                        ? " Get it with `infocommit verifier fetch " + name + " --out FILE`."
                                        : ""))
                : new Failure(
                        Reason.NO_KEY,
                        storage.keys().named(name)
                                + " does not exist. Check the name, or restore the key from its copy.",
                        Remedy.COMMIT.with(name),
                        Remedy.EXPORT.with(name));
    }

    /** Ends a command that could not read all of the index. */
    void failIfIndexLost(Listing listing) {
        listing.lostIndexes().forEach(lost -> report.say(lost.getMessage()));
        if (!listing.lostIndexes().isEmpty()) {
            throw new Failure(
                    listing.lostIndexes().getFirst().reason(),
                    "A part of the index of '" + name
                            + "' is lost, so files are missing. Older copies were not given in their place: ask for an earlier put with --at.",
                    Remedy.KEEP_KEY.with());
        }
    }
}
