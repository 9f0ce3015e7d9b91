package io.infocommit.internal.verifier.storage;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.protocol.RowCheck;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.protocol.keys.OwnerKey;
import io.infocommit.internal.protocol.keys.VerificationKey;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import io.infocommit.internal.verifier.Client;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.keys.StoredKey;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.keys.UploadKeys;
import io.infocommit.verifier.KeyStorage;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;

/** All that an owner can do with stored data: its own uploads, and archives that the prover's operator added. Threads may share one. */
public final class Storage implements AutoCloseable {
    private final Function<Endpoint, StorageApi> provers;
    private final UploadKeys keys;
    private final Settings settings;
    private final Client client;

    /** An upload's key after a put, and whether that differs from the key before it. */
    public record Outcome(UploadKey key, boolean changed) {}

    /** {@code client} serves the names that are not uploads, and closes with this. */
    public Storage(Function<Endpoint, StorageApi> provers, KeyStorage keys, Settings settings, Client client) {
        this.provers = provers;
        this.keys = new UploadKeys(keys);
        this.settings = settings;
        this.client = client;
    }

    public Client client() {
        return client;
    }

    public UploadKeys keys() {
        return keys;
    }

    /** The key of an upload that holds something. It is empty if the name has no key, or another kind. */
    public Optional<UploadKey> find(String name) {
        Optional<UploadKey> key = keys.find(name);
        if (key.isPresent() && key.get().puts().isEmpty()) {
            throw new Failure(Reason.NO_KEY, "No put of '" + name + "' has finished. Put it again.");
        }
        return key;
    }

    /** Stores a file once. To put the same bytes again changes nothing. {@code afterReading} may refuse what was read. */
    public Outcome putFile(
            String name, SeekableByteChannel file, PutTerms terms, ProgressListener listener, Runnable afterReading) {
        return put(name, false, terms, listener, put -> {
            if (put.before().puts().isEmpty()) {
                put.add(file, "", "", listener);
            } else if (!holds(put.before().segments().getFirst(), file, listener)) {
                throw new Failure(
                        Reason.NAME_TAKEN,
                        "'" + name + "' already holds another file, and a file is stored once.",
                        Remedy.PUT_UNDER_NEW_NAME.with(name));
            }
            afterReading.run();
        });
    }

    private static boolean holds(UploadKey.Segment segment, SeekableByteChannel file, ProgressListener listener) {
        if (ChannelArchive.size(file) != segment.length()) {
            return false;
        }
        VerificationKey key = segment.key().key();
        ByteSource coefficients = Archives.pack(
                segment.terms().description(), listener.watch(ChannelArchive.bytes(file), segment.length()));
        return VerificationKey.commit(segment.terms().shape(), key.seeds(), coefficients)
                .sameAs(key);
    }

    /** Audits what the upload holds, and then has {@code work} add segments. They all become part of it, or none does. */
    public Outcome put(String name, boolean folder, PutTerms terms, ProgressListener listener, Consumer<Put> work) {
        return keys.locked(name, () -> {
            if (keys.exists(name) && !keys.isUpload(name)) {
                throw new Failure(
                        Reason.NAME_TAKEN,
                        keys.describe(name) + " exists, and is not the key of an upload.",
                        Remedy.CHOOSE_OTHER_NAME.with());
            }
            int known = keys.find(name).map(key -> key.puts().size()).orElse(0);
            UploadKey key = keys.find(name)
                    .map(found -> settled(found, terms))
                    .filter(found -> !found.puts().isEmpty())
                    .orElseGet(() -> UploadKey.empty(name, settings.choose(Role.PROVER, Optional.empty()), folder));
            if (key.folder() != folder) {
                throw new Failure(
                        Reason.NAME_TAKEN,
                        "'" + name + "' already holds a " + (key.folder() ? "folder." : "file."),
                        Remedy.PUT_UNDER_NEW_NAME.with(name));
            }
            try {
                audit(key, OptionalInt.empty(), listener);
            } catch (Failure e) {
                throw e.exitCode() == Reason.WRONG_ANSWER.exitCode()
                        ? new Failure(
                                e.reason(),
                                "Nothing was added, since what is stored fails its audit. " + e.getMessage(),
                                e,
                                Remedy.PUT_UNDER_NEW_NAME.with(name))
                        : e;
            }
            UploadKey after = new Put(api(key.prover()), settings, keys, key, terms).run(work);
            return new Outcome(after, after.puts().size() != known);
        });
    }

    /** Finishes or forgets a put that was interrupted at its very end. */
    private UploadKey settled(UploadKey key, PutTerms terms) {
        if (key.unconfirmed().isEmpty()) {
            return key;
        }
        var interrupted = new Put(api(key.prover()), settings, keys, key, terms);
        interrupted.confirm();
        return interrupted.before();
    }

    /** Audits an upload or any polynomial, and returns the number of points. Each segment is asked at its own. */
    public int audit(String name, OptionalInt rounds, ProgressListener listener) {
        rounds.ifPresent(count -> Setting.ROUNDS.requireWithin(count, 1, Client.MOST_ROUNDS));
        return find(name)
                .map(key -> audit(key, rounds, listener))
                .orElseGet(() -> client.audit(name, rounds, listener));
    }

