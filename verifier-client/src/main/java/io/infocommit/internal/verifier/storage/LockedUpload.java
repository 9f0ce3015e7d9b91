package io.infocommit.internal.verifier.storage;

import io.infocommit.internal.base.Fix;
import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.verifier.Peers;
import io.infocommit.internal.verifier.Query;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.keys.NamedKey;
import io.infocommit.internal.verifier.keys.UploadKey;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;

/**
 * An upload under its name's lock, and the only way to change it. The order of the steps makes every crash harmless:
 *
 * <ol>
 * <li>Each new segment is uploaded and audited. The prover holds it provisionally, and deletes it if no more happens.
 * <li>The key is stored, with those segments unconfirmed, which readers ignore.
 * <li>The prover is told to keep them.
 * <li>The key is stored, with them confirmed, and with whatever is no longer needed discarded.
 * <li>The prover is told to delete what is discarded.
 * </ol>
 *
 * After a crash past the second step, {@link #settle} does the rest, or forgets the new segments if they have gone. So the prover never
 * keeps what no key lists, and nothing that a reader needs can expire or be deleted. A segment is discarded only because its owner
 * asked, never for what the prover says.
 */
public final class LockedUpload {
    private final Storage storage;
    private final Peers peers;
    private final NamedKey.Lock lock;
    private UploadKey key;

    LockedUpload(Storage storage, NamedKey.Lock lock, UploadKey key) {
        this.storage = storage;
        this.lock = lock;
        this.key = key;
        peers = storage.peers();
    }

    public UploadKey key() {
        return key;
    }

    /** Finishes whatever was interrupted. */
    void settle() {
        if (key.unconfirmed().isPresent()) {
            confirm();
        }
        deleteDiscarded();
    }

    /** Audits some of the segments. A failure says what the owner can do to carry on. */
    public void audit(List<UploadKey.Segment> segments, ProgressListener listener) {
        long total = segments.stream().mapToLong(UploadKey.Segment::length).sum();
        long done = 0;
        for (UploadKey.Segment segment : segments) {
            try {
                Query.audit(peers, key.keyOf(segment), OptionalInt.empty());
            } catch (Failure e) {
                throw failed(segment, e);
            }
            done += segment.length();
            listener.update(done, total);
        }
    }

    /** Where it is the prover that has failed, adds which put the segment is of, and what to do. */
    public Failure failed(UploadKey.Segment segment, Failure failure) {
        if (failure.exitCode() != Reason.WRONG_ANSWER.exitCode()) {
            return failure;
        }
        int number = key.puts().stream()
                .filter(put -> put.segments().contains(segment))
                .findFirst()
                .orElseThrow()
                .number();
        String which = "put " + number + " fails its audit. ";
        Fix newName = Remedy.PUT_UNDER_NEW_NAME.with(key.name());
        return storage.blameOnOldKey(key, failure)
                .map(old -> new Failure(failure.reason(), which + old.getMessage(), failure, newName))
                .orElseGet(() -> new Failure(
                        failure.reason(),
                        which + failure.getMessage(),
                        failure,
                        newName,
                        Remedy.DROP_PUTS.with(key.name(), number)));
    }

    /** Has {@code work} add segments, as the next put. They all become part of the upload, or none does. */
    void put(PutTerms terms, Consumer<Put> work) {
        keep(new Put(peers, key, terms, Optional.empty()).run(work));
    }

    /** Has {@code work} add one segment, which takes the place of {@code old}. If it is no larger, it needs no room in the quota. */
    public void replace(UploadKey.Segment old, Consumer<Put> work) {
        keep(new Put(peers, key, new PutTerms(Optional.empty(), TermsRequest.DEFAULT), Optional.of(old)).run(work));
        deleteDiscarded();
    }

    /** Stores a key that has fewer puts or segments, and has the prover delete those. */
    public void shrinkTo(UploadKey smaller) {
        store(smaller);
        deleteDiscarded();
    }

    private void keep(Optional<UploadKey.Unconfirmed> added) {
        if (added.isPresent()) {
            store(key.withUnconfirmed(added));
            if (!confirm()) {
                throw new Failure(
                        Reason.NAME_TAKEN,
                        "What was uploaded has expired, or another put under the name '" + key.name()
                                + "' took its place. Try again.");
            }
        }
    }

    /** The third and fourth steps. Returns whether the prover has kept the segments. */
    private boolean confirm() {
        UploadKey.Unconfirmed last = key.unconfirmed().orElseThrow();
        boolean kept = peers.retrying(() -> peers.storage(key.prover())
                .keep(key.name(), last.id(), last.segments().size()));
        store(kept ? key.confirmed() : key.withUnconfirmed(Optional.empty()));
        return kept;
    }

    /** An old copy of the key deletes nothing: a newer one may descend from a copy that never discarded these. */
    private void deleteDiscarded() {
        if (!key.discarded().isEmpty()) {
            StorageApi.Segments held = storage.segmentsAtProver(key);
            if (!held.outdates(key)) {
                List<UploadKey.SegmentName> left = held.kept().stream()
                        .filter(Set.copyOf(key.discarded())::contains)
                        .toList();
                var _ = peers.retrying(() -> peers.storage(key.prover()).delete(key.name(), left));
            }
        }
    }

    private void store(UploadKey next) {
        lock.store(next);
        key = next;
    }
}
