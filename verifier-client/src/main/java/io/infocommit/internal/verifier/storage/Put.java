package io.infocommit.internal.verifier.storage;

import io.infocommit.internal.base.ByteSource;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.encoding.Archives;
import io.infocommit.internal.protocol.keys.OwnerKey;
import io.infocommit.internal.protocol.terms.Terms;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.Query;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.keys.NamedKey;
import io.infocommit.internal.verifier.keys.UploadKey;
import java.nio.channels.SeekableByteChannel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One put, under its name's lock. The order of its steps makes every crash harmless:
 *
 * <ol>
 * <li>Each segment is uploaded and audited. The prover holds it provisionally, and deletes it if no more happens.
 * <li>The key is stored, with this put unconfirmed, which readers ignore.
 * <li>The prover is told to keep the segments.
 * <li>The key is stored, with this put confirmed.
 * </ol>
 *
 * After a crash past the second step, the next put does the last two, or forgets this one if its segments have gone. So the prover never
 * keeps what no key lists, and no confirmed put can expire.
 */
public final class Put {
    private final Peers peers;
    private final NamedKey.Lock lock;
    private final PutTerms wanted;
    private final String id = Ids.draw();
    private final List<UploadKey.Segment> added = new ArrayList<>();
    private UploadKey key;
    private long expected;

    Put(Peers peers, NamedKey.Lock lock, UploadKey key, PutTerms wanted) {
        this.peers = peers;
        this.lock = lock;
        this.key = key;
        this.wanted = wanted;
    }

    /** The upload as it was before this put. */
    public UploadKey before() {
        return key;
    }

    /** Says that the segments will have at least so many bytes in all, so that a quota without room refuses before any is sent. */
    public void expect(long bytes) {
        expected = bytes;
    }

    /** Uploads and audits all of {@code content}, as the next segment. A folder's holds paths from {@code firstPath} to {@code lastPath}. */
    public void add(SeekableByteChannel content, String firstPath, String lastPath, ProgressListener listener) {
        List<Terms> earlier = Stream.concat(key.segments().stream(), added.stream())
                .map(UploadKey.Segment::terms)
                .toList();
        long length = ChannelArchive.size(content);
        Terms terms = wanted.choose(length, earlier);
        int rounds = terms.auditRounds();
        checkSize(OwnerKey.bytes(terms)
                + earlier.stream().mapToLong(OwnerKey::bytes).sum());
        var archive = new StorageApi.Archive(key.name(), earlier.size() + 1, terms.description());
        long laterBytes = added.isEmpty() ? Math.max(0, expected - length) : 0;
        // The key is made from the very bytes that are sent.
        OwnerKey made =
                peers.retrying(() -> peers.storage(key.prover()).upload(archive, id, key.folder(), laterBytes, out -> {
                    ByteSource bytes = listener.watch(ChannelArchive.bytes(content), length);
                    return OwnerKey.make(
                            terms,
                            Archives.pack(terms.description(), into -> {
                                bytes.read(into);
                                out.write(into);
                            }),
                            Entropy.system());
                }));
        added.add(new UploadKey.Segment(archive.number(), terms, made.encode(), firstPath, lastPath));
        Query.audit(peers, key.keyOf(added.getLast()), OptionalInt.of(rounds));
    }

    private void checkSize(long keyBytes) {
        if (keyBytes > peers.settings().mostKeyBytes()) {
            throw new Failure(
                    Reason.LIMIT_EXCEEDED,
                    "The key for '" + key.name() + "' would take " + keyBytes + " bytes, and the verifier's limit is "
                            + peers.settings().mostKeyBytes()
                            + ": an eighth of its heap, up to 256 MiB. Divide the data among more names.",
                    Remedy.RAISE_HEAP.with());
        }
    }

    /** Runs {@code work}, which adds segments, and returns the key that lists them. */
    UploadKey run(Consumer<Put> work) {
        try {
            work.accept(this);
        } catch (RuntimeException e) {
            abandon();
            throw e;
        }
        if (!added.isEmpty()) {
            key = key.withUnconfirmed(Optional.of(new UploadKey.Put(id, Instant.now(), List.copyOf(added))));
            lock.store(key);
            if (!confirm()) {
                throw new Failure(
                        Reason.NAME_TAKEN,
                        "What was uploaded has expired, or another put under the name '" + key.name()
                                + "' took its place. Try again.");
            }
        }
        return key;
    }

    /** Finishes or forgets a put that was interrupted at its very end, and returns the key. */
    UploadKey settle() {
        if (key.unconfirmed().isPresent()) {
            confirm();
        }
        return key;
    }

    /** The last two steps, for the key's unconfirmed put. Returns whether the prover has kept it. */
    private boolean confirm() {
        UploadKey.Put put = key.unconfirmed().orElseThrow();
        boolean kept = peers.retrying(() -> peers.storage(key.prover())
                .keep(key.name(), put.id(), put.segments().size()));
        key = kept ? key.confirmed() : key.withUnconfirmed(Optional.empty());
        lock.store(key);
        return kept;
    }

    private void abandon() {
        try {
            if (!added.isEmpty()) {
                peers.storage(key.prover()).remove(key.name(), Optional.of(id));
            }
        } catch (Failure _) {
            // They expire by themselves.
        }
    }
}