    private int audit(UploadKey key, OptionalInt rounds, ProgressListener listener) {
        int points = 0;
        long done = 0;
        long total = key.length();
        for (UploadKey.Segment segment : key.segments()) {
            int count = rounds.orElseGet(segment.terms()::auditRounds);
            remote(key, segment).audit(count);
            points += count;
            done += segment.length();
            listener.update(done, total);
        }
        return points;
    }

    /** Writes a plain archive to {@code out}, once all of it is verified, and returns its length. */
    public long fetch(String name, Path out, ProgressListener listener) {
        if (find(name).isEmpty()) {
            return client.withKey(name, (held, prover) -> Fetch.run(prover, settings.retries(), held, out, listener));
        }
        var all = Range.allOf(open(name));
        all.save(out, listener);
        return all.length();
    }

    /** Whether the name's key is for an upload or for an archive at {@code none}, or cannot be read, and so may be. */
    public boolean mayHoldData(String name) {
        try {
            return keys.find(name).map(key -> !key.puts().isEmpty()).orElseGet(() -> {
                Terms terms = client.storedKey(name).terms();
                return !terms.privacy().isMasked()
                        && terms.description().fileLength().isPresent();
            });
        } catch (Failure | BadInputException _) {
            return true;
        }
    }

    /** Whether the name's key can check a part of the data alone. */
    public boolean checksRows(String name) {
        return keys.isUpload(name) || client.storedKey(name).rows().isPresent();
    }

    /** A plain archive, to read any part of. */
    public VerifiedChannel open(String name) {
        Optional<UploadKey> upload = find(name);
        if (upload.isPresent()) {
            if (upload.get().folder()) {
                throw new BadInputException(
                        "'" + name + "' is a folder, not one file. Fetch it with the command line.");
            }
            return open(upload.get(), upload.get().segments().getFirst());
        }
        StoredKey held = client.storedKey(name);
        RowCheck rows = held.rows()
                .orElseThrow(() -> new Failure(
                        Reason.NOT_PERMITTED,
                        "The key for '" + name
                                + "' cannot check a part of the data. Only a key that an archive's owner makes can, and not one from release 1.0.0.",
                        Remedy.FETCH_WHOLE.with(name)));
        return new VerifiedChannel(new RemoteArchive(
                api(held.prover()),
                settings.retries(),
                held.prover(),
                name,
                0,
                new OwnerKey(held.terms(), held.key(), rows)));
    }

    public VerifiedChannel open(UploadKey key, UploadKey.Segment segment) {
        return new VerifiedChannel(remote(key, segment));
    }

    /** This verifier's uploads, as the prover announces them. One of release 1.0.0 has none. */
    public List<StorageApi.Listed> list() {
        try {
            return settings.retries().of(provers.apply(settings.choose(Role.PROVER, Optional.empty()))::list);
        } catch (Failure e) {
            if (e.reason() == Reason.OLDER_RELEASE) {
                return List.of();
            }
            throw e;
        }
    }

    /** Deletes an upload at the prover, and then its key. It works without a key too, and with a damaged one. */
    public void remove(String name) {
        var _ = keys.locked(name, () -> {
            boolean hasKey = keys.isUpload(name);
            if (!hasKey && keys.exists(name)) {
                throw new Failure(
                        Reason.NOT_PERMITTED,
                        keys.describe(name)
                                + " is not the key of an upload. Only the prover's operator can remove what it added.");
            }
            Endpoint prover = rememberedProver(name)
                    .map(settings::reach)
                    .orElseGet(() -> settings.choose(Role.PROVER, Optional.empty()));
            boolean removed = settings.retries().of(() -> provers.apply(prover).remove(name));
            if (hasKey && !removed && mayHoldData(name)) {
                throw new Failure(
                        Reason.UNKNOWN_POLYNOMIAL,
                        "You have no upload '" + name + "' at the " + prover
                                + ", so its key is kept. If you put it with another certificate, use that one. If it is gone, delete "
                                + keys.describe(name) + ".");
            } else if (hasKey) {
                keys.delete(name, prover);
            } else if (!removed) {
                throw new Failure(
                        Reason.UNKNOWN_POLYNOMIAL,
                        "You have no upload '" + name + "' at the " + prover + ". Check the name.");
            }
            return removed;
        });
    }

    private Optional<Endpoint> rememberedProver(String name) {
        try {
            return keys.find(name).map(UploadKey::prover);
        } catch (Failure e) {
            if (e.reason() == Reason.BAD_STATE) {
                return Optional.empty();
            }
            throw e;
        }
    }

    private RemoteArchive remote(UploadKey key, UploadKey.Segment segment) {
        return new RemoteArchive(
                api(key.prover()), settings.retries(), key.prover(), key.name(), segment.number(), segment.key());
    }

    private StorageApi api(Endpoint remembered) {
        return provers.apply(settings.reach(remembered));
    }

    @Override
    public void close() {
        client.close();
    }
}
