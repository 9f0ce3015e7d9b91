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
import io.infocommit.internal.verifier.keys.UploadKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The segments that one put sends. The prover holds them provisionally, until {@link LockedUpload} has it keep them. */
public final class Put {
    private final Peers peers;
    private final UploadKey key;
    private final PutTerms wanted;
    private final Optional<UploadKey.Segment> replaced;
    private final String id = Ids.draw();
    private final List<UploadKey.Segment> added = new ArrayList<>();
    private long expected;

    /** A put that repacks a segment sends one to take the place of {@code replaced}, on terms that follow that one's. */
    Put(Peers peers, UploadKey key, PutTerms wanted, Optional<UploadKey.Segment> replaced) {
        this.peers = peers;
        this.key = key;
        this.wanted = wanted;
        this.replaced = replaced;
    }

    /** The upload as it was before this put. */
    public UploadKey before() {
        return key;
    }

    /** Says that the segments will have at least so many bytes in all, so that a quota without room refuses before any is sent. */
    public void expect(long bytes) {
        expected = bytes;
    }

    /** Uploads and audits the next segment. Each call of {@code content} gives its {@code length} bytes from the start. */
    public void add(long length, Supplier<ByteSource> content, UploadKey.Index index, ProgressListener listener) {
        List<UploadKey.Segment> earlier =
                Stream.concat(key.segments().stream(), added.stream()).toList();
        Terms terms = wanted.choose(
                length,
                replaced.map(List::of).orElse(earlier).stream()
                        .map(UploadKey.Segment::terms)
                        .toList());
        int rounds = terms.auditRounds();
        if (replaced.isEmpty()) {
            checkSize(OwnerKey.bytes(terms)
                    + earlier.stream().mapToLong(one -> one.packed().length).sum());
        }
        int number = earlier.stream().mapToInt(UploadKey.Segment::number).max().orElse(0) + 1;
        var header = new StorageApi.Header(
                new StorageApi.Archive(key.name(), number, terms.description()),
                id,
                key.folder(),
                added.isEmpty() ? Math.max(0, expected - length) : 0,
                replaces());
        // The key is made from the very bytes that are sent.
        OwnerKey made = peers.retrying(() -> peers.storage(key.prover()).upload(header, out -> {
            ByteSource bytes = listener.watch(content.get(), length);
            return OwnerKey.make(
                    terms,
                    Archives.pack(terms.description(), into -> {
                        bytes.read(into);
                        out.write(into);
                    }),
                    Entropy.system());
        }));
        added.add(new UploadKey.Segment(number, id, terms, made.encode(), index));
        Query.audit(peers, key.keyOf(added.getLast()), OptionalInt.of(rounds));
    }

    private OptionalInt replaces() {
        return replaced.stream().mapToInt(UploadKey.Segment::number).findAny();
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

    /** Runs {@code work}, and returns the segments that it has added, if any. */
    Optional<UploadKey.Unconfirmed> run(Consumer<Put> work) {
        try {
            work.accept(this);
        } catch (RuntimeException e) {
            abandon();
            throw e;
        }
        return added.isEmpty()
                ? Optional.empty()
                : Optional.of(new UploadKey.Unconfirmed(Instant.now(), List.copyOf(added), replaces()));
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
