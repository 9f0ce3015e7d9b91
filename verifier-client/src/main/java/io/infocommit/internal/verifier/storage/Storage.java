package io.infocommit.internal.verifier.storage;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSink;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.Query;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.keys.Key;
import io.infocommit.internal.verifier.keys.Keys;
import io.infocommit.internal.verifier.keys.NamedKey;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.keys.UploadKey;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * All that an owner can do with stored data: its own uploads, and archives that the prover's operator added. Threads may share one.
 *
 * @param requireFresh fails if the key of this name is withdrawn, or cannot renew its deadline
 */
public record Storage(Peers peers, Keys keys, Consumer<String> requireFresh) {
    /** An upload's key after a put, and whether that differs from the key before it. */
    public record Outcome(UploadKey key, boolean changed) {}

    /** The name's key, of either kind. An upload's must hold something. */
    public Key key(String name) {
        NamedKey named = keys.named(name);
        Key key = named.find().orElseThrow(named::missing);
        if (key instanceof UploadKey upload && upload.puts().isEmpty()) {
            throw noPut(name);
        }
        return key;
    }

    public static Failure noPut(String name) {
        return new Failure(Reason.NO_KEY, "No put of '" + name + "' has finished. Put it again.");
    }

    /** The same, if it is an upload's. */
    public Optional<UploadKey> find(String name) {
        return keys.named(name).isUpload() && key(name) instanceof UploadKey upload
                ? Optional.of(upload)
                : Optional.empty();
    }

    /** Stores a file once. To put the same bytes again changes nothing. {@code afterReading} may refuse what was read. */
    public Outcome putFile(
            String name, SeekableByteChannel file, PutTerms terms, ProgressListener listener, Runnable afterReading) {
        return put(name, false, terms, listener, put -> {
            if (put.before().puts().isEmpty()) {
                put.add(ChannelArchive.size(file), () -> ChannelArchive.bytes(file), UploadKey.Index.NONE, listener);
            } else if (!holds(onlySegment(put.before()), file, listener)) {
                throw new Failure(
                        Reason.NAME_TAKEN,
                        "'" + name + "' already holds another file, and a file is stored once.",
                        Remedy.PUT_UNDER_NEW_NAME.with(name));
            }
            afterReading.run();
        });
    }

    private static boolean holds(StoredKey key, SeekableByteChannel file, ProgressListener listener) {
        var archive = new ChannelArchive(file, key.description().field());
        return archive.description().equals(key.description()) && key.matches(archive.coefficients(), listener);
    }

    private static StoredKey onlySegment(UploadKey file) {
        return file.keyOf(file.segments().getFirst());
    }

    /** Audits what the upload holds, and then has {@code work} add segments. They all become part of it, or none does. */
    public Outcome put(String name, boolean folder, PutTerms terms, ProgressListener listener, Consumer<Put> work) {
        NamedKey named = keys.named(Names.check("upload", name));
        try (var lock = named.lock()) {
            Optional<UploadKey> found = uploadKey(named);
            Optional<LockedUpload> held = found.map(stored -> new LockedUpload(this, lock, stored));
            held.ifPresent(LockedUpload::settle);
            LockedUpload upload = held.filter(settled -> !settled.key().puts().isEmpty())
                    .orElseGet(
                            () -> new LockedUpload(this, lock, UploadKey.empty(name, peers.defaultProver(), folder)));
            UploadKey key = upload.key();
            checkKind(key, folder);
            try {
                upload.audit(key.segments(), listener);
            } catch (Failure e) {
                throw e.at("Nothing was added");
            }
            checkNewest(key);
            upload.put(terms, work);
            return new Outcome(
                    upload.key(),
                    !upload.key()
                            .segments()
                            .equals(found.map(UploadKey::segments).orElse(List.of())));
        }
    }

    /** The key that a put would add to, which may be an empty one. It takes no lock, and changes nothing. */
    public UploadKey beforePut(String name, boolean folder) {
        UploadKey key = uploadKey(keys.named(Names.check("upload", name)))
                .filter(found -> !found.puts().isEmpty())
                .orElseGet(() -> UploadKey.empty(name, peers.defaultProver(), folder));
        checkKind(key, folder);
        checkNewest(key);
        return key;
    }

    private static Optional<UploadKey> uploadKey(NamedKey named) {
        if (!named.isUpload() && named.exists()) {
            throw new Failure(
                    Reason.NAME_TAKEN,
                    named + " exists, and is not the key of an upload.",
                    Remedy.CHOOSE_OTHER_NAME.with());
        }
        return named.find().map(UploadKey.class::cast);
    }

    private static void checkKind(UploadKey key, boolean folder) {
        if (key.folder() != folder) {
            throw new Failure(
                    Reason.NAME_TAKEN,
                    "'" + key.name() + "' already holds a " + (key.folder() ? "folder." : "file."),
                    Remedy.PUT_UNDER_NEW_NAME.with(key.name()));
        }
    }

    /** With no put in the key, the prover itself refuses a name that is taken. */
    private void checkNewest(UploadKey key) {
        if (!key.puts().isEmpty() && isOutdated(key)) {
            throw new Failure(Reason.NAME_TAKEN, outdated(key.name()), Remedy.CHOOSE_OTHER_NAME.with());
        }
    }

