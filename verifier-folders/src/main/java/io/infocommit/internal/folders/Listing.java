package io.infocommit.internal.folders;

import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.verifier.keys.UploadKey;
import io.infocommit.internal.verifier.storage.Storage;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A stored folder, or a part of it, as one put saw it.
 *
 * @param lostIndexes why some segments' indexes could not be read. What those held is missing here, or is an older copy
 */
public record Listing(NavigableMap<String, Entry> entries, List<Failure> lostIndexes) {
    /** Reads the newest segments first, since what they say of a path holds. It reads no index that cannot matter to {@code top}. */
    static Listing read(Storage storage, UploadKey key, int puts, String top) {
        var listing = new Listing(new TreeMap<>(), new ArrayList<>());
        var removed = new HashSet<String>();
        for (UploadKey.Segment segment : key.segmentsAt(puts).reversed()) {
            if (StoredPaths.overlap(segment.firstPath(), segment.lastPath(), top)) {
                try {
                    SegmentIndex index = SegmentIndex.read(storage.open(key.keyOf(segment)), segment.number());
                    index.entries().stream()
                            .filter(entry -> StoredPaths.isWithin(entry.path(), top) && !removed.contains(entry.path()))
                            .forEach(entry -> listing.entries.putIfAbsent(entry.path(), entry));
                    removed.addAll(index.removed());
                } catch (Failure e) {
                    listing.lostIndexes.add(
                            ifProverFailed(e).at("The index of segment " + segment.number() + " is lost"));
                }
            }
            Entry found = listing.entries.get(top);
            if (found != null && !found.attributes().isFolder()) {
                break;
            }
        }
        listing.dropContradictions();
        return listing;
    }

    /** Returns a failure that loses only what was being read, and throws any other. */
    static Failure ifProverFailed(Failure failure) {
        if (failure.exitCode() != Reason.WRONG_ANSWER.exitCode()) {
            throw failure;
        }
        return failure;
    }

    /** A lost index may have said that a file became a folder, or a folder a file. The newer of the two stays. */
    private void dropContradictions() {
        for (Entry entry : List.copyOf(entries.values())) {
            if (!entry.attributes().isFolder() && entries.containsKey(entry.path())) {
                SortedMap<String, Entry> under = StoredPaths.under(entries, entry.path());
                under.values().removeIf(other -> other.segment() <= entry.segment());
                if (!under.isEmpty()) {
                    entries.remove(entry.path());
                }
            }
        }
    }
}