    /** Runs {@code work} on an upload whose key is the newest copy. It may have no put. */
    public <T> T change(String name, Function<LockedUpload, T> work) {
        NamedKey named = keys.named(Names.check("upload", name));
        try (var lock = named.lock()) {
            if (!named.exists()) {
                throw new Failure(
                        Reason.NO_KEY, named + " does not exist. Check the name, or restore the key from its copy.");
            }
            if (!(named.find().orElseThrow(named::missing) instanceof UploadKey key)) {
                throw notAnUpload(named);
            }
            if (segmentsAtProver(key).outdates(key)) {
                throw new Failure(Reason.NAME_TAKEN, "Nothing was deleted. " + outdated(name));
            }
            var upload = new LockedUpload(this, lock, key);
            upload.settle();
            return work.apply(upload);
        }
    }

    /**
     * Whether the prover tells of the work of a newer copy of this key, or of another key.
     * That is only the prover's word, so it may stop a command, but decides nothing else.
     */
    public boolean isOutdated(UploadKey key) {
        try {
            return segmentsAtProver(key).outdates(key);
        } catch (Failure e) {
            if (e.reason() != Reason.OLDER_RELEASE) {
                throw e;
            }
            // Such a prover deletes no single segment, so their number tells.
            return peers.retrying(peers.storage(key.prover())::list).stream()
                    .anyMatch(one -> one.name().equals(key.name())
                            && one.segments() > key.known().size());
        }
    }

    /** The prover's failure with the remark that the key may be old, if the prover says so. It stays that failure, whatever it says. */
    Optional<Failure> blameOnOldKey(UploadKey key, Failure failure) {
        try {
            return failure.exitCode() == Reason.WRONG_ANSWER.exitCode() && isOutdated(key)
                    ? Optional.of(new Failure(
                            failure.reason(),
                            failure.getMessage() + " " + outdated(key.name()),
                            failure,
                            failure.fixes()))
                    : Optional.empty();
        } catch (Failure _) {
            return Optional.empty();
        }
    }

    /** What to say where {@link #isOutdated}. */
    public static String outdated(String name) {
        return "The prover has later puts of '" + name
                + "' than this key knows, or a later prune. To reach those, restore the newest copy of its key.";
    }

    StorageApi.Segments segmentsAtProver(UploadKey key) {
        return peers.retrying(() -> peers.storage(key.prover()).segments(key.name()));
    }

    static Failure notAnUpload(NamedKey named) {
        return new Failure(
                Reason.NOT_PERMITTED,
                named + " is not the key of an upload. Only the prover's operator can remove what it added.");
    }

    /** Audits each segment at points of its own, and returns their number. */
    public int audit(UploadKey key, OptionalInt rounds, ProgressListener listener) {
        int count = 0;
        long done = 0;
        long total = key.length();
        for (UploadKey.Segment segment : key.segments()) {
            try {
                count += Query.audit(peers, key.keyOf(segment), rounds);
            } catch (Failure e) {
                throw blameOnOldKey(key, e).orElse(e);
            }
            done += segment.length();
            listener.update(done, total);
        }
        return count;
    }

    /** Writes a plain archive to {@code out}, once all of it is verified, and returns its length. */
    public long fetch(String name, Path out, ProgressListener listener) {
        StoredKey key = archive(name);
        if (!key.isForPlainArchive()) {
            throw new Failure(
                    Reason.NOT_PERMITTED,
                    "'" + name + "' is " + key.description() + " at "
                            + key.terms().privacy() + ". Only an archive at the level none can be fetched.",
                    Remedy.ADD_AS_ARCHIVE.with());
        }
        if (key.segment() > 0) {
            Range.allOf(open(key)).save(out, listener);
        } else {
            requireFresh.accept(name);
            var _ = peers.retrying(key, () -> {
                Download.save(out, draft -> {
                    fetchWhole(key, Archives.unpack(key.description(), draft), listener);
                    requireFresh.accept(name);
                });
                return out;
            });
        }
        return key.description().fileLength().orElseThrow();
    }

    /** What the prover's operator added comes in one call, and is accepted if Λ·A = Γ, which needs no check of rows. */
    private void fetchWhole(StoredKey key, ByteSink file, ProgressListener listener) {
        peers.prover(key.prover()).fetch(key.name(), key.terms(), received -> {
            ByteSource saved = into -> {
                received.read(into);
                file.write(into);
            };
            if (!key.matches(saved, listener)) {
                throw key.wrong("data");
            }
        });
    }

    /** Whether the name's key is for an upload or for an archive at {@code none}, or cannot be read, and so may be. */
    public boolean mayHoldData(String name) {
        try {
            return switch (keys.named(name).find().orElse(null)) {
                case UploadKey upload -> !upload.puts().isEmpty();
                case StoredKey key -> key.isForPlainArchive();
                case null -> true;
            };
        } catch (Failure _) {
            return true;
        }
    }

    /** The key of one file: an upload's only segment, or what the prover's operator added. */
    public StoredKey archive(String name) {
        return switch (key(name)) {
            case StoredKey key -> key;
            case UploadKey upload when !upload.folder() -> onlySegment(upload);
            case UploadKey _ ->
                throw new BadInputException(
                        "'" + name + "' is a folder, not one file. Fetch it with the command line.");
        };
    }

    /** Opens a plain archive, to read any part of it. */
    public VerifiedChannel open(StoredKey archive) {
        return open(archive, failure -> {
            throw failure;
        });
    }

    /** The same, for a program that expects an {@link IOException} of a channel. */
    public VerifiedChannel open(StoredKey archive, Function<Failure, IOException> reporter) {
        return new VerifiedChannel(peers, archive, reporter);
    }

    /** This verifier's uploads, as the prover announces them. */
    public List<StorageApi.Listed> list() {
        return peers.retrying(peers.storage(peers.defaultProver())::list);
    }

    /** Deletes an upload at the prover, and then its key, which must know all that the prover has. */
    public void remove(String name) {
        new Removal(this, name).all(false);
    }
}
